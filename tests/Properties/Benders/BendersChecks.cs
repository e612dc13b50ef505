using FdDas.OneSelection;
using FdDas.Paper.Benders;
using FdDas.Solving;

namespace FdDas.Properties.Benders;

/// <summary>What must hold of a run of GBD, judged against the power of every selection.</summary>
internal sealed class BendersChecks
{
    private const double Slack = 1e-6;

    private readonly Scenario scenario;
    private readonly (Arr<int> Active, double Power)[] feasible;

    public BendersChecks(Scenario scenario)
    {
        var n = scenario.Antennas.Count;
        var selections = Enumerable.Range(0, 1 << n).Select(bits => Enumerable.Range(0, n).Where(l => ((bits >> l) & 1) == 1).ToArr());
        this.scenario = scenario;
        feasible = [.. selections.Select(active => (Active: active, Power: PowerOf(active))).Where(selection => double.IsFinite(selection.Power))];
        Optimum = feasible.Select(selection => selection.Power).Append(double.PositiveInfinity).Min();
    }

    public double Optimum { get; }

    public double PowerOf(Arr<int> active) =>
        Conclusion.Draw(scenario, SolveOptions.Default, ExactSolver.Solve(scenario, active)).ThrowIfFail().TotalPower
            .Match(power => power.Value, double.PositiveInfinity);

    public void All(BendersState run)
    {
        EveryCutHolds(run);
        BoundsCloseInOnTheOptimum(run);
        EqualsExhaustiveSearch(run);
        Assert.Distinct(run.Visits.Select(visit => string.Join(',', visit.Active.AsEnumerable())));
    }

    /// <summary>Both as made and as handed to the MILP solver.</summary>
    public void EveryCutHolds(BendersState run)
    {
        var master = run.Master;
        var handed = master.Cuts.Select(cut => (cut, master.Unit));
        foreach (var (cut, unit) in run.Cuts.Select(cut => (cut, 1.0)).Concat(handed))
        {
            foreach (var (active, power) in feasible)
            {
                var limit = cut.Kind == CutKind.Optimality ? power * (1 + Slack) / unit : Slack * Math.Max(0, cut.Greatest);
                Assert.True(cut.At(active) <= limit, $"a cut of kind {cut.Kind} is {cut.At(active)} at {active}, above {limit}");
            }
        }
    }

    public void BoundsCloseInOnTheOptimum(BendersState run)
    {
        var (lastLower, lastUpper) = (0.0, double.PositiveInfinity);
        Assert.NotEmpty(run.Trace.AsEnumerable());
        foreach (var step in run.Trace)
        {
            var (lower, upper) = (step.LowerBound.Single().Value, step.UpperBound.Match(power => power.Value, double.PositiveInfinity));
            Assert.True(lower >= lastLower * (1 - Slack), $"LB fell from {lastLower} to {lower}");
            Assert.True(upper <= lastUpper, $"UB rose from {lastUpper} to {upper}");
            Assert.True(lower <= Optimum * (1 + Slack) && Optimum <= upper * (1 + Slack), $"{Optimum} is not between {lower} and {upper}");
            (lastLower, lastUpper) = (lower, upper);
        }
    }

    public void EqualsExhaustiveSearch(BendersState run)
    {
        var solution = Conclusion.Draw(scenario, SolveOptions.Default, run.Findings()).ThrowIfFail();
        Assert.Equal(double.IsFinite(Optimum) ? SolveStatus.Optimal : SolveStatus.Infeasible, solution.Status);
        Assert.Equal(StopReason.Completed, solution.StopReason);
        solution.TotalPower.IfSome(power => Assert.InRange(power.Value, Optimum * (1 - Slack), Optimum * (1 + SolveOptions.Default.Gap + Slack)));
    }
}
