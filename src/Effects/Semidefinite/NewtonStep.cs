using FdDas.Numerics;
using static FdDas.Semidefinite.Embedding;

namespace FdDas.Semidefinite;

/// <summary>One Mehrotra predictor–corrector step along the HKM direction, dX + sym(X dZ Z⁻¹) = σμZ⁻¹ − X.</summary>
internal sealed class NewtonStep
{
    private const int Refinements = 3;

    /// <summary>The share of the way to the boundary that a step goes.</summary>
    private const double Caution = 0.95;

    private readonly Embedding embedding;
    private readonly Iterate at;
    private readonly Residual residual;
    private readonly ComplexMatrix[] zInverse;
    private readonly ComplexMatrix[] scaledResidual;
    private readonly SparseCholesky schur;
    private readonly Iterate alongTau;

    private NewtonStep(Embedding embedding, Iterate at, Residual residual, ComplexMatrix[] zInverse)
    {
        (this.embedding, this.at, this.residual, this.zInverse) = (embedding, at, residual, zInverse);
        schur = embedding.FactoriseSchur(at.X, zInverse);
        scaledResidual = Scaled(at.X, residual.Dual);

        // The direction with dτ = τ. Cτ is written as Aᵀy + Z + residual, because scaling C itself would cancel badly near the optimum.
        var start = new Iterate(Plus(at.X, -1, scaledResidual, own: -1), at.Y, Plus(at.Z, 1, residual.Dual), at.Tau, -at.Kappa);
        alongTau = Corrected(start, Missing(start, 0));
    }

    /// <summary>The next iterate, or null where rounding leaves no step to take.</summary>
    public static Iterate? From(Embedding embedding, Iterate at, Residual residual)
    {
        ComplexMatrix[] zInverse = [.. at.Z.Select(z => z.Inverse()).OfType<ComplexMatrix>()];
        return zInverse.Length == at.Z.Length ? new NewtonStep(embedding, at, residual, zInverse).Take() : null;
    }

    private Iterate? Take()
    {
        var mu = at.Complementarity / embedding.Degree;
        var predictor = Direction(1, Plus(at.X, 0, at.X, own: -1), -at.Tau * at.Kappa);
        var sigma = Math.Clamp(Math.Pow(1 - LongestStep(predictor, 1), 2), Tolerances.Sdp.LeastCentring, 0.9);

        var centring = Plus(Plus(zInverse, -1, at.X, own: sigma * mu), -1, Scaled(predictor.X, predictor.Z));
        var corrector = Direction(1 - sigma, centring, (sigma * mu) - (at.Tau * at.Kappa) - (predictor.Tau * predictor.Kappa));
        corrector = Refined(corrector, 1 - sigma);
        var step = Caution * LongestStep(corrector, 1 / Caution);
        return step >= Tolerances.Sdp.ShortestStep ? at.Plus(step, corrector) : null;
    }

    /// <summary>The direction that removes a share of every residual, with these right sides for the complementarity of X, Z and τ, κ.</summary>
    private Iterate Direction(double share, ComplexMatrix[] centring, double scalarCentring)
    {
        var dZ = Plus(residual.Dual, 0, residual.Dual, own: share);
        var start = new Iterate(Plus(centring, -share, scaledResidual), new double[at.Y.Length], dZ, 0, scalarCentring / at.Tau);
        var fixedTau = Corrected(start, Missing(start, share));
        var gapLeft = (share * (at.Kappa + residual.PrimalValue - residual.DualValue))
            - (Inner(embedding.B, fixedTau.Y) - Inner(embedding.C, fixedTau.X) - fixedTau.Kappa);
        return fixedTau.Plus(gapLeft / (at.Kappa - (Inner(alongTau.X, alongTau.Z) / at.Tau)), alongTau);
    }

    /// <summary>What a direction lacks of A(dX) − b dτ = share · primal residual.</summary>
    private double[] Missing(Iterate d, double share) => Plus(Plus(residual.Primal, d.Tau, embedding.B, own: share), -1, embedding.Measure(d.X));

    /// <summary>Makes up what is missing, and keeps the dual and complementarity equations as they are.</summary>
    private Iterate Corrected(Iterate d, double[] missing)
    {
        var dy = schur.Solve(missing);
        var combined = embedding.Combine(dy);
        return d with { X = Plus(d.X, 1, Scaled(at.X, combined)), Y = Plus(d.Y, 1, dy), Z = Plus(d.Z, -1, combined) };
    }

    private Iterate Refined(Iterate d, double share)
    {
        var missing = Missing(d, share);
        for (var round = 0; round < Refinements && Norm(missing) > 0.01 * Norm(residual.Primal); round++)
        {
            var better = Corrected(d, missing);
            var left = Missing(better, share);
            if (!(Norm(left) < Norm(missing)))
                break;
            (d, missing) = (better, left);
        }

        return d;
    }

    /// <summary>sym(left · middle · Z⁻¹).</summary>
    private ComplexMatrix[] Scaled(ComplexMatrix[] left, ComplexMatrix[] middle) =>
        Each(left.Length, i => (left[i] * middle[i] * zInverse[i]).HermitianPart());

    /// <summary>Nearly the longest step that stays in the cone, by trial factorisations: few are needed, as the step only shrinks.</summary>
    private double LongestStep(Iterate d, double limit)
    {
        var step = limit;
        void ShrinkUntil(Func<double, bool> inside)
        {
            while (step >= Tolerances.Sdp.ShortestStep && !inside(step))
                step *= step > 0.9 ? 0.97 : step > 0.5 ? 0.92 : 0.8;
        }

        ShrinkUntil(t => at.Tau + (t * d.Tau) > 0 && at.Kappa + (t * d.Kappa) > 0);
        for (var i = at.X.Length - 1; i >= 0; i--)
        {
            ShrinkUntil(t => at.X[i].Plus(t, d.X[i]).Eliminate());
            ShrinkUntil(t => at.Z[i].Plus(t, d.Z[i]).Eliminate());
        }

        return step;
    }
}
