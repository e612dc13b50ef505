using FdDas.Bounds.Cells;
using FdDas.Bounds.Listing;
using FdDas.Bounds.Perspective;
using FdDas.OneSelection;
using FdDas.OneSelection.Batch;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Search;

/// <summary>
/// Scratch space for one problem and one thread. It carries no meaning from one call to the next: no answer depends on
/// what it held before. Each part is made at first use.
/// </summary>
internal sealed class SearchWorkspace(ScaledProblem problem)
{
    public Relaxing.Workspace Relaxing => field ??= new(problem);

    public LiftedModel LiftedModel => field ??= new(problem);

    public LiftedRelaxing.Workspace Lifting => field ??= new(LiftedModel);

    public Enumeration.Workspace Enumeration => field ??= new(problem);

    public SelectionScreen.Workspace Screen => field ??= new(problem);

    public ExactSolver.Workspace Solver => field ??= new(problem);

    public MoveLists Neighbourhood => field ??= new();

    public bool[] Selection { get; } = new bool[problem.Antennas];
}

/// <summary>Room for the moves of one step of tabu search.</summary>
internal sealed class MoveLists
{
    public readonly FlipSets.Workspace Moves = new();
    public readonly List<(short Off, short On)> Swaps = [];
    public readonly List<double> Changes = [];
}
