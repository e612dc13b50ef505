using System.Text;
using FdDas.Tests;
using Xunit.Abstractions;

namespace FdDas.Properties.Files;

public sealed class ScenarioFileTests(ITestOutputHelper output) : IDisposable
{
    private const string DownlinkUser = """{"minSinrDb": 3, "noiseW": 2e-9, "channel": {"re": [1e-4, 2e-4], "im": [0, -1e-4]}}""";

    private const string Clean = $$$"""
        {
          "format": "fddas-scenario/1", "staticPowerW": 0,
          "antennas": {"count": 2, "activePowerW": 1, "idlePowerW": 0, "maxPowerW": [0.25, 0.5], "noiseW": 1e-9},
          "downlink": {"amplifierEfficiency": 0.2, "weight": 1, "users": [{{{DownlinkUser}}}]},
          "uplink": {"amplifierEfficiency": 0.2,
            "users": [{"minSinrDb": 1, "maxPowerW": "Infinity", "weight": 1, "channel": {"re": [3e-4, 0], "im": [0, 1e-4]}}]},
          "crossChannel": {"re": [[1e-6]], "im": [[0]]},
          "selfInterference": {"re": [[1e-3, 0], [0, 1e-3]], "im": [[0, 2e-3], [0, 0]]}
        }
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("s.json")]
    [InlineData("s.mat")]
    [InlineData("s.npz")]
    public void AScenarioReadsBackExactly(string name) =>
        Trials.Run(output, 90, RandomScenarios.Extended(1, 6), extended =>
        {
            var instance = extended.Seed % 2 == 0 ? extended : extended with { Extras = 0 };
            var scenario = instance.Build();
            ScenarioFile.Write(folder[name], scenario).Run().ThrowIfFail();
            var read = ScenarioFile.Read(folder[name]).Run().ThrowIfFail();
            Assert.Equal(Text(scenario), Text(read));
            Assert.Equal(scenario.SelfInterference.Last().ToArray(), read.SelfInterference.Last().ToArray());
            Assert.Equal(scenario.ToString(), read.ToString());
            return [$"{instance.Kind}", .. Extensions.Of(read).Select(extension => $"{extension.Kind}")];
        }, ["NoCaps", "NoDownlink", "NoUplink", .. Enum.GetNames<ExtensionKind>()]);

    [Theory]
    [InlineData("\"minSinrDb\": 3", "\"Min_SINR_dB\": \" 3.0 \"")]
    [InlineData("\"count\": 2,", "\"count\": 2.0, // two\r\n/* antennas */")]
    [InlineData("[0.25, 0.5]", "[0.25, 0.5,]")]
    [InlineData("\"activePowerW\": 1", "\"activePowerDbm\": 30")]
    [InlineData("\"Infinity\"", "Infinity")]
    [InlineData("\"Infinity\"", "\"unlimited\"")]
    [InlineData("{\"re\": [[1e-6]], \"im\": [[0]]}", "{\"re\": 1e-6, \"im\": 0}")]
    [InlineData("[" + DownlinkUser + "]", DownlinkUser)]
    public void OrdinaryVariantsGiveTheSameScenario(string clean, string variant) =>
        Assert.Equal(ScenarioFile.ToJson(Read(Clean).ThrowIfFail()), ScenarioFile.ToJson(Read(Changed((clean, variant))).ThrowIfFail()));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void EncodingsGiveTheSameScenario(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(folder["wide.json"], [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]);
        Assert.Equal(ScenarioFile.ToJson(Read(Clean).ThrowIfFail()), ScenarioFile.ToJson(ScenarioFile.Read(folder["wide.json"]).Run().ThrowIfFail()));
    }

    [Theory]
    [InlineData("\"minSinrDb\": 3", "\"minSnirDb\": 3", "$.downlink.users[0].minSnirDb: is not a known key; did you mean 'minSinrDb'?")]
    [InlineData("\"idlePowerW\": 0", "\"idlePowrDbm\": 0", "did you mean 'idlePowerDbm'?")]
    [InlineData("\"count\": 2", "\"count\": 2, \"Count\": 3", "$.antennas.Count: appears more than once")]
    [InlineData("\"count\": 2", "\"count\": 2000000000", "$.antennas.count: must be from 1 to 1024")]
    [InlineData("\"idlePowerW\": 0", "\"idlePowerW\": 0, \"idlePowerDbm\": 0", "keep one")]
    [InlineData("\"activePowerW\": 1", "\"ActivePowerDBM\": 900", "$.antennas.ActivePowerDBM: in watts, must be a finite number")]
    [InlineData("\"activePowerW\": 1", "\"activePowerW\": \"1,5\"", "decimal point")]
    [InlineData("\"Infinity\"", "1e999", "$.uplink.users[0].maxPowerW: must be a number")]
    [InlineData("scenario/1\"", "scenario/4\", \"new\": 1", "update fddas")]
    [InlineData("\"count\": 2", "\"count\": 2, \"siteMaxPowerW\": 1", "needs the format \"fddas-scenario/3\"")]
    [InlineData("\"weight\": 1, \"users\"", "\"weight\": 1, \"maxPowerDbm\": 1, \"users\"", "needs the format \"fddas-scenario/3\"")]
    [InlineData("\"re\": [1e-4, 2e-4]", "\"re\": [1e-4, NaN]", "$.downlink.users[0].channel[1]: must be finite")]
    [InlineData("\"re\": [1e-4, 2e-4]", "\"re\": [1e-4]", "has 1 entries in re, but 2 in im")]
    [InlineData("\"count\"", "'count'", "line 3, column 16: is not valid JSON: keys and text need straight double quotes")]
    public void OneSlipIsOneError(string clean, string slip, string message) =>
        Assert.Contains(message, Assert.Single(Samples.Faults(Read(Changed((clean, slip))))).Message, StringComparison.Ordinal);

    [Fact]
    public void FaultsOfReadingAndOfTheModelComeTogether() =>
        Assert.Equal(
            ["$.antennas.idlePowerW", "$.StaticPowerW", "$.antennas.maxPowerW[1]"],
            Samples.Faults(
                Read(Changed(("\"staticPowerW\": 0", "\"StaticPowerW\": -1"), ("\"idlePowerW\": 0", "\"idlePowerW\": true"), ("0.5]", "-0.5]"))))
                .Select(fault => fault.Place));

    [Theory]
    [InlineData("\"minSinrDb\": 3", "\"minSinrDb\": 100", "plain ratio")]
    [InlineData("[1e-4, 2e-4]", "[-80, -74]", "in dB")]
    [InlineData("\"noiseW\": 2e-9", "\"noiseW\": 62", "noise in dBm")]
    [InlineData("\"Infinity\"", "23", "maxPowerDbm")]
    public void AUnitSlipGetsAWarning(string clean, string slip, string warning)
    {
        Assert.Empty(FdDas.Files.UnitSlips.In(Read(Clean).ThrowIfFail()).ToArray());
        Assert.Contains(
            FdDas.Files.UnitSlips.In(Read(Changed((clean, slip))).ThrowIfFail()).ToArray(), text => text.Contains(warning, StringComparison.Ordinal));
    }

    [Fact]
    public void CapsMayBeInDbm()
    {
        var read = Capped("\"site\": [0, 1], \"site_max_power_dBm\": [30, \"inf\"]", "\"maxPowerDbm\": 40").ThrowIfFail();
        Assert.Equal([new(1), Watts.Unlimited], read.Antennas.SiteMaxPower.ToArray());
        Assert.Equal(Some(new Watts(10)), read.Downlink.MaxPower);
        Assert.Empty(FdDas.Files.UnitSlips.In(read).ToArray());
    }

    [Theory]
    [InlineData("\"site\": [0, 1], \"siteMaxPowerW\": [1, 2, 3]", "1", "$.antennas.siteMaxPowerW: has 3")]
    [InlineData("\"siteMaxPowerW\": 1, \"siteMaxPowerDbm\": 30", "1", "keep one")]
    [InlineData("\"siteMaxPowerW\": 1", "-1", "$.downlink.maxPowerW: must not be negative")]
    [InlineData("\"siteMaxPowerW\": 1", "[1, 2]", "$.downlink.maxPowerW: must be a number")]
    public void AWrongCapIsOneError(string sites, string total, string message) => Assert.Contains(
        message, Assert.Single(Samples.Faults(Capped(sites, $"\"maxPowerW\": {total}"))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("\"site\": [0, 1], \"siteMaxPowerW\": 30", "1", "siteMaxPowerDbm")]
    [InlineData("\"site\": [0, 1]", "46", "the downlink's cap is 46 W")]
    [InlineData("\"siteMaxPowerW\": 1", "1", "not grouped into sites")]
    public void ADoubtfulCapGetsAWarning(string sites, string total, string warning) => Assert.Contains(
        warning,
        Assert.Single(FdDas.Files.UnitSlips.In(Capped(sites, $"\"maxPowerW\": {total}").ThrowIfFail()).ToArray()),
        StringComparison.Ordinal);

    [Fact]
    public void LimitsAndMissingFilesAreNamed()
    {
        using (var huge = File.Create(folder["huge.json"]))
            huge.SetLength(300L << 20);
        Samples.AssertRefused("limit of 256 MiB", ScenarioFile.Read(folder["huge.json"]).Run());
        Samples.AssertRefused("8388608 values", Read(new string(',', 9_000_000)));
        Samples.AssertRefused("nests deeper", Read(new string('[', 100_000)));
        Samples.AssertRefused("no such file", ScenarioFile.Read(folder["absent.json"]).Run());
        Samples.AssertRefused("fddas import", ScenarioFile.Read(Samples.PathOf("arrays/v7.mat")).Run());
    }

    [Fact]
    public void EveryReferenceCaseReadsWithoutAWarning()
    {
        var paths = Directory.GetFiles(Samples.PathOf("small")).Concat(Directory.GetFiles(Samples.PathOf("paper")))
            .Concat(Directory.GetFiles(Samples.PathOf("wider")))
            .Where(path => Path.GetFileName(path) != "expected.json").ToArray();
        Assert.NotEmpty(paths);
        Assert.All(paths, path => ScenarioFile.Read(path, Assert.Fail).Run().ThrowIfFail());
    }

    /// <summary>An array file holds the users' errors as a matrix, so one variance for all entries comes back as N.</summary>
    private static string Text(Scenario s)
    {
        Arr<double> Each(Arr<double> variances) => variances.Count == 1 ? Enumerable.Repeat(variances[0], s.Antennas.Count).ToArr() : variances;
        return ScenarioFile.ToJson(s.With(
            downlink: s.Downlink with { Users = s.Downlink.Users.Map(user => user with { ErrorVariance = Each(user.ErrorVariance) }) },
            uplink: s.Uplink with { Users = s.Uplink.Users.Map(user => user with { ErrorVariance = Each(user.ErrorVariance) }) }).ThrowIfFail());
    }

    private static string Changed(params (string Old, string New)[] changes) => changes.Aggregate(Clean, (text, change) =>
    {
        Assert.Contains(change.Old, text, StringComparison.Ordinal);
        return text.Replace(change.Old, change.New, StringComparison.Ordinal);
    });

    private Fin<Scenario> Capped(string antennaKeys, string downlinkKeys) => Read(Changed(
        ("scenario/1", "scenario/3"),
        ("\"count\": 2", $"\"count\": 2, {antennaKeys}"),
        ("\"downlink\": {", $"\"downlink\": {{{downlinkKeys}, ")));

    private Fin<Scenario> Read(string text)
    {
        File.WriteAllText(folder["typed.json"], text);
        return ScenarioFile.Read(folder["typed.json"]).Run();
    }
}
