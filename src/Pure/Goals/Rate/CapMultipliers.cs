using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Goals.Rate;

/// <summary>
/// The multipliers of every limit on power. Any that are not negative give a bound. Those of finite limits stay above
/// zero, so that no watt is free.
/// </summary>
/// <param name="Own">Of each antenna's cap, then of each uplink user's.</param>
/// <param name="Shared">Of the caps that antennas share.</param>
/// <param name="Total">Of the limit on the total power.</param>
internal sealed record CapMultipliers(double[] Own, double[] Shared, double Total)
{
    /// <summary>No multiplier falls by more in one step, since the loads then move too.</summary>
    private const double MostFall = 16;

    private const int Halvings = 16;

    /// <summary>Each limit is first charged as much as its users' rates would pay at a high SINR.</summary>
    public static CapMultipliers First(RateProblem rates)
    {
        var problem = rates.Problem;
        var caps = problem.Caps;
        var worth = Math.Max(Tolerances.Rates.LeastEfficiency, rates.Weights.Average());
        var capped = Tabulate(problem.Antennas, l => rates.Radiates[l] && double.IsFinite(caps.Antenna[l]) ? 1 : 0);
        var shared = caps.LeastCharging(capped);
        var surcharges = caps.Surcharges(shared);
        var level = caps.MostCharged(capped) is > 0 and var most ? worth * Math.Max(1, problem.DownlinkUsers) / most : 0;
        double[] own =
        [
            .. capped.Select((price, l) => level * Math.Max(0, price - surcharges[l])),
            .. problem.UplinkCap.Select(cap => cap > 0 ? worth / cap : 0),
        ];
        return new(own, [.. shared.Select(price => level * price)], worth / Math.Max(rates.Spare, Tolerances.Rates.LeastEfficiency));
    }

    /// <summary>This share of the way to others, in logarithms.</summary>
    public CapMultipliers Towards(CapMultipliers other, double share)
    {
        double Between(double from, double to) => from > 0 ? from * Math.Pow(to / from, share) : share * to;
        return share >= 1 ? other : new(
            Tabulate(Own.Length, a => Between(Own[a], other.Own[a])),
            Tabulate(Shared.Length, r => Between(Shared[r], other.Shared[r])),
            Between(Total, other.Total));
    }

    /// <summary>What the caps add to the price of each antenna's watt, and then zeros for the uplink.</summary>
    public double[] OfAntennas(RateProblem rates)
    {
        var rho = new double[Own.Length];
        Own.AsSpan(0, rates.Problem.Antennas).CopyTo(rho);
        rates.Problem.Caps.AddSurcharges(Shared, rho);
        return rho;
    }

    /// <summary>Of each antenna's and uplink user's watt, where total power costs η. One that may not send has the given price.</summary>
    [MethodImpl(Hot)]
    public double[] Prices(RateProblem rates, double eta, double silent)
    {
        var problem = rates.Problem;
        var prices = OfAntennas(rates);
        for (var l = 0; l < problem.Antennas; l++)
            prices[l] = rates.Radiates[l] ? prices[l] + ((eta + Total) * problem.Costs.Downlink) : silent;
        for (var (j, a) = (0, problem.Antennas); a < prices.Length; j++, a++)
            prices[a] = problem.UplinkCap[j] > 0 ? Own[a] + ((eta + Total) * problem.Costs.Uplink[j]) : silent;
        return prices;
    }

    /// <summary>Σ ρ_A C_A over the downlink's caps.</summary>
    [MethodImpl(Hot)]
    public double DownlinkCharge(RateProblem rates)
    {
        var caps = rates.Problem.Caps;
        var charge = caps.SharedCharge(Shared);
        for (var l = 0; l < caps.Antenna.Length; l++)
            charge += Costs.Charge(Own[l], caps.Antenna[l]);
        return charge;
    }

    /// <summary>Each limit times its multiplier.</summary>
    public double Charge(RateProblem rates)
    {
        var problem = rates.Problem;
        var charge = DownlinkCharge(rates) + Costs.Charge(Total, rates.Spare);
        for (var j = 0; j < problem.UplinkUsers; j++)
            charge += Costs.Charge(Own[problem.Antennas + j], problem.UplinkCap[j]);
        return charge;
    }

    /// <summary>
    /// Shares the downlink's charge anew among its caps, from the antennas' present loads. A load is taken to fall
    /// with the square of its price.
    /// </summary>
    [MethodImpl(Hot)]
    public CapMultipliers Rationed(RateProblem rates, double eta, double[] loads)
    {
        var problem = rates.Problem;
        var caps = problem.Caps;
        var rho = OfAntennas(rates);
        var cost = (eta + Total) * problem.Costs.Downlink;
        var (charged, radiated) = (0.0, 0.0);
        for (var l = 0; l < problem.Antennas; l++)
            (charged, radiated) = (charged + (rho[l] * loads[l]), radiated + loads[l]);
        if (caps.IsOneCap || !(charged > 0 && double.IsFinite(charged)))
            return this;

        // The level of all these multipliers is chosen elsewhere, so the loads are scaled to suit it.
        var fit = DownlinkCharge(rates) / charged;
        fit = charged > cost * radiated ? fit : Math.Min(1, fit);
        var energy = Tabulate(problem.Antennas, l => fit * loads[l] * Square(cost + rho[l]));
        var alone = Tabulate(problem.Antennas, l => rates.Radiates[l] ? Math.Sqrt(energy[l] / caps.Antenna[l]) : 0);
        var highest = 0.0;
        foreach (var row in caps.Shared)
            highest = Math.Max(highest, Math.Sqrt(row.Antennas.Sum(l => energy[l]) / row.Watts));
        double Load(int l, double surcharge) => energy[l] > 0 ? energy[l] / Square(Math.Max(alone[l], cost + surcharge)) : 0;
        var shared = caps.Rationing(Load, highest, Halvings);
        for (var r = 0; r < shared.Length; r++)
            shared[r] = Math.Max(shared[r], Shared[r] / MostFall);

        var surcharges = caps.Surcharges(shared);
        var least = Tolerances.Rates.PriceSpread * rho.Max();
        double[] own = [.. Own];
        for (var l = 0; l < problem.Antennas; l++)
        {
            if (rates.Radiates[l] && double.IsFinite(caps.Antenna[l]))
                own[l] = Math.Max(Math.Max(alone[l] - cost, least) - surcharges[l], Own[l] / MostFall);
        }

        return System.Array.TrueForAll(own, double.IsFinite) && double.IsFinite(highest) ? new(own, shared, Total) : this;
    }
}
