using System.Diagnostics;
using System.Text.Json.Serialization;
using FdDas.Experiments;

namespace FdDas.Studies;

/// <summary>One scheme's checked and measured answer for one scenario.</summary>
internal sealed record Trial(DropStatus Status, double[] Values, string Note, double Seconds = 0)
{
    /// <summary>For each metric that has them, its users' values; null where none has.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? EachUser { get; init; }

    /// <summary>As <see cref="Answer.SelectionBound"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? SelectionBound { get; init; }

    /// <summary>Whether it failed because its policy breaks a constraint by more than rounding explains.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsClearBreach { get; init; }

    /// <summary>For an outside scheme, the <see cref="OutsideAnswers.Stamp"/> of the answer that was judged.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Stamp { get; init; }

    public static Trial Run(Fin<SchemeOnDrop> problem, Arr<Metric> metrics, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var trial = Judge(problem, AnswerTo(problem, cancellation), metrics);
        return trial with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds };
    }

    public static Fin<Answer> AnswerTo(Fin<SchemeOnDrop> problem, CancellationToken cancellation) =>
        Guarded(() => problem.Bind(posed => posed.Answer(cancellation)));

    public static Trial Judge(Fin<SchemeOnDrop> problem, Fin<Answer> given, Arr<Metric> metrics) => Guarded(() =>
        from posed in problem
        from answer in given
        from measured in answer.Policy.Match(
            policy => Judge(posed, policy, answer, metrics),
            () => new Trial(answer.Status, Blank(metrics), answer.Note))
        select measured with { SelectionBound = answer.SelectionBound }).IfFail(fault => Failed(fault, metrics));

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

    private static Trial Failed(Error fault, Arr<Metric> metrics) => new(DropStatus.Failed, Blank(metrics), OneLine(fault));

    private static Fin<Trial> Judge(SchemeOnDrop posed, Policy policy, Answer answer, Arr<Metric> metrics)
    {
        var scenario = answer.Derived.IfNone(posed.Scenario);
        Outcome OutcomeOf(Evaluation evaluation) => new(scenario, policy, evaluation, answer.Solution)
        {
            Aim = posed.Aim,
            Airtime = posed.Scheme.Airtime,
            Bound = answer.Bound,
            Subproblems = answer.Subproblems,
            Iterations = answer.Iterations,
        };

        // Beams of the solver's that break a constraint would be its fault, not that of whoever chose the antennas.
        return posed.Aim.Check(scenario, policy).Match(
            evaluation => posed.Aim.CheckBound(OutcomeOf(evaluation)).Bind(outcome => Measure(outcome, answer, metrics)),
            fault => Failed(fault, metrics) with
            {
                IsClearBreach = fault is Breach && answer.Selection.IsNone && Breaches.IsClear(posed.Aim, scenario, policy),
            });
    }

    private static Fin<Trial> Measure(Outcome outcome, Answer answer, Arr<Metric> metrics)
    {
        if (double.IsNegativeInfinity(outcome.Value))
            return new Trial(DropStatus.Undecided, Blank(metrics), answer.Noting("the policy gives a user no signal, so it has no margin").Note);

        var values = metrics.Map(metric => metric.Measure(outcome)).ToArray();
        var infinite = System.Array.FindIndex(values, double.IsInfinity);
        if (infinite >= 0)
            return Error.New($"the metric {metrics[infinite].Name} is infinite");
        return new Trial(answer.Status, values, answer.Note)
        {
            EachUser = metrics.Exists(metric => metric.EachUser is not null)
                ? [.. metrics.Map(metric => metric.EachUser?.Invoke(outcome).ToArray() ?? [])]
                : null,
        };
    }

    private static double[] Blank(Arr<Metric> metrics) => [.. Enumerable.Repeat(double.NaN, metrics.Count)];
}
