using FdDas.Claims;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using FdDas.Properties.Benders;
using FdDas.Semidefinite;

namespace FdDas.Properties.Claims;

public sealed class PenaltyWitnessTests
{
    /// <summary>The point is built by algebra, so that it serves at N = 60. Here the literal constraints must admit that power at its s.</summary>
    [Theory]
    [InlineData(1, BigM.Valid)]
    [InlineData(2, BigM.Printed)]
    [InlineData(3, BigM.Printed)]
    public void TheBigMProblemReachesTheWitness(long seed, BigM constant)
    {
        var lab = new Lab(ClaimPlan.Quick, PaperNetwork.Default, default);
        var scenario = lab.Tiny.Draw(seed).ThrowIfFail();
        var data = new BigMData(scenario, constant);
        var point = new PenaltyClaims(lab).Witness(data).Single();
        var s = point.S.ToArr();
        var power = BigMPoint.Power(data, point.Sent, point.S);
        MatrixInequalities.AssertHold(data, point);

        // The witness meets C3 with equality; a little more room gives the solver an interior.
        var (problem, circuits) = (new BigMProblem(new(scenario, constant), BigMGoal.Power), Cut.CircuitPower(scenario));
        var answer = InteriorPoint.Solve(problem.At(s.Map(on => 1.001 * on)));
        Assert.InRange(answer.Error, 0, 1e-6);
        Assert.Equal(1, (circuits.Constant + s.Select((on, l) => on * circuits.Slopes[l]).Sum() + problem.Value(answer.Point)) / power, 1e-4);
    }

    /// <summary>
    /// The saving goes with √s and the penalty with φs, so ten times the φ leaves about a tenth of the undercut.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void APointNextToTheOptimumUndercutsItByOneOverPhi(long seed)
    {
        var lab = new Lab(ClaimPlan.Quick, PaperNetwork.Default, default);
        var scenario = lab.Small.Draw(seed).ThrowIfFail();
        var data = new BigMData(scenario, BigM.Printed);
        var best = lab.Best(scenario);
        double Undercut(double penalty)
        {
            var point = PenaltyClaims.NextTo(data, best.Policy.Single().Active, penalty).Single();
            MatrixInequalities.AssertHold(data, point);
            var power = BigMPoint.Power(data, point.Sent, point.S);
            return best.LowerBound.Value - power - (penalty * point.S.Sum(s => s * (1 - s)));
        }

        Assert.True(Undercut(1e6) > 0);
        Assert.InRange(Undercut(1e5) / Undercut(1e6), 7, 11);
    }
}
