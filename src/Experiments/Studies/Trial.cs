using System.Diagnostics;
using FdDas.Experiments;

namespace FdDas.Studies;

/// <summary>One scheme's checked and measured answer for one scenario.</summary>
internal sealed record Trial(DropStatus Status, double[] Values, string Note, double Seconds = 0)
{
    public static Trial Run(Fin<SchemeOnDrop> problem, Arr<Metric> metrics, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var trial = Guarded(() =>
            from posed in problem
            from answer in posed.Answer(cancellation)
            from values in answer.Policy.Match(
                policy =>
                    Check(posed.Scenario, policy, answer).Bind(CheckReport).Bind(outcome => Measure(outcome, metrics)),
                () => Blank(metrics))
            let notes = new[] { answer.Note, posed.Note }.Where(note => note.Length > 0)
            select new Trial(answer.Status, values, string.Join("; ", notes)));
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return trial.IfFail(fault => new(DropStatus.Failed, Blank(metrics), OneLine(fault))) with { Seconds = seconds };
    }

    /// <summary>
    /// Turns an exception of a user's function into a failure. Lack of memory or of room for a temporary file belongs
    /// to the machine, not to the drop, and ends the run.
    /// </summary>
    public static Fin<T> Guarded<T>(Func<Fin<T>> function)
    {
        Fin<T> result;
        try
        {
            result = function();
        }
        catch (Exception fault)
        {
            result = Error.New($"{fault.GetType().Name}: {fault.Message}", fault);
        }

        result.IfFail(fault => fault.Exception
            .Filter(cause => cause is OutOfMemoryException or ScratchFileException)
            .IfSome(cause => throw cause));
        return result;
    }

    public static string OneLine(Error fault) =>
        string.Join("; ", InputError.Flatten(fault).Take(3).Select(one => one.Message)).ReplaceLineEndings(" ");

    private static Fin<Outcome> Check(Scenario scenario, Policy policy, Answer answer) =>
        Evaluation.Of(scenario, policy).Bind<Outcome>(evaluation => evaluation.IsFeasible
            ? new Outcome(scenario, policy, evaluation, answer.Solution) { Report = answer.Report }
            : Error.New($"the policy breaks {string.Join(" and ", Broken(evaluation))}"));

    /// <summary>A reported bound cannot be verified, but the scheme's own policy can disprove it.</summary>
    private static Fin<Outcome> CheckReport(Outcome outcome)
    {
        if (outcome.Report is not { } report)
            return outcome;
        var power = outcome.Evaluation.Power.Total;
        if (report.LowerBound.Case is Watts bound && !(bound.Value <= power.Value * (1 + Evaluation.Tolerance)))
            return Error.New(
                $"the reported bound, {bound}, is not below the power of the scheme's own policy, {power}");
        return report.Iterations.Exists(count => count < 0)
            ? Error.New("the reported iterations are negative")
            : outcome;
    }

    private static IEnumerable<string> Broken(Evaluation e) =>
    [
        .. BrokenOfPaper(e.Residuals),
        .. e.Residuals.Budget.Filter(excess => excess > 0).Map(excess => $"the budget by {excess}"),
        .. from cap in e.CapLoads.AsEnumerable().Zip(e.Residuals.SharedCaps, (load, excess) => (load.Site, Excess: excess))
           where !(cap.Excess <= Evaluation.Tolerance)
           let owner = cap.Site.Match(site => $"site {site}", "the downlink")
           select FormattableString.Invariant($"the cap of {owner} by {cap.Excess:G3}"),
    ];

    private static IEnumerable<string> BrokenOfPaper(Residuals r) =>
        from constraint in new[] { r.C1, r.C2, r.C3, r.C4, Array(r.C5) }.Index()
        let excess = constraint.Item.Where(residual => !(residual <= Evaluation.Tolerance))
        where !excess.IsEmpty
        select FormattableString.Invariant($"C{constraint.Index + 1} by {excess.Max():G3}");

    private static Fin<double[]> Measure(Outcome outcome, Arr<Metric> metrics)
    {
        var values = metrics.Map(metric => metric.Measure(outcome)).ToArray();
        var infinite = System.Array.FindIndex(values, double.IsInfinity);
        return infinite < 0 ? values : Error.New($"the metric {metrics[infinite].Name} is infinite");
    }

    private static double[] Blank(Arr<Metric> metrics) => [.. Enumerable.Repeat(double.NaN, metrics.Count)];
}
