using FdDas.Tests;
using static FdDas.Snapshots.CommandLine;

namespace FdDas.Snapshots;

/// <summary>A file that cannot be written is told, with exit code 2, and costs no other.</summary>
public sealed class SizeLimitTests : IDisposable
{
    private const string TooLarge = "past the size limit";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AProofWithNoFolderStillLeavesThePolicy()
    {
        File.Copy(Case("small/plain"), folder["g.json"]);
        var run = Run(
            "solve", folder["g.json"], "--method", "bnb", "--proof", folder["g.json/p"], "--out", folder["r.json"],
            "--json");
        Assert.Equal((2, File.ReadAllText(folder["r.json"])), (run.ExitCode, run.Out));
        Assert.Contains($"error: {folder["g.json/p"]}: cannot be written", run.Error, StringComparison.Ordinal);
        Assert.Equal(0, Run("check", folder["g.json"], folder["r.json"]).ExitCode);
    }

    [LinuxFact]
    public void AProofThatOutgrowsTheLimitStillLeavesThePolicy()
    {
        File.Copy(Case("paper/dl21-3"), folder["g.json"]);
        string[] solve = ["solve", folder["g.json"], "--method", "bnb", "--node-limit", "300", "--out"];
        Run([.. solve, folder["whole.json"], "--proof", folder["whole"]]);
        var blocks = new FileInfo(folder["whole"]).Length / 512;

        // The first limit is met during the search, and the second as the proof is closed.
        foreach (var limit in new[] { 32, blocks })
        {
            var said = Limited(limit, string.Join(' ', solve) + " r.json --proof p");
            Assert.Matches($"(?s)Active antennas.*error: p: cannot be written: [^\n]*{TooLarge}[^\n]*\nexit 2\n$", said);
            Assert.Equal(WithoutTime("whole.json"), WithoutTime("r.json"));
            File.Delete(folder["r.json"]);
            Assert.Equal(["g.json", "whole", "whole.json"], Names(folder.Root));
        }
    }

    /// <summary>What a command says, and its exit code, where no file may pass so many blocks of 512 bytes.</summary>
    private string Limited(long blocks, string arguments) => Shell.Run(
        folder.Root,
        // With this setting on, the runtime keeps its code in a file, and needs some megabytes to start.
        $"ulimit -f {blocks}; DOTNET_EnableWriteXorExecute=0 dotnet \"$FDDAS\" {arguments} 2>&1; echo exit $?");

    private string[] WithoutTime(string name) =>
        [.. File.ReadLines(folder[name]).Where(line => !line.Contains("solveSeconds", StringComparison.Ordinal))];

    private static string[] Names(string path) =>
        [.. new DirectoryInfo(path).GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal)];
}
