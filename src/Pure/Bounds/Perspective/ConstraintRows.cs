using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Perspective;

/// <summary>
/// The relaxation's constraints at one s, each linearised to Row·s ≥ Lowest in units of one average antenna:
/// E_j ≥ γ_j/Pmax_j for each uplink user, then the side constraints, then the joint constraint where it applies.
/// </summary>
internal readonly ref struct ConstraintRows
{
    private readonly ScaledProblem problem;
    private readonly MrcJointConstraint joint;
    private readonly Workspace workspace;

    private ConstraintRows(ScaledProblem problem, MrcJointConstraint joint, Workspace workspace)
    {
        this.problem = problem;
        this.joint = joint;
        this.workspace = workspace;
    }

    public int Count => workspace.Values.Length;

    /// <summary>Each left-hand side at s.</summary>
    public ReadOnlySpan<double> Values => workspace.Values;

    public ReadOnlySpan<double> Lowest => workspace.Lowest;

    public static int CountFor(ScaledProblem problem) =>
        problem.UplinkUsers + problem.SideConstraints.RowsOnRegion + (MrcJointConstraint.Applies(problem) ? 1 : 0);

    /// <summary>False where some uplink user has no channel or may not transmit, so that nothing is feasible.</summary>
    public static bool Exist(ScaledProblem problem)
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            if (!double.IsFinite(problem.LeastGain(j) / problem.GainUnit(j)))
                return false;
        }

        return true;
    }

    [MethodImpl(Hot)]
    public static ConstraintRows At(
        ScaledProblem problem, ImmutableArray<LinearBound> sides, scoped Span<Lanes> s, scoped RelaxedGains gains, Workspace workspace)
    {
        var i = 0;
        for (; i < problem.UplinkUsers; i++)
        {
            var perUnit = 1 / problem.GainUnit(i);
            workspace.Rows[i].Clear();
            workspace.Rows[i].AddScaled(perUnit, gains.Tangent(i));
            workspace.Sizes[i].Clear();
            workspace.Sizes[i].AddScaled(perUnit, gains.Sizes(i));
            workspace.Values[i] = gains.Gain(i) * perUnit;
            workspace.Lowest[i] = problem.LeastGain(i) * perUnit;
        }

        foreach (var side in sides)
        {
            for (var l = 0; l < problem.Antennas; l++)
            {
                workspace.Rows[i, l] = -side.Slope[l];
                workspace.Sizes[i, l] = Math.Abs(side.Slope[l]);
            }

            workspace.Values[i] = Dot(workspace.Rows[i], s);
            workspace.Lowest[i++] = side.Constant;
        }

        if (workspace.Joint is null)
            return new(problem, default, workspace);
        var joint = MrcJointConstraint.At(problem, s, workspace.Joint);
        joint.Tangent.CopyTo(workspace.Rows[i]);
        joint.Sizes.CopyTo(workspace.Sizes[i]);
        workspace.Values[i] = Dot(joint.Tangent, s);
        workspace.Lowest[i] = joint.Least;
        return new(problem, joint, workspace);
    }

    [MethodImpl(Inline)]
    public Span<Lanes> Row(int i) => workspace.Rows[i];

    /// <summary>Σ λ (Lowest − Row·s) as a function of s: at most zero at every feasible selection.</summary>
    [MethodImpl(Hot)]
    public AffineSum Priced(scoped ReadOnlySpan<double> multipliers)
    {
        var slope = workspace.PricedSlope.Vectors;
        var sizes = workspace.PricedSizes.Vectors;
        slope.Clear();
        sizes.Clear();
        var constant = 0.0;
        var constantSize = 0.0;
        for (var i = 0; i < Count; i++)
        {
            if (multipliers[i] == 0)
                continue;
            slope.AddScaled(-multipliers[i], workspace.Rows[i]);
            sizes.AddScaled(multipliers[i], workspace.Sizes[i]);
            constant += multipliers[i] * Lowest[i];
            constantSize += multipliers[i] * Math.Abs(Lowest[i]);
        }

        return new(constant, constantSize, slope, sizes);
    }

    /// <summary>Σ λ (Lowest − Value).</summary>
    [MethodImpl(Inline)]
    public double Charge(ReadOnlySpan<double> multipliers)
    {
        var charge = 0.0;
        for (var i = 0; i < Count; i++)
            charge += multipliers[i] * (Lowest[i] - Values[i]);
        return charge;
    }

    /// <summary>Each uplink user's multiplier for one unit of E_j.</summary>
    public double[] GainPrices(ReadOnlySpan<double> multipliers)
    {
        var prices = new double[problem.UplinkUsers];
        for (var j = 0; j < prices.Length; j++)
            prices[j] = multipliers[j] / problem.GainUnit(j);
        return prices;
    }

    public ImmutableArray<double> SideMultipliers(ReadOnlySpan<double> multipliers) =>
        Frozen(multipliers.Slice(problem.UplinkUsers, problem.SideConstraints.Rows.Length).ToArray());

    public double SiteMultiplier(ReadOnlySpan<double> multipliers) =>
        problem.Costs.Sites.IsEmpty ? 0 : multipliers[problem.UplinkUsers + problem.SideConstraints.Rows.Length];

    public JointMultipliers? JointMultipliers(ReadOnlySpan<double> multipliers) =>
        UsesJoint(multipliers) ? joint.Times(multipliers[^1]) : null;

    /// <summary>Adds the joint constraint's bend to column a. The gains' bends are part of F's.</summary>
    [MethodImpl(Inline)]
    public void AddCurvature(int a, ReadOnlySpan<double> multipliers, Span<Lanes> column)
    {
        if (UsesJoint(multipliers))
            joint.AddCurvature(a, multipliers[^1], column);
    }

    private bool UsesJoint(ReadOnlySpan<double> multipliers) => workspace.Joint is not null && multipliers[^1] > 0;

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly Rows Rows = new(CountFor(problem), problem.Antennas);
        public readonly Rows Sizes = new(CountFor(problem), problem.Antennas);
        public readonly Row PricedSlope = new(problem.Antennas);
        public readonly Row PricedSizes = new(problem.Antennas);
        public readonly double[] Values = new double[CountFor(problem)];
        public readonly double[] Lowest = new double[CountFor(problem)];

        public readonly MrcJointConstraint.Workspace? Joint =
            MrcJointConstraint.Applies(problem) ? new(problem.UplinkUsers, problem.Antennas) : null;
    }
}
