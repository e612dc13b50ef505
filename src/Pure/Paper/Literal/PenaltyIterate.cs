using FdDas.Numerics;
using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;

namespace FdDas.Paper.Literal;

/// <summary>What is proven of the value of one of SCA's subproblems, in watts.</summary>
/// <param name="Bound">No point of D does better.</param>
/// <param name="Reached">The subproblem's objective at the point.</param>
/// <param name="Point">A checked point of D.</param>
internal sealed record StepBracket(double Bound, double Reached, BigMPoint Point)
{
    public double RelativeWidth => Reached > 0 ? Math.Max(0, 1 - (Bound / Reached)) : 0;
}

/// <summary>One iterate of the paper's Table II.</summary>
/// <param name="S">The relaxed selection.</param>
/// <param name="Power">The objective without the penalty, in watts. Unless s is binary it is the power of no policy.</param>
/// <param name="Penalty">φ, in watts.</param>
/// <param name="EigenvalueRatios">λ₂/λ₁ of each W_k, where a semidefinite program was solved.</param>
/// <param name="Error">The solver's largest relative residual or gap, or the relative width of the bracket.</param>
internal sealed record PenaltyIterate(Arr<double> S, double Power, double Penalty, Arr<double> EigenvalueRatios, double Error)
{
    /// <summary>The step's evidence, where W̃ and P̃ were eliminated.</summary>
    public Option<StepBracket> Bracket { get; init; }

    public bool IsExact => Error <= Tolerances.Literal.ExactStep;

    public double Fractionality => S.Sum(s => s * (1 - s));

    /// <summary>The power plus φ Σ s (1 − s).</summary>
    public double Objective => Power + (Penalty * Fractionality);

    public bool IsBinary => S.All(s => Math.Min(s, 1 - s) <= Tolerances.Literal.Resolution);

    /// <summary>The cost of each s_l in the subproblem at s, in which Σ s² is replaced by its tangent.</summary>
    public static Arr<double> Slopes(BigMData data, Arr<double> s, double penalty) =>
        Cut.CircuitPower(data.Scenario).Slopes.Select((slope, l) => slope + (penalty * (1 - (2 * s[l])))).ToArr();

    public static PenaltyIterate From(BigMData data, BigMProblem problem, SdpAnswer answer, double penalty)
    {
        var (s, circuits) = (problem.Selection(answer.Point), Cut.CircuitPower(data.Scenario));
        var power = circuits.Constant + s.Select((on, l) => on * circuits.Slopes[l]).Sum() + problem.Value(answer.Point);
        return new(s, power, penalty, problem.EigenvalueRatios(answer.Point), answer.Error);
    }

    public bool IsNear(Arr<double> other) => S.Select((s, l) => Math.Abs(s - other[l])).Max() <= Tolerances.Literal.Resolution;

    public TraceStep ToTrace(int iteration) =>
        new("sca", iteration) { Objective = new Watts(Objective), Penalty = new Watts(Penalty), Fractionality = Fractionality };
}
