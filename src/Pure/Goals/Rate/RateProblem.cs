using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Goals.Rate;

/// <summary>A rate or an efficiency on one selection, laid out for the kernels. Users are numbered downlink first.</summary>
internal sealed class RateProblem
{
    public RateProblem(ScaledProblem problem, GoalOptions options, ImmutableArray<bool> selection)
    {
        Problem = problem;
        Options = options;
        Selection = selection;
        Weights = Frozen(Tabulate(problem.Users, t => options.WeightOf(problem.Scenario, t) / Math.Log(2)));
        Targets = options.KeepsTargets ? [.. problem.DownlinkTarget, .. problem.UplinkTarget] : Frozen(new double[problem.Users]);
        Radiates = [.. selection.Select((isOn, l) => isOn && problem.Caps.Antenna[l] > 0)];
        LoneCosts = Frozen(Tabulate(problem.Users, t => t < problem.DownlinkUsers
            ? problem.Costs.Downlink / problem.Downlink[t].NormSquared()
            : problem.Costs.Uplink[t - problem.DownlinkUsers] / problem.UplinkStrength[t - problem.DownlinkUsers]));
        Circuits = problem.Costs.Circuits(selection.AsSpan());
    }

    public ScaledProblem Problem { get; }

    public GoalOptions Options { get; }

    public ImmutableArray<bool> Selection { get; }

    /// <summary>The active antennas whose cap is not zero.</summary>
    public ImmutableArray<bool> Radiates { get; }

    /// <summary>User t's rate counts Weights_t · ln(1 + γ_t).</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>The least SINR that each user must have; zeros without targets.</summary>
    public ImmutableArray<double> Targets { get; }

    /// <summary>The least total power that a unit of each user's SINR takes.</summary>
    public ImmutableArray<double> LoneCosts { get; }

    /// <summary>What is spent before anything is sent.</summary>
    public double Circuits { get; init; }

    /// <summary>What the limit on the total power leaves for the amplifiers.</summary>
    public double Spare => Options.PowerLimit - Circuits;

    public bool IsEfficiency => Options.Goal == Goal.Efficiency;

    /// <summary>The ideal receivers on every antenna are at least as good as any on fewer. A rate above zero needs one antenna.</summary>
    public static RateProblem OnAnySelection(ScaledProblem problem, GoalOptions options)
    {
        var costs = problem.Costs;
        var least = costs.CircuitCut.Slope[0] > 0
            ? Enumerable.Range(0, problem.Antennas).Min(l => costs.Circuits(problem.Mask(Array(l))))
            : costs.LeastCircuits;
        return new(problem, options, Frozen(problem.Mask(problem.Scenario.Antennas.AllOn()))) { Circuits = least };
    }

    /// <summary>η: what a watt of total power must earn, for a policy to reach this value.</summary>
    public double WorthOfWatt(double value) => IsEfficiency ? Math.Max(value, Tolerances.Rates.LeastEfficiency) : 0;

    public double Rate(ReadOnlySpan<double> sinrs)
    {
        var rate = 0.0;
        for (var t = 0; t < sinrs.Length; t++)
            rate += Costs.Charge(Weights[t], Math.Log(1 + sinrs[t]));
        return rate;
    }
}

/// <summary>A policy that the plain formulas allow, with its value; or none.</summary>
internal sealed record RatedPolicy(Option<Policy> Policy, double Value)
{
    public static RatedPolicy None { get; } = new(Option<Policy>.None, double.NegativeInfinity);

    public static RatedPolicy Of(Scenario scenario, GoalOptions options, Policy policy) =>
        Evaluation.Of(scenario, policy).ToOption().Filter(evaluation => GoalConclusion.IsAllowed(options, evaluation))
            .Match(evaluation => new(policy, GoalConclusion.RateValue(scenario, options, evaluation)), None);

    /// <summary>The better of the two; this one on a tie.</summary>
    public RatedPolicy Or(RatedPolicy other) => other.Value > Value ? other : this;
}
