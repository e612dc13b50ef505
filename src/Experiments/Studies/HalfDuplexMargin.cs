using FdDas.Experiments;

namespace FdDas.Studies;

/// <summary>
/// The greatest margin t of half duplex: every user carries the rate that full duplex would at its target raised by t,
/// so needs (1 + tΓ)² − 1 in its slot. Unequal targets then rise unequally, and no one margin in the slots gives t. Each
/// round guesses t and maximises the margin over that guess's targets, which gives both a policy and a bound on t.
/// </summary>
internal sealed class HalfDuplexMargin(Scenario scenario, GreatestValue aim, SolverCall call, CancellationToken cancellation)
{
    /// <summary>A round whose solve closes its own gap about halves ours, or better.</summary>
    private const int MostRounds = 40;

    /// <summary>The search ends at a round that leaves more than this share of the gap.</summary>
    private const double Stalled = 0.95;

    /// <summary>The range of a scenario's targets, in dB.</summary>
    private const double TargetLimit = 150;

    private readonly Scenario slots = Architecture.HalfDuplex(scenario);

    /// <summary>Half of the gap is for the solver, and half for the guess.</summary>
    private readonly GreatestValue finer = new(aim.Goal with { Gap = aim.Goal.GapOrDefault / 2 });

    public Fin<Answer> Search() => Round(guess: 0).Bind(first => first.Policy.IsSome ? Narrow([first]) : first);

    private static Answer Best(Answer[] rounds) =>
        rounds.Where(round => round.Policy.IsSome).MaxBy(round => round.Value)! with { Bound = rounds.Min(round => round.Bound) };

    private static double Gap(Answer answer) => answer.Bound - answer.Value;

    private Fin<Answer> Narrow(Answer[] rounds)
    {
        var best = Best(rounds);
        var isClosed = Gap(best) <= aim.Goal.GapOrDefault;
        var hasStalled = rounds.Length > 2 && !(Gap(best) < Stalled * Gap(Best(rounds[..^2])));
        if (isClosed || hasStalled || rounds.Length == MostRounds || cancellation.IsCancellationRequested)
            return best.After(rounds) with { Status = isClosed ? DropStatus.Optimal : DropStatus.Feasible };

        // A bound that the solver has left open may be far off, and is then no guide.
        var guess = rounds[^1].Status == DropStatus.Optimal ? (best.Value + best.Bound) / 2 : best.Value;
        return Round(guess).Bind(next => Narrow([.. rounds, next]));
    }

    private Fin<Answer> Round(double guess)
    {
        var posed = WithSlotTargets(guess);
        return
            from answer in finer.Pursue(posed, call, cancellation)
            from value in answer.Policy.Match(
                policy => Evaluation.Of(slots, policy).Map(evaluation => Airtime.Half.Margin(slots, evaluation)),
                () => double.NaN)
            select answer with { Value = value, Bound = BoundOnMargin(posed, answer.Bound) };
    }

    /// <summary>Under every policy, some user passes its posed target by at most the solver's bound. It may be any user.</summary>
    private double BoundOnMargin(Scenario posed, double bound) => double.IsInfinity(bound)
        ? bound
        : Airtime.Targets(posed)
            .Zip(Airtime.Targets(scenario), (inSlot, own) => Airtime.Half.Steady(new(inSlot.Value + bound)).Value - own.Value)
            .Max();

    private Scenario WithSlotTargets(double margin)
    {
        Decibels InSlot(Decibels target) =>
            new(Math.Clamp(Architecture.ForTwiceTheRate(new(target.Value + margin)).Value, -TargetLimit, TargetLimit));
        return slots with
        {
            Downlink = slots.Downlink with
            {
                Users = slots.Downlink.Users.Select((user, k) => user with { MinSinr = InSlot(scenario.Downlink.Users[k].MinSinr) }).ToArr(),
            },
            Uplink = slots.Uplink with
            {
                Users = slots.Uplink.Users.Select((user, j) => user with { MinSinr = InSlot(scenario.Uplink.Users[j].MinSinr) }).ToArr(),
            },
        };
    }
}
