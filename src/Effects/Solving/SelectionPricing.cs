using FdDas.Problem.Selections;
using FdDas.Scheduling;
using FdDas.Search;

namespace FdDas.Solving;

/// <summary>Prices a list of the user's selections, sharing them among threads.</summary>
internal static class SelectionPricing
{
    /// <summary>Fixed, so that no answer depends on the threads.</summary>
    private const int SelectionsPerJob = 32;

    public static Fin<Arr<SelectionPrice>> Run(
        Scenario scenario, Arr<int>[] selections, int? threads, CancellationToken cancellation)
    {
        var antennas = scenario.Antennas.Count;
        if (threads is < 1 or > OptionRules.MostThreads)
            return new InputError("threads", $"must be from 1 to {OptionRules.MostThreads}");
        if (System.Array.FindIndex(selections, active => !IsValid(active, antennas)) is >= 0 and var bad)
            return new InputError($"selections[{bad}]", $"must name antennas from 0 to {antennas - 1}, each once");

        var problem = new PreparedScenario(scenario, new(() => cancellation.IsCancellationRequested)).Problem;
        var jobs = selections.Chunk(SelectionsPerJob).ToArray();
        var workers = new Workers<SearchWorkspace>(threads ?? Environment.ProcessorCount, () => new(problem));
        var prices = workers.Run(jobs.Length, (workspace, i) => cancellation.IsCancellationRequested
            ? []
            : SelectionPowers.Of(problem, FromAllOff(jobs[i], antennas), workspace));
        return cancellation.IsCancellationRequested ? Errors.Cancelled : prices.SelectMany(job => job).ToArr();
    }

    private static FlipSets FromAllOff(Arr<int>[] selections, int antennas)
    {
        var sets = new FlipSets.Builder(new());
        foreach (var active in selections)
            sets.Add(System.Array.ConvertAll(active.ToArray(), l => (short)l));
        return sets.Around([.. new bool[antennas]]);
    }

    private static bool IsValid(Arr<int> active, int antennas)
    {
        Span<bool> isNamed = stackalloc bool[antennas];
        foreach (var l in active)
        {
            if (l < 0 || l >= antennas || isNamed[l])
                return false;
            isNamed[l] = true;
        }

        return true;
    }
}
