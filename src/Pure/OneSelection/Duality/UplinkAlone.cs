using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Duality;

/// <summary>Power control while the downlink is silent: G_jj P_j/γ_j − Σ_{r≠j} G_jr P_r ≥ 1.</summary>
internal static class UplinkAlone
{
    /// <summary>False proves the selection infeasible: no powers within the caps meet the targets.</summary>
    [MethodImpl(Hot)]
    public static bool CanBeServed(ScaledProblem problem, UplinkGains gains, Workspace workspace)
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            if (!(gains.AtBest(j, j) > 0))
                return false;
        }

        if (!TryFactor(problem, gains, workspace.Matrix, transposed: false, out var factors))
            return false;
        var powers = workspace.Powers.AsSpan();
        powers.Fill(1);
        factors.Solve(powers);
        for (var j = 0; j < powers.Length; j++)
        {
            if (powers[j] > problem.UplinkCap[j])
                return false;
        }

        return true;
    }

    /// <summary>Fills multipliers ψ of C2 that are dual feasible with α = 0, and returns their bound Σψ.</summary>
    public static double Bound(ScaledProblem problem, UplinkGains gains, Span<double> psi, Workspace workspace)
    {
        problem.Costs.Uplink.CopyTo(psi);
        if (!TrySolveDual(problem, gains, psi, workspace))
            psi.Clear();
        return Sum(psi);
    }

    /// <summary>Replaces the price of each user's watt by the ψ at those prices.</summary>
    public static bool TrySolveDual(ScaledProblem problem, UplinkGains gains, Span<double> prices, Workspace workspace)
    {
        if (!TryFactor(problem, gains, workspace.Matrix, transposed: true, out var factors))
            return false;
        factors.Solve(prices);
        return double.IsFinite(Sum(prices));
    }

    private static double Sum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum;
    }

    [MethodImpl(Hot)]
    private static bool TryFactor(
        ScaledProblem problem, scoped UplinkGains gains, MMatrix matrix, bool transposed, out MFactors factors)
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            for (var r = 0; r < problem.UplinkUsers; r++)
                matrix[j, r] = transposed ? -gains.AtBest(r, j) : -gains.AtBest(j, r);
            matrix[j, j] = gains.AtBest(j, j) / problem.UplinkTarget[j] * (1 + Tolerances.Margin.UplinkTargets);
        }

        return matrix.TryFactor(out factors);
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly MMatrix Matrix = new(problem.UplinkUsers);
        public readonly double[] Powers = new double[problem.UplinkUsers];
    }
}
