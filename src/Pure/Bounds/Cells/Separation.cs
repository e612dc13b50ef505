using FdDas.Bounds.Perspective;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.Bounds.Cells;

/// <summary>Finds the downlink's tangent that cuts a point off.</summary>
internal static class Separation
{
    private const int PriceRounds = 3;

    /// <summary>A price moves by no more than this factor in one round.</summary>
    private const double MostPriceStep = 2;

    /// <summary>No price is more than this many times another.</summary>
    private const double MostPriceSpread = 1e3;

    /// <summary>Each allowed antenna counts as this much on, or more until the downlink is solved.</summary>
    private const double LeastShare = 1.0 / 256;

    /// <summary>
    /// The prices move towards those at which the beams load the groups as the point does. Null if the downlink has no solution.
    /// </summary>
    [MethodImpl(Hot)]
    public static PricedBeams? OfDownlink(
        LiftedModel model,
        Limits limits,
        ImmutableArray<double> point,
        ImmutableArray<double> prices,
        Workspace workspace)
    {
        var problem = model.Problem;
        var s = workspace.S;
        for (var k = 0; k < problem.DownlinkUsers; k++)
            workspace.Noise[k] = Square(point[model.Amplitude(k)]);
        var downlink = default(RelaxedDownlink);
        var share = LeastShare;
        for (var round = 1; share <= 1;)
        {
            for (var l = 0; l < problem.Antennas; l++)
                s[l] = Math.Max(point[l], share * limits.Upper[l]);
            downlink = RelaxedDownlink.At(
                problem, s.Vectors, model.InversePrices(prices), workspace.Noise, downlink.Alpha, workspace.Downlink);
            if (!downlink.IsSolved)
                share *= 4;
            else if (round++ < PriceRounds)
                prices = Towards(model, point, prices, downlink.Saving, s);
            else
                return Tangent(prices, downlink);
        }

        return null;
    }

    /// <summary>For given x, a group's load falls with the square of its price.</summary>
    [MethodImpl(Hot)]
    private static ImmutableArray<double> Towards(
        LiftedModel model, ImmutableArray<double> point, ImmutableArray<double> prices, Row saving, Row s)
    {
        var moved = new double[prices.Length];
        for (var l = 0; l < model.Problem.Antennas; l++)
            moved[model.GroupOf[l]] += s[l] * saving[l];
        var least = double.PositiveInfinity;
        for (var g = 0; g < moved.Length; g++)
        {
            var step = Math.Sqrt(moved[g] / prices[g] / point[model.Load(g)]);
            moved[g] = prices[g] * (double.IsNaN(step) ? 1 : Math.Clamp(step, 1 / MostPriceStep, MostPriceStep));
            least = Math.Min(least, moved[g]);
        }

        foreach (ref var price in moved.AsSpan())
            price = model.Problem.Costs.Downlink * Math.Min(price / least, MostPriceSpread);
        return Frozen(moved);
    }

    private static PricedBeams Tangent(ImmutableArray<double> prices, scoped in RelaxedDownlink downlink)
    {
        var (z, nu) = downlink.Multipliers();
        return new(prices, z, nu, Frozen(downlink.Saving.Values.ToArray()));
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly RelaxedDownlink.Workspace Downlink = new(problem);
        public readonly RelaxedGains.Workspace Gains = new(problem);
        public readonly Row S = new(problem.Antennas);
        public readonly double[] Noise = new double[problem.DownlinkUsers];
    }
}
