using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Duality;

/// <summary>The cost, the cap and the lowest price of each row of the <see cref="PriceTerms"/>.</summary>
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

    /// <summary>What each change is relative to; infinite for a price that may not move.</summary>
    private ReadOnlySpan<double> Units { get; init; }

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
        var units = workspace.Units;
        FillUnits(problem, tariff, solution.Prices, units);
        for (var a = 0; a < prices.Length; a++)
        {
            var isMovable = double.IsFinite(units[a]);
            model.Gradient[a] = isMovable ? units[a] * (tariff.Caps[a] - solution.Usage[a]) : 0;
            model.Damping[a] = isMovable ? Tolerances.Dual.PriceDamping * units[a] * tariff.Caps[a] : 1;
            model.Lower[a] = isMovable ? Math.Max(-MostFall, (tariff.Floors[a] - prices[a]) / units[a]) : 0;
            model.Upper[a] = isMovable ? MostRise : 0;
        }

        prices.CopyTo(workspace.Origin);
        solution.Dual.Y.CopyTo(workspace.Start);
        var curvature = solution.Curvature(problem, paths, workspace.Curvature);
        for (var a = 0; a < prices.Length; a++)
            workspace.Shares[a] = paths.HasErrors && a < problem.Antennas ? solution.PriceShare(a) : 1;
        var hessian = new Hessian(problem, curvature, solution.Prices, solution.Usage, workspace);
        var minimum = BoxQuadratic.Minimise(workspace.Model, hessian, workspace.Quadratic, problem.Deadline);
        return new()
        {
            Tariff = tariff,
            Origin = workspace.Origin,
            Units = units,
            Change = minimum.Step,
            Start = workspace.Start,
        };
    }

    /// <summary>Writes the prices at this share of the step.</summary>
    public void PricesAt(double length, Span<double> prices)
    {
        for (var a = 0; a < prices.Length; a++)
        {
            var moved = Origin[a] + (length * Change[a] * Units[a]);
            var isOnFloor = moved < Tariff.Floors[a] + (Tolerances.Dual.OnFloor * Units[a]);
            prices[a] = !double.IsFinite(Units[a]) ? Origin[a] : isOnFloor ? Tariff.Floors[a] : moved;
        }
    }

    /// <summary>The dual's slope along the step, where the transmitters use this much.</summary>
    public double Slope(ReadOnlySpan<double> usage)
    {
        var slope = 0.0;
        for (var a = 0; a < usage.Length; a++)
            slope += double.IsFinite(Units[a]) ? Units[a] * Change[a] * (usage[a] - Tariff.Caps[a]) : 0;
        return slope;
    }

    /// <summary>A transmitter's unit is its whole price, and a shared cap's is the least among its antennas.</summary>
    private static void FillUnits(ScaledProblem problem, scoped in Tariff tariff, scoped ReadOnlySpan<double> prices, double[] units)
    {
        for (var a = 0; a < prices.Length; a++)
            units[a] = double.IsFinite(tariff.Caps[a]) ? prices[a] : double.PositiveInfinity;
        for (var r = 0; r < problem.Caps.Shared.Length; r++)
        {
            units[prices.Length + r] = double.PositiveInfinity;
            foreach (var l in problem.Caps.Shared[r].Antennas)
                units[prices.Length + r] = Math.Min(units[prices.Length + r], prices[l]);
        }
    }

    internal sealed class Workspace(ScaledProblem problem, int prices)
    {
        public readonly BoxModel Model = new(prices);
        public readonly BoxQuadratic.Workspace Quadratic = new(prices);
        public readonly BeamCurvature.Workspace Curvature = new(problem, problem.Users, prices);
        public readonly Row Shares = new(prices);
        public readonly Row Column = new(prices);
        public readonly double[] Units = new double[prices];
        public readonly double[] Origin = new double[prices];
        public readonly double[] Start = new double[problem.Users];
    }

    /// <summary>
    /// Minus the dual's Hessian. It is singular where caps overlap, and the damping then chooses among the steps.
    /// </summary>
    private readonly ref struct Hessian(
        ScaledProblem problem, BeamCurvature beams, ReadOnlySpan<double> prices, ReadOnlySpan<double> usage, Workspace workspace)
        : IColumns
    {
        private readonly BeamCurvature beams = beams;
        private readonly ReadOnlySpan<double> prices = prices;
        private readonly ReadOnlySpan<double> usage = usage;

        /// <summary>A shared cap's multiplier moves the price of each of its antennas, so it sums their entries.</summary>
        public void Fill(int index, Span<Lanes> column)
        {
            var shared = problem.Caps.Shared;
            if (index < prices.Length)
                FillTransmitter(index, column);
            else
                FillShared(index, shared[index - prices.Length], column);

            var entries = column.Scalars();
            for (var row = prices.Length; row < prices.Length + shared.Length; row++)
            {
                entries[row] = 0;
                foreach (var l in shared[row - prices.Length].Antennas)
                    entries[row] += double.IsFinite(prices[l]) ? workspace.Units[row] / prices[l] * entries[l] : 0;
            }
        }

        private void FillShared(int index, CapRow row, Span<Lanes> column)
        {
            column.Clear();
            foreach (var l in row.Antennas)
            {
                if (!double.IsFinite(prices[l]) || problem.Deadline.HasPassed)
                    continue;
                FillTransmitter(l, workspace.Column.Vectors);
                column.AddScaled(workspace.Units[index] / prices[l], workspace.Column.Vectors);
            }
        }

        /// <summary>Errors add to D, so a price moves only its share of that.</summary>
        private void FillTransmitter(int index, Span<Lanes> column)
        {
            var shares = workspace.Shares;
            beams.Fill(index, -2 * shares[index], column);
            if (index < problem.Antennas)
                column.Scalars()[index] += 2 * prices[index] * usage[index];
            for (var i = 0; i < column.Length; i++)
                column[i] *= shares.Vectors[i];
        }
    }
}
