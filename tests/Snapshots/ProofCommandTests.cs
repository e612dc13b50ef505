using System.Text.Json.Nodes;
using FdDas.Tests;
using static FdDas.Snapshots.CommandLine;

namespace FdDas.Snapshots;

public sealed class ProofCommandTests
{
    [Theory]
    [InlineData("small/uneven", 0)]
    [InlineData("small/infeasible", 3)]
    [InlineData("blocked/huge-leak-1", 0)]
    [InlineData("paper/dl10-2", 0)]
    public void AProofEstablishesWhatSolveSaid(string name, int solveCode)
    {
        using var folder = new ScratchFolder();
        var solved = Run("solve", Case(name), "--method", "bnb", "--proof", folder["p"], "--json");
        var verified = Run("verify", Case(name), folder["p"], "--json");
        Assert.Equal((solveCode, 0), (solved.ExitCode, verified.ExitCode));
        var verdict = JsonNode.Parse(verified.Out)!;
        Assert.True((bool)verdict["verified"]!);
        if (solveCode == 3)
            Assert.Equal("Infinity", (string?)verdict["lowerBoundW"]);
        else
            Assert.InRange((double)JsonNode.Parse(solved.Out)!["totalPowerW"]!, (double)verdict["lowerBoundW"]!, (double)verdict["upperBoundW"]!);
        Assert.InRange((double?)verdict["gap"] ?? 0, 0, 1e-4);
    }

    [Fact]
    public void AStoppedSearchsProofIsTheSameForAnyThreads()
    {
        using var folder = new ScratchFolder();
        foreach (var threads in new[] { "1", "3" })
            Run("solve", Case("paper/dl21-3"), "--method", "bnb", "--node-limit", "60", "--threads", threads, "--proof", folder[threads]);
        Assert.Equal(File.ReadAllBytes(folder["1"]), File.ReadAllBytes(folder["3"]));
        Assert.InRange((double)JsonNode.Parse(Run("verify", Case("paper/dl21-3"), folder["1"], "--json").Out)!["gap"]!, 1e-3, 0.04);
    }

    [Theory]
    [InlineData("paper/dl21-3", "0.04", 0)]
    [InlineData("paper/dl21-3", "1e-3", 1)]
    [InlineData("small/uneven", "1e-4", 0)]
    [InlineData("small/uneven", "0", 1)]
    [InlineData("small/infeasible", "0", 0)]
    public void AProofThatHoldsMustAlsoMeetTheGapAskedFor(string name, string gap, int code)
    {
        using var folder = new ScratchFolder();
        Run("solve", Case(name), "--method", "bnb", "--node-limit", "60", "--proof", folder["p"]);
        string[] verify = ["verify", Case(name), folder["p"], "--gap", gap];
        var text = Run(verify);
        var verdict = JsonNode.Parse(Run([.. verify, "--json"]).Out)!;
        Assert.Equal((code, code == 1), (text.ExitCode, text.Out.Contains("does not meet", StringComparison.Ordinal)));
        Assert.Equal((true, code == 0), ((bool)verdict["verified"]!, (bool)verdict["withinGap"]!));
    }

    [Theory]
    [InlineData("0", 3, "on it, no policy meets every target")]
    [InlineData("0,1,2,3,4,5,6,7,8", 0, "on it, no policy costs less than")]
    public void AProofOfOneSelectionNamesItAndGivesNoBoundOnAll(string active, int solveCode, string verdict)
    {
        using var folder = new ScratchFolder();
        var scenario = Case("small/three-uplink");
        Assert.Equal(solveCode, Run("solve", scenario, "--method", "fixed", "--active", active, "--proof", folder["p"]).ExitCode);
        var text = Run("verify", scenario, folder["p"], "--gap", "1e-4");
        Assert.Equal(0, text.ExitCode);
        Assert.Contains($"Verified for one selection only, with the active antennas {active}: {verdict}", text.Out, StringComparison.Ordinal);
        var json = JsonNode.Parse(Run("verify", scenario, folder["p"], "--json").Out)!;
        Assert.Equal((null, null), (json["lowerBoundW"], json["gap"]));
        Assert.Equal(active, string.Join(',', json["selection"]!["active"]!.AsArray()));
    }

    [Theory]
    [InlineData("sinr", "0.01", "dB of common margin", "--total-power-w", "30")]
    [InlineData("users", "1", "of the users")]
    [InlineData("rate", "0.01", "Targets do not count.", "--no-targets", "--ul-weights", "1,2,0.5")]
    [InlineData("efficiency", "0.01", "Every user keeps its target.")]
    public void AProofEstablishesWhatMaximiseSaid(string goal, string gap, string said, params string[] options)
    {
        using var folder = new ScratchFolder();
        var scenario = Case("small/three-uplink");
        var maximum = JsonNode.Parse(Run(["maximise", scenario, "--goal", goal, .. options, "--proof", folder["p"], "--json"]).Out)!;
        var text = Run("verify", scenario, folder["p"], "--gap", gap);
        Assert.Equal(0, text.ExitCode);
        Assert.Contains(said, text.Out, StringComparison.Ordinal);
        var json = JsonNode.Parse(Run("verify", scenario, folder["p"], "--json").Out)!;
        Assert.Equal((goal, null), ((string?)json["maximum"]!["goal"], json["lowerBoundW"]));
        Assert.InRange((double)maximum["value"]!, (double)json["maximum"]!["value"]! - 0.01, (double)json["maximum"]!["upperBound"]!);
    }

    [Fact]
    public void ABoundWithoutAPolicyMeetsNoGap() =>
        Assert.False(new Verification { LowerBound = new Watts(1) }.IsWithin(0.99));

    [Fact]
    public void EachRefusalHasItsCodeAndCause()
    {
        using var folder = new ScratchFolder();
        var (scenario, stored) = (Case("small/three-uplink"), Path.Combine(AppContext.BaseDirectory, "Cases", "stored", "proof-1.proof"));
        (string[] Words, int Code, string Text)[] runs =
        [
            (["verify", scenario, stored], 0, "Verified: no policy costs less than 8.511"),
            (["verify", Case("small/plain"), stored], 1, "Not verified: the proof is for 9 antennas and"),
            (["verify", scenario, scenario], 1, "is not a proof"),
            (["verify", scenario, folder["none"]], 2, "none: no such file"),
            (["verify", Case("small/plain"), stored, "--gap", "0.5"], 1, "Not verified"),
            (["verify", scenario, stored, "--gap", "5"], 2, "--gap: must be at least 0 and, unless it is in dB or in users, below 1"),
            (["verify", scenario, stored, "--gap", "nan"], 2, "--gap: must be at least 0 and, unless it is in dB or in users, below 1"),
            (["verify", stored, stored], 2, "error: "),
            (["verify", scenario, stored, "--threads", "0"], 2, "--threads: must be from 1"),
            (["solve", scenario, "--proof", folder["p"]], 2, "--proof: applies only to --method bnb"),
            (["solve", scenario, "--method", "bnb", "--solver", "sdp", "--proof", folder["p"]], 2, "--proof: cannot be combined"),
            (["solve", scenario, "--method", "bnb", "--proof", scenario], 2, "--proof: would overwrite the scenario"),
            (["solve", scenario, "--method", "bnb", "--proof", folder["p.json"], "--out", folder["p.json"]], 2, "--proof: names the same file as --out"),
            (["solve", scenario, "--method", "bnb", "--proof", Path.Combine(scenario, "p")], 2, "cannot be written"),
        ];
        Assert.All(runs, run =>
        {
            var (code, output, error) = Run(run.Words);
            Assert.Equal(run.Code, code);
            Assert.Contains(run.Text, output + error, StringComparison.Ordinal);
        });
        Assert.False(File.Exists(folder["p"]));
    }
}
