namespace FdDas;

/// <summary>How the active antennas are chosen.</summary>
public enum Method
{
    /// <summary>Successive convex approximation, then repair and local search. Quick, with a proven bound.</summary>
    Sca,

    /// <summary>Generalized Benders decomposition, the paper's optimal algorithm.</summary>
    Gbd,

    /// <summary>Branch and bound: the quickest way to a proven optimum.</summary>
    Bnb,

    /// <summary>Every one of the 2ᴺ selections.</summary>
    Exhaustive,

    /// <summary>Only the selection in <see cref="SolveOptions.Active"/>.</summary>
    Fixed,
}

/// <summary>How the beams and powers of one selection are found.</summary>
public enum SelectionSolver
{
    /// <summary>Uplink–downlink duality.</summary>
    Duality,

    /// <summary>The semidefinite relaxation, by an interior-point method.</summary>
    Sdp,
}

/// <summary>Which problem SCA and GBD work on.</summary>
public enum Formulation
{
    /// <summary>The perspective relaxation.</summary>
    Tight,

    /// <summary>The paper's big-M problem. Above 8 antennas its auxiliary matrices are eliminated.</summary>
    Paper,
}

/// <summary>The constant in C15 and C17 of the paper's formulation.</summary>
public enum BigM
{
    /// <summary>Σ_l Pmax_l, which excludes no feasible policy.</summary>
    Valid,

    /// <summary>Pmax, as printed, which also forces ‖w_k‖² ≤ Pmax.</summary>
    Printed,
}

/// <summary>What to run and when to stop.</summary>
public sealed record SolveOptions
{
    /// <summary>SCA with local search, to a gap of 1e-4, with no limits.</summary>
    public static SolveOptions Default { get; } = new();

    /// <summary>How the active antennas are chosen.</summary>
    public Method Method { get; init; } = Method.Sca;

    /// <summary>The selection for <see cref="Method.Fixed"/>; none means every antenna.</summary>
    public Option<Arr<int>> Active { get; init; }

    /// <summary>How one selection is solved.</summary>
    public SelectionSolver Solver { get; init; } = SelectionSolver.Duality;

    /// <summary>Which problem SCA and GBD work on.</summary>
    public Formulation Formulation { get; init; } = Formulation.Tight;

    /// <summary>The relative gap 1 − bound/power at which a policy is called optimal.</summary>
    public double Gap { get; init; } = 1e-4;

    /// <summary>Wall-clock time after which the best answer so far is returned.</summary>
    public Option<TimeSpan> TimeLimit { get; init; }

    /// <summary>Branch-and-bound nodes after which the best answer so far is returned, the same for any thread count.</summary>
    public Option<long> NodeLimit { get; init; }

    /// <summary>The most iterations of SCA or GBD.</summary>
    public Option<int> IterationLimit { get; init; }

    /// <summary>Threads to use; none means one for each core.</summary>
    public Option<int> Threads { get; init; }

    /// <summary>The first s of SCA or GBD: one value in [0, 1] for all antennas, or N values. GBD needs zeros and ones.</summary>
    public Option<Arr<double>> Start { get; init; }

    /// <summary>
    /// Asks <see cref="Method.Bnb"/> or <see cref="Method.Exhaustive"/> whether a policy costs less than this. If one
    /// does, the answer is as without a cutoff. Otherwise the search ends sooner, with <see cref="StopReason.Cutoff"/>.
    /// </summary>
    public Option<Watts> Cutoff { get; init; }

    /// <summary>
    /// A policy whose antennas are the first incumbent of tight SCA, <see cref="Method.Bnb"/> or
    /// <see cref="Method.Exhaustive"/>. Its beams and powers need not meet the targets.
    /// </summary>
    public Option<Policy> StartPolicy { get; init; }

    /// <summary>The constant of C15 and C17, for <see cref="Formulation.Paper"/>.</summary>
    public BigM BigM { get; init; } = BigM.Valid;

    /// <summary>SCA's penalty φ for <see cref="Formulation.Paper"/>; none means 10 Pmax.</summary>
    public Option<Watts> Penalty { get; init; }

    /// <summary>Whether tight SCA goes on to local search after it has repaired its selection.</summary>
    public bool LocalSearch { get; init; } = true;
}
