namespace FdDas.Verifier.Trusted;

/// <summary>The goals other than least power: from the parts of a proof to its claim, and the value of its policy.</summary>
internal sealed class Maxima(Scenario scenario, Statement statement, IAdviser adviser, ParallelOptions options)
{
    /// <summary>A proof whose conflicts need more is refused.</summary>
    private const int MostSets = 1 << 24;

    private readonly Network network = new(scenario);
    private int sets;

    /// <summary>Returns only if no policy within the limit has a value above the claim.</summary>
    public void Check(IEnumerable<Part> parts)
    {
        if (double.IsNaN(statement.Claim) || !(statement.Limit >= 0) || !statement.Weights.All(weight => weight is >= 0 and < double.MaxValue))
            throw new ProofFailure("its claim, its limit on power or a weight is out of range");
        var (conflicts, closed) = (new List<bool[]>(), new System.Collections.Generic.HashSet<string>());
        foreach (var part in parts)
        {
            if (part is Part.Boxes boxes && statement.IsOfRates)
            {
                new RateBoxes(network, statement, boxes.Region, adviser).Check(boxes.Steps);
                closed.Add(boxes.Region);
            }
            else if (part is Part.Refutation refutation && (statement.IsOfRates || refutation.Region == statement.Region))
            {
                Refute(refutation);
                conflicts.Add(refutation.Users);
                closed.Add(refutation.Region);
            }
            else
            {
                throw new ProofFailure("one of its parts does not belong to its goal");
            }
        }

        var isCovered = statement.Goal == Goal.Users
            ? AreRuledOut(conflicts, [.. network.Targets.Select(_ => true)], new bool[network.Targets.Length])
            : closed.Contains(statement.Region) || (!statement.IsOfOneSelection && AreAllSelections(closed));
        if (!isCovered)
            throw new ProofFailure("its parts leave out some policies that might pass the claim");
    }

    /// <summary>At most the policy's value. It fails unless the policy keeps every limit, and the targets where those count.</summary>
    public double Value(PolicyClaim policy)
    {
        var rule = statement.Goal == Goal.Users ? OfServed(policy) : new(network, statement.Region, policy, adviser);
        PolicyRule.Require(rule.Power <= statement.Limit, "the limit on the total power");
        if (statement.Goal == Goal.Users)
            return rule.MeetingTargets().Sinrs.Length;
        if (statement.Goal == Goal.Sinr)
        {
            var margins = rule.Sinrs.Select((sinr, t) => (10 * Ball.Log(sinr / network.Targets[t]) / Ball.Log(10)).Low);
            return margins.Aggregate(double.PositiveInfinity, Math.Min) is var least && double.IsNaN(least) ? double.NegativeInfinity : least;
        }

        var sinrs = (statement.KeepsTargets ? rule.MeetingTargets() : rule).Sinrs;
        var rate = Ball.Sum(sinrs.Select((sinr, t) => statement.Weights[t] * Ball.Log(1 + (Ball)sinr))) / Ball.Log(2);
        return (statement.Goal == Goal.Rate ? rate : rate / rule.Power).Floor;
    }

    /// <summary>Users who send nothing are absent.</summary>
    private PolicyRule OfServed(PolicyClaim policy)
    {
        bool[] served = [.. policy.Beams.Select(beam => beam.Any(entry => entry != 0)), .. policy.Powers.Select(power => power != 0)];
        var own = policy with
        {
            Beams = [.. policy.Beams.Where((_, k) => served[k])],
            Powers = [.. policy.Powers.Where(power => power != 0)],
            Receivers = [.. policy.Receivers.Where((_, j) => policy.Powers[j] != 0)],
        };
        return new(new(scenario, new(served)), statement.Region, own, adviser);
    }

    /// <summary>Only the count of users may leave some out. Where targets do not count, all must be left out.</summary>
    private void Refute(Part.Refutation part)
    {
        if (statement.Goal != Goal.Users && part.Users.Any(isPresent => isPresent != (!statement.IsOfRates || statement.KeepsTargets)))
            throw new ProofFailure("a part is about other users than its goal");
        if (part.Costs is not null && double.IsFinite(statement.Limit))
            throw new ProofFailure("a part changes the costs, although the total power has a limit");
        var margin = statement.Goal != Goal.Sinr ? 0 : double.IsNegativeInfinity(statement.Claim) ? LowestMargin() : statement.Claim;
        if (!(Math.Abs(margin) <= 300))
            throw new ProofFailure("its margin is out of range");
        Coverage.Check(new(scenario, new(part.Users, margin, part.Costs)), part.Region, Math.BitIncrement(statement.Limit), part.Tree, adviser, options);
    }

    /// <summary>A claim of −∞ stands for the margin that takes the lowest target to −150 dB.</summary>
    private double LowestMargin() =>
        -150 - scenario.Downlink.Users.Map(user => user.MinSinr.Value).Concat(scenario.Uplink.Users.Map(user => user.MinSinr.Value)).DefaultIfEmpty().Min();

    /// <summary>Whether every subset of these users that keeps those who stay, and is larger than the claim, holds a conflict.</summary>
    private bool AreRuledOut(List<bool[]> conflicts, bool[] users, bool[] staying)
    {
        if (++sets > MostSets)
            throw new ProofFailure($"its conflicts leave more than {MostSets} sets of users to look at");
        options.CancellationToken.ThrowIfCancellationRequested();
        if (users.Count(isPresent => isPresent) <= statement.Claim)
            return true;
        int[] Choices(bool[] conflict) => [.. Enumerable.Range(0, users.Length).Where(t => conflict[t] && !staying[t])];
        if (conflicts.Where(conflict => RulesOut(conflict, users)).Select(Choices).MinBy(choices => choices.Length) is not { } fewest)
            return false;

        // One of them must go, and those before it stay.
        bool[] Staying(int i) => [.. staying.Select((stays, t) => stays || fewest.AsSpan(0, i).Contains(t))];
        return fewest.Index().All(gone => AreRuledOut(conflicts, [.. users.Select((isPresent, t) => isPresent && t != gone.Item)], Staying(gone.Index)));
    }

    /// <summary>
    /// More users only do harm, but for one case. Under ZF another uplink user turns the receivers, which may then hear
    /// less of the beams or of the errors.
    /// </summary>
    private bool RulesOut(bool[] conflict, bool[] users)
    {
        var downlink = network.Downlink.Length;
        var mayTurn = network.Receiver == UplinkReceiver.Zf && conflict.AsSpan(downlink).Contains(true)
            && (network.HasErrors || conflict.AsSpan(0, downlink).Contains(true));
        return Enumerable.Range(0, users.Length).All(t => mayTurn && t >= downlink ? users[t] == conflict[t] : users[t] || !conflict[t]);
    }

    /// <summary>Counts those within the budget.</summary>
    private bool AreAllSelections(IEnumerable<string> regions)
    {
        System.Numerics.BigInteger all = 0, choices = 1;
        for (var size = 0; size <= network.MostActive; size++)
            (all, choices) = (all + choices, choices * (network.Antennas - size) / (size + 1));
        return regions.Count(region => region.All(s => s is '0' or '1') && region.Count(s => s == '1') <= network.MostActive) == all;
    }
}
