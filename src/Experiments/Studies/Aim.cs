using FdDas.Experiments;

namespace FdDas.Studies;

/// <summary>One call of the solver, as a scheme describes it. The study's <see cref="Aim"/> says what it optimises.</summary>
internal sealed record SolverCall(SolveOptions Options, GoalMethod GoalMethod = GoalMethod.Bnb);

/// <summary>What a study's schemes optimise, and by which rules their policies are judged: least power, or a goal.</summary>
internal abstract record Aim
{
    /// <summary>What every row records: first the value that is optimised, and then its bound.</summary>
    public abstract Arr<Metric> Recorded { get; }

    /// <summary>What is optimised, in words.</summary>
    public abstract string Quantity { get; }

    public abstract string ValueUnit { get; }

    /// <summary>What it means that a selection is infeasible.</summary>
    public abstract string WhyInfeasible { get; }

    /// <summary>A value or a bound, turned so that more is better.</summary>
    public abstract double Merit(double value);

    /// <summary>How far a value falls short of a bound, in the unit of <see cref="AllowedGap"/>.</summary>
    public abstract double GapBetween(double value, double bound);

    /// <summary>How far a policy's value is from an optimum, in percent of that optimum.</summary>
    public abstract double PercentShort(double value, double optimum);

    /// <summary>A value on the scale of a lead over another: more is better, and a power is in dB.</summary>
    public abstract double Level(double value);

    /// <summary>The gap within which a call's policy is optimal.</summary>
    public abstract double AllowedGap(SolverCall call);

    /// <summary>Why a scheme cannot pursue this aim on any scenario.</summary>
    public abstract IEnumerable<string> Objections(Scheme scheme);

    /// <summary>Why a metric has no meaning under this aim.</summary>
    public abstract IEnumerable<string> Objections(Metric metric);

    /// <summary>Why a scheme cannot pursue this aim on one scenario.</summary>
    public abstract IEnumerable<Error> Faults(Scenario scenario, Scheme scheme);

    /// <summary>Calls the solver, on one thread.</summary>
    public abstract Fin<Answer> Pursue(Scenario scenario, SolverCall call, CancellationToken cancellation);

    /// <summary>Has the solver write a proof of a call's answer.</summary>
    public abstract Fin<Unit> Prove(Scenario scenario, string path, SolverCall call, CancellationToken cancellation);

    /// <summary>The bound in a user's report; NaN if it has none.</summary>
    public abstract Fin<double> BoundIn(SchemeReport report);

    /// <summary>A policy's evaluation, if the policy keeps every constraint that counts.</summary>
    public abstract Fin<Evaluation> Check(Scenario scenario, Policy policy);

    /// <summary>The value that is optimised, by the plain formulas.</summary>
    public abstract double ValueOf(Outcome outcome);

    /// <summary>A bound cannot be verified here, but the scheme's own policy can disprove it.</summary>
    public abstract Fin<Outcome> CheckBound(Outcome outcome);

    /// <summary>A metric's heading in plots.</summary>
    public virtual string LabelOf(Metric metric) => metric.Label;
}
