using FdDas.Experiments;
using FdDas.Solving;

namespace FdDas.Studies;

/// <summary>The aim of a study without a goal: the least total power that meets every target.</summary>
internal sealed record LeastPower(bool VerifiesProofs = false) : Aim
{
    private const string NeedsGoal = "needs a goal; set goal in the study file, or call Maximise on the study";

    public override Arr<Metric> Recorded => Metric.Standard;

    public override string Quantity => "total power";

    public override string ValueUnit => "W";

    public override string WhyInfeasible => "the chosen antennas cannot meet the targets";

    public override double Merit(double value) => -value;

    public override double GapBetween(double value, double bound) =>
        value > 0 ? 1 - (bound / value) : double.IsNaN(bound) ? double.NaN : 0;

    public override double PercentShort(double value, double optimum) => value == optimum ? 0 : 100 * (value - optimum) / optimum;

    public override double Level(double value) => -Decibels.FromRatio(value).Value;

    public override double AllowedGap(SolverCall call) => call.Options.Gap;

    public override IEnumerable<string> Objections(Scheme scheme) =>
        scheme.Call is { GoalMethod: GoalMethod.Wmmse } ? [NeedsGoal] : [];

    public override IEnumerable<string> Objections(Metric metric) =>
        metric == Metric.Value || metric == Metric.UpperBound ? [NeedsGoal] : [];

    public override IEnumerable<Error> Faults(Scenario scenario, Scheme scheme) =>
        scheme.Options is { } options ? OptionRules.Faults(scenario, options with { Threads = 1 }) : [];

    public override Fin<Answer> Pursue(Scenario scenario, SolverCall call, CancellationToken cancellation) =>
        VerifiesProofs && call.Options.Method == Method.Bnb
            ? VerifiedAnswer.Of(scenario, call.Options, cancellation)
            : Solver.Solve(scenario, call.Options with { Threads = 1 }, null, cancellation).Run().Map(Answer.Of);

    public override Fin<Unit> Prove(Scenario scenario, string path, SolverCall call, CancellationToken cancellation) =>
        Solver.Prove(scenario, path, call.Options with { Threads = 1 }, null, cancellation).Run().Map(_ => unit);

    public override Fin<double> BoundIn(SchemeReport report) =>
        report.UpperBound.IsSome ? Error.New("the report has an UpperBound, but the study has no goal; a bound on the power is a LowerBound")
        : report.LowerBound.Exists(bound => double.IsNaN(bound.Value)) ? Error.New("the reported bound is not a number")
        : report.LowerBound.Match(bound => bound.Value, double.NaN);

    public override Fin<Evaluation> Check(Scenario scenario, Policy policy) =>
        Evaluation.Of(scenario, policy).Bind<Evaluation>(evaluation => evaluation.IsFeasible
            ? evaluation
            : Breaches.Fault([.. Breaches.OfTargets(evaluation), .. Breaches.OfLimits(evaluation)], evaluation.Residuals.Worst));

    public override double ValueOf(Outcome outcome) => outcome.Evaluation.Power.Total.Value;

    public override Fin<Outcome> CheckBound(Outcome outcome)
    {
        var power = outcome.Evaluation.Power.Total;
        var bound = new Watts(outcome.Bound);
        return bound.Value > power.Value * (1 + Evaluation.Tolerance)
            ? Error.New($"the reported bound, {bound}, is not below the power of the scheme's own policy, {power}")
            : outcome;
    }
}
