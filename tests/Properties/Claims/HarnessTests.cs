using FdDas.Experiments;
using FdDas.Tests;

namespace FdDas.Properties.Claims;

public sealed class HarnessTests
{
    private static readonly PaperNetwork Network = PaperNetwork.Default with { AntennasPerSite = 3, Radius = 250 };

    /// <summary>A reading is a value, "low..high", "?" for trouble or "-" for vacuous. The limit is 1, and only more than 2 refutes.</summary>
    [Theory]
    [InlineData("0 1", Verdict.Held)]
    [InlineData("0 -", Verdict.Held)]
    [InlineData("- -", Verdict.Undecided)]
    [InlineData("0 ?", Verdict.Undecided)]
    [InlineData("0 NaN", Verdict.Undecided)]
    [InlineData("0 1.5", Verdict.Undecided)]
    [InlineData("0..3", Verdict.Undecided)]
    [InlineData("3..0", Verdict.Undecided)]
    [InlineData("0 ? 2.1..9", Verdict.Refuted)]
    public void EveryTrialMustBeProvenToHold(string readings, Verdict expected)
    {
        Assert.Equal(expected, Judge(Criterion.AtMost(1, margin: 1), Parse(readings)));
        Assert.Equal(expected, Judge(Criterion.AtLeast(-1, margin: 1), Parse(readings).Select(reading => Reading.Of(0).Minus(reading))));
    }

    [Fact]
    public void StatisticsAreJudgedByTheirIntervals()
    {
        Reading[] values = [.. Enumerable.Range(1, 100).Select(i => Reading.Of(i))];
        foreach (var over in new Func<Criterion, Criterion>[] { c => c.OnAverage(), c => c.InTheMedian(), c => c.OnShare(0.5) })
        {
            Assert.Equal(Verdict.Held, Judge(over(Criterion.AtMost(65)), values));
            Assert.Equal(Verdict.Undecided, Judge(over(Criterion.AtMost(52)), values));
            Assert.Equal(Verdict.Refuted, Judge(over(Criterion.AtMost(35)), values));
            Assert.Equal(Verdict.Held, Judge(over(Criterion.AtLeast(35)), values));

            // Trouble could hide any value, so it is never just left out.
            Reading[] troubled = [.. values, .. values.Select(_ => Reading.Trouble("failed"))];
            Assert.Equal(Verdict.Undecided, Judge(over(Criterion.AtMost(65)), troubled));
            Assert.Equal(Verdict.Undecided, Judge(over(Criterion.AtMost(35)), troubled));
        }
    }

    [Fact]
    public void AFalseClaimIsRefutedAndItsCounterexampleShrinksAndReplays()
    {
        var claim = Own(s => Reading.Of(s.Antennas.Count * s.Downlink.Users.Count), Criterion.AtMost(4));
        var result = claim.Test().Run().ThrowIfFail();
        Assert.Equal((Verdict.Refuted, 5, 5), (result.Verdict, result.Trials, result.Violations));

        using var folder = new ScratchFolder();
        ClaimReport.Write(folder.Root, result).Run().ThrowIfFail();
        var saved = ScenarioFile.Read(folder["counterexamples/own.json"]).Run().ThrowIfFail();
        Assert.Equal("5 antennas, 1 downlink and 1 uplink users", saved.ToString());
        Assert.Equal(result.Counterexample.Single().Reading, claim.Replay(saved));
        Assert.Contains("&lt;script&gt;", File.ReadAllText(folder["report.html"]), StringComparison.Ordinal);

        ClaimReport.Write(folder.Root, Own(_ => Reading.Of(0), Criterion.AtMost(4)).Test().Run().ThrowIfFail()).Run().ThrowIfFail();
        Assert.False(File.Exists(folder["counterexamples/own.json"]));
    }

    [Fact]
    public void AShrunkCounterexampleKeepsTheCapsThatItNeeds()
    {
        Fin<Scenario> Capped(long seed) => (Network with { DownlinkTotalPower = new(40) }).Draw(seed).Bind(drawn =>
            drawn.With(antennas: drawn.Antennas with { SiteMaxPower = Array<Watts>(new(1), new(2), new(3)) }));
        Fin<Reading> UnderMiddleCap(Scenario s) =>
            Reading.Of(s.Antennas.Site.Count(site => s.Antennas.CapOfSite(site).Value == 2));

        var claim = Claim.Create("own", "", Capped, UnderMiddleCap, Criterion.AtMost(1)) with { Trials = 1 };
        var found = claim.Test().Run().ThrowIfFail().Counterexample.Single().Scenario;
        Assert.Equal("2 antennas, 1 downlink and 1 uplink users, caps on sites", found.ToString());
        Assert.Equal([1, 1], found.Antennas.Site.ToArray());
        Assert.Equal([new(1), new Watts(2)], found.Antennas.SiteMaxPower.ToArray());
    }

    [Fact]
    public void AShrunkCounterexampleKeepsItsSitesAndPositions()
    {
        var claim = Own(s => Reading.Of(s.Antennas.Site.Distinct().Count()), Criterion.AtMost(1));
        var found = claim.Test().Run().ThrowIfFail().Counterexample.Single();
        var whole = Network.Draw(found.Seed).ThrowIfFail();
        Assert.Equal("2 antennas, 1 downlink and 1 uplink users", found.Scenario.ToString());

        var channel = found.Scenario.Downlink.Users[0].Channel;
        var user = whole.Downlink.Users.ToList().FindIndex(known => known.Channel.Contains(channel[0]));
        var antennas = channel.Select(entry => whole.Downlink.Users[user].Channel.ToList().IndexOf(entry));
        Assert.Equal(antennas.Select(l => whole.Antennas.Site[l]), found.Scenario.Antennas.Site);
        Assert.Equal(
            whole.Positions.Single().DownlinkUsers[user], found.Scenario.Positions.Single().DownlinkUsers.Single());
        Assert.True(whole.Positions.Single().Sites == found.Scenario.Positions.Single().Sites);
    }

    [Theory]
    [InlineData("0 0 - -", Verdict.Undecided)]
    [InlineData("0 0 0 -", Verdict.Held)]
    [InlineData("9 - - -", Verdict.Refuted)]
    public void ACriterionCanDemandInformativeTrials(string readings, Verdict expected) =>
        Assert.Equal(expected, Judge(Criterion.AtMost(1).Requiring(3), Parse(readings)));

    [Fact]
    public void TooFewInformativeTrialsDecideNoStatistic()
    {
        Assert.Equal(Verdict.Refuted, Judge(Criterion.AtMost(1).OnAverage(), Parse("9 9 -")));
        Assert.Equal(Verdict.Undecided, Judge(Criterion.AtMost(1).OnAverage().Requiring(3), Parse("9 9 -")));
        Assert.EndsWith(
            "It needs 3 informative trials.", Criterion.AtMost(1).Requiring(3).ToString(), StringComparison.Ordinal);
        Assert.True(Own(_ => Reading.Of(0), Criterion.AtMost(1).Requiring(0)).Test().Run().IsFail);
    }

    [Fact]
    public void AMeasurementThatFailsIsUndecided()
    {
        foreach (var measure in new Func<Scenario, Fin<Reading>>[] { _ => Error.New("broke"), _ => throw new InvalidOperationException("broke") })
        {
            var result = Own(measure, Criterion.AtMost(1)).Test().Run().ThrowIfFail();
            Assert.Equal((Verdict.Undecided, 5), (result.Verdict, result.Open));
            Assert.EndsWith("broke", result.Trouble.Single(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void ABadClaimIsRefusedWithEveryFault()
    {
        var claim = Claim.Create("../x", "", Network.Draw, _ => Reading.Of(0), Criterion.AtMost(1).OnShare(90)) with { Trials = 0 };
        var places = claim.Test().Run().Match(_ => [], error => InputError.Flatten(error).Cast<InputError>().Select(fault => fault.Place).ToArray());
        Assert.Equal(["id", "trials", "criterion"], places);
        Assert.True(Claim.Create("x", "", (Network with { Sites = 0 }).Draw, _ => Reading.Of(0), Criterion.AtMost(1)).Test().Run().IsFail);
    }

    [Fact]
    public void ACancelledRunHasNoVerdict()
    {
        using var stop = new CancellationTokenSource();
        var options = new RunOptions { Cancellation = stop.Token, Progress = step => (step.Done == step.Total ? stop : null)?.Cancel() };
        Assert.Equal(Errors.CancelledCode, Own(_ => Reading.Of(0), Criterion.AtMost(1)).Test(options).Run().Match(_ => 0, error => error.Code));
    }

    private static Claim Own(Func<Scenario, Fin<Reading>> measure, Criterion criterion) =>
        Claim.Create("own", "<script>", Network.Draw, measure, criterion) with { Trials = 5 };

    private static Verdict Judge(Criterion criterion, IEnumerable<Reading> readings) => criterion.Judge(new FdDas.Claims.Sample("", [.. readings])).Verdict;

    private static IEnumerable<Reading> Parse(string readings) => readings.Split(' ').Select(word => word switch
    {
        "?" => Reading.Trouble("failed"),
        "-" => Reading.Vacuous("infeasible"),
        _ => Reading.Between(Number(word.Split("..")[0]), Number(word.Split("..")[^1])),
    });

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
}
