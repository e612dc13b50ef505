using FdDas.Scaling;
using FdDas.Scheduling;
using FdDas.Search;

namespace FdDas.Solving;

/// <summary>Prices a list of the user's selections, sharing them among threads.</summary>
internal static class SelectionPricing
{
    public static Fin<Arr<SelectionPrice>> Run(
        Scenario scenario, Arr<int>[] selections, int? threads, CancellationToken cancellation)
    {
        if (threads is < 1 or > OptionRules.MostThreads)
            return new InputError("threads", $"must be from 1 to {OptionRules.MostThreads}");
        var problem = PreparedScenario.Of(scenario).Problem;
        var masks = new bool[selections.Length][];
        for (var i = 0; i < masks.Length; i++)
        {
            if (MaskOf(selections[i], problem.Antennas) is not { } mask)
                return new InputError($"selections[{i}]", $"must name antennas from 0 to {problem.Antennas - 1}, each once");
            masks[i] = mask;
        }

        var workers = new Workers<OneSelection.Workspace>(threads ?? Environment.ProcessorCount, () => new(problem));
        var prices = workers.Run(masks.Length, (workspace, i) =>
            cancellation.IsCancellationRequested ? default : Price(problem, masks[i], workspace));
        return cancellation.IsCancellationRequested ? Errors.Cancelled : prices.ToArr();
    }

    private static SelectionPrice Price(ScaledProblem problem, bool[] selection, OneSelection.Workspace workspace)
    {
        var verdict = OneSelection.Solve(problem, selection, double.PositiveInfinity, workspace);
        var bound = new Watts(Math.Min(verdict.LowerBound, verdict.Power));
        return new(verdict.HasPolicy ? new Watts(verdict.Power) : None, bound);
    }

    private static bool[]? MaskOf(Arr<int> active, int antennas)
    {
        var mask = new bool[antennas];
        foreach (var l in active)
        {
            if (l < 0 || l >= antennas || mask[l])
                return null;
            mask[l] = true;
        }

        return mask;
    }
}
