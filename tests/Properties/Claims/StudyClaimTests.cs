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

    private static ClaimResult Test(Func<DropRows, Fin<Reading>> measure, Criterion criterion) =>
        Claim.OverStudy("mine", "", Results, measure, criterion).Test().Succeed();
}
