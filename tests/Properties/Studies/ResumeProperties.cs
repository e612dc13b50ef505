using FdDas.Experiments;
using FdDas.Running;
using FdDas.Tests;
using FsCheck.Fluent;
using Xunit.Abstractions;

namespace FdDas.Properties;

public sealed class ResumeProperties(ITestOutputHelper output)
{
    private const string Journal = "progress/shard-1-of-1.journal";

    private static readonly Study Study = SmallStudies.Sweep;

    private static readonly Lazy<(string Files, byte[] Journal)> Undisturbed = new(() =>
    {
        using var folder = new ScratchFolder();
        Study.RunIn(folder.Root, new() { Threads = 1 }).Succeed();
        return (Files(folder), File.ReadAllBytes(folder[Journal]));
    });

    [Fact]
    public void ThreadsAndFoldersDoNotChangeResults()
    {
        using var folder = new ScratchFolder();
        Study.RunIn(folder.Root, new() { Threads = 5 }).Succeed();
        Assert.Equal(Undisturbed.Value.Files, Files(folder));
        Assert.Equal(File.ReadAllText(folder["drops.csv"]), Study.Run().Succeed().ToTable().ToCsv());
    }

    /// <summary>A kill or a full disk cuts a journal at any byte; a failing disk may change one.</summary>
    [Fact]
    public void ACutOrDamagedJournalResumesAndRunsOnlyWhatIsLost() => Trials.Run(output, 12, Gen.Choose(0, 9999).ToArbitrary(), place =>
    {
        using var folder = new ScratchFolder();
        var kept = Undisturbed.Value.Journal[..(Undisturbed.Value.Journal.Length * place / 10_000)];
        var (lines, damaged) = (kept.Count(b => b == '\n'), place % 2 == 0 && kept.Contains((byte)'\n'));
        if (damaged)
            kept[30] ^= 1;
        Directory.CreateDirectory(folder["progress"]);
        File.WriteAllBytes(folder[Journal], kept);

        var steps = new List<int>();
        Study.RunIn(folder.Root, new() { Progress = step => steps.Add(step.Done) }).Succeed();
        Assert.Equal(lines - (damaged ? 1 : 0), steps[0]);
        Assert.Equal(Undisturbed.Value.Files, Files(folder));
        return [damaged ? "damaged" : "cut"];
    }, "damaged", "cut");

    [Fact]
    public void AnInterruptedRunSavesNoHalfSolvedDrop()
    {
        using var folder = new ScratchFolder();
        using var stop = new CancellationTokenSource();
        var options = new RunOptions { Threads = 3, Cancellation = stop.Token, Progress = CancelAtFive };
        Assert.Equal(Errors.Cancelled.Message, Study.RunIn(folder.Root, options).Refusal());
        Assert.Equal(5, File.ReadAllLines(folder[Journal]).Length);
        Assert.False(File.Exists(folder["drops.csv"]));
        Study.RunIn(folder.Root).Succeed();
        Assert.Equal(Undisturbed.Value.Files, Files(folder));

        void CancelAtFive(StudyProgress step)
        {
            if (step.Done == 5)
                stop.Cancel();
        }
    }

    [Fact]
    public void ShardsMergeOnceAllAreThereAndOverlapCountsOnce()
    {
        using ScratchFolder folder = new(), elsewhere = new();
        Study.RunShard(folder.Root, 2, 3).Succeed();
        Assert.EndsWith("lacks 11 of 16 drops; missing or unfinished shards: 1/3, 3/3", Study.Merge(folder.Root).Refusal(), StringComparison.Ordinal);
        Study.RunShard(folder.Root, 3, 3).Succeed();
        Study.RunShard(elsewhere.Root, 1, 3).Succeed();
        Study.RunShard(elsewhere.Root, 1, 2).Succeed();
        Study.Merge(folder.Root, elsewhere.Root).Succeed();
        Assert.Equal(Undisturbed.Value.Files, Files(folder));
    }

    [Fact]
    public void AFolderOfAnotherStudyIsRefusedAndLeftAlone()
    {
        using ScratchFolder folder = new(), other = new();
        Study.RunIn(folder.Root).Succeed();
        Assert.Contains("seed is 3 there and 4 here", Study.Drops(8, seed: 4).RunIn(folder.Root).Refusal(), StringComparison.Ordinal);
        Assert.Contains("different study", Study.Drops(8, seed: 4).Merge(other.Root, folder.Root).Refusal(), StringComparison.Ordinal);
        Assert.Equal(Undisturbed.Value.Files, Files(folder));
    }

    [Fact]
    public void ABudgetOrAChangedScenarioFileMakesAnotherStudy()
    {
        using var folder = new ScratchFolder();
        ScenarioFile.Write(folder["a.json"], SmallStudies.Network.Draw(1).ThrowIfFail()).Succeed();
        Study.OfFiles(folder["a.json"]).Compare(Scheme.BranchAndBound(10)).RunIn(folder["out"]).Succeed();
        var refusal = Study.OfFiles(folder["a.json"]).Compare(Scheme.BranchAndBound(11)).RunIn(folder["out"]).Refusal();
        Assert.Contains("NodeLimit 10 there and Method Bnb, NodeLimit 11 here", refusal, StringComparison.Ordinal);
        ScenarioFile.Write(folder["a.json"], SmallStudies.Network.Draw(2).ThrowIfFail()).Succeed();
        refusal = Study.OfFiles(folder["a.json"]).Compare(Scheme.BranchAndBound(10)).RunIn(folder["out"]).Refusal();
        Assert.Contains("scenarios is", refusal, StringComparison.Ordinal);
    }

    [Fact]
    public void AChangedCutoffOrStartMakesAnotherStudy()
    {
        static string Described(double cutoff, int lastAntenna)
        {
            var start = new Policy(Enumerable.Range(0, 59).Append(lastAntenna).ToArr(), [], []);
            var options = new SolveOptions { Method = Method.Bnb, Cutoff = new Watts(cutoff), StartPolicy = start };
            return Running.Manifest.Of(Study.Compare(Scheme.Solving("mine", options)), "1").Text;
        }

        Assert.Equal(Described(5, 60), Described(5, 60));
        Assert.NotEqual(Described(5, 60), Described(5.000000001, 60));
        Assert.NotEqual(Described(5, 60), Described(5, 61));
    }

    [Fact]
    public void SomeoneElsesTableIsNotOverwritten()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["summary.csv"], "mine");
        Assert.Contains("summary.csv that is not of this study", Study.RunIn(folder.Root).Refusal(), StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(folder["summary.csv"]));
    }

    [Fact]
    public void ASecondRunOfTheSameShardIsRefused()
    {
        using var folder = new ScratchFolder();
        string? second = null;
        Study.RunIn(folder.Root, new() { Progress = _ => second ??= Study.RunIn(folder.Root).Refusal() }).Succeed();
        Assert.Contains("another process is running this study", second, StringComparison.Ordinal);
    }

    [Fact]
    public void SharedPointsAreSolvedOnceAndGiveTheSameRows()
    {
        var calls = 0;
        var counted = Scheme.FromSelection("all", scenario =>
        {
            Interlocked.Increment(ref calls);
            return Enumerable.Range(0, scenario.Antennas.Count);
        });
        var first = SmallStudies.Network.Sweep(Axis.DownlinkSinr, new Decibels(10), new Decibels(12)).Drops(3).Compare(counted).Run().Succeed();
        var second = SmallStudies.Network.Sweep(Axis.DownlinkUsers, 1, 2).Drops(3).Compare(counted);
        var reused = second.Run(new() { Reusable = [first] }).Succeed();
        Assert.Equal(9, calls);
        Assert.Equal(second.Run().Succeed().ToTable().ToCsv(), reused.ToTable().ToCsv());
    }

    private static string Files(ScratchFolder folder) =>
        string.Concat(StudyReport.FileNames(Study.Of(PaperNetwork.Default)).Append("study.json").Select(name => File.ReadAllText(folder[name])));
}
