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

    [LinuxFact]
    public void EveryWriterExplainsTheLimit()
    {
        Run("generate", "--out", folder["g.mat"]);
        string[] commands =
        [
            "generate --out a.json", "generate --out a.mat", "generate --out a.npz", "export g.mat --out a.dat-s",
            "import g.mat --convention paper --out a.json", "solve g.mat --plot a.svg",
            "solve g.mat --save-scenario a.json", "claims --quick --only rank-one --out claims",
            "figures --quick --only 3 --drops 1 --out figures",
        ];
        Assert.All(commands, command => Assert.Matches($"(?s)error: [^\n]*{TooLarge}.*exit 2\n$", Limited(2, command)));
        var printing = Shell.Run(folder.Root, Script(8, "generate 2>&1 >printed.json"));
        Assert.Matches($"^error: standard output: [^\n]*{TooLarge}[^\n]*\nexit 2\n$", printing);
    }

    [LinuxFact]
    public void ASweepThatMeetsTheLimitGoesOnOnceItIsLifted()
    {
        WriteStudy(drops: 100);
        Assert.Matches($"error: out: [^\n]*{TooLarge}[^\n]*\nexit 2\n$", Limited(4, "sweep study.toml --out out"));
        Assert.Equal(0, Run("sweep", folder["study.toml"], "--out", folder["out"]).ExitCode);
        Run("sweep", folder["study.toml"], "--out", folder["fresh"]);
        Assert.Equal(File.ReadAllText(folder["fresh/drops.csv"]), File.ReadAllText(folder["out/drops.csv"]));
    }

    [LinuxFact]
    public void ATemporaryProofThatMeetsTheLimitFailsNoRow()
    {
        File.Copy(Case("paper/dl21-3"), folder["g.json"]);
        File.WriteAllText(
            folder["study.toml"], "scenarios = [\"g.json\"]\nschemes = \"bnb\"\nverify = true\nnode-limit = 100");
        Assert.Matches($"error: out: [^\n]*{TooLarge}[^\n]*\nexit 2\n$", Limited(8, "sweep study.toml --out out"));
        Assert.Equal(0, Run("sweep", folder["study.toml"], "--out", folder["out"]).ExitCode);
    }

    [Fact]
    public void OneUnwritableFileOfAStudyCostsNoOther()
    {
        WriteStudy(drops: 2);
        Directory.CreateDirectory(folder["out/drops.csv"]);
        var run = Run("sweep", folder["study.toml"], "--out", folder["out"]);
        Assert.Equal((2, true), (run.ExitCode, run.Out.Contains("sca", StringComparison.Ordinal)));
        Assert.Equal(["antennas.svg", "power.svg", "study.json", "summary.csv"], Names(folder["out"]));
    }

    [Fact]
    public void OneUnwritableFileOfClaimsOrFiguresCostsNoOther()
    {
        Directory.CreateDirectory(folder["claims/tables/rank-one.csv"]);
        Assert.Equal(2, Run("claims", "--quick", "--only", "rank-one", "--out", folder["claims"]).ExitCode);
        Assert.Equal(["claims.json", "report.html"], Names(folder["claims"]));
        Directory.CreateDirectory(folder["figures/3-power-vs-sinr.svg"]);
        Assert.Equal(2, Run("figures", "--quick", "--only", "3", "--drops", "1", "--out", folder["figures"]).ExitCode);
        Assert.Equal(["3-power-vs-sinr.csv"], Names(folder["figures"]));
    }

    private void WriteStudy(int drops) => File.WriteAllText(
        folder["study.toml"], $"schemes = \"sca\"\ndrops = {drops}\n[network]\nantennas-per-site = 2\nuplink-users = 0");

    /// <summary>What a command says, and its exit code, where no file may pass so many blocks of 512 bytes.</summary>
    private string Limited(long blocks, string arguments) => Shell.Run(folder.Root, Script(blocks, arguments + " 2>&1"));

    /// <summary>With write-xor-execute, the runtime keeps its code in a file, and needs megabytes to start.</summary>
    private static string Script(long blocks, string arguments) =>
        $"ulimit -f {blocks}; DOTNET_EnableWriteXorExecute=0 dotnet \"$FDDAS\" {arguments}; echo exit $?";

    private string[] WithoutTime(string name) =>
        [.. File.ReadLines(folder[name]).Where(line => !line.Contains("solveSeconds", StringComparison.Ordinal))];

    private static string[] Names(string path) =>
        [.. new DirectoryInfo(path).GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal)];
}
