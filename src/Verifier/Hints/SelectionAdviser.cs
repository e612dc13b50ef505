using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Hints;

/// <summary>The multipliers that a proof gives for one selection: y = (α, ψ), ρ, σ and λ.</summary>
internal sealed record Help(double[] Y, CapHints Caps, double[] Lambda)
{
    /// <summary>For a factor of at most 1, these are dual feasible too.</summary>
    public Help Times(double factor)
    {
        double[] Scaled(double[] values) => System.Array.ConvertAll(values, value => factor * value);
        return new(Scaled(Y), new(Scaled(Caps.Rho), Scaled(Caps.Shared)), Scaled(Lambda));
    }
}

/// <summary>Finds multipliers for the selections of one enumeration.</summary>
/// <param name="caps">The caps' multipliers, for selections that have no help.</param>
/// <param name="noise">χ for those; empty for zeros.</param>
internal sealed class SelectionAdviser(CapHints caps, double[] noise) : ISelectionAdviser
{
    private const int LeastRounds = 60, MostRounds = 2000, MostTries = 6;

    /// <summary>Targets are eased by this, so that an inequality which is tight holds in spite of rounding.</summary>
    private const double Ease = 3e-12;

    /// <summary>By the <see cref="Key"/> of their selection.</summary>
    public Dictionary<string, Help> Helps { get; } = [];

    /// <inheritdoc cref="Helps"/>
    public Dictionary<string, CoupledHints> Couplings { get; } = [];

    public static string Key(int[] active) => string.Create(active.Length, active, (key, antennas) =>
    {
        for (var i = 0; i < key.Length; i++)
            key[i] = (char)antennas[i];
    });

    public CoupledHints? Coupling(int[] active) => Couplings.GetValueOrDefault(Key(active));

    public IEnumerable<double[]> Rays(Network network, Links links)
    {
        var users = network.Uplink.Length;
        if (SeemsServable(network, links))
            return [];

        // If some first users cannot be served at any power, the last of them shows it; otherwise one over its cap.
        return Enumerable.Range(0, users).Select(j => Ray(network, links, j, j + 1))
            .Concat(Enumerable.Range(0, users).Select(j => Ray(network, links, j, users)))
            .OfType<double[]>();
    }

    /// <summary>Where self-interference is too strong for accurate multipliers, those without it may do.</summary>
    public IEnumerable<DualHints> Multipliers(Network network, Links links, double goal) =>
        from withLeak in (bool[])[true, false]
        from start in Starts(network, links, goal)
        from hints in From(network, links, start, goal, withLeak)
        select hints;

    /// <summary>What is added to Σ Γ_t cost_t.</summary>
    private static double Offset(Network network, Links links, Help start) => network.Circuits(links.Active).Re
        - UnitCosts.Charge(network, links.Active, start.Caps, start.Lambda, network.Needs.UplinkLimits).Re;

    /// <summary>Each iterate of y ← Γ cost(y) from below is dual feasible, and so is any smaller multiple of it.</summary>
    private static IEnumerable<DualHints> From(Network network, Links links, Help start, double goal, bool withLeak)
    {
        var dual = new SelectionDual(network, links, 1, start.Caps, start.Lambda, withLeak);
        var needed = goal - Offset(network, links, start);
        double[] y = [.. start.Y];
        var (tries, last, sinrs) = (0, double.NaN, Eased(network, Ease));
        for (var round = 0; round < MostRounds && tries < MostTries; round++)
        {
            dual.TryRaisePsi(y, sinrs);
            var (hints, costs) = dual.At(y);
            var reached = 0.0;
            for (var t = 0; t < costs.Length; t++)
                reached += network.Targets[t].Re * costs[t];
            if (reached >= needed)
            {
                // A smaller y leaves room for rounding, and is kinder to it than one that passes the goal by far.
                var share = needed > 0 ? needed / reached : 0;
                double[] smaller = [.. y.Select(value => Math.Min(Math.Sqrt(share), 2 * share) * value)];
                yield return share > 0.25 ? hints with { Y = smaller } : dual.At(smaller).Hints;
                sinrs = Eased(network, Ease * Math.Pow(10, ++tries));
            }
            else if (reached == last || (round > LeastRounds && !(Math.Abs(reached - last) * MostRounds > needed - reached)))
            {
                break;
            }

            last = reached;
            for (var t = 0; t < y.Length; t++)
                y[t] = sinrs[t] * costs[t];
            if (!y.All(double.IsFinite))
                break;
        }
    }

    private static double[] Eased(Network network, double share) => System.Array.ConvertAll(network.Targets, target => target.Re * (1 - share));

    private static double Heard(Network network, Links links, int receiver, int sender) =>
        links.Heard[network.Downlink.Length + receiver][sender].Re;

    private static double Entry(Network network, Links links, int receiver, int sender) =>
        (receiver == sender ? links.Gains[sender].High / (network.UplinkTarget(sender).Re * (1 - Ease)) : 0) - Heard(network, links, receiver, sender);

    private static bool SeemsServable(Network network, Links links)
    {
        var users = network.Uplink.Length;
        var matrix = new double[users * users];
        for (var e = 0; e < matrix.Length; e++)
            matrix[e] = Entry(network, links, e / users, e % users);
        Span<double> powers = stackalloc double[users];
        powers.Fill(1);
        var isServable = Dense.TrySolve(matrix, powers);
        for (var j = 0; j < users; j++)
            isServable &= powers[j] <= network.Needs.UplinkLimits[j];
        return isServable;
    }

    /// <summary>ψ with ψ_j = 1, and with β_r just below 0 for the other users among the first few.</summary>
    private static double[]? Ray(Network network, Links links, int j, int count)
    {
        int[] others = [.. Enumerable.Range(0, count).Where(r => r != j)];
        double[] matrix = [.. others.SelectMany(sender => others.Select(r => Entry(network, links, r, sender)))];
        double[] weights = [.. others.Select(sender => Heard(network, links, j, sender))];
        if (!Dense.TrySolve(matrix, weights) || !weights.All(weight => weight >= 0))
            return null;
        var psi = new double[network.Uplink.Length];
        psi[j] = 1;
        foreach (var (i, r) in others.Index())
            psi[r] = weights[i];
        return psi;
    }

    /// <summary>The help, and that scaled down if it passes the goal by far; then the step's prices, with χ and without.</summary>
    private IEnumerable<Help> Starts(Network network, Links links, double goal)
    {
        if (Helps.Count > 0 && Helps.TryGetValue(Key(links.Active), out var help))
        {
            yield return help;
            var circuits = network.Circuits(links.Active).Re;
            if (2 * (goal - circuits) / (Offset(network, links, help) + help.Y.Sum() - circuits) is > 0 and < 1 and var factor)
                yield return help.Times(factor);
        }

        var zeros = new double[network.Targets.Length];
        if (noise.Any(chi => chi > 0))
            yield return new(zeros, caps, [.. noise.Select((chi, j) => chi * links.Gains[j].Re / network.UplinkTarget(j).Re)]);
        yield return new(zeros, caps, new double[network.Uplink.Length]);
    }
}
