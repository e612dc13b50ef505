using FdDas.Experiments;
using FdDas.Running;
using FdDas.Tests;
using FsCheck.Fluent;
using Xunit.Abstractions;

namespace FdDas.Properties;

public sealed class ExtensionProperties(ITestOutputHelper output) : IDisposable
{
    private static readonly Decibels[] Targets = [new(5), new(10), new(15)];
    private static readonly Scheme[] Schemes =
        [Scheme.AllOn, Scheme.FromSelection("five, at most", _ => Enumerable.Range(0, 5)),
            Baseline.HalfDuplexCoLocated];

    private static readonly Study Small = SmallStudies.Network.Drops(3).Compare(Scheme.AllOn);
    private static readonly Study Whole = SmallStudies.Network.Drops(4)
        .Sweep(Axis.DownlinkSinr, Targets).Sweep(Axis.UplinkUsers, 0, 1).Compare(Schemes);

    private static readonly Lazy<string> Fresh = new(() => FreshFiles(Whole));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AnyPartExtendsToTheFilesOfAFreshRun()
    {
        var parts =
            from drops in Gen.Choose(1, 4)
            from targets in Gen.Shuffle(Targets).Zip(Gen.Choose(0, 3), (all, count) => all[..count])
            from schemes in Gen.Shuffle(Schemes).Zip(Gen.Choose(1, 3), (all, count) => all[..count])
            let users = SmallStudies.Network.Drops(drops).Sweep(Axis.UplinkUsers, 1).Compare(schemes)
            select targets.Length == 0 ? users : users.Sweep(Axis.DownlinkSinr, targets);
        Trials.Run(output, 10, parts.ToArbitrary(), part =>
        {
            using var scratch = new ScratchFolder();
            part.ComputeIn(scratch.Root).Succeed();
            var done = new List<int>();
            Whole.ExtendIn(scratch.Root, new() { Progress = step => done.Add(step.Done) }).Succeed();
            Assert.Equal(Fresh.Value, Files(scratch.Root));
            Assert.Equal(part.Schemes.Count == 3 ? part.UnitCount : 0, done[0]);
            return [part.Schemes.Count == 3 ? "every scheme" : "new scheme",
                part.Sweeps.Count == 1 ? "new axis" : "same axes"];
        }, "every scheme", "new scheme", "new axis", "same axes");
    }

    [Fact]
    public void OnlyWhatIsNewIsComputedApartFromASpotCheck()
    {
        var calls = 0;
        var counted = Scheme.FromPolicy("counted", _ =>
        {
            Interlocked.Increment(ref calls);
            return None;
        });
        SmallStudies.Network.Drops(30).Compare(counted).ComputeIn(folder.Root).Succeed();
        SmallStudies.Network.Drops(35).Compare(Scheme.AllOn, counted).ExtendIn(folder.Root).Succeed();
        Assert.Equal(35 + 2, calls);
    }

    [Fact]
    public void AnInterruptedExtensionGoesOnOrIsExtendedAgain()
    {
        Small.ComputeIn(folder.Root).Succeed();
        using var stop = new CancellationTokenSource();
        var options = new RunOptions
        {
            Threads = 1,
            Cancellation = stop.Token,
            Progress = step => (step.Done == 1 ? stop : null)?.Cancel(),
        };
        Assert.Equal(Errors.Cancelled.Message, Small.Compare(Schemes[1]).ExtendIn(folder.Root, options).Refusal());
        StudyExtension.Open(Whole, folder.Root, new()).Succeed();
        Assert.Equal(2, FolderLayout.EarlierPaths(folder.Root).Count());

        var seconds = File.ReadLines(folder["progress/timings.csv"]).Last().Split(',')[^1];
        Whole.RunShard(folder.Root, 1, 2).Succeed();
        Whole.ComputeIn(folder.Root).Succeed();
        Assert.Equal(Fresh.Value, Files(folder.Root));
        Assert.Contains(
            $",all-on,{seconds}\n", File.ReadAllText(folder["progress/timings.csv"]), StringComparison.Ordinal);
    }

    [Fact]
    public void RowsThatOurSolverNowRoundsDifferentlyAreComputedAgain()
    {
        var manifest = Manifest.Of(Small, "0.9.0");
        Directory.CreateDirectory(folder["progress"]);
        File.WriteAllText(folder["study.json"], manifest.Text);
        using (var journal = new JournalWriter(folder["progress/shard-1-of-1.journal"], manifest))
        {
            foreach (var row in Small.Compute().Succeed().Rows)
                journal.Append(
                    row.Drop, [new(row.Status, [.. row.Values.Select(value => value * (1 + 1e-9))], row.Note)]);
        }

        Assert.Equal(["all-on"], StudyExtension.Open(Whole, folder.Root, new()).Succeed().EarlierRuns![0].Outdated);
        Whole.ComputeIn(folder.Root).Succeed();
        Assert.Equal(Fresh.Value, Files(folder.Root));
    }

    [Fact]
    public void MoreFilesExtendAStudyOfFiles()
    {
        string[] paths = [folder["1.json"], folder["2.json"]];
        foreach (var (seed, path) in paths.Index())
            ScenarioFile.Write(path, SmallStudies.Network.Draw(seed).ThrowIfFail()).Succeed();
        Study.OfFiles(paths[0]).Compare(Scheme.AllOn).ComputeIn(folder["out"]).Succeed();
        var reordered = Study.OfFiles(paths[1], paths[0]).Compare(Scheme.AllOn);
        Assert.Contains("scenarios is", reordered.ExtendIn(folder["out"]).Refusal(), StringComparison.Ordinal);
        var both = Study.OfFiles(paths).Compare(Scheme.AllOn);
        both.ExtendIn(folder["out"]).Succeed();
        Assert.Equal(FreshFiles(both), Files(folder["out"]));
    }

    [Fact]
    public void AnythingButAnAdditionIsRefusedAndLeavesTheFolderAlone()
    {
        Small.ComputeIn(folder.Root).Succeed();
        var before = Files(folder.Root);
        (Study Study, string Cause)[] others =
        [
            (Small.Drops(2), "drops is 3 there and 2 here"),
            (Small.Drops(4, seed: 2), "seed is 1 there and 2 here"),
            (Small.Measure(Metric.Gap), "metrics is"),
            (Small.Transform((scenario, _) => scenario), "transforms is absent there"),
            (Small.Sweep(Axis.UplinkUsers, 0, 2), "it has uplink-users = 1, which this study lacks"),
            (SmallStudies.Network.Drops(3).Compare(Scheme.Sca), "it has the scheme all-on, which this study lacks"),
            (SmallStudies.Network.Drops(3).Compare(Scheme.Sca with { Name = "all-on" }), "scheme.all-on is"),
        ];
        Assert.All(others, other =>
            Assert.Contains(other.Cause, other.Study.ExtendIn(folder.Root).Refusal(), StringComparison.Ordinal));
        Assert.Equal(before, Files(folder.Root));
    }

    [Fact]
    public void ARunningStudyIsNotExtended()
    {
        string? second = null;
        Small.ComputeIn(
            folder.Root, new() { Progress = _ => second ??= Whole.ExtendIn(folder.Root).Refusal() }).Succeed();
        Assert.Contains("extend it when that has ended", second, StringComparison.Ordinal);
    }

    internal static string FreshFiles(Study study)
    {
        using var scratch = new ScratchFolder();
        study.ComputeIn(scratch.Root).Succeed();
        return Files(scratch.Root);
    }

    internal static string Files(string root) =>
        string.Concat(
            StudyReport.FileNames(Study.Of(PaperNetwork.Default)).Append("study.json").Select(name => File.ReadAllText(Path.Combine(root, name))));
}
