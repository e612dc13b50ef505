namespace FdDas.Beamforming;

/// <summary>What is proven about one selection, in watts of total power.</summary>
/// <param name="LowerBound">No policy on it costs less; infinite if there is none.</param>
/// <param name="Power">The cost of the policy found; infinite if none was.</param>
internal readonly record struct SelectionValue(double LowerBound, double Power)
{
    public static SelectionValue Infeasible => new(double.PositiveInfinity, double.PositiveInfinity);

    public bool HasPolicy => double.IsFinite(Power);
}

/// <summary>
/// The least power of a fixed selection, by uplink–downlink duality. The dual is Σy − Σρ_l Pmax_l − Σλ_j Pmax_j, with
/// y the fixed point at prices c_D + ρ_l and c_j + λ_j. An instance is scratch space for one thread: a call's answer
/// depends on its arguments alone, and it allocates nothing once caps have first bound.
/// </summary>
internal sealed class DualitySolver
{
    private const int MostPriceSteps = 200;

    /// <summary>Relative excess over a cap, and relative duality gap, at which the prices are settled.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>A zero weight gets a tiny price, as a multiplier of its cap. All of them together cost the bound this share.</summary>
    private const double PriceFloorShare = 1e-8;

    /// <summary>Without caps an infeasible selection's dual rises for ever. It is left undecided at this multiple of its first bound.</summary>
    private const double BeyondUse = 1e20;

    private readonly ScaledProblem problem;
    private readonly SelectionChannels channels;
    private readonly PricedSelection priced;
    private readonly double[] costs, caps, floors, provingPrices, provingY;
    private CapPricing? pricing;
    private double circuitPower, bound;

    /// <summary>False where an antenna has zero weight and no cap: no multiplier accounts for its price, so the dual proves nothing.</summary>
    private bool pricesAreMultipliers;

    public DualitySolver(ScaledProblem problem)
    {
        (this.problem, channels) = (problem, new(problem));
        priced = new(problem, channels);
        costs = [.. Enumerable.Repeat(problem.DownlinkCost, problem.Antennas), .. problem.UplinkCost];
        caps = [.. problem.AntennaCap, .. problem.UplinkCap];
        (floors, provingPrices, provingY) = (new double[caps.Length], new double[caps.Length], new double[problem.Users]);
    }

    /// <summary>The findings on one selection, for <see cref="Solving.Conclusion"/>.</summary>
    public static Solution Solve(Scenario scenario, Arr<int> active)
    {
        var problem = new ScaledProblem(scenario);
        return new DualitySolver(problem).Findings(problem.Mask(active));
    }

    public Solution Findings(bool[] active)
    {
        var value = Solve(active);
        return new()
        {
            Policy = value.HasPolicy ? LastPolicy(active) : None,
            Multipliers = value.HasPolicy ? LastMultipliers() : None,
            LowerBound = new(value.LowerBound),
            StopReason = value.HasPolicy || double.IsInfinity(value.LowerBound) ? StopReason.Completed : StopReason.NumericalTrouble,
            Work = new(1, 0, 0, 0),
        };
    }

    /// <summary>Solves a selection, or stops without a policy once its bound passes <paramref name="cutoff"/>.</summary>
    [MethodImpl(Hot)]
    public SelectionValue Solve(ReadOnlySpan<bool> active, double cutoff = double.PositiveInfinity)
    {
        var count = active.Count(true);
        if (count < problem.FewestActive || !channels.TrySelect(active))
            return SelectionValue.Infeasible;
        circuitPower = problem.CircuitPower(count);
        provingY.AsSpan().Clear();
        costs.CopyTo(provingPrices, 0);
        bound = circuitPower + channels.UplinkAloneBound(provingY.AsSpan(problem.DownlinkUsers));
        if (bound > cutoff)
            return new(bound, double.PositiveInfinity);

        if (double.IsInfinity(problem.MostPower))
            cutoff = Math.Min(cutoff, BeyondUse * (bound + problem.PowerScale));
        channels.FindLeakPaths(active);
        var power = SolveWithCaps(active, cutoff, PriceFloorShare, headroom: 1);

        // Zero weights can make the prices too uneven for the beams to be computed accurately, so start high and come down.
        if (double.IsInfinity(power) && bound <= cutoff && double.IsFinite(bound) && costs.AsSpan().Contains(0))
            power = SolveWithCaps(active, cutoff, 100 * PriceFloorShare, headroom: 1e7);
        return new(bound, power);
    }

    /// <summary>Raises the bound, and returns the power of a policy within the caps; infinite if none was reached.</summary>
    [MethodImpl(Hot)]
    private double SolveWithCaps(ReadOnlySpan<bool> active, double cutoff, double floorShare, double headroom)
    {
        SetFloorPrices(active, floorShare);
        for (var a = 0; a < caps.Length && headroom > 1; a++)
            priced.Prices[a] *= costs[a] == 0 && double.IsFinite(caps[a]) ? headroom : 1;
        priced.Y.AsSpan().Clear();
        var outcome = SolveAtPrices(cutoff, out var dual);
        for (var step = 0; outcome == FixedPointOutcome.Converged && step < MostPriceSteps && !AreSettled(); step++)
        {
            if (!TryStepPrices(cutoff, ref dual, out outcome))
                break;
        }

        return outcome == FixedPointOutcome.Converged && WorstExcess() <= 10 * Tolerance ? Power() : double.PositiveInfinity;
    }

    private void SetFloorPrices(ReadOnlySpan<bool> active, double share)
    {
        var allowance = share * (bound > 0 ? bound : 1) / caps.Length;
        pricesAreMultipliers = true;
        for (var a = 0; a < caps.Length; a++)
        {
            var isAntenna = a < problem.Antennas;
            floors[a] = isAntenna && !(active[a] && caps[a] > 0) ? double.PositiveInfinity : costs[a] > 0 ? costs[a] : allowance / caps[a];
            if (isAntenna && floors[a] == 0)
                (floors[a], pricesAreMultipliers) = (allowance, problem.DownlinkUsers == 0);
        }

        floors.CopyTo(priced.Prices, 0);
    }

    [MethodImpl(Hot)]
    private FixedPointOutcome SolveAtPrices(double cutoff, out double dual)
    {
        // No policy within the caps costs more, at these prices, than mostSpent.
        var (charges, mostSpent) = (0.0, 0.0);
        for (var a = 0; a < caps.Length; a++)
        {
            var price = priced.Prices[a];
            if (double.IsFinite(price) && (a >= problem.Antennas || problem.DownlinkUsers > 0))
            {
                charges += double.IsFinite(caps[a]) ? (price - costs[a]) * caps[a] : 0;
                mostSpent += ScaledProblem.Charge(price, a < problem.Antennas ? caps[a] : problem.UplinkReach[a - problem.Antennas]) * (1 + 1e-9);
            }
        }

        var wanted = pricesAreMultipliers ? cutoff - circuitPower + charges : double.PositiveInfinity;
        var outcome = priced.Solve(Math.Min(Math.Min(mostSpent, wanted), double.MaxValue));
        dual = circuitPower + priced.Bound - charges;
        var proven = priced.Bound > mostSpent || double.IsPositiveInfinity(priced.Bound) ? double.PositiveInfinity
            : pricesAreMultipliers ? dual - (1e-13 * charges) : bound;
        if (proven > bound)
        {
            bound = proven;
            priced.Prices.CopyTo(provingPrices, 0);
            priced.Certified.CopyTo(provingY, 0);
        }

        return outcome;
    }

    /// <summary>A step counts if the dual rises, or, where rounding hides that, if its slope shows no overshoot.</summary>
    private bool TryStepPrices(double cutoff, ref double dual, out FixedPointOutcome outcome)
    {
        pricing ??= new(priced, floors, caps, problem.Antennas);
        pricing.Plan();
        var (slope, noise) = (pricing.Slope(), 1e-7 * (priced.Bound + circuitPower));
        for (var length = 1.0; length > 1e-6; length *= 0.4)
        {
            pricing.Move(length);
            outcome = SolveAtPrices(cutoff, out var reached);
            if (outcome == FixedPointOutcome.PassedCeiling
                || (outcome == FixedPointOutcome.Converged && (reached > dual + noise || (reached > dual - noise && pricing.Slope() >= -0.5 * slope))))
            {
                dual = reached;
                return true;
            }
        }

        pricing.Move(0);
        outcome = SolveAtPrices(cutoff, out dual);
        return false;
    }

    [MethodImpl(Hot)]
    private bool AreSettled()
    {
        var slack = 0.0;
        for (var a = 0; a < caps.Length; a++)
            slack += priced.Prices[a] > floors[a] ? (priced.Prices[a] - floors[a]) * Math.Max(0, caps[a] - priced.Usage[a]) : 0;
        return WorstExcess() <= Tolerance && slack <= Tolerance * (circuitPower + Math.Min(priced.Bound, bound > 0 ? bound : double.PositiveInfinity));
    }

    [MethodImpl(Hot)]
    private double WorstExcess()
    {
        var (worst, usage) = (0.0, priced.Usage);
        for (var a = 0; a < caps.Length; a++)
            worst = usage[a] <= caps[a] ? worst : Math.Max(worst, (usage[a] / caps[a]) - 1);
        return worst;
    }

    [MethodImpl(Hot)]
    private double Power()
    {
        var (power, usage) = (circuitPower, priced.Usage);
        for (var a = 0; a < costs.Length; a++)
            power += costs[a] * usage[a];
        return power;
    }

    private Policy LastPolicy(bool[] active)
    {
        var antennas = Enumerable.Range(0, problem.Antennas);
        return new(
            antennas.Where(l => active[l]).ToArr(),
            Enumerable.Range(0, problem.DownlinkUsers)
                .Select(k => antennas.Select(l => active[l] ? Math.Sqrt(priced.Powers[k]) * priced.Beams[k, l] : Complex.Zero).ToArr()).ToArr(),
            priced.Powers.Skip(problem.DownlinkUsers).Select(power => new Watts(power)).ToArr());
    }

    private Multipliers LastMultipliers()
    {
        var premiums = provingPrices.Select((price, a) => double.IsFinite(price) && double.IsFinite(caps[a]) ? price - costs[a] : 0).ToArray();
        var (downlink, n) = (problem.DownlinkUsers, problem.Antennas);
        return new(provingY[..downlink].ToArr(), provingY[downlink..].ToArr(), (downlink > 0 ? premiums[..n] : new double[n]).ToArr(), premiums[n..].ToArr());
    }
}
