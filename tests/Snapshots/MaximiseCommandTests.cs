using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FdDas.Cli;
using FdDas.Tests;

namespace FdDas.Snapshots;

public sealed class MaximiseCommandTests : IDisposable
{
    private static readonly string Capped = CommandLine.Case("stored/scenario-3");

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> ReferenceCases => [.. Expected().Select(member => member.Key)];

    public void Dispose() => folder.Dispose();

    /// <summary>A reference gives a value that some policy reaches, and perhaps one that none passes.</summary>
    [Theory]
    [MemberData(nameof(ReferenceCases))]
    public void AnAnswerAgreesWithItsReferenceAndPassesItsCheck(string name)
    {
        var (expected, scenario) = (Expected()[name]!, CommandLine.Case($"goals/{name}"));
        string[] limit = expected["totalPowerW"] is { } watts ? ["--total-power-w", watts.ToJsonString()] : [];
        string[] options = ["--goal", (string)expected["goal"]!, .. expected["options"]!.AsArray().Select(word => (string)word!), .. limit];
        var run = CommandLine.Run(["maximise", scenario, .. options, "--node-limit", "500", "--json", "--out", folder["m.json"]]);
        Assert.Equal((0, "", run.Out), (run.ExitCode, run.Error, File.ReadAllText(folder["m.json"])));

        var answer = JsonNode.Parse(run.Out)!;
        var reached = (double)expected["reached"]!;
        Assert.InRange((double)answer["upperBound"]!, reached - 1e-4, double.MaxValue);
        Assert.InRange((double)answer["value"]!, reached - (0.05 * Math.Abs(reached)), ((double?)expected["atMost"] ?? double.MaxValue) + 1e-4);
        Assert.Equal(0, CommandLine.Run("check", scenario, folder["m.json"]).ExitCode);
    }

    [Fact]
    public Task TheReportOfAStoredMaximum()
    {
        var scenario = ScenarioFile.Read(Capped).Run().ThrowIfFail();
        var maximum = MaximumFile.Read(CommandLine.Case("stored/maximum-1"), scenario).Run().ThrowIfFail();
        return Verify(Cli.Reports.MaximumReport.Of(scenario, maximum));
    }

    [Fact]
    public Task Refusals()
    {
        string[][] runs =
        [
            [],
            ["missing.json", "--goal", "power", "--dl-weights", "1;2", "--total-power-w", "lots", "--plot", "a.png"],
            ["--goal", "sinr", "--no-targets", "--ul-weights", "1,1", "--active", "3,3"],
            ["--goal", "rate", "--method", "wmmse", "--dl-weights", "1,-1", "--gap", "1"],
            ["--goal", "users", "--active", "true,false"],
        ];
        return Verify(string.Join('\n', runs.Select(args => $"$ fddas maximise {string.Join(' ', args)}\n{CommandLine.Run(["maximise", .. args])}")));
    }

    [Fact]
    public void ActiveAllIsEveryAntennaAndNoListIsAChoice()
    {
        string[] command = ["maximise", CommandLine.Case("goals/sinr-total-power"), "--goal", "sinr", "--total-power-w", "7", "--json"];
        JsonNode Answer(params string[] active) => JsonNode.Parse(CommandLine.Run([.. command, .. active]).Out)!;
        var (all, chosen) = (Answer("--active", "all"), Answer());
        Assert.Equal(all["beamformers"]!["re"]![0]!.AsArray().Count, all["options"]!["active"]!.AsArray().Count);
        Assert.True(chosen["active"]!.AsArray().Count < all["options"]!["active"]!.AsArray().Count);
    }

    [Fact]
    public void InfeasibilityHasItsExitCodeAndLeavesNothingToCheck()
    {
        var scenario = CommandLine.Case("small/infeasible");
        AssertSays(3, "Infeasible", CommandLine.Run("maximise", scenario, "--goal", "rate", "--out", folder["m.mat"], "--plot", folder["m.svg"]));
        AssertSays(2, "holds no policy", CommandLine.Run("check", scenario, folder["m.mat"]));
    }

    [Fact]
    public void AnInterruptedSearchStillWritesItsFile()
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(output, error, IsInteractive: false, new CancellationToken(canceled: true));
        Program.Run(["maximise", CommandLine.Case("goals/rate-crowded"), "--goal", "rate", "--no-targets", "--out", folder["m.json"]], terminal);
        Assert.Contains("was interrupted", output.ToString(), StringComparison.Ordinal);
        Assert.Equal("interrupted", (string)JsonNode.Parse(File.ReadAllText(folder["m.json"]))!["stopReason"]!);
    }

    [Fact]
    public void ThePlotShowsTheMapTheLoadsAndTheRates()
    {
        CommandLine.Run("generate", "--antennas-per-site", "2", "--site-max-power-dbm", "30", "--out", folder["drop.json"]);
        CommandLine.Run("maximise", folder["drop.json"], "--goal", "rate", "--no-targets", "--method", "wmmse", "--plot", folder["m.svg"]);
        Assert.Equal(3, Regex.Count(File.ReadAllText(folder["m.svg"]), "Sites and users|Loads and caps|Rate at the target"));
    }

    [Theory]
    [InlineData("value", "100", "FAIL  value says 100")]
    [InlineData("goal", "\"rate\"", "FAIL  value")]
    [InlineData("options.downlinkWeights", "[1, 1]", "FAIL  value")]
    [InlineData("upperBound", "0.001", "FAIL  upperBound")]
    [InlineData("upperBound", "1000", "FAIL  status says optimal")]
    [InlineData("gap", "-0.1", "FAIL  gap")]
    [InlineData("status", "\"infeasible\"", "FAIL  status says infeasible")]
    [InlineData("marginDb", "100", "FAIL  marginDb")]
    [InlineData("usersServed", "100", "FAIL  usersServed")]
    [InlineData("sumRate", "100", "FAIL  sumRate")]
    [InlineData("efficiency", "100", "FAIL  efficiency")]
    [InlineData("servedDownlink", "[0, 1]", "FAIL  servedDownlink")]
    [InlineData("servedUplink", "[7]", "FAIL  servedUplink")]
    [InlineData("options.totalPowerW", "0.1", "FAIL  Total power")]
    [InlineData("options.active", "[0]", "FAIL  The active antennas")]
    [InlineData("options.keepsTargets", "true", "FAIL  C1")]
    [InlineData("uplinkPowerW", "[1000]", "FAIL  C4")]
    public void AFalseMaximumFails(string key, string json, string finding) => AssertSays(1, finding, CheckChanged(key, json));

    [Fact]
    public void WeightsThatDoNotFitAreBadInput() =>
        AssertSays(2, "$.options.downlinkWeights: has 1 entries", CheckChanged("options.downlinkWeights", "[1]"));

    [Fact]
    public void WithoutItsFormatAMaximumIsAnyonesPolicy()
    {
        var policy = JsonNode.Parse(File.ReadAllText(CommandLine.Case("stored/maximum-1")))!.AsObject();
        policy.Remove("format");
        File.WriteAllText(folder["p.json"], policy.ToJsonString());
        AssertSays(1, "FAIL  C1", CommandLine.Run("check", Capped, folder["p.json"]));
        AssertSays(0, "every constraint but the targets", CommandLine.Run("check", Capped, folder["p.json"], "--no-targets"));
    }

    [Fact]
    public void AMaximumStartsASolve()
    {
        var start = Path.ChangeExtension(CommandLine.Case("stored/maximum-1"), "npz");
        AssertSays(0, "startPolicyActive", CommandLine.Run("solve", Capped, "--start-policy", start, "--json"));
    }

    private static JsonObject Expected() => JsonNode.Parse(File.ReadAllText(CommandLine.Case("goals/expected")))!.AsObject();

    private static void AssertSays(int exitCode, string text, CommandLine run)
    {
        Assert.Contains(text, run.ToString(), StringComparison.Ordinal);
        Assert.Equal(exitCode, run.ExitCode);
    }

    private CommandLine CheckChanged(string key, string json)
    {
        var maximum = JsonNode.Parse(File.ReadAllText(CommandLine.Case("stored/maximum-1")))!;
        var path = key.Split('.');
        var owner = path.Length == 1 ? maximum : maximum[path[0]]!;
        owner[path[^1]] = JsonNode.Parse(json);
        File.WriteAllText(folder["m.json"], maximum.ToJsonString());
        return CommandLine.Run("check", Capped, folder["m.json"]);
    }
}
