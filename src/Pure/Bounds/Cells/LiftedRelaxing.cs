using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>
/// Bounds a cell by a linear program: the <see cref="Envelopes"/>, and tangents that are added while they help. The
/// bound is the cost plus a non-negative mix of those rows, so it holds for any multipliers.
/// </summary>
internal static class LiftedRelaxing
{
    private const int MostRounds = 12;

    /// <summary>Rounds stop when their tangents are broken by less than this share of the slack.</summary>
    private const double WorthwhileShare = 0.1;

    /// <summary>The slack that a good incumbent would leave at most, as a share of the power that the region leaves open.</summary>
    private const double MostSlack = 0.2;

    /// <summary>The slack by which to steer, even while there is no incumbent.</summary>
    public static double Reach(ScaledProblem problem, Region region, double bound, double slack)
    {
        var open = Math.Max(0, bound - problem.Costs.CircuitCutOn(region).LeastOn(region));
        return Math.Min(slack, (MostSlack * open) + (region.FewestActive < region.MostActive ? problem.PowerScale : 0));
    }

    [MethodImpl(Hot)]
    public static Lifted Relax(LiftedModel model, Region region, Cell cell, double cutoff, Workspace workspace)
    {
        var cost = model.Cost(region);
        var rows = Envelopes.Within(model, region, cell.Limits);
        var cuts = new List<LiftedCut>(cell.Cuts);
        var simplex = new DualSimplex(cost, cell.Limits, workspace.Simplex);
        foreach (var row in rows)
            simplex.Add(row);
        for (int round = 1, added = 0; ; round++)
        {
            for (; added < cuts.Count && rows.Count < DualSimplex.MostRows; added++)
            {
                rows.Add(cuts[added].Row(model, cell.Limits));
                simplex.Add(rows[^1]);
            }

            var multipliers = simplex.Solve(cutoff);
            var point = simplex.Point();
            var ofCuts = multipliers.AsSpan(rows.Count - added);
            var uplinkPrices = model.Uplink.Prices(multipliers, cuts, ofCuts);
            var beams = Summed(model, cuts, ofCuts);
            var worthwhile = WorthwhileShare * Reach(model.Problem, region, simplex.Value, cutoff - simplex.Value);
            if (round < MostRounds && worthwhile > 0)
                cuts.AddRange(Broken(model, cell.Limits, point, uplinkPrices, beams, worthwhile, workspace));
            if (cuts.Count > added && rows.Count < DualSimplex.MostRows)
                continue;
            var power = Lagrangian(cost, rows, multipliers, cell.Limits);
            return new(power, cell with { Cuts = Binding(cuts, ofCuts) }, point, uplinkPrices, beams, round)
            {
                OfEnvelopes = Frozen(multipliers[..(rows.Count - added)]),
                OfCuts = Frozen(System.Array.FindAll(ofCuts.ToArray(), multiplier => multiplier > 0)),
            };
        }
    }

    /// <summary>The tangents at the point, if together they are broken by more watts than is worthwhile.</summary>
    [MethodImpl(Hot)]
    private static List<LiftedCut> Broken(
        LiftedModel model,
        Limits limits,
        ImmutableArray<double> point,
        ImmutableArray<double> uplinkPrices,
        PricedBeams beams,
        double worthwhile,
        Workspace workspace)
    {
        var broken = new List<LiftedCut>();
        var total = 0.0;
        var prices = beams.Prices.Contains(0) ? [.. beams.Prices.Select(_ => 1.0)] : beams.Prices;
        if (Separation.OfDownlink(model, limits, point, prices, workspace.Separation) is { } downlink)
        {
            total = Math.Max(0, downlink.Row(model, limits).At(point.AsSpan()));
            broken.Add(downlink);
        }

        foreach (var (cut, watts) in model.Uplink.Tangents(limits, point, uplinkPrices, workspace.Separation))
        {
            if (!(watts > worthwhile / Square(uplinkPrices.Length)))
                continue;
            total += watts;
            broken.Add(cut);
        }

        return total > worthwhile ? broken : [];
    }

    /// <summary>|x|²/d is convex and homogeneous, so the summed savings are at least those of the sum.</summary>
    [MethodImpl(Hot)]
    private static PricedBeams Summed(LiftedModel model, List<LiftedCut> cuts, ReadOnlySpan<double> multipliers)
    {
        var prices = new double[model.Groups];
        var z = new Complex[model.Problem.DownlinkUsers * model.Problem.DownlinkUsers];
        var nu = new double[model.Problem.DownlinkUsers];
        var saving = new double[model.Problem.Antennas];
        for (var i = 0; i < multipliers.Length; i++)
        {
            if (!(multipliers[i] > 0) || cuts[i] is not PricedBeams beams)
                continue;
            AddScaled(prices, multipliers[i], beams.Prices);
            AddScaled(nu, multipliers[i], beams.Nu);
            AddScaled(saving, multipliers[i], beams.Saving);
            for (var t = 0; t < z.Length; t++)
                z[t] += Times(multipliers[i], beams.Z[t]);
        }

        return new(Frozen(prices), Frozen(z), Frozen(nu), Frozen(saving));
    }

    [MethodImpl(Inline)]
    private static void AddScaled(double[] sum, double factor, ImmutableArray<double> terms)
    {
        for (var i = 0; i < sum.Length; i++)
            sum[i] += factor * terms[i];
    }

    private static ImmutableArray<LiftedCut> Binding(List<LiftedCut> cuts, ReadOnlySpan<double> multipliers)
    {
        var binding = ImmutableArray.CreateBuilder<LiftedCut>();
        for (var i = 0; i < multipliers.Length; i++)
        {
            if (multipliers[i] > 0)
                binding.Add(cuts[i]);
        }

        return binding.DrainToImmutable();
    }

    /// <summary>Cost + Σ multiplier · row, less what rounding can have added within the limits.</summary>
    [MethodImpl(Hot)]
    private static LinearBound Lagrangian(LinearBound cost, List<LinearBound> rows, double[] multipliers, Limits limits)
    {
        var slope = new double[cost.Slope.Length];
        var constant = 0.0;
        var size = 0.0;
        for (var i = -1; i < rows.Count; i++)
        {
            var (row, weight) = i < 0 ? (cost, 1) : (rows[i], multipliers[i]);
            if (!(weight > 0))
                continue;
            constant += weight * row.Constant;
            size += weight * Math.Abs(row.Constant);
            for (var v = 0; v < slope.Length; v++)
            {
                slope[v] += weight * row.Slope[v];
                size += weight * Math.Abs(row.Slope[v]) * limits.Upper[v];
            }
        }

        return new(constant - (Tolerances.Margin.Cut * size), Frozen(slope));
    }

    internal sealed class Workspace(LiftedModel model)
    {
        public readonly DualSimplex.Workspace Simplex = new(model.Variables);
        public readonly Separation.Workspace Separation = new(model.Problem);
    }
}
