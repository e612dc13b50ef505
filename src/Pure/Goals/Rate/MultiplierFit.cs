using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Goals.Rate;

/// <summary>How much each user takes at a cost for each unit. It must fall as the cost rises.</summary>
internal interface IDemand
{
    double At(int user, double cost);
}

/// <summary>
/// Moves the multipliers towards those at which a demand just meets each limit. Along fixed beams every cost is linear
/// in them, so each is found in turn by bisection. This only steers.
/// </summary>
internal static class MultiplierFit
{
    private const int Sweeps = 2;

    /// <summary>One sweep moves no multiplier by more than this factor, or no cost by more if the multiplier is small.</summary>
    private const double Reach = 32;

    /// <summary>The beams follow the downlink's prices, so those may move less.</summary>
    private const double DownlinkReach = 4;

    [MethodImpl(Hot)]
    public static CapMultipliers Of<TDemand>(
        RateProblem rates, CapMultipliers start, double eta, scoped in UnitBeams beams, scoped in Feedback feedback, TDemand demand, int halvings)
        where TDemand : struct, IDemand
    {
        var problem = rates.Problem;
        var (antennas, senders) = (problem.Antennas, problem.UplinkUsers);
        var amplifiers = feedback.Costs(beams.PricedPowers(new CapMultipliers(new double[start.Own.Length], new double[start.Shared.Length], 0).Prices(rates, 1, 0)));

        // Each uplink user's cap, then the downlink's caps as one, then the total.
        var limits = new Limit[senders + 2];
        var unit = new double[start.Own.Length];
        for (var j = 0; j < senders; j++)
        {
            var own = unit[antennas + j] = start.Own[antennas + j];
            limits[j] = new(feedback.Costs(beams.PricedPowers(unit)), Costs.Charge(own, problem.UplinkCap[j]), Reach);
            unit[antennas + j] = 0;
        }

        limits[senders] = new(feedback.Costs(beams.PricedPowers(start.OfAntennas(rates))), start.DownlinkCharge(rates), DownlinkReach);
        limits[senders + 1] = new(System.Array.ConvertAll(amplifiers, cost => start.Total * cost), Costs.Charge(start.Total, rates.Spare), DownlinkReach);

        var leastCharge = Tolerances.Rates.LeastCharge * rates.Weights.Sum();
        var factors = Factors(limits, System.Array.ConvertAll(amplifiers, cost => eta * cost), leastCharge, demand, halvings);
        var owns = new double[start.Own.Length];
        for (var a = 0; a < owns.Length; a++)
            owns[a] = start.Own[a] * factors[a < antennas ? senders : a - antennas];
        var shared = System.Array.ConvertAll(start.Shared, multiplier => multiplier * factors[senders]);
        return new(owns, shared, start.Total * factors[senders + 1]);
    }

    /// <summary>What each limit's multiplier is to be multiplied by.</summary>
    [MethodImpl(Hot)]
    private static double[] Factors<TDemand>(Limit[] limits, double[] fixedCosts, double leastCharge, TDemand demand, int halvings)
        where TDemand : struct, IDemand
    {
        var factors = new double[limits.Length];
        factors.AsSpan().Fill(1);
        var all = new double[fixedCosts.Length];
        var others = new double[fixedCosts.Length];
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            for (var i = 0; i < limits.Length; i++)
            {
                if (!(limits[i].Charge > 0))
                    continue;
                Sum(limits, factors, i, fixedCosts, others);
                factors[i] = Best(limits[i], factors[i], others, leastCharge, demand, halvings);
            }

            // Limits that share users would creep one at a time, so they also move together.
            others.AsSpan().Clear();
            var together = new Limit(all, Sum(limits, factors, -1, others, all), Reach);
            var common = together.Charge > 0 ? Best(together, 1, fixedCosts, leastCharge, demand, halvings) : 1;
            foreach (ref var factor in factors.AsSpan())
                factor *= common;
        }

        return factors;
    }

    /// <summary>Fills the costs of all limits but one, on top of others, and returns their charge.</summary>
    [MethodImpl(Hot)]
    private static double Sum(Limit[] limits, double[] factors, int skipped, double[] first, double[] costs)
    {
        first.CopyTo(costs, 0);
        var charge = 0.0;
        for (var i = 0; i < limits.Length; i++)
        {
            for (var t = 0; t < costs.Length && i != skipped; t++)
                costs[t] += factors[i] * limits[i].Costs[t];
            charge += i != skipped ? factors[i] * limits[i].Charge : 0;
        }

        return charge;
    }

    /// <summary>The factor, within reach of the present one, at which the demand pays just the limit's charge.</summary>
    [MethodImpl(Hot)]
    private static double Best<TDemand>(Limit limit, double present, double[] others, double leastCharge, TDemand demand, int halvings)
        where TDemand : struct, IDemand
    {
        var noticeable = double.PositiveInfinity;
        for (var t = 0; t < others.Length; t++)
            noticeable = double.MinNumber(noticeable, others[t] / limit.Costs[t]);
        var low = Math.Max(present / limit.Reach, Math.Min(present, leastCharge / limit.Charge));
        var high = limit.Reach * Math.Max(present, double.IsFinite(noticeable) ? noticeable : 0);
        high = Math.Max(low, Math.Min(high, Tolerances.Rates.ChargeRange * leastCharge / limit.Charge));
        for (var step = 0; step < halvings; step++)
        {
            var middle = Math.Sqrt(low * high);
            var paid = 0.0;
            for (var t = 0; t < others.Length; t++)
                paid += Costs.Charge(limit.Costs[t], demand.At(t, others[t] + (middle * limit.Costs[t])));
            (low, high) = paid > limit.Charge ? (middle, high) : (low, middle);
        }

        return Math.Sqrt(low * high) is > 0 and < Tolerances.Rates.MostFactor and var factor ? factor : present;
    }

    /// <summary>What a limit's present multiplier adds to each user's cost, its charge, and how far it may move.</summary>
    private readonly record struct Limit(double[] Costs, double Charge, double Reach);
}
