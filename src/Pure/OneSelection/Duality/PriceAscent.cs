using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.OneSelection.Duality;

/// <summary>The best point of the dual, and the last primal with its total power; infinite if it broke a cap.</summary>
internal readonly ref struct AscentEnd(DualPoint dual, PricedSolution primal, double power)
{
    public DualPoint Dual { get; } = dual;

    public PricedSolution Primal { get; } = primal;

    public double Power { get; } = power;
}

/// <summary>
/// The cost of a watt and the cap of each row: the antennas, the uplink users, and then the caps that antennas share,
/// which cost nothing. Circuits are what is spent besides.
/// </summary>
internal readonly record struct PriceTerms(double[] Costs, double[] Caps, double Circuits)
{
    public static double[] CapsWith(ScaledProblem problem, ImmutableArray<double> uplinkCaps) =>
        [.. problem.Caps.Antenna, .. uplinkCaps, .. problem.Caps.Shared.Select(row => row.Watts)];
}

/// <summary>Raises the prices of one selection's broken caps, until all hold or the bound passes a cutoff.</summary>
internal readonly ref struct PriceAscent(
    ScaledProblem problem,
    ReadOnlySpan<bool> selection,
    SelectionChannels channels,
    PriceTerms terms,
    double cutoff,
    PriceAscent.Workspace workspace)
{
    private const int MostSteps = 200;
    private const double Shortening = 0.4;

    private readonly ReadOnlySpan<bool> selection = selection;
    private readonly SelectionChannels channels = channels;
    private readonly double circuits = terms.Circuits;

    public double Cutoff => cutoff;

    public bool HasFreeWatts => terms.Costs.AsSpan(0, Transmitters).Contains(0);

    private int Transmitters => problem.Antennas + problem.UplinkUsers;

    /// <summary>Free watts start at <paramref name="headroom"/> times a floor that costs the given share.</summary>
    [MethodImpl(Hot)]
    public AscentEnd From(DualPoint known, double floorShare, double headroom)
    {
        var tariff = TariffFor(floorShare * (known.Bound > 0 ? known.Bound : 1));
        for (var a = 0; a < tariff.Caps.Length; a++)
        {
            var isRaised = tariff.Costs[a] == 0 && double.IsFinite(tariff.Caps[a]);
            workspace.Prices[a] = tariff.Floors[a] * (isRaised ? headroom : 1);
        }

        var trial = Try(tariff, [], known);
        for (var step = 0; trial.Primal.HasPolicy && step < MostSteps && !IsSettled(tariff, trial); step++)
        {
            trial = Step(tariff, trial, out var hasMoved);
            if (!hasMoved)
                break;
        }

        var power = trial.Primal.HasPolicy ? PolicyPower(tariff, trial) : double.PositiveInfinity;
        return new(trial.Best, trial.Primal, power);
    }

    [MethodImpl(Hot)]
    private static double WorstExcess(in Tariff tariff, ReadOnlySpan<double> usage)
    {
        var worst = 0.0;
        for (var a = 0; a < usage.Length; a++)
            worst = usage[a] <= tariff.Caps[a] ? worst : Math.Max(worst, (usage[a] / tariff.Caps[a]) - 1);
        return worst;
    }

    /// <summary>The floors of free watts may together cost the bound this allowance.</summary>
    [MethodImpl(Hot)]
    private Tariff TariffFor(double allowance)
    {
        var costs = terms.Costs;
        var caps = terms.Caps;
        var floors = workspace.Floors;
        var each = allowance / Transmitters;
        var provesBounds = true;
        for (var a = 0; a < Transmitters; a++)
        {
            var isAntenna = a < problem.Antennas;
            var isSilent = isAntenna && !(selection[a] && caps[a] > 0);
            floors[a] = isSilent ? double.PositiveInfinity : costs[a] > 0 ? costs[a] : each / caps[a];
            if (isAntenna && floors[a] == 0)
            {
                floors[a] = each;
                provesBounds = problem.DownlinkUsers == 0;
            }
        }

        return new() { Costs = costs, Caps = caps, Floors = floors, ProvesBounds = provesBounds };
    }

    /// <summary>Solves at the workspace's prices.</summary>
    [MethodImpl(Hot)]
    private Trial Try(scoped in Tariff tariff, scoped ReadOnlySpan<double> start, DualPoint best)
    {
        // No policy within the caps costs more, at these prices, than mostSpent.
        var prices = workspace.Prices;
        var charges = 0.0;
        var mostSpent = 0.0;
        for (var a = problem.DownlinkUsers > 0 ? 0 : problem.Antennas; a < prices.Length; a++)
        {
            if (a < problem.Antennas && !(selection[a] && tariff.Caps[a] > 0))
                continue;
            var isUplink = a >= problem.Antennas && a < Transmitters;
            var reach = isUplink ? problem.UplinkReach[a - problem.Antennas] : tariff.Caps[a];
            charges += double.IsFinite(tariff.Caps[a]) ? (prices[a] - tariff.Costs[a]) * tariff.Caps[a] : 0;
            mostSpent += Costs.Charge(prices[a], reach) * (1 + Tolerances.Margin.Ceiling);
        }

        var wanted = tariff.ProvesBounds ? cutoff - circuits + charges : double.PositiveInfinity;
        var ceiling = Math.Min(Math.Min(mostSpent, wanted), double.MaxValue);
        var primal = PricedSelection.Solve(problem, channels, prices, start, ceiling, workspace.Priced);
        var value = circuits + primal.Dual.Bound - charges;
        var isBeyondCaps = primal.Dual.Bound > mostSpent || double.IsPositiveInfinity(primal.Dual.Bound);
        var proven = tariff.ProvesBounds ? value - (Tolerances.Margin.SumOverAntennas * charges) : best.Bound;
        if (isBeyondCaps && double.IsFinite(charges))
            proven = double.PositiveInfinity;
        if (!(proven > best.Bound))
            return new(primal, value, best);

        primal.Prices.CopyTo(workspace.BestPrices);
        primal.Dual.Certified.CopyTo(workspace.BestY);
        return new(primal, value, new(proven, workspace.BestY, workspace.BestPrices));
    }

    /// <summary>A step counts if the dual rises, or, where rounding hides that, if it has not overshot.</summary>
    private Trial Step(Tariff tariff, Trial from, out bool hasMoved)
    {
        var step = PriceStep.Plan(problem, channels.Paths, tariff, workspace.Prices, from.Primal, workspace.Steps);
        var slope = step.Slope(from.Primal.Usage);
        var noise = Tolerances.Dual.Noise * (from.Primal.Dual.Bound + circuits);
        var best = from.Best;
        hasMoved = true;
        for (var length = 1.0; length > Tolerances.Dual.ShortestStep && !problem.Deadline.HasPassed; length *= Shortening)
        {
            step.PricesAt(length, workspace.Prices);
            var trial = Try(tariff, step.Start, best);
            best = trial.Best;
            if (trial.Primal.Dual.Outcome == FixedPointOutcome.PassedCeiling)
                return trial;
            if (!trial.Primal.HasPolicy)
                continue;
            var isLevel = trial.Value > from.Value - noise && step.Slope(trial.Primal.Usage) >= -0.5 * slope;
            if (trial.Value > from.Value + noise || isLevel)
                return trial;
        }

        hasMoved = false;
        step.PricesAt(0, workspace.Prices);
        return Try(tariff, step.Start, best);
    }

    /// <summary>Whether the caps hold, and those with a multiplier bind, to what that is worth in watts.</summary>
    [MethodImpl(Hot)]
    private bool IsSettled(in Tariff tariff, in Trial trial)
    {
        var usage = trial.Primal.Usage;
        var gap = 0.0;
        for (var a = 0; a < usage.Length; a++)
        {
            if (workspace.Prices[a] > tariff.Floors[a])
                gap += (workspace.Prices[a] - tariff.Floors[a]) * Math.Abs(tariff.Caps[a] - usage[a]);
        }

        var proven = trial.Best.Bound > 0 ? trial.Best.Bound : double.PositiveInfinity;
        var scale = circuits + Math.Min(trial.Primal.Dual.Bound, proven);
        return WorstExcess(tariff, usage) <= Tolerances.Dual.Caps && gap <= Tolerances.Dual.Caps * scale;
    }

    /// <summary>
    /// Infinite if the primal passes a cap by too much. Under a large multiplier even a tiny excess is too much: it
    /// buys a power below the true optimum.
    /// </summary>
    [MethodImpl(Inline)]
    private double PolicyPower(in Tariff tariff, in Trial trial)
    {
        var usage = trial.Primal.Usage;
        var power = circuits;
        for (var a = 0; a < usage.Length; a++)
            power += tariff.Costs[a] * usage[a];
        var undercuts = trial.Best.Bound > power * (1 + Tolerances.Dual.Undercut);
        return WorstExcess(tariff, usage) <= Tolerances.Dual.PolicyCaps && !undercuts ? power : double.PositiveInfinity;
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly double[] Costs =
        [
            .. Enumerable.Repeat(problem.Costs.Downlink, problem.Antennas), .. problem.Costs.Uplink,
            .. new double[problem.Caps.Shared.Length],
        ];

        public readonly double[] Caps = PriceTerms.CapsWith(problem, problem.UplinkCap);
        public readonly double[] Floors = new double[problem.Antennas + problem.UplinkUsers + problem.Caps.Shared.Length];
        public readonly double[] Prices = new double[problem.Antennas + problem.UplinkUsers + problem.Caps.Shared.Length];
        public readonly double[] BestPrices = new double[problem.Antennas + problem.UplinkUsers];
        public readonly double[] BestY = new double[problem.Users];
        public readonly PricedSelection.Workspace Priced = new(problem);

        /// <summary>Made at first use: it is large, and most selections break no cap.</summary>
        public PriceStep.Workspace Steps => field ??= new(problem, Prices.Length);
    }

    /// <summary>The solution at some prices, the dual's value there, and the best point so far.</summary>
    private readonly ref struct Trial(PricedSolution primal, double value, DualPoint best)
    {
        public PricedSolution Primal { get; } = primal;

        public double Value { get; } = value;

        public DualPoint Best { get; } = best;
    }
}
