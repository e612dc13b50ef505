namespace FdDas.Verifier.Trusted;

/// <summary>What a step does with the newest open box of SINRs.</summary>
internal abstract record BoxStep
{
    /// <summary>Opens the part above this SINR of one user, and then the part below.</summary>
    public sealed record Split(int User, double At) : BoxStep;

    /// <summary>Closes the box, or else narrows it towards these corners as far as it can.</summary>
    /// <param name="Total">The multiplier of the limit on the total power.</param>
    /// <param name="Low">The lower corner.</param>
    /// <param name="High">The upper one.</param>
    /// <param name="Adviser">Finds the other hints.</param>
    public sealed record Bound(double Total, double[] Low, double[] High, IBoxAdviser Adviser) : BoxStep;

    /// <summary>The box must have been closed, and is dropped.</summary>
    public sealed record Drop : BoxStep;
}

/// <summary>Suggests hints for one box. Whatever it suggests is checked.</summary>
internal interface IBoxAdviser
{
    /// <summary>Uplink powers that every policy with at least these SINRs may send.</summary>
    double[] LeastPowers(Links links, double[] leastSinrs);

    IEnumerable<DualHints> Multipliers(Network network, Links links, double worth, double[] leastSinrs);
}

/// <summary>Shows that no policy on one selection, or on any, has a rate or an efficiency above the claim.</summary>
internal sealed class RateBoxes
{
    private const int MostOpen = 1 << 16;

    private readonly Network network;
    private readonly Statement statement;
    private readonly IAdviser adviser;
    private readonly int[] active;
    private readonly Links? ownLinks;
    private readonly Ball circuits;

    /// <summary>Of each user's ln(1 + SINR).</summary>
    private readonly Ball[] weights;

    /// <summary>A region with free antennas takes ideal links. Its policies have a rate of zero, or an active antenna.</summary>
    public RateBoxes(Network network, Statement statement, string region, IAdviser adviser)
    {
        if (!(statement.Claim >= 0))
            throw new ProofFailure("boxes cannot show a bound below zero");
        this.network = network;
        this.statement = statement;
        this.adviser = adviser;
        active = Vectors.Allowed(region);
        weights = [.. statement.Weights.Select(weight => weight / Ball.Log(2))];
        var isFree = region.Contains('-');
        ownLinks = isFree ? null : Receivers.Own(network, active, adviser);
        var moreAntennas = (Ball)Math.Min(0, network.SwitchCost.Low) * (network.Antennas - 1);
        circuits = isFree ? active.Min(l => network.Circuits([l]).Floor) + moreAntennas : network.Circuits(active);
    }

    public void Check(IEnumerable<BoxStep> steps)
    {
        double[] least = statement.KeepsTargets ? OneSelection.LeastSinrs(network) : new double[weights.Length];
        var open = new Stack<Box?>([circuits.Low > statement.Limit ? null : new(least, [.. least.Select(_ => double.PositiveInfinity)])]);
        foreach (var (i, step) in steps.Index())
        {
            if (!open.TryPop(out var box) || open.Count > MostOpen)
                throw new ProofFailure("no box is open, or too many are", i + 1);
            switch (step)
            {
                case BoxStep.Bound bound:
                    open.Push(box is null ? null : Bounded(box, bound));
                    break;
                case BoxStep.Split { At: >= 0 } split when split.User < weights.Length:
                    open.Push(box?.Within(split.User, split.At, double.PositiveInfinity));
                    open.Push(box?.Within(split.User, 0, split.At));
                    break;
                case BoxStep.Drop when box is null:
                    break;
                default:
                    throw new ProofFailure("its box is not shown to stay within the claim", i + 1);
            }
        }

        if (open.Count > 0)
            throw new ProofFailure("a box is left open");
    }

    /// <summary>At least the greatest weight · ln(1 + x) − cost · x from low to high. It lies below each of its tangents.</summary>
    public static Ball Greatest(Ball weight, Ball cost, double low, double high)
    {
        var x = double.MinNumber(high, double.MaxNumber(low, (weight.Re / cost.Re * (1 + 1e-9)) - 1));
        var slope = (weight / (1 + (Ball)x)) - cost;
        var rise = (Math.Max(0, slope.High) * ((Ball)high - x)) + (Math.Max(0, -slope.Low) * ((Ball)x - low));
        return (weight * Ball.Log(1 + (Ball)x)) - (cost * x) + rise;
    }

    /// <summary>What is left of the box; null if nothing is.</summary>
    private Box? Bounded(Box box, BoxStep.Bound step)
    {
        var links = ownLinks ?? adviser.Receivers(network, active, box.Low).OfType<IdealHints>()
            .Select(ideal => Receivers.Ideal(network, active, ideal, box.Low)).FirstOrDefault(ideal => ideal is not null);
        if (links is null)
            return box;
        var total = Ball.NotNegative(step.Total);
        var worth = total + (statement.Goal == Goal.Efficiency ? statement.Claim : 0);
        var sent = step.Adviser.LeastPowers(links, box.Low);
        sent = links.AreLeast(sent, box.Low) ? sent : new double[sent.Length];
        foreach (var hints in step.Adviser.Multipliers(network, links, worth.Re, box.Low))
        {
            if (UnitCosts.Of(network, links, worth, hints, box.Low) is not { } costs)
                continue;
            Ball[] noises = [.. costs.Select((_, t) => links.Noise(t, sent))];
            var rest = UnitCosts.Charge(network, active, hints.Caps, hints.Lambda, network.UplinkCaps)
                + (total * statement.Limit) - (worth * circuits) - (statement.Goal == Goal.Rate ? statement.Claim : 0)
                + Ball.Sum(noises.Select((noise, t) => hints.Y[t] * (noise - 1)));
            return Narrowed(box, step, rest, [.. noises.Select((noise, t) => noise * costs[t])]);
        }

        return box;
    }

    /// <summary>A part of the box is closed if the rest and each user's greatest term there add up to at most zero.</summary>
    private Box? Narrowed(Box box, BoxStep.Bound step, Ball rest, Ball[] costs)
    {
        Ball[] terms = [.. costs.Select((cost, t) => Greatest(weights[t], cost, box.Low[t], box.High[t]))];
        var sum = rest + Ball.Sum(terms);
        Box? left = sum.High <= 0 ? null : box;
        for (var t = 0; t < costs.Length && left is not null; t++)
        {
            bool IsClosed(double low, double high) => low < high && (sum - terms[t] + Greatest(weights[t], costs[t], low, high)).High <= 0;
            var low = IsClosed(box.Low[t], step.Low[t]) ? step.Low[t] : 0;
            var high = step.High[t] >= 0 && IsClosed(step.High[t], box.High[t]) ? step.High[t] : double.PositiveInfinity;
            left = left.Within(t, low, high);
        }

        return left;
    }

    /// <summary>The policies whose SINRs lie between two corners.</summary>
    private sealed record Box(double[] Low, double[] High)
    {
        /// <summary>Null if it is empty.</summary>
        public Box? Within(int user, double low, double high)
        {
            var part = new Box([.. Low], [.. High]);
            part.Low[user] = Math.Max(Low[user], low);
            part.High[user] = Math.Min(High[user], high);
            return part.Low[user] > part.High[user] ? null : part;
        }
    }
}
