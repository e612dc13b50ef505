using System.Diagnostics;
using FdDas.Experiments;

namespace FdDas.Studies;

/// <summary>One scheme's checked and measured answer for one scenario.</summary>
internal sealed record Trial(DropStatus Status, double[] Values, string Note, double Seconds = 0)
{
    public static Trial Run(Scheme scheme, Fin<Scenario> problem, Arr<Metric> metrics, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var trial = Guarded(() =>
            from scenario in problem
            from answer in scheme.Answer(scenario, cancellation)
            from values in answer.Policy.Match(
                policy => Check(scenario, policy, answer).Bind(outcome => Measure(outcome, metrics)),
                () => Blank(metrics))
            select new Trial(answer.Status, values, answer.Note));
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return trial.IfFail(fault => new(DropStatus.Failed, Blank(metrics), OneLine(fault))) with { Seconds = seconds };
    }

    /// <summary>
    /// Turns an exception of a user's function into a failure. Lack of memory belongs to the machine, not to the drop, and ends the run.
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

        result.IfFail(fault => fault.Exception.Filter(cause => cause is OutOfMemoryException).IfSome(cause => throw cause));
        return result;
    }

    private static Fin<Outcome> Check(Scenario scenario, Policy policy, Answer answer) =>
        Evaluation.Of(scenario, policy).Bind<Outcome>(evaluation => evaluation.IsFeasible
            ? new Outcome(scenario, policy, evaluation, answer.Solution)
            : Error.New($"the policy breaks {string.Join(" and ", Broken(evaluation.Residuals))}"));

    private static IEnumerable<string> Broken(Residuals r) =>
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

    private static string OneLine(Error fault) =>
        string.Join("; ", InputError.Flatten(fault).Take(3).Select(one => one.Message)).ReplaceLineEndings(" ");
}
