using System.Text.Json;
using System.Text.RegularExpressions;
using FdDas.Tests;

namespace FdDas.Snapshots;

public sealed partial class SolveCommandTests
{
    [Fact]
    public Task TheBuiltInDrop() => VerifyRuns(["solve"]);

    [Fact]
    public Task UnevenUsersByEachMethod() => VerifyRuns(
        ["solve", CommandLine.Case("small/uneven"), "--method", "exhaustive"],
        ["solve", CommandLine.Case("small/uneven"), "--method", "bnb"],
        ["solve", CommandLine.Case("small/uneven"), "--method", "fixed", "--active", "8,2,3,5,7,0"]);

    [Fact]
    public Task LoadsStandBesideTheirCaps() => VerifyRuns(["solve", CommandLine.Case("stored/proof-2"), "--method", "bnb"]);

    [Fact]
    public Task InfeasibleCasesNameTheirUsers() => VerifyRuns(
        ["solve", CommandLine.Case("small/infeasible")],
        ["solve", CommandLine.Case("small/all-on-infeasible"), "--method", "fixed"],
        ["solve", CommandLine.Case("small/plain"), "--method", "fixed", "--active", "none"]);

    [Fact]
    public Task Refusals() => VerifyRuns(
        ["solve", "--method", "exhaustive"],
        ["solve", "missing.json", "--method", "best", "--gap", "1%", "--active", "1;2"],
        ["solve", "--gap", "-1", "--threads", "0", "--node-limit", "5", "--start", "0.5,2", "--time-limit", "0"],
        ["solve", "--method", "fixed", "--active", "3,3,60"],
        ["solve", "--active", "all"],
        ["solve", "--methd", "bnb"],
        ["solv"]);

    [Fact]
    public void WithNoArgumentsTheCommandsAreListed() => Assert.Equal(CommandLine.Run("--help"), CommandLine.Run());

    [Fact]
    public void JsonIsAloneOnStandardOutputAndEqualsTheFile()
    {
        using var folder = new ScratchFolder();
        var run = CommandLine.Run("solve", CommandLine.Case("small/plain"), "--method", "bnb", "--json", "--out", folder["result.json"]);
        using var result = JsonDocument.Parse(run.Out);
        Assert.Equal((0, "", run.Out), (run.ExitCode, run.Error, File.ReadAllText(folder["result.json"])));
        Assert.Equal(5.6504590686658664, result.RootElement.GetProperty("totalPowerW").GetDouble(), 1e-5);
    }

    [Theory]
    [InlineData("--out")]
    [InlineData("--save-scenario")]
    public void TheScenarioIsNeverOverwritten(string option)
    {
        using var folder = new ScratchFolder();
        File.Copy(CommandLine.Case("small/plain"), folder["mine.json"]);
        File.CreateSymbolicLink(folder["link.json"], folder["mine.json"]);
        Assert.All(
            [Path.Combine(folder.Root, ".", "mine.json"), folder["link.json"]],
            name => Assert.Equal(2, CommandLine.Run("solve", folder["mine.json"], option, name).ExitCode));
        Assert.Equal(File.ReadAllText(CommandLine.Case("small/plain")), File.ReadAllText(folder["mine.json"]));
    }

    [Fact]
    public void AResultGoesThroughALinkAndNeverOverADevice()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["real.json"], "");
        File.CreateSymbolicLink(folder["link.json"], "real.json");
        var run = CommandLine.Run("solve", CommandLine.Case("small/plain"), "--json", "--out", folder["link.json"]);
        Assert.Equal((run.Out, "real.json"), (File.ReadAllText(folder["real.json"]), new FileInfo(folder["link.json"]).LinkTarget));
        Assert.Contains("is a device", CommandLine.Run("solve", CommandLine.Case("small/plain"), "--out", "/dev/fddas-none").Error, StringComparison.Ordinal);
    }

    private static SettingsTask VerifyRuns(params string[][] runs) => Verify(string.Join('\n', runs.Select(args =>
        $"$ fddas {string.Join(' ', args.Select(Path.GetFileName))}\n{Seconds().Replace(CommandLine.Run(args).ToString(), "after … s")}")));

    [GeneratedRegex(@"after [\d.]+ s")]
    private static partial Regex Seconds();
}
