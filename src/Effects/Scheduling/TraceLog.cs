namespace FdDas.Scheduling;

/// <summary>Collects the trace of one solve, and shows each step as it comes.</summary>
internal sealed class TraceLog(Budget budget)
{
    private readonly List<TraceStep> steps = [];

    public Arr<TraceStep> Steps => steps.ToArr();

    public void Record(TraceStep step)
    {
        steps.Add(step);
        budget.Report(step);
    }
}
