namespace FdDas.Semidefinite;

/// <summary>Solves one selection by semidefinite relaxation. The results are findings for <c>Conclusion.Draw</c>.</summary>
internal static class SdpSelection
{
    public static Solution Solve(Scenario scenario, Arr<int> active) => Solve(new SelectionModel(scenario, active), InteriorPoint.Solve);

    public static Solution Solve(SelectionModel model, SdpSolver solver) =>
        SelectionFindings.Evident(model).IfNone(() =>
        {
            var program = new SelectionProgram(model, whiten: true);
            return SelectionFindings.From(model, program, solver(program.Program));
        });
}
