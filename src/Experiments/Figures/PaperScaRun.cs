using FdDas.Plots;

namespace FdDas.Figures;

/// <summary>
/// The paper's SCA on one drop, for figure 1. It is solved outside the figure's studies, because it often ends without
/// a policy, and a study measures only policies.
/// </summary>
internal sealed record PaperScaRun(string Scheme, SolveStatus Status, Curve Objective)
{
    public static PaperScaRun[] On(Scenario scenario) =>
    [
        From(scenario, 0.5, "sca-paper", "Paper's SCA from s = ½", new(Pen.Black, Stroke.Solid, Mark.Triangle)),
        From(scenario, 1, "sca-paper-all-on", "Paper's SCA from s = 1", new(Pen.Black, Stroke.DashDot, Mark.Diamond)),
    ];

    private static PaperScaRun From(Scenario scenario, double start, string scheme, string label, Pen pen)
    {
        var options = new SolveOptions { Formulation = Formulation.Paper, Start = Array(start), Threads = 1 };
        var solution = Solver.Solve(scenario, options).Run().ThrowIfFail();
        var points = solution.Trace.AsEnumerable()
            .Select(step => new ChartPoint(step.Iteration, ((Watts)step.Objective).Value));
        return new(scheme, solution.Status, new(label, pen, [.. points]));
    }
}
