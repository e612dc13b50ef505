using FdDas.Model.Drawing;
using FdDas.Model.Physics;
using FsCheck.Fluent;
using Xunit.Abstractions;

namespace FdDas.Properties;

public sealed class DrawingProperties(ITestOutputHelper output)
{
    private static readonly PaperNetwork Small = PaperNetwork.Default with { AntennasPerSite = 3 };

    /// <summary>If this fails, every published seed has changed its meaning.</summary>
    [Fact]
    public void ASeedGivesTheSameBitsEverywhere()
    {
        var drop = PaperNetwork.Default.DrawChannels(1).ThrowIfFail();
        var bytes = Entries(drop.Downlink).Concat(Entries(drop.Uplink)).Concat(Entries(drop.Cross)).Concat(Entries(drop.SelfInterference))
            .SelectMany(z => BitConverter.GetBytes(z.Real).Concat(BitConverter.GetBytes(z.Imaginary)));
        Assert.Equal("BD3E7725DF00C838", Convert.ToHexString(System.Security.Cryptography.SHA256.HashData([.. bytes]))[..16]);
    }

    [Fact]
    public void PortableFunctionsAgreeWithThePlatforms() => Trials.Run(output, 500, Gen.Choose(-300_000, 300_000).ToArbitrary(), thousandths =>
    {
        var (decibels, ratio) = (thousandths / 1000.0, Math.Pow(10, thousandths / 10_000.0));
        Assert.Equal(1, PortableMath.FromDecibels(decibels) / ratio, 1e-13);
        Assert.Equal(Math.Log(ratio), PortableMath.Log(ratio), 1e-13);
        return [];
    });

    [Fact]
    public void MoreUsersAntennasOrAnotherTargetLeaveTheOtherChannels() => Trials.Run(output, 20, Gen.Choose(-1000, 1000).ToArbitrary(), seed =>
    {
        var few = Small.DrawChannels(seed).ThrowIfFail();
        var many = (Small with { DownlinkUsers = 6, UplinkUsers = 3, AntennasPerSite = 4, DownlinkSinr = new(3) }).DrawChannels(seed).ThrowIfFail();
        Assert.Equal(Entries(few.Downlink), many.Downlink.Take(4).SelectMany(Kept));
        Assert.Equal(Entries(few.Uplink), many.Uplink.Take(2).SelectMany(Kept));
        Assert.Equal(Entries(few.Cross), many.Cross.Take(2).SelectMany(row => row.Take(4)));
        Assert.Equal(Entries(few.SelfInterference), Kept(many.SelfInterference).SelectMany(Kept));
        Assert.NotEqual(Entries(few.Downlink), Entries(Small.DrawChannels(seed + 1).ThrowIfFail().Downlink));
        return [];

        static IEnumerable<T> Kept<T>(Arr<T> byAntenna) => byAntenna.Where((_, l) => l % 4 < 3);
    });

    [Fact]
    public void TheCoLocatedLayoutServesTheSameUsersFromTheCentre()
    {
        var apart = Small.DrawChannels(5).ThrowIfFail();
        var together = (Small with { Layout = SiteLayout.CoLocated }).DrawChannels(5).ThrowIfFail();
        Assert.Equal([new Position(0, 0)], PlacesOf(together).Sites.ToArray());
        Assert.Equal(new int[9], together.Site.ToArray());
        Assert.Equal(PlacesOf(apart).DownlinkUsers.ToArray(), PlacesOf(together).DownlinkUsers.ToArray());
        Assert.Equal(Entries(apart.Cross), Entries(together.Cross));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    [InlineData(30)]
    [InlineData(1024)]
    public void SitesStandOneSpacingFromTheirNeighboursAroundTheCentre(int count)
    {
        var sites = SiteGrid.Hexagonal(count, 250).ToArray();
        Assert.Equal(count, sites.Length);
        Assert.All(sites, site =>
            Assert.Equal(250, sites.Select(other => SiteGrid.Distance(site, other)).Order().ElementAt(Math.Min(2, count - 1)), 1e-9));
        Assert.Equal(0, Math.Abs(sites.Average(site => site.X)) + Math.Abs(sites.Average(site => site.Y)), 1e-9);
    }

    [Fact]
    public void UsersAreUniformAndFadingIsRayleighAboutThePathLoss()
    {
        var drops = Enumerable.Range(0, 1000).Select(seed => Small.DrawChannels(seed).ThrowIfFail()).ToArray();
        var radii = drops.SelectMany(drop => PlacesOf(drop).DownlinkUsers.AsEnumerable()).Select(user => SiteGrid.Distance(user, default)).ToArray();
        Assert.InRange(radii.Max(), 495, 500);
        Assert.Equal(0.25, radii.Average(radius => radius < 250 ? 1 : 0), 0.02);

        var fading = drops.SelectMany(drop => drop.Downlink.SelectMany(IEnumerable<double> (h, k) => h.Select((z, l) =>
            z.AbsSquared() / (10 * PathGain(SiteGrid.Distance(PlacesOf(drop).DownlinkUsers[k], PlacesOf(drop).Sites[l / 3])))))).ToArray();
        Assert.Equal(1, fading.Average(), 0.02);
        Assert.Equal(Math.Exp(-2), fading.Average(gain => gain > 2 ? 1 : 0), 0.006);

        static double PathGain(double metres) =>
            Math.Pow(299_792_458 / 1.9e9 / (4 * Math.PI * Math.Clamp(metres, 10, 100)), 2) * Math.Pow(100 / Math.Max(metres, 100), 3.6);
    }

    [Fact]
    public void DropsResembleTheReferenceCases()
    {
        var reference = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Cases", "paper"), "dl*.json")
            .Select(path => ScenarioFile.Read(path).Run().ThrowIfFail()).ToArray();
        var drawn = Enumerable.Range(0, 100).Select(seed => PaperNetwork.Default.Draw(seed).ThrowIfFail()).ToArray();
        (string Name, double ToleranceDb, Func<Scenario, IEnumerable<Complex>> Read)[] quantities =
        [
            ("within a site", 0.3, s => s.SelfInterference.Take(20).SelectMany(row => row.Take(20))),
            ("between sites", 0.3, s => s.SelfInterference.Take(20).SelectMany(row => row.Skip(20))),
            ("downlink", 2, s => Entries(s.Downlink.Users.Map(user => user.Channel))),
            ("uplink", 2.5, s => Entries(s.Uplink.Users.Map(user => user.Channel))),
            ("cross", 3, s => Entries(s.CrossChannel)),
        ];
        foreach (var (name, tolerance, read) in quantities)
        {
            output.WriteLine($"{name}: {MeanDb(drawn.SelectMany(read)):F2} dB drawn, {MeanDb(reference.SelectMany(read)):F2} dB in the cases");
            Assert.Equal(MeanDb(reference.SelectMany(read)), MeanDb(drawn.SelectMany(read)), tolerance);
        }

        static double MeanDb(IEnumerable<Complex> entries) => entries.Average(z => 10 * Math.Log10(z.AbsSquared()));
    }

    [Fact]
    public void SelfInterferenceFollowsItsSettings()
    {
        var plain = PaperNetwork.Default.DrawChannels(1).ThrowIfFail().SelfInterference;
        var changed = (PaperNetwork.Default with { RicianFactor = 3, CancelsBetweenSites = false }).DrawChannels(1).ThrowIfFail().SelfInterference;
        var within = changed.Take(20).SelectMany(row => row.Take(20)).ToArray();
        Assert.Equal(1e-5, within.Average(z => z.AbsSquared()), 1e-6);
        Assert.Equal(Math.Sqrt(0.75e-5), within.Average(z => z.Real), 2e-4);
        Assert.Equal(1e5, changed[0][59].AbsSquared() / plain[0][59].AbsSquared(), 1e-6);
    }

    [Fact]
    public void EverySettablePropertyHasOneRowInTheTableThatChangesTheDrop()
    {
        Assert.Equal(typeof(PaperNetwork).GetProperties().Count(property => property.CanWrite), NetworkParameters.All.Count);
        var start = Small with { Radius = 200, MinDistance = 90 };
        var before = start.Draw(1).ThrowIfFail();
        Assert.All(NetworkParameters.All, parameter =>
        {
            var value = parameter.Range.Words.Count > 0 ? 1 - parameter.Get(start) : parameter.Get(start) + (parameter.Range.IsWhole ? 1 : 0.5);
            var changed = parameter.Set(start, double.IsFinite(value) ? value : 2);
            Assert.Equal([parameter], NetworkParameters.All.Where(other => other.Get(changed) != other.Get(start)));
            var after = ScenarioFile.ToJson(changed.Draw(1).ThrowIfFail());
            Assert.NotEqual(ScenarioFile.ToJson(before), after);

            // Errors imposed on given channels go by their measured gain, not the model's.
            var imposed = parameter.Impose is { } impose ? ScenarioFile.ToJson(impose(before, changed)) : after;
            Assert.NotEqual(ScenarioFile.ToJson(before), imposed);
            Assert.Equal(!parameter.Name.EndsWith("-error-db", StringComparison.Ordinal), after == imposed);
        });
    }

    [Theory]
    [InlineData(0, 20, double.NaN, "sites, radius-m")]
    [InlineData(100, 20, 500, "antennas-per-site")]
    public void BadParametersAreAllNamed(int sites, int perSite, double radius, string places) => Assert.Equal(
        places,
        (Small with { Sites = sites, AntennasPerSite = perSite, Radius = radius }).Draw(1)
            .Match(_ => "", error => string.Join(", ", InputError.Flatten(error).Cast<InputError>().Select(fault => fault.Place))));

    private static IEnumerable<Complex> Entries(Arr<Arr<Complex>> matrix) => matrix.AsEnumerable().SelectMany(row => row.AsEnumerable());

    private static Positions PlacesOf(Channels drop) => drop.Positions.Single();
}
