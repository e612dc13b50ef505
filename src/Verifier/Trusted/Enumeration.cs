using System.Buffers;
using System.Runtime.CompilerServices;

namespace FdDas.Verifier.Trusted;

/// <summary>
/// Walks every selection of a region. The bound is least at a centre, and flipping antenna l from there costs |slope_l|.
/// A set of flips that neither those costs nor self-interference close is a survivor.
/// </summary>
internal sealed class Enumeration
{
    /// <summary>A step that needs more than these is refused, so that no proof keeps the verifier busy for long.</summary>
    private const int MostVisits = 1 << 24, MostSelections = 1 << 15;

    /// <summary>Self-interference is not worth its terms for fewer flips, and they take too much memory for more.</summary>
    private const int FewestLeakFlips = 3, MostLeakFlips = 128;

    private readonly Network network;
    private readonly Action<bool[]> survivor;
    private readonly bool[] selection;
    private readonly int[] flips;
    private readonly double[] costs;
    private readonly double slack;
    private Leaks? leaks;
    private int visits;

    private Enumeration(RegionBound bound, string region, double goal, Action<bool[]> survivor)
    {
        this.survivor = survivor;
        network = bound.Network;
        selection = [.. region.Select((_, l) => bound.Power.IsOnAtLeast(region, l))];
        double Cost(int l) => Math.Abs(bound.Power.Slope[l]);
        var room = ((Ball)goal - bound.Power.Least(region)).High;
        room = double.IsNaN(room) ? double.PositiveInfinity : Math.Max(0, room);
        flips = [.. Vectors.Allowed(region).Where(l => region[l] != '1' && Cost(l) <= room).OrderBy(Cost)];
        costs = [.. flips.Select(Cost)];

        // No cost is above the room, so this covers the rounding of every sum that costs take part in.
        slack = room * (1 + Math.ScaleB((flips.Length + 64.0) * (flips.Length + 64.0), -48));
    }

    /// <summary>Fails unless every selection of the step's region reaches the goal, or is set aside.</summary>
    public static void Close(RegionBound bound, Step.Enumerate step, double goal, IAdviser adviser, CancellationToken cancellation)
    {
        var selections = 0;
        Visit(bound, step.Region, goal, adviser, selection =>
        {
            cancellation.ThrowIfCancellationRequested();
            int[] active = [.. Enumerable.Range(0, selection.Length).Where(l => selection[l])];
            if (++selections > MostSelections)
                throw new ProofFailure($"it leaves more than {MostSelections} selections to be closed one by one");
            if (step.SetAside.Length > 0 && step.SetAside.Contains(string.Concat(selection.Select(isOn => isOn ? '1' : '0'))))
                return;
            if (!OneSelection.Close(bound.Network, active, goal, step.Adviser, adviser))
                throw new ProofFailure($"the selection {string.Join(',', active)} is not shown to reach the claim");
        });
    }

    /// <summary>Passes on each survivor. Every other selection of the region reaches the goal.</summary>
    public static void Visit(RegionBound bound, string region, double goal, IAdviser adviser, Action<bool[]> survivor)
    {
        var walk = new Enumeration(bound, region, goal, survivor);
        var (flips, centre) = (walk.flips, walk.selection);
        int[] order = [.. Enumerable.Range(0, flips.Length)];
        var parts = adviser.LeakParts(bound.Network, bound);
        var isUseful = flips.Length is >= FewestLeakFlips and <= MostLeakFlips && parts is ([_, ..], [_, ..]) && double.IsFinite(walk.slack);
        var room = ArrayPool<Complex>.Shared.Rent(isUseful ? LeakTerms.RoomForPairs(parts, flips.Length) : 0);
        int[] allowed = [.. flips.Union(Enumerable.Range(0, centre.Length).Where(l => centre[l]))];
        if (isUseful && new LeakTerms(bound, parts, allowed, centre, flips.Length, room) is { IsInRange: true } terms)
        {
            walk.leaks = new(terms, adviser.ForLeaks(terms), flips.Length);
            System.Array.Sort(walk.leaks.Adviser.Keys([.. walk.costs], walk.slack), order);
        }

        walk.Visit(0, -1, order, walk.slack, centre.Count(isOn => isOn));
        ArrayPool<Complex>.Shared.Return(room);
    }

    /// <summary>Closes the set of this depth and last flip, with any of the candidates added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int depth, int last, ReadOnlySpan<int> candidates, double slackLeft, int active)
    {
        if (++visits > MostVisits)
            throw new ProofFailure($"it has more than {MostVisits} sets of flips to visit");
        Span<int> open = stackalloc int[candidates.Length];
        var (count, fewest) = (0, active);
        foreach (var f in candidates)
        {
            if (costs[f] > slackLeft)
                continue;
            open[count++] = f;
            fewest -= selection[flips[f]] ? 1 : 0;
        }

        open = open[..count];
        if (fewest > network.MostActive || fewest + count < network.Needs.FewestActive)
            return;

        leaks?.Enter(depth, last, open);
        var excess = leaks?.Excess(depth, slackLeft, slack) ?? double.NaN;
        var setAside = excess > 0 ? SetAside(depth, open, excess, slackLeft) : 0;
        var isAdmitted = active >= network.Needs.FewestActive && active <= network.MostActive;
        if (isAdmitted && !(excess > 0) && !(leaks?.ExcessAlone(depth, slackLeft) > 0))
            survivor(selection);

        // Branch i takes flip i, and none of those after it.
        for (var i = setAside; i < open.Length; i++)
        {
            var isOn = selection[flips[open[i]]] ^= true;
            Visit(depth + 1, open[i], open[..i], slackLeft - costs[open[i]], active + (isOn ? 1 : -1));
            selection[flips[open[i]]] ^= true;
        }
    }

    /// <summary>
    /// Moves some flips to the front, and counts them: with any of those added the bound stays above the slack. It is
    /// a quadratic in the flips, so each needs the excess to cover its slope and its negative pairs with those before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SetAside(int depth, Span<int> open, double excess, double slackLeft)
    {
        var (terms, weights) = (leaks!.Terms, leaks.Weights);
        var count = 0;
        for (var i = 0; i < open.Length; i++)
        {
            var f = open[i];
            var change = costs[f] + LeakTerms.Weigh(weights, leaks.Single(depth, f));
            for (var before = 0; before < count && excess + change > 0; before++)
            {
                if (costs[f] + costs[open[before]] <= slackLeft)
                    change += double.MinNative(0, LeakTerms.Weigh(weights, terms.Pair(f, open[before])));
            }

            if (!(excess + change > 0))
                continue;
            excess += Math.Min(0, change);
            open[count..i].CopyTo(open[(count + 1)..]);
            open[count++] = f;
        }

        return count;
    }

    /// <summary>At each depth of the walk: the terms' values, and what each open flip would add to them.</summary>
    private sealed class Leaks(LeakTerms terms, ILeakAdviser adviser, int flips)
    {
        private readonly List<(Complex[] Values, Complex[] Singles)> levels = [(terms.Constant, terms.Singles.ToArray())];
        private readonly LeakChoice choice = new(terms);

        public LeakTerms Terms => terms;

        public ILeakAdviser Adviser => adviser;

        /// <summary>Those of the last excess.</summary>
        public Complex[] Weights { get; } = new Complex[terms.Length];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<Complex> Single(int depth, int f) => levels[depth].Singles.AsSpan(f * terms.Length, terms.Length);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Enter(int depth, int last, ReadOnlySpan<int> open)
        {
            if (depth == 0)
                return;
            if (depth == levels.Count)
                levels.Add((new Complex[terms.Length], GC.AllocateUninitializedArray<Complex>(flips * terms.Length)));
            levels[depth - 1].Values.CopyTo(levels[depth].Values.AsSpan());
            LeakTerms.Add(levels[depth].Values, 1, Single(depth - 1, last));
            foreach (var f in open)
            {
                Single(depth - 1, f).CopyTo(Single(depth, f));
                LeakTerms.Add(Single(depth, f), 1, terms.Pair(last, f));
            }
        }

        /// <summary>By how much the set passes its slack, with weights that suit its branch.</summary>
        public double Excess(int depth, double slackLeft, double slack)
        {
            adviser.Choose(levels[depth].Values, slackLeft, slack, choice);
            return Evaluate(depth) - slackLeft;
        }

        /// <summary>The same with weights for the set alone.</summary>
        public double ExcessAlone(int depth, double slackLeft)
        {
            adviser.Sharpen(choice);
            return Evaluate(depth) - slackLeft;
        }

        private double Evaluate(int depth)
        {
            var loss = LeakWeights.Fill(terms, choice, Weights);
            return LeakTerms.Weigh(Weights, levels[depth].Values) - loss;
        }
    }
}
