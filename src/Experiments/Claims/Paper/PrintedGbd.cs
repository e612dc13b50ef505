using FdDas.Paper.Benders;

namespace FdDas.Claims;

/// <summary>
/// A run of Table I as printed, for small N. Its master problem is solved by enumeration and has the cuts alone: no
/// floor, and no exclusion of visited selections. So whatever it achieves is the work of the cuts.
/// </summary>
/// <param name="State">The visits, their cuts and the best policy.</param>
/// <param name="HasClosed">Whether LB met UB. If not, the master problem came back to a visited selection.</param>
internal sealed record PrintedGbd(BendersState State, bool HasClosed)
{
    /// <summary>A feasibility cut excludes a selection where it is above this share of its greatest value.</summary>
    private const double Rounding = 1e-9;

    public static PrintedGbd Run(Scenario scenario, Func<Arr<int>, Visit> primal, double gap)
    {
        var selections = Selections(scenario.Antennas.Count);
        var bounds = selections.Select(_ => double.NegativeInfinity).ToArray();
        var visited = new System.Collections.Generic.HashSet<int>();
        var state = new BendersState(scenario);
        var next = selections.Length - 1;
        while (visited.Add(next))
        {
            var visit = primal(selections[next]);
            state = state.After(visit);
            bounds = [.. bounds.Select((bound, i) => Math.Max(bound, Bound(visit.Cuts, selections[i])))];
            next = Enumerable.Range(0, bounds.Length).MinBy(i => bounds[i]);
            if (bounds[next] >= state.UpperBound * (1 - gap))
                return new(state, HasClosed: true);
        }

        return new(state, HasClosed: false);
    }

    /// <summary>All 2ᴺ selections, ending with every antenna on.</summary>
    public static Arr<int>[] Selections(int antennas) =>
    [
        .. Enumerable.Range(0, 1 << antennas)
            .Select(bits => Enumerable.Range(0, antennas).Where(l => ((bits >> l) & 1) == 1).ToArr()),
    ];

    /// <summary>The power that these cuts prove of a selection: infinite where a feasibility cut excludes it.</summary>
    public static double Bound(IEnumerable<Cut> cuts, Arr<int> active) => cuts
        .Select(cut => cut.Kind == CutKind.Optimality ? cut.At(active)
            : cut.At(active) > Rounding * Math.Max(0, cut.Greatest) ? double.PositiveInfinity
            : double.NegativeInfinity)
        .Append(double.NegativeInfinity)
        .Max();
}
