using FdDas.OneSelection.Semidefinite;

namespace FdDas.Semidefinite;

/// <summary>Solves one selection by semidefinite relaxation.</summary>
internal static class SdpSelection
{
    public static Findings Solve(Scenario scenario, Arr<int> active) => Solve(new SelectionModel(scenario, active), InteriorPoint.Solve);

    public static Findings Solve(SelectionModel model, SdpSolver solver) =>
        SelectionFindings.Evident(model).IfNone(() =>
        {
            var program = new SelectionProgram(model, whiten: true);
            return SelectionFindings.From(model, program, solver(program.Program));
        });

    /// <summary>The findings, and the multipliers behind their bound: a Farkas ray where it is infinite.</summary>
    public static (Findings Findings, Option<SelectionPrices> Prices) WithPrices(SelectionModel model, SdpSolver solver)
    {
        if (SelectionFindings.Evident(model).Case is Findings evident)
            return (evident, evident.Policy.IsSome ? SelectionPrices.Zero(model) : SelectionDual.LoneRay(model));

        var program = new SelectionProgram(model, whiten: true);
        var answer = solver(program.Program);
        var findings = SelectionFindings.From(model, program, answer);
        var prices = program.Prices(answer.Point);
        var isInfeasible = double.IsPositiveInfinity(findings.LowerBound.Value);
        return (findings, isInfeasible ? SelectionDual.Ray(model, prices) : SelectionDual.Repair(model, prices));
    }
}
