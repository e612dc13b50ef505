using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using FdDas.Semidefinite;

namespace FdDas.Literal;

/// <summary>A big-M program's answer at one s.</summary>
/// <param name="Value">The objective at the solver's point: total power in watts, or total violation. It is not a bound.</param>
/// <param name="Cut">The cut from its multipliers, which is valid however accurate they are.</param>
/// <param name="EigenvalueRatios">λ₂/λ₁ of each W_k.</param>
/// <param name="Answer">The solver's status, accuracy and point.</param>
internal sealed record LiteralAnswer(double Value, Cut Cut, Arr<double> EigenvalueRatios, SdpAnswer Answer);

/// <summary>
/// The paper's primal and ℓ1 problems, with C8 to C18 as written. The <see cref="FullProgram"/> must fit.
/// </summary>
internal sealed class LiteralPrimal(BigMData data, SdpSolver solver)
{
    private readonly BigMProblem power = new(data, BigMGoal.Power);
    private readonly Lazy<BigMProblem> violation = new(() => new(data, BigMGoal.Violation));

    /// <summary>The relaxed primal problem. Of all iterates, the multipliers are those whose cut is highest at s.</summary>
    public LiteralAnswer Solve(Arr<int> active)
    {
        var answer = solver(power.At(Cut.Indicator(active, data.Antennas)), point => -power.OptimalityCut(point).At(active));
        var total = Cut.CircuitPower(data.Scenario).At(active) + power.Value(answer.Point);
        return new(total, power.OptimalityCut(answer.Point), power.EigenvalueRatios(answer.Point), answer);
    }

    /// <summary>The ℓ1 problem.</summary>
    public LiteralAnswer LeastViolation(Arr<int> active)
    {
        var problem = violation.Value;
        var answer = solver(problem.At(Cut.Indicator(active, data.Antennas)), point => -problem.FeasibilityCut(point).At(active));
        return new(problem.Value(answer.Point), problem.FeasibilityCut(answer.Point), [], answer);
    }

    /// <summary>
    /// The widest margin that all matrix inequalities can have at once, each scaled to coefficients of at most 1.
    /// Positive means a Slater point.
    /// </summary>
    public (double Margin, SdpAnswer Answer) SlaterMargin(Arr<double> s)
    {
        var problem = new BigMProblem(data, BigMGoal.Margin);
        var answer = solver(problem.At(s));
        return (-problem.Value(answer.Point), answer);
    }

    /// <summary>
    /// Lines 4 to 10 of Table I. The cut is the literal problem's. Feasibility and the policy come from the same problem with the
    /// variables that s pins substituted, because a violation of 10⁻⁹ in q can hide real self-interference.
    /// </summary>
    public Visit Visit(Arr<int> active)
    {
        var findings = SdpSelection.Solve(new SelectionModel(data.Scenario, active, data.BeamCap), solver);
        var literal = double.IsPositiveInfinity(findings.LowerBound.Value) ? LeastViolation(active) : Solve(active);
        return new(active, findings, Array(literal.Cut));
    }
}
