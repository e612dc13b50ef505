using System.Text.Json.Nodes;
using FdDas.Cli;
using FdDas.Tests;
using static FdDas.Snapshots.CommandLine;

namespace FdDas.Snapshots;

public sealed class CutoffAndStartTests : IDisposable
{
    /// <summary>Its optimum is 5.6505 W.</summary>
    private static readonly string Plain = Case("small/plain");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("small/plain", "bnb", "5.66", 0, "This policy costs less than the cutoff of 5.66 W.")]
    [InlineData("small/plain", "bnb", "5.64", 5, "no policy costs less than the cutoff of 5.64 W.")]
    [InlineData("small/plain", "bnb", "5.6504", 4, "within the gap, so ask for a smaller --gap")]
    [InlineData("small/plain", "exhaustive", "4.1234567", 5, "no policy costs less than the cutoff of 4.1234567 W.")]
    [InlineData("small/all-on-infeasible", "exhaustive", "0.5", 5, "a dearer policy may exist")]
    [InlineData("small/infeasible", "bnb", "1e30", 3, "Infeasible")]
    public void TheCodeAndTheReportAnswerTheCutoff(string name, string method, string cutoff, int code, string text)
    {
        var run = Run("solve", Case(name), "--method", method, "--cutoff-w", cutoff);
        Assert.Equal(code, run.ExitCode);
        Assert.Contains(text, run.Out, StringComparison.Ordinal);
        Assert.Equal(code == 3, run.Out.Contains("infeasible", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public void ASearchThatStopsShortOfTheCutoffSettlesNothing()
    {
        string[] solve = ["solve", Case("paper/dl21-3"), "--method", "bnb", "--node-limit", "1"];
        var stopped = JsonNode.Parse(Run([.. solve, "--json"]).Out)!;
        var run = Run([.. solve, "--cutoff-w", FormattableString.Invariant($"{0.999 * (double)stopped["totalPowerW"]!}")]);
        Assert.Equal(4, run.ExitCode);
        Assert.Contains("It is not settled whether", run.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("best.json")]
    [InlineData("best.mat")]
    [InlineData("best.npz")]
    [InlineData("active.json")]
    public void AStartIsKeptWhereTheSearchFindsNothingBetter(string start)
    {
        var best = JsonNode.Parse(Run("solve", Plain, "--method", "bnb", "--json", "--out", folder[start]).Out)!;
        File.WriteAllText(folder["active.json"], $$"""{"active": {{best["active"]}}}""");
        string[] solve = ["solve", Plain, "--method", "exhaustive", "--cutoff-w", "1", "--json"];
        double Power(string[] words) => (double)JsonNode.Parse(Run(words).Out)!["totalPowerW"]!;
        Assert.Equal((double)best["totalPowerW"]!, Power([.. solve, "--start-policy", folder[start]]), 1e-9);
        Assert.True(Power(solve) > 6);
    }

    [Theory]
    [InlineData("""{"active": [9]}""", "start.json: $.active[0]: is 9")]
    [InlineData("""{"active": [0, 1, 1, 0]}""", "start.json: $.active: repeats an antenna")]
    [InlineData("""{"active": [0], "uplinkPowerW": [1]}""", "start.json: $.beamformers: is missing")]
    [InlineData("""{"format": "fddas-result/1", "status": "unknown"}""", "holds no policy")]
    [InlineData("{}", "start.json: $.active: is missing")]
    [InlineData("""{"active": [0]}""", "--start-policy: applies only to", "--method", "gbd")]
    [InlineData("""{"active": [0]}""", "--cutoff-w: applies only to", "--cutoff-w", "3")]
    [InlineData("""{"active": [0]}""", "--cutoff-w: must be a number of watts", "--cutoff-w", "3 W")]
    public void ARefusalNamesItsPlace(string start, string message, params string[] more)
    {
        File.WriteAllText(folder["start.json"], start);
        var run = Run(["solve", Plain, "--start-policy", folder["start.json"], .. more]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheStartIsNeverOverwritten()
    {
        const string Start = """{"active": [0]}""";
        File.WriteAllText(folder["start.json"], Start);
        var run = Run("solve", Plain, "--start-policy", folder["start.json"], "--out", folder["start.json"]);
        Assert.Equal((2, Start), (run.ExitCode, File.ReadAllText(folder["start.json"])));
    }

    [Fact]
    public void TheNativeLibraryLeavesBothToTheManagedCode()
    {
        Assert.True(NativeEntry.Covers([Plain, "--method", "bnb"]));
        Assert.False(NativeEntry.Covers([Plain, "--method", "bnb", "--cutoff-w", "3"]));
        Assert.False(NativeEntry.Covers([Plain, "--start-policy", Plain]));
    }
}
