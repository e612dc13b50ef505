using System.Diagnostics;
using FdDas.Running;
using FdDas.Tests;

namespace FdDas.Snapshots;

public sealed class SweepSnapshots : IDisposable
{
    private const string Study = """
        schemes = ["exhaustive", "fd-das", "hd-das", "fd-cas", "hd-cas"]
        drops = 8

        [network]
        antennas-per-site = 3
        downlink-users = 2
        radius-m = 250
        ul-sinr-db = 5

        [sweep]
        dl-sinr-db = [5, 15]
        """;

    private readonly ScratchFolder folder = new();

    public SweepSnapshots() => File.WriteAllText(folder["study.toml"], Study);

    public void Dispose() => folder.Dispose();

    [Fact]
    public Task Summary() => Verify(Plain(Sweep("--out", folder["out"])));

    [Fact]
    public Task Refusals()
    {
        Sweep("--out", folder["out"], "--shard", "2/3");
        string[][] slips = [["--merge"], ["--shard", "0/3"], ["--shard", "two"], ["--shard", "1/2", "--merge"], ["--threads", "0"], ["--slurm", "0"],
            ["--replay", "81"], ["--extend", "--merge"]];
        var outputs = slips.Select(slip => Plain(Sweep(["--out", folder["out"], .. slip]))).ToList();
        File.WriteAllText(folder["study.toml"], Study.Replace("drops = 8", "drops = 9", StringComparison.Ordinal));
        return Verify(string.Concat(outputs) + Plain(Sweep("--out", folder["out"])));
    }

    [Fact]
    public Task GenerateRefusals() => Verify(CommandLine.Run("generate", "--sites", "0", "--layout", "ring", "--dl-efficiency", "20").ToString());

    [Fact]
    public void AReplayNeverOverwritesTheStudy() =>
        Assert.Equal((2, Study), (Sweep("--replay", "1", "--out", folder["study.toml"]).ExitCode, File.ReadAllText(folder["study.toml"])));

    [Fact]
    public void ARowsSeedGeneratesItsScenario()
    {
        Sweep("--out", folder["out"]);
        var seed = File.ReadLines(folder["out/drops.csv"]).Single(line => line.StartsWith("46,15,1,", StringComparison.Ordinal)).Split(',')[3];
        Assert.EndsWith("--method exhaustive", Sweep("--replay", "46", "--out", folder["row.json"]).Out.TrimEnd(), StringComparison.Ordinal);
        var generated = CommandLine.Run(
            "generate", "--seed", seed, "--antennas-per-site", "3", "--downlink-users", "2", "--radius-m", "250", "--ul-sinr-db", "5",
            "--dl-sinr-db", "15");
        Assert.Equal(File.ReadAllText(folder["row.json"]), generated.Out);
    }

    /// <summary>
    /// Release 1.0 ran exhaustive on 60 antennas row by row. Its folder still opens, but a new one is refused.
    /// </summary>
    [Fact]
    public void FailedRowsAreReportedAndFailTheCommand()
    {
        File.WriteAllText(folder["study.toml"], "schemes = \"exhaustive\"\ndrops = 2");
        var fresh = Sweep("--out", folder["out"]);
        Assert.Equal(2, fresh.ExitCode);
        Assert.StartsWith("error: exhaustive: cannot run on 60 antennas", fresh.Error, StringComparison.Ordinal);

        Directory.CreateDirectory(folder["out/progress"]);
        foreach (var name in new[] { "study.json", "progress/shard-1-of-1.journal" })
            File.Copy(
                Path.Combine(AppContext.BaseDirectory, "Cases/stored/study-1-failed", name), folder[$"out/{name}"]);
        var stored = Sweep("--out", folder["out"]);
        Assert.Equal(1, stored.ExitCode);
        Assert.Contains("2 rows failed", stored.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ExtendRunsOnlyWhatIsNewAndEqualsAFreshRun()
    {
        Sweep("--out", folder["out"]);
        File.WriteAllText(folder["study.toml"], Study.Replace("[5, 15]", "[5, 10, 15]", StringComparison.Ordinal));
        var extended = Sweep("--out", folder["out"], "--extend");
        Assert.Equal(0, extended.ExitCode);
        Assert.StartsWith("sweep: 16 of 24 drops are already saved", extended.Error, StringComparison.Ordinal);
        Sweep("--out", folder["fresh"]);
        Assert.All(StudyReport.FileNames(Experiments.Study.Of(PaperNetwork.Default)).Append("study.json"), name =>
            Assert.Equal(File.ReadAllBytes(folder[$"fresh/{name}"]), File.ReadAllBytes(folder[$"out/{name}"])));
    }

    [Fact]
    public void SlurmScriptsPassAwkwardWordsUnchanged()
    {
        const string awkward = "it's a \"$(path)\" `x`;\n*";
        SlurmScripts.Write(folder.Root, ["printf", "%s|", awkward], shards: 3, cpus: 2).Run().ThrowIfFail();
        Assert.Contains("#SBATCH --array=1-3\n#SBATCH --cpus-per-task=2\n", File.ReadAllText(folder["shards.sbatch"]), StringComparison.Ordinal);
        if (OperatingSystem.IsWindows())
            return;
        var start = new ProcessStartInfo("sh", [folder["shards.sbatch"]]) { RedirectStandardOutput = true };
        (start.Environment["SLURM_ARRAY_TASK_ID"], start.Environment["SLURM_CPUS_PER_TASK"]) = ("2", "5");
        using var shell = Process.Start(start)!;
        Assert.Equal($"{awkward}|--shard|2/3|--threads|5|", shell.StandardOutput.ReadToEnd());
    }

    private CommandLine Sweep(params string[] args) => CommandLine.Run(["sweep", folder["study.toml"], .. args]);

    private string Plain(CommandLine run) => run.ToString().Replace(folder.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
}
