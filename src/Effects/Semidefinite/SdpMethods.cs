using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;
using FdDas.Scheduling;
using FdDas.Solving;
using static System.FormattableString;

namespace FdDas.Semidefinite;

/// <summary>What <see cref="SelectionSolver.Sdp"/> means for each method.</summary>
internal sealed class SdpMethods(Scenario scenario, Budget budget)
{
    /// <summary>4,096 programs take some seconds.</summary>
    public const int MostExhaustiveAntennas = 12;

    /// <summary>Entries of all W_k together. The solver holds some thirty copies of them.</summary>
    private const long MostEntries = 1 << 20;

    private const string ByDuality = "The policy is the duality solver's, because the semidefinite solver did not finish on its selection.";

    /// <summary>Why selections of this many antennas are refused.</summary>
    public static IEnumerable<Error> Faults(Scenario scenario, int antennas)
    {
        foreach (var fault in OptionRules.UnsupportedBySdp(scenario))
            yield return fault;
        var beams = scenario.Downlink.Users.Count;
        var entries = (long)beams * antennas * antennas;
        if (entries > MostEntries)
        {
            yield return new InputError("--solver", Invariant(
                $"sdp would need {beams} matrices of {antennas}×{antennas}, {entries:N0} entries in all; the limit is {MostEntries:N0}: use --solver duality"));
        }
    }

    public Findings Fixed(Arr<int> active)
    {
        var stopped = false;
        var findings = Solve(active, () => stopped = budget.IsSpent);
        return stopped ? findings with { StopReason = budget.Reason } : findings;
    }

    /// <summary>Every selection, from all antennas on downwards.</summary>
    public Findings Exhaustive()
    {
        var (n, state) = (scenario.Antennas.Count, new BendersState(scenario));
        for (var bits = (1 << n) - 1; bits >= 0; bits--)
        {
            var active = Enumerable.Range(0, n).Where(l => ((bits >> l) & 1) == 1).ToArr();
            state = state.After(new Visit(active, Fixed(active), []));
            budget.Report(new("exhaustive", state.Visits.Count) { UpperBound = state.Best.Map(visit => new Watts(visit.Power)) });
            if (budget.IsSpent)
                return state.Findings() with { StopReason = budget.Reason };
        }

        var nothingLeft = new MasterAnswer(double.PositiveInfinity, None, Finished: true);
        return state.After(nothingLeft, gap: 0).Findings() with { Trace = [], Work = new(state.Visits.Count, 0, 0, 0) };
    }

    /// <summary>One selection of GBD. If the deadline or rounding leaves it undecided, <paramref name="fallback"/> decides it.</summary>
    public Findings Visit(Arr<int> active, Func<Arr<int>, Findings> fallback)
    {
        var findings = ThroughGrace(active);
        return findings.IsDecided ? findings : fallback(active) with { Notes = Array(ByDuality) };
    }

    /// <summary>A search's findings with its final selection solved again. The search's bound, which covers all selections, stays.</summary>
    public Findings Confirm(Findings search) => search.Policy.Match(
        policy => ThroughGrace(policy.Active) is { Policy.IsSome: true } sdp
            ? search with { Policy = sdp.Policy, Multipliers = sdp.Multipliers, EigenvalueRatios = sdp.EigenvalueRatios, Notes = search.Notes + sdp.Notes }
            : search with { Notes = search.Notes.Add(ByDuality) },
        () => search);

    /// <summary>A search often uses all of its time, so this solve may use the grace. A half-finished answer is dropped.</summary>
    private Findings ThroughGrace(Arr<int> active) =>
        Solve(active, () => budget.IsOverdue) is var findings && !budget.IsOverdue ? findings : new();

    private Findings Solve(Arr<int> active, Func<bool> stop) =>
        budget.UnlessOverdue(() => SdpSelection.Solve(new SelectionModel(scenario, active), InteriorPoint.Until(stop)))
            .IfNone(new Findings());
}
