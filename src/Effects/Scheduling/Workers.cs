using System.Runtime.ExceptionServices;

namespace FdDas.Scheduling;

/// <summary>
/// Runs numbered jobs on several threads, each with its own scratch space. Results come back in the jobs' order.
/// </summary>
internal sealed class Workers<TScratch>(int threads, Func<TScratch> newScratch)
    where TScratch : class
{
    private readonly TScratch?[] scratch = new TScratch?[threads];

    /// <summary>The scratch space for work between runs.</summary>
    public TScratch Own => scratch[0] ??= newScratch();

    public TResult[] Run<TResult>(int jobs, Func<TScratch, int, TResult> job)
    {
        var results = new TResult[jobs];
        var taken = -1;
        void Work(int worker)
        {
            for (var next = Interlocked.Increment(ref taken); next < jobs; next = Interlocked.Increment(ref taken))
                results[next] = job(scratch[worker] ??= newScratch(), next);
        }

        try
        {
            if (Math.Min(threads, jobs) <= 1)
                Work(0);
            else
                Parallel.For(0, Math.Min(threads, jobs), Work);
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }

        return results;
    }
}
