using FdDas.Problem.Selections;

namespace FdDas.Problem;

/// <summary>The row Σ p_l ≤ Watts, over the loads p_l of several antennas.</summary>
/// <param name="Place">Its index among the scenario's <see cref="SharedCap"/>s.</param>
/// <param name="Antennas">Those that it sums.</param>
/// <param name="Watts">Above zero.</param>
internal sealed record CapRow(int Place, ImmutableArray<int> Antennas, double Watts)
{
    /// <summary>The rows that sum only antennas of this one. They are disjoint.</summary>
    public ImmutableArray<CapRow> Within { get; init; } = [];
}

/// <summary>
/// Every cap on radiated power, as rows: one for each antenna, and then those that antennas share. With a multiplier
/// ρ_A ≥ 0 for each row, antenna l's watt costs c_D + Σ_{A∋l} ρ_A, and a bound loses Σ ρ_A C_A.
/// </summary>
internal sealed class PowerCaps
{
    /// <summary>Enough to find a multiplier to the last digits of the highest.</summary>
    private const int ExactHalvings = 60;

    public PowerCaps(Scenario scenario)
    {
        var shared = SharedCap.Of(scenario);
        var own = System.Array.ConvertAll(scenario.Antennas.MaxPower.ToArray(), cap => cap.Value);
        foreach (var cap in shared)
        {
            foreach (var l in cap.Antennas)
                own[l] = Math.Min(own[l], cap.Cap.Value);
        }

        Antenna = Frozen(own);
        Places = shared.Length;
        for (var place = 0; place < shared.Length; place++)
        {
            var (site, antennas, cap) = shared[place];
            var row = new CapRow(place, antennas, cap.Value) { Within = site.IsSome ? [] : Shared };
            if (MostRadiated(row.Antennas) > row.Watts)
                Shared = Shared.Add(row);
        }

        Total = MostRadiated(Enumerable.Range(0, own.Length));
        IsOneCap = Shared is [var only] && only.Antennas.Length == own.Length && !own.AsSpan().ContainsAnyExcept(only.Watts);
    }

    /// <summary>The most that each antenna may radiate: the least of its own cap and those that it shares.</summary>
    public ImmutableArray<double> Antenna { get; }

    /// <summary>
    /// The rows that the others do not imply. Two of them are disjoint, or the later one holds the earlier.
    /// </summary>
    public ImmutableArray<CapRow> Shared { get; } = [];

    /// <summary>The most that all antennas may radiate together.</summary>
    public double Total { get; }

    /// <summary>Whether one cap on all antennas together implies every other.</summary>
    public bool IsOneCap { get; }

    /// <summary>How many shared caps the scenario states.</summary>
    public int Places { get; }

    /// <summary>No policy radiates more from these antennas together.</summary>
    public double MostRadiated(IEnumerable<int> antennas)
    {
        var counted = new double[Antenna.Length];
        foreach (var l in antennas)
            counted[l] = 1;
        return MostCharged(counted);
    }

    /// <summary>At least Σ ρ_l p_l for all loads within the caps. An antenna that is off takes ρ_l = 0.</summary>
    public double MostCharged(double[] rho)
    {
        var multipliers = LeastCharging(rho);
        var charge = SharedCharge(multipliers);
        var surcharges = Surcharges(multipliers);
        for (var l = 0; l < rho.Length; l++)
            charge += Costs.Charge(Math.Max(0, rho[l] - surcharges[l]), Antenna[l]);
        return charge;
    }

    /// <summary>The shared rows' multipliers that account for given ρ_l at the least charge.</summary>
    public double[] LeastCharging(double[] rho) =>
        Shared.IsEmpty ? [] : Rationing((l, surcharge) => rho[l] > surcharge ? Antenna[l] : 0, rho.Max(), ExactHalvings);

    /// <summary>
    /// The least multipliers at which every shared row holds, found by bisection. An antenna's load falls with the
    /// surcharge on its watt, and the rows hold at the highest.
    /// </summary>
    public double[] Rationing(Func<int, double, double> load, double highest, int halvings)
    {
        var loads = new double[Antenna.Length];
        bool Holds(int r, double surcharge)
        {
            foreach (var l in Shared[r].Antennas)
                loads[l] = load(l, surcharge);

            // A row within this one passes on no more than its own cap.
            var sum = 0.0;
            foreach (var inner in Shared[r].Within)
            {
                var part = 0.0;
                foreach (var l in inner.Antennas)
                {
                    part += loads[l];
                    loads[l] = 0;
                }

                sum += Math.Min(part, inner.Watts);
            }

            foreach (var l in Shared[r].Antennas)
                sum += loads[l];
            return sum <= Shared[r].Watts;
        }

        var multipliers = new double[Shared.Length];
        for (var r = 0; r < multipliers.Length; r++)
        {
            var (low, high) = (0.0, Holds(r, 0) ? 0 : highest);
            for (var step = 0; step < halvings && low < high; step++)
            {
                var middle = (low + high) / 2;
                (low, high) = Holds(r, middle) ? (low, middle) : (middle, high);
            }

            multipliers[r] = high;
        }

        // A row's own multiplier is its level, less what the rows around it charge already.
        var surcharges = new double[Antenna.Length];
        for (var r = multipliers.Length - 1; r >= 0; r--)
        {
            multipliers[r] = Math.Max(0, multipliers[r] - surcharges[Shared[r].Antennas[0]]);
            foreach (var l in Shared[r].Antennas)
                surcharges[l] += multipliers[r];
        }

        return multipliers;
    }

    /// <summary>What the shared rows' multipliers add to the price of each antenna's watt.</summary>
    public double[] Surcharges(ReadOnlySpan<double> multipliers)
    {
        var surcharges = new double[Antenna.Length];
        AddSurcharges(multipliers, surcharges);
        return surcharges;
    }

    /// <inheritdoc cref="Surcharges"/>
    public void AddSurcharges(ReadOnlySpan<double> multipliers, Span<double> prices)
    {
        for (var r = 0; r < Shared.Length; r++)
        {
            foreach (var l in Shared[r].Antennas)
                prices[l] += multipliers[r];
        }
    }

    /// <summary>Σ ρ_A C_A over the shared rows.</summary>
    public double SharedCharge(ReadOnlySpan<double> multipliers)
    {
        var charge = 0.0;
        for (var r = 0; r < Shared.Length; r++)
            charge += multipliers[r] * Shared[r].Watts;
        return charge;
    }

    /// <summary>Fills each shared row's sum of the antennas' loads.</summary>
    public void SumLoads(ReadOnlySpan<double> loads, Span<double> sums)
    {
        for (var r = 0; r < Shared.Length; r++)
        {
            sums[r] = 0;
            foreach (var l in Shared[r].Antennas)
                sums[r] += loads[l];
        }
    }
}
