namespace FdDas.Plots;

/// <summary>One solve as a picture: who stands where, which antennas are on, and how the method converged.</summary>
internal static class SolutionChart
{
    public static Chart Of(Scenario scenario, Solution solution)
    {
        var active = solution.Policy.Match(policy => policy.Active.Count, 0);
        var outcome = solution.TotalPower.Match(power => $"{power} with {active} of {scenario.Antennas.Count} antennas on", Without(solution));
        var status = solution.Options.Method == Method.Fixed ? $"{solution.Status} for this selection" : $"{solution.Status}";
        return new(
            $"{status}: {outcome}",
            NetworkPanels.Rows(scenario, solution.Policy, solution.Evaluation, Convergence(solution)),
            [NetworkPanels.Caption(scenario), .. CutoffVerdict.Of(solution), .. solution.Notes]);
    }

    private static string Without(Solution solution) =>
        solution.StopReason == StopReason.Cutoff ? "no policy below the cutoff" : "no policy";

    /// <summary>A panel for each phase that iterates, since phases count in different units.</summary>
    private static IEnumerable<Panel> Convergence(Solution solution) =>
        from phase in solution.Trace.AsEnumerable().GroupBy(step => step.Phase)
        where phase.Key is not ("repair" or "exhaustive")
        select new Panel(
            phase.Key switch { "bnb" => "Branch and bound", "search" => "Local search", var name => name.ToUpperInvariant() },
            new(phase.Key == "bnb" ? "Nodes" : "Iteration") { IsWhole = true },
            new("Power (W)"),
            [
                .. Trace("Best policy", new(0), phase, step => step.UpperBound),
                .. Trace("Proven lower bound", new(Pen.Black, Stroke.Dashed), phase, step => step.LowerBound),
                .. Trace("SCA's penalised objective", new(1), phase, step => step.Objective),
            ]);

    private static Curve[] Trace(string name, Pen pen, IEnumerable<TraceStep> steps, Func<TraceStep, Option<Watts>> read)
    {
        ChartPoint[] points = [.. steps.SelectMany(step => read(step).Map(power => new ChartPoint(step.Iteration, power.Value)).AsEnumerable())];
        return points.Length == 0 ? [] : [new(name, pen with { Mark = points.Length <= 40 ? Mark.Plus : Mark.None }, points)];
    }
}
