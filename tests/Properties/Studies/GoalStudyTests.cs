using FdDas.Experiments;
using FdDas.Tests;
using static FdDas.Properties.HandMadeNetworks;

namespace FdDas.Properties;

public sealed class GoalStudyTests
{
    private static readonly GoalOptions Rate = new(Goal.Rate) { KeepsTargets = false, NodeLimit = 300 };
    private static readonly Study Drawn = SmallStudies.Network.Drops(3, seed: 2).Maximise(Rate);

    /// <summary>The directions do not hear each other, so the caps give SINRs of 63 and 15, and a rate of 10.</summary>
    private static readonly Study ByHand = StudyOf(Of([6.3], [3]));

    /// <summary>SINRs of 63 and 0, at a total of 11 W.</summary>
    private static readonly Policy DownlinkOnly = new(Array(0), Array(Array(new Complex(Math.Sqrt(10), 0))), Array(default(Watts)));

    private static readonly Scheme Mine = Scheme.FromPolicy("mine", _ => DownlinkOnly);

    public static TheoryData<string, string> WrongFiles => new()
    {
        { "goal = 'rate'\nschemes = 'bnb'", "goal: needs format = \"fddas-study/2\"" },
        { "format = 'fddas-study/2'\ntargets = false\nschemes = 'bnb'", "targets: has no effect without a goal" },
        { "format = 'fddas-study/2'\ngoal = 'sinr'\ndl-weights = [1]\nschemes = 'bnb'", "dl-weights: applies only to the goals rate and efficiency" },
        { "format = 'fddas-study/2'\ngoal = 'rate'\ngap = 2\nschemes = 'bnb'", "gap: must be" },
        { "format = 'fddas-study/2'\ngoal = 'rate'\niteration-limit = 2\nschemes = 'bnb'", "iteration-limit: has no effect" },
        { "format = 'fddas-study/2'\ngoal = 'speed'\nschemes = 'bnb'", "goal: 'speed' is unknown" },
    };

    [Fact]
    public void RowsHoldWhatTheSolverGivesOnTheirScenarios()
    {
        var study = Drawn.Compare(Scheme.BranchAndBound(1000), Scheme.Wmmse);
        Assert.All(study.Compute().Succeed().Rows, row =>
        {
            var method = row.Scheme == "wmmse" ? GoalMethod.Wmmse : GoalMethod.Bnb;
            var maximum = Solver.Maximise(study.Replay(row.Row).Succeed(), Rate with { Method = method }).Succeed();
            Assert.Equal(maximum.Value.IfNone(0), row.Of(Metric.Value));
            Assert.Equal(maximum.UpperBound, row.Of(Metric.UpperBound));
            Assert.Equal(maximum.Status.ToString(), row.Status.ToString());
        });
    }

    [Fact]
    public void AnOwnPolicyIsJudgedByTheGoalsRules()
    {
        Assert.Equal(12, ByHand.Maximise(Rate with { DownlinkWeights = Array(2.0) }).Row(Mine).Of(Metric.Value), 1e-9);
        Assert.Equal(6.0 / 11, ByHand.Maximise(Rate with { Goal = Goal.Efficiency }).Row(Mine).Of(Metric.Value), 1e-9);
        Assert.Equal(1, ByHand.Maximise(new(Goal.Users)).Row(Mine).Of(Metric.Value));
        Assert.Equal(0, ByHand.Maximise(Rate).Measure(Metric.LeastSinr).Row(Mine).Of(Metric.LeastSinr));
        Assert.Equal(DropStatus.Undecided, ByHand.Maximise(new(Goal.Sinr)).Row(Mine).Status);
        Assert.Equal("the policy breaks C2 by 1", ByHand.Maximise(new(Goal.Rate)).Row(Mine).Note);
        Assert.Equal("the policy breaks the limit on total power by 0.1", ByHand.Maximise(Rate with { TotalPower = new Watts(10) }).Row(Mine).Note);
    }

    [Fact]
    public void AnOwnSelectionOrBoundIsNeverOptimal()
    {
        DropResult Reporting(SchemeReport report) => ByHand.Maximise(Rate).Measure(Metric.Gap).Row(Scheme.FromReport("mine", _ => report));
        var chosen = ByHand.Maximise(Rate).Row(Scheme.FromSelection("first", _ => [0]));
        Assert.Equal((DropStatus.Feasible, true), (chosen.Status, chosen.Value(Metric.UpperBound).IsFail));
        Assert.InRange(chosen.Of(Metric.Value), 9.9, 10.0001);

        var report = SchemeReport.Of(DownlinkOnly);
        Assert.Equal(0.5, Reporting(report with { UpperBound = 12 }).Of(Metric.Gap), 1e-9);
        Assert.Equal(DropStatus.Feasible, Reporting(report with { UpperBound = 6 }).Status);
        Assert.Equal(DropStatus.Failed, Reporting(report with { UpperBound = 5 }).Status);
        Assert.Equal(DropStatus.Failed, Reporting(report with { LowerBound = new Watts(1) }).Status);
    }

    [Fact]
    public void WhatCannotTakeTheGoalIsRefusedAtOnce()
    {
        var bnb = Scheme.BranchAndBound(10);
        var uncapped = SmallStudies.Network.Sweep(Axis.Named("ul-max-power-dbm"), 20, double.PositiveInfinity).Maximise(Rate);
        (Study Study, string Cause)[] cases =
        [
            (Drawn.Compare(Scheme.Sca), "sca: only minimises power"),
            (Drawn.Compare(Scheme.Varying("mine", _ => Scheme.Exhaustive)), "only minimises power"),
            (Drawn.Compare(Baseline.HalfDuplexDistributed), "hd-das: is a baseline without caps"),
            (Drawn.Compare(Scheme.Solving("fine", new() { Method = Method.Bnb, Gap = 1e-7 })), "the goal sets the gap"),
            (Drawn.Compare(Mine.InHalfDuplex()), "to a scheme of the solver's"),
            (Drawn.Compare(bnb.InHalfDuplex().NetworkAssisted()), "apply once"),
            (Drawn.Compare(bnb).VerifyProofs(), "verify: applies only to least power"),
            (Drawn.Compare(bnb).Measure(Metric.LowerBound), "lower_bound_w: bounds the least power"),
            (Drawn.Compare(bnb).Maximise(Rate with { TimeLimit = TimeSpan.FromSeconds(1) }), "goal: has a time limit"),
            (Drawn.Compare(bnb).Maximise(Rate with { Active = Array(0) }), "goal: sets Active"),
            (Drawn.Compare(Scheme.Wmmse).Maximise(new(Goal.Rate)), "wmmse: cannot keep targets"),
            (Drawn.Compare(Mine).Maximise(Rate with { DownlinkWeights = Array(1.0, 1) }).Sweep(Axis.DownlinkUsers, 2, 3), "but needs 3"),
            (uncapped.Compare(bnb), "is unbounded"),
            (ByHand.Compare(Scheme.Wmmse), "wmmse: needs a goal"),
            (ByHand.Compare(bnb).Measure(Metric.Value), "value: needs a goal"),
        ];
        Assert.All(cases, one => Assert.Contains(one.Cause, one.Study.Compute().Refusal(), StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(WrongFiles))]
    public void AWrongKeyOfAGoalIsNamed(string text, string cause)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["study.toml"], text);
        Assert.Contains(cause, StudyFile.Read(folder["study.toml"]).Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void MoreIsBetterAndAnOpenGapDecidesNothing()
    {
        var open = Scheme.FromReport("open", _ => SchemeReport.Of(DownlinkOnly) with { UpperBound = 12 });
        var none = Scheme.FromReport("none", _ => SchemeReport.Infeasible("planted"));
        var half = Scheme.AllOn.InHalfDuplex();
        var results = ByHand.Maximise(Rate).Compare(Scheme.AllOn, half, Mine, open, none).Compute().Succeed();
        Verdict Of(Func<DropRows, Fin<Reading>> measure, Criterion criterion) =>
            Claim.OverStudy("claim", "", results, measure, criterion).Test().Succeed().Verdict;

        Assert.Equal(Verdict.Held, Of(drop => drop.Lead(Scheme.AllOn, half), Criterion.AtLeast(4.8)));
        Assert.Equal(Verdict.Refuted, Of(drop => drop.Lead(half, Scheme.AllOn), Criterion.AtLeast(0)));
        Assert.Equal(Verdict.Held, Of(drop => drop.Lead(half, none), Criterion.AtLeast(0)));
        Assert.Equal(Verdict.Refuted, Of(drop => drop.Lead(none, half), Criterion.AtLeast(0)));
        Assert.Equal(Verdict.Undecided, Of(drop => drop.Lead(Scheme.AllOn, open), Criterion.AtLeast(0)));
        Assert.Equal(Verdict.Undecided, Of(drop => drop.Lead(Scheme.AllOn, Mine), Criterion.AtLeast(0)));
        Assert.Equal(Verdict.Held, Of(drop => drop.Shortfall(Mine, Scheme.AllOn), Criterion.AtMost(0.41)));
        Assert.Equal(Verdict.Refuted, Of(drop => drop.Shortfall(Mine, Scheme.AllOn), Criterion.AtMost(0.39)));
        Assert.Equal(Verdict.Undecided, Of(drop => drop.Shortfall(Mine, open), Criterion.AtMost(0.39)));
        Assert.Equal(Verdict.Undecided, Of(drop => drop.DecibelsAboveOptimum(Mine, Scheme.AllOn), Criterion.AtMost(100)));
    }

    [Fact]
    public void TheCdfOfAUsersRateHasEveryUserOfEveryDropAlsoFromAFolder()
    {
        using var folder = new ScratchFolder();
        var study = Drawn.Compare(Scheme.Wmmse).Measure(Metric.UserRate);
        var rates = Enumerable.Range(1, 3)
            .Select(row => Solver.Maximise(study.Replay(row).Succeed(), Rate with { Method = GoalMethod.Wmmse }).Succeed())
            .SelectMany(maximum => maximum.Evaluation.AsEnumerable())
            .SelectMany(evaluation => evaluation.DownlinkRate.AddRange(evaluation.UplinkRate).ToArray());
        study.Drops(2, seed: 2).ComputeIn(folder.Root).Succeed();
        var summary = study.ExtendIn(folder.Root).Succeed().Summarise(Metric.UserRate);

        Assert.Equal(rates, summary.Samples.Single().Population);
        Assert.Equal(1 + 9, File.ReadAllLines(folder["user_rate_cdf.csv"]).Length);
        Assert.Equal(3, summary.Rows[0].Estimate.Match(estimate => estimate.Count, 0));
        Assert.Contains("different study (goal is", study.Maximise(Rate with { Gap = 0.1 }).ComputeIn(folder.Root).Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void AChangedTransformIsNoticedAndAnUnchangedOneIsNot()
    {
        using var folder = new ScratchFolder();
        Study With(double gain) => StudyOf(Of([gain], [3])).Maximise(Rate).Compare(Scheme.AllOn);
        With(6.3).ComputeIn(folder.Root).Succeed();
        Assert.Equal("no error", With(6.3).ComputeIn(folder.Root).Refusal());
        Assert.Contains("no longer gives", With(20).ComputeIn(folder.Root).Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void AStoredStudyWithAGoalOpensWithItsFolder()
    {
        using var folder = new ScratchFolder();
        var stored = Path.Combine(AppContext.BaseDirectory, "Cases", "stored", "study-2");
        Directory.CreateDirectory(folder["progress"]);
        foreach (var name in new[] { "study.json", "progress/shard-1-of-1.journal" })
            File.Copy(Path.Combine(stored, name), folder[name]);
        StudyFile.Read(stored + ".toml").Bind(study => study.ComputeIn(folder.Root)).Succeed();
        Assert.All(["drops.csv", "user_rate_cdf.csv"], name =>
            Assert.Equal(File.ReadAllText(Path.Combine(stored, name)), File.ReadAllText(folder[name])));
    }
}
