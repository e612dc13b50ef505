using FdDas.Claims;
using FdDas.Experiments;
using FdDas.Tests;

namespace FdDas.Properties.Claims;

public sealed class StudyClaimTests
{
    private static readonly Scheme Never = Scheme.FromReport("never", _ => SchemeReport.Undecided("gave up"));
    private static readonly Scheme Crash = Scheme.FromPolicy("crash", _ => throw new FormatException("oops"));

    private static readonly StudyResults Results = SmallStudies.Strained
        .Sweep(Axis.DownlinkSinr, Decibels.Range(0, 10, step: 5))
        .Sweep(Axis.UplinkUsers, 0, 1)
        .Drops(8, seed: 3)
        .Compare(Scheme.Exhaustive, Scheme.AllOn, Never, Crash)
        .Compute().Succeed();

    [Fact]
    public void EachPointIsACaseAndARefutationNamesItsDrop()
    {
        var held = Test(drop => drop.DecibelsAboveOptimum(Scheme.AllOn, Scheme.Exhaustive), Criterion.AtLeast(-1e-6));
        Assert.NotEqual(0, held.Vacuous);
        Assert.Equal((Verdict.Held, 48, 6), (held.Verdict, held.Trials, held.Findings.Length));
        Assert.Equal(Results.Only(Scheme.Exhaustive).Rows.Count(row => !row.IsServed), held.Vacuous);

        var refuted = Test(drop => drop.Read(Scheme.Exhaustive, Metric.TotalPower), Criterion.AtMost(1));
        var worst = Results.Only(Scheme.Exhaustive).Rows.Filter(row => row.IsServed).MaxBy(row => row.Values[0])!;
        Assert.Equal((Verdict.Refuted, worst.Values[0]), (refuted.Verdict, refuted.Worst.Single().Low));
        Assert.Equal($"drop {worst.Drop} at {Results.Study.Describe(worst.Point)}", refuted.Worst.Single().Note);
    }

    [Fact]
    public void ASchemeThatFindsNothingCountsAgainstItself()
    {
        var result = Test(
            drop => drop.DecibelsAboveOptimum(Never, Scheme.Exhaustive), Criterion.AtMost(100).InTheMedian());
        Assert.Equal(Verdict.Refuted, result.Verdict);
        using var folder = new ScratchFolder();
        ClaimReport.Write(folder.Root, result).Succeed();
        using var report = System.Text.Json.JsonDocument.Parse(File.ReadAllText(folder["claims.json"]));
        Assert.Equal("refuted", report.RootElement.GetProperty("claims")[0].GetProperty("verdict").GetString());
    }

    [Fact]
    public void AFailedRowOrAnUnknownSchemeIsTrouble()
    {
        foreach (var (scheme,
            reason) in new[] { (Crash, "FormatException: oops"), (Scheme.Sca, "is not among these results") })
        {
            var result = Test(drop => drop.DecibelsAboveOptimum(scheme, Scheme.Exhaustive), Criterion.AtMost(100));
            Assert.Equal(Verdict.Undecided, result.Verdict);
            Assert.Contains(reason, result.Trouble.Single(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void StepsRunAlongOneAxisWithTheOthersHeldStill()
    {
        Fin<Reading> Target(DropRows drop) =>
            drop.Row(Never).Bind(row => row.At(Axis.DownlinkSinr)).Map(target => Reading.Of(target.Value));
        var along = Claim.OverSteps("steps", "", Results, Axis.DownlinkSinr, Target, Criterion.AtLeast(5))
            .Test().Succeed();
        Assert.Equal((Verdict.Held, 4), (along.Verdict, along.Findings.Length));
        var across = Claim.OverSteps("steps", "", Results, Axis.UplinkUsers, Target, Criterion.AtMost(0))
            .Test().Succeed();
        Assert.Equal((Verdict.Held, 3), (across.Verdict, across.Findings.Length));

        var falls = Claim.OverSteps(
            "falls", "", Results, Axis.DownlinkSinr, drop => drop.OptimumInDbm(Scheme.Exhaustive), Criterion.AtMost(0));
        Assert.Equal(Verdict.Refuted, falls.Test().Succeed().Verdict);
        Assert.StartsWith("trials:", (falls with { Trials = 100 }).Test().Refusal(), StringComparison.Ordinal);
        var unswept = Claim.OverSteps("steps", "", Results, Axis.DownlinkUsers, Target, Criterion.AtMost(0));
        Assert.Contains("is not swept", unswept.Test().Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void ARefutationIsShrunkSavedAndProven()
    {
        var claim = Claim.OverStudy(
            "all-on", "", Results, drop => drop.DecibelsAboveOptimum(Scheme.AllOn, Scheme.Exhaustive), Criterion.AtMost(0.1));
        var result = claim.Test().Succeed();
        using var folder = new ScratchFolder();
        ClaimReport.Write(folder.Root, result).Succeed();

        var saved = ScenarioFile.Read(folder["counterexamples/all-on.json"]).Succeed();
        Assert.InRange(saved.Antennas.Count, 2, 5);
        Assert.Equal(result.Counterexample.Single().Reading, claim.Replay(saved));
        var proven = ProofVerifier.Verify(saved, folder["counterexamples/all-on.proof"]).Succeed();
        var allOn = Solver.Solve(saved, new() { Method = Method.Fixed }).Succeed();
        Assert.True(allOn.LowerBound.ToDbm().Value > proven.UpperBound.Single().ToDbm().Value + 0.1);
        Assert.Contains("fddas verify ", File.ReadAllText(folder["report.html"]), StringComparison.Ordinal);

        var held = Claim.OverStudy("all-on", "", Results, drop => drop.Read(Scheme.AllOn, Metric.TotalPower), Criterion.AtLeast(0));
        ClaimReport.Write(folder.Root, held.Test().Succeed()).Succeed();
        Assert.Empty(Directory.GetFiles(folder["counterexamples"]));
    }

    [Fact]
    public void ShrinkingKeepsTheKindOfFailure()
    {
        var needsSix = Scheme.FromSelection("needs-six", scenario => Enumerable.Range(0, scenario.Antennas.Count == 6 ? 6 : 0));
        var results = SmallStudies.Network.Drops(2, seed: 3).Compare(Scheme.Exhaustive, needsSix).Compute().Succeed();
        var found = Claim.OverStudy("dear", "", results, drop => drop.DecibelsAboveOptimum(needsSix, Scheme.Exhaustive), Criterion.AtMost(0.1))
            .Test().Succeed().Counterexample.Single();
        Assert.Equal(6, found.Scenario.Antennas.Count);
        Assert.True(double.IsFinite(found.Reading.Low));
    }

    /// <summary>Under MMSE with few antennas, the best beams of a selection are known only to within a gap.</summary>
    [Fact]
    public void AGapInSolvingASelectionIsNotHeldAgainstItsScheme()
    {
        var mine = Scheme.FromSelection("mine", scenario => scenario.Antennas.AllOn());
        var results = (SmallStudies.Network with { Receiver = UplinkReceiver.Mmse, AntennasPerSite = 1, UplinkUsers = 2, UplinkSinr = new(0) })
            .Drops(12, seed: 3).Compare(Scheme.AllOn, mine).Compute().Succeed();
        var solved = results.Only(Scheme.AllOn).Rows;
        Assert.Contains(solved, row => row.Status is DropStatus.Feasible or DropStatus.Undecided);

        var readings = Claim.OverStudy("open", "", results, drop => drop.DecibelsAboveOptimum(mine, Scheme.AllOn), Criterion.AtMost(0))
            .Test().Succeed().Samples[0].Readings;
        Assert.All(solved.Filter(row => row.Status == DropStatus.Feasible), row => Assert.True(readings[row.Drop].Low < 0));

        var undecided = results.Rows[1] with { Status = DropStatus.Undecided, SelectionBound = 2 };
        Assert.Equal(new Attainment(double.PositiveInfinity, 2), Attainment.Of(results.Study, undecided).ThrowIfFail());
    }

    private static ClaimResult Test(Func<DropRows, Fin<Reading>> measure, Criterion criterion) =>
        Claim.OverStudy("mine", "", Results, measure, criterion).Test().Succeed();
}
