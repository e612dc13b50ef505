using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.OneSelection.Mmse;

/// <summary>
/// The prices c_j + λ_j through which a descent meets the uplink's caps. For fixed receivers a cap is a wall, along
/// which steps would crawl; a price is smooth. What P_j exceeds its quiet value by falls as a power of the price.
/// </summary>
internal readonly ref struct UplinkPrices
{
    private const double MostFactor = 10;
    private const double LeastExponent = 0.2;
    private const double MostExponent = 2.5;

    private readonly ScaledProblem problem;
    private readonly OperatingPoint quiet;
    private readonly Workspace workspace;

    /// <summary>Starts from the prices without self-interference.</summary>
    public UplinkPrices(ScaledProblem problem, OperatingPoint quiet, Workspace workspace)
    {
        this.problem = problem;
        this.quiet = quiet;
        this.workspace = workspace;
        Lowest.CopyTo(workspace.Prices);
        workspace.LastSteps.AsSpan().Clear();
    }

    public ReadOnlySpan<double> Values => workspace.Prices;

    private ReadOnlySpan<double> Lowest => quiet.Prices.AsSpan(problem.Antennas);

    /// <summary>The true power of a point whose priced power is given; infinite if it breaks a cap.</summary>
    public double PowerOf(OperatingPoint point, double pricedPower)
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            if (!(point.UplinkPowers[j] <= problem.UplinkCap[j]))
                return double.PositiveInfinity;
            pricedPower -= (Values[j] - problem.Costs.Uplink[j]) * point.UplinkPowers[j];
        }

        return pricedPower;
    }

    /// <summary>
    /// Whether the caps hold, and what their multipliers still charge for is not worth another round.
    /// </summary>
    public bool AreSettled(OperatingPoint point, double power)
    {
        var unused = 0.0;
        for (var j = 0; j < problem.UplinkUsers; j++)
            unused += Costs.Charge(Values[j] - Lowest[j], problem.UplinkCap[j] - point.UplinkPowers[j]);
        return double.IsFinite(power) && unused <= Tolerances.Mmse.Caps * power;
    }

    /// <summary>A secant step in logarithms, which aims just inside each cap.</summary>
    public void Adjust(OperatingPoint point, double scale)
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var room = problem.UplinkCap[j] - quiet.UplinkPowers[j];
            var inside = Tolerances.Mmse.Caps * scale / (2 * problem.UplinkUsers * Values[j]);
            var aim = room - Math.Min(inside, Tolerances.Mmse.MostInside * room);
            var miss = Math.Log(Math.Max(0, point.UplinkPowers[j] - quiet.UplinkPowers[j]) / aim);
            var secant = (workspace.LastMisses[j] - miss) / workspace.LastSteps[j];
            var exponent = double.IsFinite(secant) && secant > 0 ? Math.Clamp(secant, LeastExponent, MostExponent) : 1;
            var factor = Math.Clamp(Math.Exp(miss / exponent), 1 / MostFactor, MostFactor);
            var price = double.MaxNumber(Lowest[j], Values[j] * factor);
            workspace.LastMisses[j] = miss;
            workspace.LastSteps[j] = Math.Log(price / Values[j]);
            workspace.Prices[j] = price;
        }
    }

    internal sealed class Workspace(int users)
    {
        public readonly double[] Prices = new double[users];
        public readonly double[] LastMisses = new double[users];
        public readonly double[] LastSteps = new double[users];
    }
}
