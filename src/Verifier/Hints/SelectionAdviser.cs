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
/// <param name="helps">By the selection's active antennas, joined with commas.</param>
internal sealed class SelectionAdviser(CapHints caps, IReadOnlyDictionary<string, Help> helps) : ISelectionAdviser
{
    private const int MostRounds = 60;

    /// <summary>Keeps the other users' b_j below zero in spite of rounding.</summary>
    private const double Shrink = 1 - 1e-12;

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
    public IEnumerable<SelectionHints> Multipliers(Network network, Links links, double goal) =>
        Multipliers(network, links, goal, withLeak: true).Concat(Multipliers(network, links, goal, withLeak: false));

    private IEnumerable<SelectionHints> Multipliers(Network network, Links links, double goal, bool withLeak)
    {
        if (helps.Count > 0 && helps.TryGetValue(string.Join(',', links.Active), out var help))
        {
            foreach (var given in FromHelp(network, links, help, goal, withLeak))
                yield return given;
        }

        // Each iterate of y ← I(y) from below is dual feasible.
        var dual = new SelectionDual(network, links, caps, new double[network.Uplink.Length], withLeak);
        var y = dual.Start();
        for (var round = 0; round <= MostRounds && dual.TryRaisePsi(y); round++)
        {
            if ((dual.Offset + y.Sum() >= goal || round == MostRounds) && dual.Cone(y, goal) is { } found)
                yield return found;
            dual.RaiseAlpha(y);
        }
    }

    /// <summary>The help as it is, and then scaled down, since rounding may spoil one that passes the goal by far.</summary>
    private static IEnumerable<SelectionHints> FromHelp(Network network, Links links, Help help, double goal, bool withLeak)
    {
        var dual = new SelectionDual(network, links, help.Caps, help.Lambda, withLeak);
        if (dual.Cone(help.Y, goal) is { } given)
            yield return given;
        var circuits = network.Circuits(links.Active).Re;
        var factor = 2 * (goal - circuits) / (dual.Offset + help.Y.Sum() - circuits);
        if (factor is not (> 0 and < 1))
            yield break;
        var smaller = help.Times(factor);
        if (new SelectionDual(network, links, smaller.Caps, smaller.Lambda, withLeak).Cone(smaller.Y, goal) is { } scaled)
            yield return scaled;
    }

    private static double Gain(Network network, Links links, int receiver, int sender) =>
        links.Gains[network.Downlink.Length + receiver][sender].Re;

    private static double Entry(Network network, Links links, int receiver, int sender) =>
        Gain(network, links, receiver, sender) * (receiver == sender ? 1 / network.UplinkTarget(sender).Re : -1);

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
            isServable &= powers[j] <= network.UplinkLimits[j];
        return isServable;
    }

    /// <summary>ψ with ψ_j = 1, and with b_r = 0 for the other users among the first few.</summary>
    private static double[]? Ray(Network network, Links links, int j, int count)
    {
        int[] others = [.. Enumerable.Range(0, count).Where(r => r != j)];
        double[] matrix = [.. others.SelectMany(sender => others.Select(r => Entry(network, links, r, sender)))];
        double[] weights = [.. others.Select(sender => Gain(network, links, j, sender))];
        if (!Dense.TrySolve(matrix, weights) || !weights.All(weight => weight >= 0))
            return null;
        var psi = new double[network.Uplink.Length];
        psi[j] = 1;
        foreach (var (i, r) in others.Index())
            psi[r] = Shrink * weights[i];
        return psi;
    }
}
