using FdDas.OneSelection.Semidefinite;
using FdDas.Semidefinite;
using FsCheck.Fluent;
using MathNet.Numerics.LinearAlgebra;
using Xunit.Abstractions;

namespace FdDas.Properties.Semidefinite;

public sealed class InteriorPointTests(ITestOutputHelper output)
{
    private const int Objective = SdpTerm.Objective;

    /// <summary>min ⟨C, X⟩ with tr X = 1 is C's least eigenvalue, whether C is given by its entries or in another orthonormal basis.</summary>
    [Fact]
    public void FindsTheLeastEigenvalue() => Trials.Run(output, 60, Gen.Choose(0, 1_000_000).ToArbitrary(), seed =>
    {
        var (random, n, rotated) = (new Random(seed), 1 + (seed % 11), seed % 2 == 0);
        Matrix<Complex> Draw() => Matrix<Complex>.Build.Dense(n, n, (_, _) => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5));
        var c = Draw();
        var vectors = rotated ? Draw().QR().Q.ToColumnArrays().Select(column => column.ToArr()).ToArr() : Arr<Arr<Complex>>.Empty;
        var terms = c.EnumerateIndexed().Select(e => new SdpTerm(Objective, e.Item1, e.Item2, e.Item3))
            .Concat(Enumerable.Range(0, n).Select(l => new SdpTerm(0, l, l, 1)));

        var answer = InteriorPoint.Solve(new(Array(new SdpBlock(n, vectors, terms.ToArr())), Array(1.0)));

        Assert.Equal(SdpStatus.Solved, answer.Status);
        Assert.Equal(((c + c.ConjugateTranspose()) / 2).Evd(Symmetricity.Hermitian).EigenValues[0].Real, answer.Point.Y[0], 1e-8);
        return [rotated ? "by vectors" : "by entries"];
    }, "by vectors", "by entries");

    [Fact]
    public void AnInfeasiblePrimalYieldsARay()
    {
        // X₀₀ = X₁₁ = 1 and Re X₀₁ = 2.
        var answer = InteriorPoint.Solve(Program([new(0, 0, 0, 1), new(1, 1, 1, 1), new(2, 0, 1, 1)], 1, 1, 2));
        var y = answer.Point.Y;
        Assert.Equal(SdpStatus.PrimalInfeasible, answer.Status);
        Assert.True(y[0] + y[1] + (2 * y[2]) > 0);
        Assert.True(y[0] < 0 && y[0] * y[1] >= y[2] * y[2] / 4);
    }

    [Fact]
    public void AnUnboundedPrimalYieldsARay()
    {
        // Minimise −X₁₁ with X₀₀ = 1.
        var answer = InteriorPoint.Solve(Program([new(Objective, 1, 1, -1), new(0, 0, 0, 1)], 1));
        Assert.Equal(SdpStatus.DualInfeasible, answer.Status);
        Assert.True(answer.Point.X[0][1][1].Real > 1e7 * answer.Point.X[0][0][0].Real);
    }

    [Fact]
    public void CopesWithoutAnInteriorPoint()
    {
        // X₀₀ = 0 forces X₀₁ = 0, so the least Re X₀₁ + X₁₁ with X₁₁ = 1 is 1. No multiplier attains it.
        var answer = InteriorPoint.Solve(Program([new(Objective, 0, 1, 1), new(Objective, 1, 1, 1), new(0, 0, 0, 1), new(1, 1, 1, 1)], 0, 1));
        Assert.True(answer.Status is SdpStatus.Solved or SdpStatus.Inaccurate);
        Assert.Equal(1, answer.Point.Y[1], 1e-5);
    }

    [Fact]
    public void SaysWhenItWasStopped() =>
        Assert.Equal(SdpStatus.Stopped, InteriorPoint.Until(() => true)(Program([new(Objective, 0, 0, 3), new(0, 0, 0, 1), new(0, 1, 1, 1)], 5)).Status);

    private static SdpProgram Program(SdpTerm[] terms, params double[] b) => new(Array(new SdpBlock(2, [], terms.ToArr())), b.ToArr());
}
