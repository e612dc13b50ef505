using FdDas.Numerics;
using FdDas.OneSelection.Semidefinite;
using static FdDas.Semidefinite.Embedding;

namespace FdDas.Semidefinite;

/// <summary>Solves a program. Where a loss is given, the point returned is the iterate with the least loss, not the most accurate one.</summary>
internal delegate SdpAnswer SdpSolver(SdpProgram program, Func<SdpPoint, double>? loss = null);

/// <summary>A primal–dual interior-point method for complex Hermitian semidefinite programs.</summary>
internal static class InteriorPoint
{
    private const int MostIterations = 150;

    /// <summary>Iterations without a better point after which rounding has taken over.</summary>
    private const int Patience = 12;

    /// <summary>The solver, which asks <paramref name="stop"/> before each iteration.</summary>
    public static SdpSolver Until(Func<bool> stop) => (program, loss) => Solve(program, loss, stop);

    public static SdpAnswer Solve(SdpProgram program, Func<SdpPoint, double>? loss = null) => Solve(program, loss, () => false);

    private static SdpAnswer Solve(SdpProgram program, Func<SdpPoint, double>? loss, Func<bool> stop)
    {
        var embedding = new Embedding(program);
        var best = new Verdict(SdpStatus.Inaccurate, double.PositiveInfinity, embedding.Start);
        var preferred = (Loss: double.PositiveInfinity, At: embedding.Start);
        var (iterations, lastGain, stopped) = (0, 0, false);
        for (var at = embedding.Start; at is not null; iterations++)
        {
            var residual = embedding.ResidualAt(at);
            var verdict = Judge(embedding, at, residual);

            // Far from the end the error need not fall, so there the latest iterate always counts as the best.
            if (verdict.Error < best.Error || (best.Error > Tolerances.Sdp.FarFromEnd && double.IsFinite(verdict.Error)))
                (best, lastGain) = (verdict, iterations);
            if (loss?.Invoke(Point(at)) is { } lost && lost < preferred.Loss)
                (preferred, lastGain) = ((lost, at), iterations);

            var patience = best.Error <= Tolerances.Sdp.Solved ? 2 : Patience;
            if (best.Error <= Tolerances.Sdp.Aim || iterations >= Math.Min(MostIterations, lastGain + patience) || (stopped = stop()))
                break;
            at = NewtonStep.From(embedding, at, residual);
        }

        var status = best.Error <= Tolerances.Sdp.Solved ? best.Status : stopped ? SdpStatus.Stopped : SdpStatus.Inaccurate;
        return new(status, Point(loss is null ? best.At : preferred.At), best.Error, iterations);
    }

    /// <summary>Whichever an iterate is nearest to: an optimum or one of the two rays.</summary>
    private static Verdict Judge(Embedding embedding, Iterate at, Residual residual)
    {
        var (primal, dual) = (residual.PrimalValue, residual.DualValue);
        var infeasibility = Math.Max(Norm(residual.Primal) / (1 + Norm(embedding.B)), Norm(residual.Dual) / (1 + Norm(embedding.C))) / at.Tau;
        var gap = Math.Max(Math.Abs(primal - dual), Inner(at.X, at.Z) / at.Tau) / (at.Tau + Math.Min(Math.Abs(primal), Math.Abs(dual)));
        var verdict = new Verdict(SdpStatus.Solved, Math.Max(infeasibility, gap), at);

        // κ tends to zero wherever there is an optimum, so a large solution is not mistaken for a ray.
        if (dual > 0 && at.Kappa > 0.1 * dual && Norm(Plus(residual.Dual, -at.Tau, embedding.C)) / dual is var dualRay && dualRay < verdict.Error)
            verdict = new(SdpStatus.PrimalInfeasible, dualRay, at);
        if (primal < 0 && at.Kappa > -0.1 * primal && Norm(Plus(residual.Primal, -at.Tau, embedding.B)) / -primal is var primalRay && primalRay < verdict.Error)
            verdict = new(SdpStatus.DualInfeasible, primalRay, at);
        return verdict;
    }

    private static SdpPoint Point(Iterate at) => new(at.X.Select(x => x.ToRows(1 / at.Tau)).ToArr(), at.Y.Select(y => y / at.Tau).ToArr());

    private sealed record Verdict(SdpStatus Status, double Error, Iterate At);
}
