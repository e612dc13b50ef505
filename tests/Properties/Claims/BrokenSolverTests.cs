using FdDas.Benders;
using FdDas.Claims;
using FdDas.Experiments;

namespace FdDas.Properties.Claims;

/// <summary>Claims that hold with the real solvers must stop holding with broken ones.</summary>
public sealed class BrokenSolverTests
{
    private static readonly ClaimPlan Plan = ClaimPlan.Quick with { LiteralGbdTrials = 1, SmallTrials = 4 };

    [Theory]
    [InlineData("cuts-valid")]
    [InlineData("cuts-valid-ours")]
    [InlineData("gbd-optimal-ours")]
    public void CutsThatOverstateAreCaught(string id)
    {
        Assert.Equal(Verdict.Held, VerdictOf(id, new(Plan, PaperNetwork.Default, default)));
        Assert.Equal(Verdict.Refuted, VerdictOf(id, new Overstating()));
    }

    [Theory]
    [InlineData("rank-one-dependent")]
    [InlineData("gbd-optimal-ours")]
    [InlineData("no-duality")]
    public void ASolverThatGivesUpDecidesNothing(string id) => Assert.Equal(Verdict.Undecided, VerdictOf(id, new GivingUp()));

    private static Verdict VerdictOf(string id, Lab lab) =>
        (PaperClaims.In(lab).Single(claim => claim.Id == id) with { Shrinks = false }).Test().Run().ThrowIfFail().Verdict;

    private sealed class Overstating() : Lab(BrokenSolverTests.Plan, PaperNetwork.Default, default)
    {
        protected override Visit Inspect(Visit visit) =>
            visit with { Cuts = visit.Cuts.Map(cut => cut.Kind == CutKind.Optimality ? cut with { Constant = cut.Constant + 100 } : cut) };
    }

    private sealed class GivingUp() : Lab(BrokenSolverTests.Plan, PaperNetwork.Default, default)
    {
        public override Solution Solve(Scenario scenario, SolveOptions options) =>
            options.Method == Method.Fixed ? new() { StopReason = StopReason.NumericalTrouble } : base.Solve(scenario, options);
    }
}
