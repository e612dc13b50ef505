using FdDas.Beamforming;
using FdDas.Relaxation;
using FdDas.Screening;

namespace FdDas.Search;

/// <summary>
/// Tabu search over adding, dropping and swapping antennas. The cost of nulling self-interference jumps from one selection to the
/// next, so plain descent stops early; this walk takes the best allowed move even uphill. From an infeasible selection it walks
/// towards a feasible uplink. An instance is the state of one walk.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="guide">A cut from the relaxation's minimum, which ranks moves before any is priced.</param>
/// <param name="prices">The prices behind that cut.</param>
internal sealed class LocalSearch(ScaledProblem problem, LinearBound guide, AntennaPrices prices)
{
    /// <summary>Scores of infeasible selections start here, above any power.</summary>
    private const double Infeasible = 1e100;

    private const int MostExactSolves = 6;
    private const int MostSwaps = 340;
    private const int LongestTenure = 6;

    /// <summary>A move that the guide puts this share above the best power is not worth pricing.</summary>
    private const double MostExcess = 0.05;

    private readonly SelectionScreen screen = new(problem);
    private readonly DualitySolver solver = new(problem);
    private readonly bool[] current = new bool[problem.Antennas];
    private readonly long[] frozenUntil = new long[problem.Antennas];
    private readonly List<Move> moves = [];
    private readonly List<double> keys = [];
    private ulong random = 0x9E3779B97F4A7C15;
    private long step;
    private bool isFeasible;

    public Incumbent Best { get; private set; } = Incumbent.None;

    /// <summary>Selections screened or solved.</summary>
    public long Selections { get; private set; }

    /// <summary>A walk's length: fixed work, not time, so that the answer repeats.</summary>
    public static int Steps(ScaledProblem problem) => (int)Math.Clamp(1e8 / LeafJudge.SelectionCost(problem), 10, Math.Min(400, 10 + (20 * problem.Antennas)));

    /// <summary>Moves the walk to a selection and prices it.</summary>
    public void JumpTo(ReadOnlySpan<bool> selection)
    {
        selection.CopyTo(current);
        frozenUntil.AsSpan().Clear();
        isFeasible = Price(double.PositiveInfinity).HasPolicy;
    }

    /// <summary>Takes the best allowed move, if there is one.</summary>
    [MethodImpl(Hot)]
    public void Step()
    {
        step++;
        ListMoves();
        if (moves.Count == 0)
            return;
        ScreenMoves();

        var (chosen, score) = (moves[0], double.PositiveInfinity);
        for (var i = 0; i < moves.Count && keys[i] < Math.Min(score, Infeasible) && i < MostExactSolves; i++)
        {
            Flip(moves[i]);
            var value = Price(score);
            Flip(moves[i]);
            if (value.Power < score)
                (chosen, score) = (moves[i], value.Power);
        }

        Flip(chosen);
        isFeasible = double.IsFinite(score);
        Freeze(chosen.First);
        Freeze(chosen.Second);
    }

    private SelectionValue Price(double cutoff)
    {
        Selections++;
        var value = solver.Solve(current, cutoff);
        if (value.Power < Best.Power)
            Best = new([.. current], value.Power);
        return value;
    }

    /// <summary>The single flips, then the swaps that the guide likes best.</summary>
    [MethodImpl(Hot)]
    private void ListMoves()
    {
        moves.Clear();
        keys.Clear();
        var room = isFeasible ? (Best.Power * (1 + MostExcess)) - guide.At(current) : double.PositiveInfinity;
        for (var a = 0; a < current.Length; a++)
            Consider(new(a, -1), current[a] ? -guide.Slope[a] : guide.Slope[a], room);

        var singles = moves.Count;
        for (var a = 0; a < current.Length; a++)
        {
            for (var b = 0; current[a] && b < current.Length; b++)
            {
                if (!current[b] && frozenUntil[b] < step)
                    Consider(new(a, b), guide.Slope[b] - guide.Slope[a], room);
            }
        }

        KeepCheapest(singles, MostSwaps);
    }

    [MethodImpl(Inline)]
    private void Consider(Move move, double change, double room)
    {
        if (frozenUntil[move.First] < step && change <= room)
        {
            moves.Add(move);
            keys.Add(change);
        }
    }

    /// <summary>Keeps their order, so that the moves of a batch share antennas.</summary>
    [MethodImpl(Hot)]
    private void KeepCheapest(int first, int most)
    {
        if (moves.Count - first <= most)
            return;
        var sorted = keys[first..];
        sorted.Sort();
        var kept = first;
        for (var i = first; i < moves.Count && kept < first + most; i++)
        {
            if (keys[i] <= sorted[most - 1])
                moves[kept++] = moves[i];
        }

        moves.RemoveRange(kept, moves.Count - kept);
        keys.RemoveRange(kept, keys.Count - kept);
    }

    /// <summary>Replaces each key by a bound on its move, and brings the least few to the front in order.</summary>
    [MethodImpl(Hot)]
    private void ScreenMoves()
    {
        screen.Batch.SetBase(current, prices);
        var least = double.PositiveInfinity;
        for (var first = 0; first < moves.Count; first += Width)
        {
            var lanes = Math.Min(Width, moves.Count - first);
            for (var lane = 0; lane < lanes; lane++)
            {
                screen.Batch.Flip(lane, moves[first + lane].First);
                if (moves[first + lane].Second >= 0)
                    screen.Batch.Flip(lane, moves[first + lane].Second);
            }

            var bounds = screen.Bounds(lanes, least);
            var shortfall = isFeasible ? Lanes.Zero : screen.Uplink.Shortfall();
            for (var lane = 0; lane < lanes; lane++)
            {
                keys[first + lane] = bounds[lane] < Infeasible ? bounds[lane] : Infeasible * (1 + shortfall[lane]);
                least = bounds[lane] > 0 ? Math.Min(least, bounds[lane]) : least;
            }

            screen.Batch.Clear();
        }

        Selections += moves.Count;
        for (var front = 0; front < Math.Min(MostExactSolves, moves.Count); front++)
        {
            var best = front;
            for (var i = front + 1; i < moves.Count; i++)
                best = keys[i] < keys[best] ? i : best;
            (keys[front], keys[best], moves[front], moves[best]) = (keys[best], keys[front], moves[best], moves[front]);
        }
    }

    private void Flip(Move move)
    {
        current[move.First] ^= true;
        if (move.Second >= 0)
            current[move.Second] ^= true;
    }

    /// <summary>Tenures vary, by a fixed xorshift sequence, so that the walk does not cycle.</summary>
    private void Freeze(int antenna)
    {
        random ^= random << 13;
        random ^= random >> 7;
        random ^= random << 17;
        if (antenna >= 0)
            frozenUntil[antenna] = step + 1 + (long)(random % (ulong)Math.Clamp(current.Length / 4, 1, LongestTenure));
    }

    /// <summary>One flip, or two where Second is not −1.</summary>
    private readonly record struct Move(int First, int Second);
}
