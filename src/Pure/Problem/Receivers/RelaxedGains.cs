namespace FdDas.Problem.Receivers;

/// <summary>
/// The scenario's receiver at a fractional s: a concave gain E_j for each uplink user, and a row e_j with
/// P_j ≥ γ_j/(e_j·s) at every feasible selection.
/// </summary>
internal readonly ref struct RelaxedGains
{
    private readonly MrcGains mrc;
    private readonly NullingGains nulling;
    private readonly bool isMrc;

    public RelaxedGains(MrcGains mrc)
    {
        this.mrc = mrc;
        isMrc = true;
    }

    public RelaxedGains(NullingGains nulling) => this.nulling = nulling;

    [MethodImpl(Inline)]
    public static RelaxedGains At(ScaledProblem problem, scoped Span<Lanes> s, Workspace workspace) =>
        ReceiverModel.Of(problem).GainsAt(problem, s, workspace);

    /// <summary>E_j. It steers the search; bounds rest on <see cref="Tangent"/> alone.</summary>
    [MethodImpl(Inline)]
    public double Gain(int j) => isMrc ? mrc.Gain(j) : nulling.Gain(j);

    /// <summary>e_j.</summary>
    [MethodImpl(Inline)]
    public Span<Lanes> Tangent(int j) => isMrc ? mrc.Tangent(j) : nulling.Tangent(j);

    /// <summary>For each entry of e_j, the sum of the sizes of its terms.</summary>
    [MethodImpl(Inline)]
    public Span<Lanes> Sizes(int j) => isMrc ? mrc.Sizes(j) : nulling.Tangent(j);

    /// <summary>What a proof needs of e_j.</summary>
    public ReadOnlySpan<Rival> Rivals(int j) => isMrc ? mrc.Rivals(j) : nulling.Rivals(j);

    /// <summary>About entry (a, a) of −∇²E_j.</summary>
    [MethodImpl(Inline)]
    public double Curvature(int j, int a) => isMrc ? mrc.Curvature(j, a) : nulling.Curvature(j, a);

    /// <summary>Adds price times column a of −∇²E_j.</summary>
    [MethodImpl(Inline)]
    public void AddCurvature(int j, int a, double price, Span<Lanes> column)
    {
        if (isMrc)
            mrc.AddCurvature(j, a, price, column);
        else
            nulling.AddCurvature(j, a, price, column);
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public MrcGains.Workspace Mrc => field ??= new(problem);

        public NullingGains.Workspace Nulling => field ??= new(problem);
    }
}
