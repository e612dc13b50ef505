using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FdDas.Tests;

namespace FdDas.Snapshots;

public sealed class CheckCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public Task AStoredResultPasses() => Verify(Regex.Replace(Check(_ => { }).ToString(), @"-?(\d\.\de-1\d|0\.0e0)", "~0"));

    [Theory]
    [InlineData("small/antenna-cap-binds", "r.json")]
    [InlineData("small/uplink-cap-binds", "r.mat")]
    [InlineData("small/no-downlink", "r.npz")]
    [InlineData("small/no-uplink", "r.mat")]
    public void OurOwnResultsPass(string name, string file)
    {
        Assert.Equal(0, CommandLine.Run("solve", CommandLine.Case(name), "--out", folder[file]).ExitCode);
        AssertSays(0, "the policy is optimal for it", CommandLine.Run("check", CommandLine.Case(name), folder[file]));
    }

    [Theory]
    [InlineData("beamformers", 0.999, "FAIL  C1")]
    [InlineData("uplinkPowerW", 0.999, "FAIL  C2")]
    [InlineData("beamformers", 1e3, "FAIL  C3")]
    [InlineData("uplinkPowerW", -1, "FAIL  C4")]
    [InlineData("active", 0, "FAIL  C5")]
    [InlineData("totalPowerW", 0.9999, "FAIL  totalPowerW")]
    [InlineData("downlinkSinrDb", 1.1, "FAIL  downlinkSinrDb")]
    [InlineData("multipliers", 1.01, "FAIL  The multipliers prove nothing")]
    [InlineData("lowerBoundW", 2, "FAIL  lowerBoundW")]
    public void AFalseResultFails(string key, double factor, string finding) =>
        AssertSays(1, finding, Check(result => result[key] = Scaled(result[key]!, factor)));

    [Fact]
    public void OptimalWithAnOpenGapFails() => AssertSays(1, "FAIL  status says optimal", Check(result => result["status"] = "optimal"));

    [Fact]
    public void AWeakCertificateIsNotCalledOptimal()
    {
        var run = Check(result => result["multipliers"] = Scaled(result["multipliers"]!, 0.5));
        AssertSays(0, "leaves a gap", run);
        Assert.DoesNotContain("is optimal", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void ABarePolicyIsComparedWithOurCertificate() => AssertSays(0, "Ours prove", Check(result =>
    {
        result["selection"] = new JsonArray([.. Enumerable.Range(0, 4).Select(l => (JsonNode)result["active"]!.AsArray().Any(on => (int)on! == l))]);
        foreach (var key in result.Select(member => member.Key).Except(["selection", "beamformers", "uplinkPowerW"]).ToArray())
            result.Remove(key);
        result["status"] = "Solved";
    }));

    [Fact]
    public void AFileThatIsNoPolicyOfThisScenarioIsBadInput()
    {
        AssertSays(2, "result.json: $.uplinkPowerW: has 3 entries", Check(result => result["uplinkPowerW"] = new JsonArray(1, 2, 3)));
        AssertSays(2, "is this the right file?", CommandLine.Run("check", CommandLine.Case("stored/result-1"), CommandLine.Case("stored/scenario-1")));
        CommandLine.Run("solve", CommandLine.Case("small/infeasible"), "--out", folder["none.json"]);
        AssertSays(2, "holds no policy", CommandLine.Run("check", CommandLine.Case("small/infeasible"), folder["none.json"]));
    }

    private static void AssertSays(int exitCode, string text, CommandLine run)
    {
        Assert.Contains(text, run.ToString(), StringComparison.Ordinal);
        Assert.Equal(exitCode, run.ExitCode);
    }

    private static JsonNode Scaled(JsonNode node, double factor) =>
        node switch
        {
            JsonObject members => new JsonObject(members.Select(member => KeyValuePair.Create(member.Key, (JsonNode?)Scaled(member.Value!, factor)))),
            JsonArray items => new JsonArray([.. items.Select(item => Scaled(item!, factor))]),
            _ => (double)node * factor,
        };

    private CommandLine Check(Action<JsonObject> change)
    {
        var result = JsonNode.Parse(File.ReadAllText(CommandLine.Case("stored/result-1")))!.AsObject();
        change(result);
        File.WriteAllText(folder["result.json"], result.ToJsonString());
        return CommandLine.Run("check", CommandLine.Case("stored/scenario-1"), folder["result.json"]);
    }
}
