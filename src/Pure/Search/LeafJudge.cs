using FdDas.Beamforming;
using FdDas.Relaxation;
using FdDas.Screening;

namespace FdDas.Search;

/// <summary>
/// Decides selections against an incumbent: eight at a time through the screen, then one at a time by the exact solver.
/// A selection that neither settles keeps its proven bound in <see cref="LeastBound"/>. Scratch space for one thread.
/// </summary>
internal sealed class LeafJudge(ScaledProblem problem)
{
    private const int ExactSolveEffort = 30;

    private readonly SelectionScreen screen = new(problem);
    private readonly DualitySolver solver = new(problem);
    private readonly bool[] selection = new bool[problem.Antennas];
    private int waiting;
    private long exactSolves;

    public Incumbent Best { get; private set; } = Incumbent.None;

    /// <summary>A lower bound on every selection judged since <see cref="Begin"/>.</summary>
    public double LeastBound { get; private set; }

    public long Judged { get; private set; }

    /// <summary>Work done, in screened selections.</summary>
    public long Effort => Judged + (ExactSolveEffort * exactSolves);

    /// <summary>Roughly the arithmetic that one selection takes; about 1,300 at the paper's size.</summary>
    public static double SelectionCost(ScaledProblem problem) =>
        (problem.Users + 1e-3) * ((problem.Antennas * (problem.UplinkUsers + 1.0)) + (problem.Users * problem.Users));

    public void Begin(Incumbent incumbent) => (Best, LeastBound, Judged, exactSolves) = (incumbent, double.PositiveInfinity, 0, 0);

    public void SetBase(ReadOnlySpan<bool> centre, AntennaPrices prices) => screen.Batch.SetBase(centre, prices);

    /// <summary>Queues the base with these antennas flipped.</summary>
    [MethodImpl(Hot)]
    public void Add(ReadOnlySpan<int> flips)
    {
        foreach (var antenna in flips)
            screen.Batch.Flip(waiting, antenna);
        if (++waiting == Width)
            Flush();
    }

    [MethodImpl(Hot)]
    public void Flush()
    {
        if (waiting == 0)
            return;
        var bounds = screen.Bounds(waiting, Best.Power);
        for (var lane = 0; lane < waiting; lane++)
        {
            var bound = bounds[lane];
            if (bound <= Best.Power && bound <= problem.MostPower * (1 + 1e-9) && bound < double.PositiveInfinity)
            {
                screen.Batch.CopyLane(lane, selection);
                var value = solver.Solve(selection, Best.Power);
                exactSolves++;
                LeastBound = Math.Min(LeastBound, Math.Max(bound, value.LowerBound));
                if (value.Power < Best.Power)
                    Best = new([.. selection], value.Power);
            }
            else if (Best.Exists)
            {
                LeastBound = Math.Min(LeastBound, bound);
            }
        }

        (Judged, waiting) = (Judged + waiting, 0);
        screen.Batch.Clear();
    }
}
