using FdDas.Cli;
using FdDas.Files;
using FdDas.Tests;
using static FdDas.Snapshots.CommandLine;

namespace FdDas.Snapshots;

/// <summary>What a command that writes must leave as it was, and what it must say before it starts.</summary>
public sealed class OutputFileTests : IDisposable
{
    private const string OtherMachine = "00000000";
    private const string NoProcess = "999999999";

    private readonly ScratchFolder folder = new();

    public OutputFileTests() => File.Copy(Case("small/plain"), Scenario);

    private string Scenario => folder["g.json"];

    public void Dispose() => folder.Dispose();

    [LinuxFact]
    public void NoCommandReplacesItsInputUnderAnotherName()
    {
        File.WriteAllText(folder["study.toml"], "schemes = \"sca\"\nscenarios = [\"g.json\"]");
        Run("export", Scenario, "--out", folder["g.mat"]);
        Shell.Run(folder.Root, "ln -s . d; mkdir -p a/b; ln -s a/b deep; ln -s deep/../.. up");
        Shell.Run(folder.Root, "mkdir hard; ln g.* *.toml hard");
        string[] inputs = [Scenario, folder["g.mat"], folder["study.toml"]];
        var before = inputs.Select(File.ReadAllBytes).ToArray();
        foreach (var alias in new[] { "d", "d/d", "up", "hard" })
        {
            string[][] slips =
            [
                ["solve", Scenario, "--out", folder[$"{alias}/g.json"]],
                ["solve", folder[$"{alias}/g.json"], "--save-scenario", Scenario],
                ["solve", Scenario, "--method", "bnb", "--proof", folder[$"{alias}/g.json"]],
                ["export", Scenario, "--out", folder[$"{alias}/g.json"]],
                ["import", folder["g.mat"], "--convention", "paper", "--out", folder[$"{alias}/g.mat"]],
                ["sweep", folder["study.toml"], "--replay", "1", "--out", folder[$"{alias}/study.toml"]],
                ["sweep", folder["study.toml"], "--replay", "1", "--out", folder[$"{alias}/g.json"]],
            ];
            Assert.All(slips, slip => Assert.Matches("would overwrite|being read", Run(slip).Error));
        }

        Assert.Equal(before, inputs.Select(File.ReadAllBytes));
    }

    [LinuxFact]
    public void TwoNewOutputsMayNotShareAFile()
    {
        Directory.CreateSymbolicLink(folder["d"], ".");
        var run = Run("solve", Scenario, "--save-scenario", folder["new/r.json"], "--out", folder["d/new/r.json"]);
        Assert.Equal("error: --out: names the same file as --save-scenario\n", run.Error);
    }

    [LinuxFact]
    public void AReplacedFileOrFolderKeepsItsPermissions()
    {
        Shell.Run(folder.Root, "touch r.json p.svg; mkdir drops; chmod 600 r.json; chmod 666 p.svg; chmod 710 drops");
        Assert.Equal(0, Run("solve", Scenario, "--out", folder["r.json"], "--plot", folder["p.svg"]).ExitCode);
        AtomicFolder.Write(folder["drops"], draft => AtomicFile.WriteText(Path.Combine(draft, "a"), ""))
            .Run().ThrowIfFail();
        var modes = Shell.Run(folder.Root, "test -s r.json -a -f drops/a && stat -c %a r.json p.svg drops");
        Assert.Equal("600\n666\n710\n", modes);
    }

    [LinuxFact]
    public void AnOutputThatCannotBeWrittenIsFoundBeforeTheSearch()
    {
        Shell.Run(folder.Root, "mkdir folder.svg; mkfifo pipe.svg; ln -s loop.svg loop.svg");
        var before = Directory.GetFileSystemEntries(folder.Root).Order().ToArray();
        string[] names = ["folder.svg", "pipe.svg", "loop.svg", "g.json/below/a.svg", new string('x', 300) + ".svg"];
        foreach (var option in new[] { "--out", "--plot" })
        {
            Assert.All(names, name =>
            {
                var run = Run("solve", Scenario, "--save-scenario", folder["new/copy.json"], option, folder[name]);
                Assert.Equal((2, ""), (run.ExitCode, run.Out));
                Assert.StartsWith($"error: {folder[name]}: ", run.Error, StringComparison.Ordinal);
            });
        }

        Assert.Equal(before, Directory.GetFileSystemEntries(folder.Root).Order());
    }

    [Fact]
    public void ClaimsTriesItsFilesBeforeItsTrials()
    {
        Directory.CreateDirectory(folder["claims.json"]);
        var run = Run("claims", "--quick", "--out", folder.Root);
        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Equal($"error: {folder["claims.json"]}: is a folder, not a file", run.Error.TrimEnd());
    }

    [LinuxFact]
    public void TheLongestNameCanBeWritten() =>
        Assert.Equal(0, Run("export", Scenario, "--out", folder[new string('x', 250) + ".json"]).ExitCode);

    [Fact]
    public void AResultWhoseFolderIsLostDuringTheSearchIsSavedElsewhere()
    {
        var scenario = ScenarioFile.Read(Scenario).Run().ThrowIfFail();
        var solution = Solver.Solve(scenario).Run().ThrowIfFail();
        var fault = Assert.Single(InputError.In(SolveOutputs.WriteOrRescue(folder["g.json/r.json"], Files.ResultDocument.From(solution))));
        var spare = fault.Message.Split("The result is saved in ")[1];
        var saved = File.ReadAllText(spare);
        File.Delete(spare);
        Assert.Equal(ResultFile.ToJson(solution), saved);
    }

    [Fact]
    public void OnlyAbandonedDraftsAreRemoved()
    {
        using var running = Draft.In(folder.Root);
        var parts = Path.GetFileName(running.FullName).Split('-');
        var machine = parts[1];
        var process = parts[2];
        string Leave(string name, int daysAgo)
        {
            File.WriteAllText(folder[$"out/{name}"], "");
            File.SetLastWriteTimeUtc(folder[$"out/{name}"], DateTime.UtcNow.AddDays(-daysAgo));
            return name;
        }

        Directory.CreateDirectory(folder[$"out/{DraftName(machine, NoProcess)}/half-filled"]);
        Leave(DraftName(machine, NoProcess), daysAgo: 0);
        Leave(DraftName(OtherMachine, process), daysAgo: 8);
        string[] kept =
        [
            Leave(DraftName(machine, process), daysAgo: 8),
            Leave(DraftName(OtherMachine, NoProcess), daysAgo: 6),
            Leave("fddas-mine.tmp", daysAgo: 8),
            "new",
        ];
        AtomicFile.WriteText(folder["out/new"], "").Run().ThrowIfFail();
        Assert.Equal(kept.Order(), Directory.GetFileSystemEntries(folder["out"]).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("1000", false)]
    [InlineData("1001", true)]
    public void MoreShardsThanSlurmTakesByDefaultGetAWarning(string shards, bool warns)
    {
        File.WriteAllText(folder["study.toml"], "schemes = \"sca\"\nscenarios = [\"g.json\"]");
        var run = Run("sweep", folder["study.toml"], "--out", folder["out"], "--slurm", shards);
        Assert.Equal((0, warns), (run.ExitCode, run.Error.Contains("MaxArraySize", StringComparison.Ordinal)));
    }

    private static string DraftName(string machine, string process) =>
        $"fddas-{machine}-{process}-{Guid.NewGuid():N}.tmp";
}
