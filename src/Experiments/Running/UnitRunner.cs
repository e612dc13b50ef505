using System.Diagnostics;
using FdDas.Experiments;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>Runs a study's units on several threads. A unit is handed over whole or, after cancellation, not at all.</summary>
internal static class UnitRunner
{
    private const int MostThreads = 4096;

    public static Fin<Unit> Check(RunOptions options) => options.Threads.ForAll(threads => threads is >= 1 and <= MostThreads)
        ? unit
        : new InputError("threads", $"must be from 1 to {MostThreads}, but is {options.Threads.IfNone(0)}");

    /// <summary>Calls <paramref name="save"/>, one call at a time, for each of the shard's units that is not yet done.</summary>
    public static Eff<Unit> Run(Study study, Shard shard, Func<int, bool> isDone, Action<int, Trial[]> save, RunOptions options) => EffMaybe(() =>
    {
        // Drop by drop, not point by point: cheap and dear points then alternate, and the pace so far predicts the rest.
        var units = Enumerable.Range(0, study.UnitCount).Select(i => (i % study.PointCount * study.DropCount) + (i / study.PointCount))
            .Where(shard.Holds);
        var (total, before, fresh) = (units.Count(), units.Count(isDone), 0);
        var (gate, clock, earlier) = (new Lock(), Stopwatch.StartNew(), new EarlierTrials(options.Reusable));
        using var queue = units.Where(unit => !isDone(unit)).GetEnumerator();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        Error? firstFault = null;

        options.Progress?.Invoke(new(before, total, None));
        var threads = Enumerable.Range(0, Math.Min(options.Threads.IfNone(Environment.ProcessorCount), total - before)).Select(_ => new Thread(Work))
            .ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        return firstFault is not null ? FinFail<Unit>(firstFault) : before + fresh < total ? FinFail<Unit>(Errors.Cancelled) : unit;

        void Work()
        {
            while (Next() is { } next)
            {
                var solved = Solve(study, next, earlier, options.Known, stop.Token);
                solved.Map(trials => Finish(next, trials)).Run().IfFail(fault =>
                {
                    Interlocked.CompareExchange(ref firstFault, fault, null);
                    stop.Cancel();
                });
            }
        }

        int? Next()
        {
            lock (gate)
                return !stop.IsCancellationRequested && queue.MoveNext() ? queue.Current : null;
        }

        Unit Finish(int finished, Trial[] trials)
        {
            lock (gate)
            {
                // A solve that was cut short returns its best answer so far, which an undisturbed run would not give.
                if (stop.IsCancellationRequested)
                    return unit;
                save(finished, trials);
                fresh++;
                options.Progress?.Invoke(new(before + fresh, total, clock.Elapsed / fresh * (total - before - fresh)));
                return unit;
            }
        }
    });

    private static Eff<Trial[]> Solve(
        Study study, int unit, EarlierTrials earlier, Func<int, Trial?[]>? known, CancellationToken cancellation) =>
        from problems in DropSource.Open(study, unit)
        let saved = known?.Invoke(unit)
        select study.Schemes
            .TakeWhile(_ => !cancellation.IsCancellationRequested)
            .Select((scheme, s) =>
                saved?[s] ?? earlier.Find(study, unit, scheme)
                    ?? Compute(study, unit, scheme, problems(scheme), cancellation))
            .ToArray();

    /// <summary>An answer is stamped before it is read, so one that changes in between is judged again.</summary>
    private static Trial Compute(Study study, int unit, Scheme scheme, Fin<SchemeOnDrop> problem, CancellationToken cancellation)
    {
        if (scheme.Outside is not { } answers)
            return Trial.Run(problem, study.Metrics, cancellation);
        var drop = DropName.Of(study, unit);
        problem.IfSucc(posed => answers.Fetch(drop, posed.Scenario, cancellation));
        var stamp = answers.Stamp(drop);
        return Trial.Run(problem, study.Metrics, cancellation) with { Stamp = stamp };
    }
}
