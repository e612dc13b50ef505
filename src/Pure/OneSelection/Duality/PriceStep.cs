using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Duality;

/// <summary>What each transmitter's watt costs, its cap, and its lowest price: antennas, then uplink users.</summary>
internal readonly ref struct Tariff
{
    public required ReadOnlySpan<double> Costs { get; init; }

    public required ReadOnlySpan<double> Caps { get; init; }

    /// <summary>The cost, or a tiny price in place of zero; infinite for an antenna that may not radiate.</summary>
    public required ReadOnlySpan<double> Floors { get; init; }

    /// <summary>
    /// False where a watt is free and unlimited: no multiplier explains its price, so no bound follows.
    /// </summary>
    public required bool ProvesBounds { get; init; }
}

/// <summary>
/// A projected Newton step that raises the concave dual over the prices of the caps. The dual's slope in a price is
/// usage − cap. Steps are relative, because prices span many orders of magnitude.
/// </summary>
internal readonly ref struct PriceStep
{
    private const double MostRise = 9;
    private const double MostFall = 0.9;

    private Tariff Tariff { get; init; }

    private ReadOnlySpan<double> Origin { get; init; }

    private ReadOnlySpan<double> Change { get; init; }

    /// <summary>y at the origin, as a warm start.</summary>
    public ReadOnlySpan<double> Start { get; private init; }

    [MethodImpl(Hot)]
    public static PriceStep Plan(
        ScaledProblem problem,
        scoped SignalPaths paths,
        Tariff tariff,
        scoped ReadOnlySpan<double> prices,
        scoped in PricedSolution solution,
        Workspace workspace)
    {
        var model = workspace.Model;
        for (var a = 0; a < prices.Length; a++)
        {
            var isMovable = IsMovable(prices[a], tariff.Caps[a]);
            model.Gradient[a] = isMovable ? prices[a] * (tariff.Caps[a] - solution.Usage[a]) : 0;
            model.Damping[a] = isMovable ? Tolerances.Dual.PriceDamping * prices[a] * tariff.Caps[a] : 1;
            model.Lower[a] = isMovable ? Math.Max(-MostFall, (tariff.Floors[a] / prices[a]) - 1) : 0;
            model.Upper[a] = isMovable ? MostRise : 0;
        }

        prices.CopyTo(workspace.Origin);
        solution.Dual.Y.CopyTo(workspace.Start);
        var curvature = solution.Curvature(problem, paths, workspace.Curvature);
        for (var a = 0; a < prices.Length; a++)
            workspace.Shares[a] = paths.HasErrors && a < problem.Antennas ? solution.PriceShare(a) : 1;
        var hessian = new Hessian(curvature, prices[..problem.Antennas], solution.Usage, workspace.Shares);
        var minimum = BoxQuadratic.Minimise(workspace.Model, hessian, workspace.Quadratic);
        return new() { Tariff = tariff, Origin = workspace.Origin, Change = minimum.Step, Start = workspace.Start };
    }

    /// <summary>Writes the prices at this share of the step.</summary>
    public void PricesAt(double length, Span<double> prices)
    {
        for (var a = 0; a < prices.Length; a++)
        {
            var moved = Origin[a] * (1 + (length * Change[a]));
            var isOnFloor = moved < Tariff.Floors[a] * (1 + Tolerances.Dual.OnFloor);
            prices[a] = !IsMovable(Origin[a], Tariff.Caps[a]) ? Origin[a] : isOnFloor ? Tariff.Floors[a] : moved;
        }
    }

    /// <summary>The dual's slope along the step, where the transmitters use this much.</summary>
    public double Slope(ReadOnlySpan<double> usage)
    {
        var slope = 0.0;
        for (var a = 0; a < usage.Length; a++)
            slope += IsMovable(Origin[a], Tariff.Caps[a]) ? Origin[a] * Change[a] * (usage[a] - Tariff.Caps[a]) : 0;
        return slope;
    }

    private static bool IsMovable(double price, double cap) => double.IsFinite(price) && double.IsFinite(cap);

    internal sealed class Workspace(ScaledProblem problem, int prices)
    {
        public readonly BoxModel Model = new(prices);
        public readonly BoxQuadratic.Workspace Quadratic = new(prices);
        public readonly BeamCurvature.Workspace Curvature = new(problem, problem.Users, prices);
        public readonly Row Shares = new(prices);
        public readonly double[] Origin = new double[prices];
        public readonly double[] Start = new double[problem.Users];
    }

    /// <summary>Minus the dual's Hessian. Errors add to D, so a price moves only its share of that.</summary>
    private readonly ref struct Hessian(
        BeamCurvature beams, ReadOnlySpan<double> antennaPrices, ReadOnlySpan<double> usage, Row shares)
        : IColumns
    {
        private readonly BeamCurvature beams = beams;
        private readonly ReadOnlySpan<double> antennaPrices = antennaPrices;
        private readonly ReadOnlySpan<double> usage = usage;

        public void Fill(int index, Span<Lanes> column)
        {
            beams.Fill(index, -2 * shares[index], column);
            if (index < antennaPrices.Length)
                column.Scalars()[index] += 2 * antennaPrices[index] * usage[index];
            for (var i = 0; i < column.Length; i++)
                column[i] *= shares.Vectors[i];
        }
    }
}
