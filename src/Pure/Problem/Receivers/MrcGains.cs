using FdDas.Model.Physics;
using FdDas.Numerics;

namespace FdDas.Problem.Receivers;

/// <summary>Another uplink user r, as it enters user j's gain.</summary>
/// <param name="User">r.</param>
/// <param name="Ratio">t = C_jr/A_r at the point where the tangent is taken.</param>
/// <param name="Share">Its weight among j's rivals. The squares of their weights add up to at most 1.</param>
internal readonly record struct Rival(int User, Complex Ratio, double Share);

/// <summary>
/// Maximum-ratio combining at a fractional s. With A_j = Σ s_l |u_jl|² and C_jr = Σ s_l conj(u_jl) u_rl, rival r takes the
/// loss κ_jr |C_jr|²/A_r from user j's gain, where κ_jr = min(γ_r, √(γ_j γ_r)). Every feasible selection has P_j ≥ γ_j/E_j,
/// where E_j is A_j less the root of the sum of the squares of any rivals' losses. E_j is concave and homogeneous, so its
/// tangent e_j is a row that bounds it at every s.
/// </summary>
internal readonly ref struct MrcGains
{
    private const int MostRivals = 5;

    private readonly ScaledProblem problem;
    private readonly Workspace workspace;

    private MrcGains(ScaledProblem problem, Workspace workspace)
    {
        this.problem = problem;
        this.workspace = workspace;
    }

    [MethodImpl(Hot)]
    public static MrcGains At(ScaledProblem problem, scoped Span<Lanes> s, Workspace workspace)
    {
        var gains = new MrcGains(problem, workspace);
        for (var j = 0; j < problem.UplinkUsers; j++)
            workspace.Strengths[j] = problem.Uplink[j].Inner(s, problem.Uplink[j]).Real;
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            gains.RankRivals(j, s);
            gains.CombineRivals(j);
        }

        return gains;
    }

    /// <summary>κ_jr.</summary>
    [MethodImpl(Inline)]
    public static double Kappa(ScaledProblem problem, int j, int r) =>
        Math.Min(problem.UplinkTarget[r], Math.Sqrt(problem.UplinkTarget[j] * problem.UplinkTarget[r]));

    /// <summary>E_j. It steers the search; bounds rest on <see cref="Tangent"/> alone.</summary>
    public double Gain(int j) => workspace.Gains[j];

    /// <summary>e_j.</summary>
    [MethodImpl(Inline)]
    public Span<Lanes> Tangent(int j) => workspace.Tangents[j];

    /// <summary>For each entry of e_j, the sum of the sizes of its terms.</summary>
    [MethodImpl(Inline)]
    public Span<Lanes> Sizes(int j) => workspace.Sizes[j];

    /// <summary>The rivals behind e_j. User j itself stands for no rival.</summary>
    public ReadOnlySpan<Rival> Rivals(int j) => workspace.Rivals.AsSpan(j * workspace.Slots, workspace.Slots);

    /// <summary>Entry (a, a) of −∇²E_j, without the root's own bend.</summary>
    [MethodImpl(Inline)]
    public double Curvature(int j, int a)
    {
        var sum = 0.0;
        for (var slot = j * workspace.Slots; slot < (j + 1) * workspace.Slots; slot++)
            sum += workspace.BendWeights[slot] * workspace.Bends[slot, a].AbsSquared();
        return sum;
    }

    /// <summary>Adds price times column a of −∇²E_j.</summary>
    [MethodImpl(Hot)]
    public void AddCurvature(int j, int a, double price, Span<Lanes> column)
    {
        for (var slot = j * workspace.Slots; slot < (j + 1) * workspace.Slots; slot++)
        {
            var entry = Times(price * workspace.BendWeights[slot], workspace.Bends[slot, a]);
            column.AddScaled(entry.Real, workspace.Bends[slot].Re);
            column.AddScaled(entry.Imaginary, workspace.Bends[slot].Im);
            if (workspace.Slots == 1 || !(workspace.Losses[j] > 0))
                continue;
            var whole = problem.Uplink[j, a].AbsSquared() - workspace.Tangents[j, a];
            var departure = workspace.LossTangents[slot, a] - (workspace.Rivals[slot].Share * whole);
            column.AddScaled(price * departure / workspace.Losses[j], workspace.LossTangents[slot]);
        }
    }

    /// <summary>Brings the rivals of greatest loss κ|C|²/A to the front. User j itself comes last.</summary>
    [MethodImpl(Hot)]
    private void RankRivals(int j, Span<Lanes> s)
    {
        var candidates = workspace.Candidates;
        for (var r = 0; r < candidates.Length; r++)
        {
            candidates[r] = new(r, Complex.Zero, Loss: r == j ? -double.Epsilon : 0);
            var strength = workspace.Strengths[r];
            if (r == j || !(strength > Tolerances.Relaxing.SilentRival * problem.UplinkStrength[r]))
                continue;
            var overlap = problem.Uplink[j].Inner(s, problem.Uplink[r]);
            var loss = Kappa(problem, j, r) * overlap.AbsSquared() / strength;
            candidates[r] = new(r, Times(1 / strength, overlap), loss);
        }

        for (var front = 0; front < workspace.Slots; front++)
        {
            var worst = front;
            for (var r = front + 1; r < candidates.Length; r++)
                worst = candidates[r].Loss > candidates[worst].Loss ? r : worst;
            (candidates[front], candidates[worst]) = (candidates[worst], candidates[front]);
        }
    }

    [MethodImpl(Hot)]
    private void CombineRivals(int j)
    {
        var worst = workspace.Candidates.AsSpan(0, workspace.Slots);
        var largest = worst[0].Loss;
        var squares = 0.0;
        foreach (var rival in worst)
            squares += largest > 0 ? Square(rival.Loss / largest) : 1;
        var norm = Math.Sqrt(squares);
        workspace.Losses[j] = largest * norm;
        workspace.Gains[j] = workspace.Strengths[j] - workspace.Losses[j];

        for (var i = 0; i < Tangent(j).Length; i++)
            Tangent(j)[i] = Sizes(j)[i] = problem.Uplink[j].AbsSquared(i);
        for (var i = 0; i < worst.Length; i++)
        {
            var share = (largest > 0 ? Math.Max(0, worst[i].Loss) / largest : 1) / norm;
            AddRival(j, (j * worst.Length) + i, new(worst[i].User, worst[i].Ratio, share));
        }
    }

    /// <summary>From |C|²/A ≥ 2 Re(conj(t) C) − |t|² A, which holds for every t.</summary>
    [MethodImpl(Hot)]
    private void AddRival(int j, int slot, Rival rival)
    {
        var own = problem.Uplink[j];
        var other = problem.Uplink[rival.User];
        var bend = workspace.Bends[slot];
        var tangent = workspace.LossTangents[slot];
        var sizes = workspace.Sizes[j];
        var t = rival.Ratio;
        var kappa = Kappa(problem, j, rival.User);
        workspace.Rivals[slot] = rival;
        workspace.BendWeights[slot] = t == Complex.Zero ? 0 : 2 * rival.Share * kappa / workspace.Strengths[rival.User];
        for (var i = 0; i < tangent.Length; i++)
        {
            var overlap = own.ConjugateTimes(other, i);
            var strength = other.AbsSquared(i);
            var square = t.AbsSquared() * strength;
            tangent[i] = kappa * ((2 * overlap.Along(t)) - square);
            sizes[i] += rival.Share * kappa * ((2 * SizeOf(t) * overlap.Size()) + square);
            bend.Re[i] = overlap.Re - (t.Real * strength);
            bend.Im[i] = overlap.Im - (t.Imaginary * strength);
        }

        workspace.Tangents[j].AddScaled(-rival.Share, tangent);
    }

    internal readonly record struct Candidate(int User, Complex Ratio, double Loss);

    internal sealed class Workspace(ScaledProblem problem)
    {
        /// <summary>Rivals for each user.</summary>
        public readonly int Slots = SlotsFor(problem);
        public readonly double[] Strengths = new double[problem.UplinkUsers];
        public readonly double[] Gains = new double[problem.UplinkUsers];
        public readonly double[] Losses = new double[problem.UplinkUsers];
        public readonly Candidate[] Candidates = new Candidate[problem.UplinkUsers];
        public readonly Rows Tangents = new(problem.UplinkUsers, problem.Antennas);
        public readonly Rows Sizes = new(problem.UplinkUsers, problem.Antennas);
        public readonly Rival[] Rivals = new Rival[problem.UplinkUsers * SlotsFor(problem)];
        public readonly double[] BendWeights = new double[problem.UplinkUsers * SlotsFor(problem)];
        public readonly Rows LossTangents = new(problem.UplinkUsers * SlotsFor(problem), problem.Antennas);
        public readonly ComplexRows Bends = new(problem.UplinkUsers * SlotsFor(problem), problem.Antennas);

        private static int SlotsFor(ScaledProblem problem) => Math.Clamp(problem.UplinkUsers - 1, 1, MostRivals);
    }
}
