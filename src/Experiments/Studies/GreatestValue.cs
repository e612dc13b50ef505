using FdDas.Experiments;
using FdDas.Goals;
using static System.FormattableString;

namespace FdDas.Studies;

/// <summary>The aim of a study with a goal: the greatest margin, count of users, rate or efficiency.</summary>
internal sealed record GreatestValue(GoalOptions Goal) : Aim
{
    public override Arr<Metric> Recorded { get; } =
        Array(Metric.Value, Metric.UpperBound, Metric.TotalPower, Metric.ActiveAntennas);

    public override string Quantity => Goal.Goal switch
    {
        FdDas.Goal.Sinr => "common SINR margin",
        FdDas.Goal.Users => "number of users served",
        FdDas.Goal.Rate => IsWeighted ? "weighted sum rate" : "sum rate",
        _ => IsWeighted ? "weighted energy efficiency" : "energy efficiency",
    };

    public override string ValueUnit => Goal.Goal switch
    {
        FdDas.Goal.Sinr => "dB",
        FdDas.Goal.Users => "users",
        FdDas.Goal.Rate => "bit/s/Hz",
        _ => "bit/s/Hz/W",
    };

    public override string WhyInfeasible => "the chosen antennas allow no policy within the goal's limits";

    public override double Merit(double value) => value;

    public override double GapBetween(double value, double bound) =>
        !Goal.IsOfRates ? bound - value : bound == 0 && value == 0 ? 0 : 1 - (value / bound);

    /// <summary>A margin is in dB, so its percentage is that of the SINRs.</summary>
    public override double PercentShort(double value, double optimum) =>
        Goal.Goal == FdDas.Goal.Sinr ? 100 * (1 - new Decibels(value - optimum).ToRatio())
        : value == optimum ? 0
        : double.IsPositiveInfinity(optimum) ? 100
        : 100 * (optimum - value) / optimum;

    public override double Level(double value) => value;

    public override double AllowedGap(SolverCall call) => Goal.GapOrDefault;

    public override IEnumerable<string> Objections(Scheme scheme)
    {
        if (scheme.Architecture is not null)
            yield return "is a baseline without caps, so it cannot take a goal; use all-on, or tdd-all-on for half duplex within the caps";
        else if (scheme.Options is { Method: not (Method.Bnb or Method.Fixed) })
            yield return "only minimises power, so it cannot take a goal; use bnb, all-on or wmmse";
        else if (scheme.Options is { } options && HasOptionsOfPower(options))
            yield return "has solver options that apply only to least power; under a goal it may set Method, Active and NodeLimit, and the goal sets the gap";
        else if (scheme.Call is { GoalMethod: GoalMethod.Wmmse } && !Goal.IsOfRates)
            yield return "applies only to the goals rate and efficiency";
        else if (scheme.Call is { GoalMethod: GoalMethod.Wmmse } && Goal.KeepsTargets)
            yield return "cannot keep targets; set targets = false (in C#, KeepsTargets)";
    }

    public override IEnumerable<string> Objections(Metric metric) =>
        metric == Metric.LowerBound ? ["bounds the least power, which a study with a goal does not seek; it records upper_bound"] : [];

    /// <summary>A study's keys are the command line's options without their dashes.</summary>
    public override IEnumerable<Error> Faults(Scenario scenario, Scheme scheme) =>
        GoalRules.Faults(scenario, scheme.Call is { } call ? OptionsOf(scenario, call) : Goal)
            .Where(fault => fault is not InputError { Place: "--active" } || !IsOverBudget(scenario, scheme.Call))
            .Select(fault => Error.New(fault.Message.Replace("--", "", StringComparison.Ordinal)));

    public override Fin<Answer> Pursue(Scenario scenario, SolverCall call, CancellationToken cancellation)
    {
        if (IsOverBudget(scenario, call))
            return new Answer(DropStatus.Infeasible, None, None, "the antennas are more than the budget") { Bound = double.NegativeInfinity };

        var options = OptionsOf(scenario, call);
        var hasNoChoice = Goal.IsOfRates && options.Active.IsNone && scenario.Antennas.MaxActive.ForAll(most => most >= scenario.Antennas.Count);
        return Solver.Maximise(scenario, options, null, cancellation).Run()
            .Map(maximum => Answer.Of(maximum) with { Note = hasNoChoice ? "with every antenna on" : "" });
    }

    public override Fin<Unit> Prove(Scenario scenario, string path, SolverCall call, CancellationToken cancellation) =>
        IsOverBudget(scenario, call)
            ? Error.New("the antennas are more than the budget, which needs no proof")
            : Solver.ProveMaximum(scenario, path, OptionsOf(scenario, call), null, cancellation).Run().Map(_ => unit);

    public override Fin<double> BoundIn(SchemeReport report) =>
        report.LowerBound.IsSome ? Error.New("the report has a LowerBound on the power, but the study has a goal; give an UpperBound on its value")
        : report.UpperBound.Exists(double.IsNaN) ? Error.New("the reported bound is not a number")
        : report.UpperBound.IfNone(double.NaN);

    public override Fin<Evaluation> Check(Scenario scenario, Policy policy) =>
        from ofAll in Evaluation.Of(scenario, policy)
        from evaluation in Goal.Goal == FdDas.Goal.Users ? Evaluation.Of(GoalValues.WithoutSilent(scenario, policy), policy) : ofAll
        from allowed in GoalConclusion.IsAllowed(Goal, evaluation) ? FinSucc(evaluation) : Broken(evaluation)
        select allowed;

    public override double ValueOf(Outcome outcome) => Goal.Goal switch
    {
        FdDas.Goal.Sinr => outcome.Airtime.Margin(outcome.Scenario, outcome.Evaluation),
        FdDas.Goal.Users => outcome.UsersServed,
        _ => outcome.Airtime.Share * GoalConclusion.RateValue(outcome.Scenario, Goal, outcome.Evaluation),
    };

    public override Fin<Outcome> CheckBound(Outcome outcome)
    {
        var value = ValueOf(outcome);
        var rounding = Evaluation.Tolerance * (Goal.IsOfRates ? value : 1);
        return outcome.Bound < value - rounding
            ? Error.New(Invariant($"the reported bound, {outcome.Bound:G8}, is not above the value of the scheme's own policy, {value:G8}"))
            : outcome with { Bound = Math.Max(outcome.Bound, value) };
    }

    public override string LabelOf(Metric metric) =>
        metric == Metric.Value ? Heading : metric == Metric.UpperBound ? $"{Heading}, upper bound" : metric.Label;

    private string Heading => Goal.Goal switch
    {
        FdDas.Goal.Sinr => "Common margin (dB)",
        FdDas.Goal.Users => Metric.UsersServed.Label,
        FdDas.Goal.Rate => IsWeighted ? "Weighted sum rate (bit/s/Hz)" : Metric.SumRate.Label,
        _ => IsWeighted ? "Weighted efficiency (bit/s/Hz/W)" : Metric.Efficiency.Label,
    };

    private bool IsWeighted => !Goal.DownlinkWeights.IsEmpty || !Goal.UplinkWeights.IsEmpty;

    private static bool HasOptionsOfPower(SolveOptions options) =>
        options with { Method = SolveOptions.Default.Method, Active = None, NodeLimit = None, Threads = None, TimeLimit = None } != SolveOptions.Default;

    private static Option<Arr<int>> Selection(Scenario scenario, SolverCall call) =>
        call.Options.Method == Method.Fixed ? call.Options.Active.IfNone(scenario.Antennas.AllOn) : call.Options.Active;

    private static bool IsOverBudget(Scenario scenario, SolverCall? call) =>
        call is not null && Selection(scenario, call).Exists(active => scenario.Antennas.MaxActive.Exists(most => active.Count > most));

    /// <summary>Where the goal and the scheme both limit the nodes, the lower limit is reached first.</summary>
    private GoalOptions OptionsOf(Scenario scenario, SolverCall call) => Goal with
    {
        Method = call.GoalMethod,
        Active = Selection(scenario, call),
        NodeLimit = Goal.NodeLimit.AsEnumerable().Concat(call.Options.NodeLimit).Order().HeadOrNone(),
        Threads = 1,
    };

    private Error Broken(Evaluation evaluation)
    {
        var excess = (evaluation.Power.Total.Value / Goal.PowerLimit) - 1;
        var hasTargets = Goal.IsOfRates && Goal.KeepsTargets;
        var counted = hasTargets ? evaluation.Residuals : evaluation.Residuals with { C1 = Arr<double>.Empty, C2 = Arr<double>.Empty };
        string[] breaches =
        [
            .. hasTargets ? Breaches.OfTargets(evaluation) : [],
            .. Breaches.OfLimits(evaluation),
            .. excess > Evaluation.Tolerance ? [Invariant($"the limit on total power by {excess:G3}")] : System.Array.Empty<string>(),
        ];
        return Breaches.Fault(breaches, Math.Max(counted.Worst, excess));
    }
}
