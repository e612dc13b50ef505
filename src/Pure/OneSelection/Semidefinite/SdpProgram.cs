namespace FdDas.OneSelection.Semidefinite;

/// <summary>The Hermitian part of Weight · v_Left v_Rightᴴ, added to one constraint's matrix on a block.</summary>
internal readonly record struct SdpTerm(int Constraint, int Left, int Right, Complex Weight)
{
    /// <summary>The <see cref="Constraint"/> of a term that belongs to C.</summary>
    public const int Objective = -1;
}

/// <summary>One Hermitian matrix variable; of size one, a non-negative linear variable.</summary>
/// <param name="Size">Its order.</param>
/// <param name="Vectors">The vectors v that its terms name; empty for the unit vectors. Low-rank matrices are never formed.</param>
/// <param name="Terms">Its part of C and of every A_i.</param>
internal sealed record SdpBlock(int Size, Arr<Arr<Complex>> Vectors, Arr<SdpTerm> Terms)
{
    public static SdpBlock Linear(IEnumerable<(int Constraint, double Weight)> entries) =>
        new(1, Arr<Arr<Complex>>.Empty, entries.Where(e => e.Weight != 0).Select(e => new SdpTerm(e.Constraint, 0, 0, e.Weight)).ToArr());
}

/// <summary>
/// The primal, minimise ⟨C, X⟩ subject to ⟨A_i, X⟩ = b_i and X ⪰ 0, with its dual, maximise bᵀy subject to C − Σ y_i A_i ⪰ 0.
/// X is block diagonal. The solver eliminates constraints in their order, so those that touch few blocks should come first.
/// </summary>
internal sealed record SdpProgram(Arr<SdpBlock> Blocks, Arr<double> RightHandSide);

/// <summary>How an interior-point solve ended.</summary>
internal enum SdpStatus
{
    /// <summary>Both residuals and the gap are within the tolerance.</summary>
    Solved,

    /// <summary>y is a ray with bᵀy &gt; 0 and Σ y_i A_i ⪯ 0, to the tolerance.</summary>
    PrimalInfeasible,

    /// <summary>X is a ray with ⟨C, X⟩ &lt; 0 and ⟨A_i, X⟩ = 0, to the tolerance.</summary>
    DualInfeasible,

    /// <summary>Progress ended short of the tolerance, as it may without an interior point.</summary>
    Inaccurate,

    /// <summary>The caller stopped it.</summary>
    Stopped,
}

/// <summary>A primal and dual point. Each block of X is positive definite; nothing else is promised, so callers prove their own bounds.</summary>
internal sealed record SdpPoint(Arr<Arr<Arr<Complex>>> X, Arr<double> Y);

/// <summary>The solver's best point. Its error is the largest relative residual or gap, or for a ray its relative residual.</summary>
internal sealed record SdpAnswer(SdpStatus Status, SdpPoint Point, double Error, int Iterations);
