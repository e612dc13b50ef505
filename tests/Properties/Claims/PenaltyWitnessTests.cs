using FdDas.Benders;
using FdDas.Claims;
using FdDas.Literal;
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
        var (s, power) = new PenaltyClaims(lab).Witness(scenario).Single();

        // The witness meets C3 with equality; a little more room gives the solver an interior.
        var (problem, circuits) = (new BigMProblem(new(scenario, constant), Goal.Power), Cut.CircuitPower(scenario));
        var answer = InteriorPoint.Solve(problem.At(s.Map(on => 1.001 * on)));
        Assert.InRange(answer.Error, 0, 1e-6);
        Assert.Equal(1, (circuits.Constant + s.Select((on, l) => on * circuits.Slopes[l]).Sum() + problem.Value(answer.Point)) / power, 1e-4);
    }
}
