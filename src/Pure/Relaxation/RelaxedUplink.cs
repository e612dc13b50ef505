using FdDas.Beamforming;
using FdDas.Numerics;
using FdDas.Physics;

namespace FdDas.Relaxation;

/// <summary>
/// The uplink at a fractional s. With A_j = Σ s_l |u_jl|² and C_jr = Σ s_l conj(u_jl) u_rl, every feasible selection has
/// P_j ≥ γ_j/E_jr against each rival r, where E_jr = A_j − κ_jr |C_jr|²/A_r is concave and κ_jr = min(γ_r, √(γ_j γ_r)).
/// E_jr is homogeneous, so its tangent is a row that bounds it at every s, and any average e_j of those rows has P_j ≥ γ_j/(e_j·s).
/// The average follows a soft minimum over the worst few rivals, because Newton steps stall on the kinks of a hard one.
/// </summary>
internal sealed class RelaxedUplink
{
    private const int MostRivals = 3;

    /// <summary>The soft minimum's width, in average antennas.</summary>
    private const double Softness = 0.05;

    private readonly ScaledProblem problem;
    private readonly int rivals;
    private readonly Rows rivalTangents;
    private readonly ComplexRows bends;
    private readonly double[] totals, shares, bendWeights, losses;
    private readonly Rival[] candidates;

    public RelaxedUplink(ScaledProblem problem)
    {
        var (users, n) = (problem.UplinkUsers, problem.Antennas);
        (this.problem, rivals) = (problem, Math.Clamp(users - 1, 1, MostRivals));
        (Strengths, Tangents, rivalTangents, bends) = (new(users, n), new(users, n), new(users * rivals, n), new(users * rivals, n));
        (shares, bendWeights, losses, candidates) = (new double[users * rivals], new double[users * rivals], new double[users], new Rival[users]);
        (totals, Gain, AllOnStrength) = (new double[users], new double[users], new double[users]);
        LeastGain = [.. problem.UplinkTarget.Select((target, j) => target / problem.UplinkCap[j])];
        for (var j = 0; j < users; j++)
        {
            for (var i = 0; i < Strengths.Vectors; i++)
                Strengths[j][i] = problem.Uplink[j].AbsSquared(i);
            AllOnStrength[j] = problem.Uplink[j].NormSquared();
        }
    }

    /// <summary>E_j, the soft minimum. It steers the search; bounds rest on <see cref="Tangents"/> alone.</summary>
    public double[] Gain { get; }

    /// <summary>γ_j/Pmax_j, which E_j must reach.</summary>
    public double[] LeastGain { get; }

    /// <summary>A_j at s = 1.</summary>
    public double[] AllOnStrength { get; }

    /// <summary>|u_jl|².</summary>
    public Rows Strengths { get; }

    /// <summary>e_j.</summary>
    public Rows Tangents { get; }

    [MethodImpl(Hot)]
    public void Evaluate(Span<Lanes> s)
    {
        for (var j = 0; j < totals.Length; j++)
            totals[j] = Dot(s, Strengths[j]);
        for (var j = 0; j < totals.Length; j++)
        {
            RankRivals(j, s);
            var (width, sum) = (SoftWidth(j), 0.0);
            for (var i = 0; i < rivals; i++)
                sum += shares[(j * rivals) + i] = i == 0 ? 1 : Math.Exp((losses[0] - losses[i]) / width);
            Gain[j] = totals[j] + losses[0] - (rivals > 1 ? width * Math.Log(sum) : 0);
            Tangents[j].Clear();
            for (var i = 0; i < rivals; i++)
            {
                var slot = (j * rivals) + i;
                shares[slot] /= sum;
                FillTangent(j, slot, candidates[i]);
                Tangents[j].AddScaled(shares[slot], rivalTangents[slot]);
            }
        }
    }

    /// <summary>Entry (a, a) of −∇²E_j, without the soft minimum's own bend.</summary>
    [MethodImpl(Inline)]
    public double Curvature(int j, int a)
    {
        var sum = 0.0;
        for (var slot = j * rivals; slot < (j + 1) * rivals; slot++)
            sum += bendWeights[slot] * bends[slot, a].AbsSquared();
        return sum;
    }

    /// <summary>Adds price times column a of −∇²E_j.</summary>
    [MethodImpl(Hot)]
    public void AddCurvature(int j, int a, double price, Span<Lanes> column)
    {
        for (var slot = j * rivals; slot < (j + 1) * rivals; slot++)
        {
            var entry = price * bendWeights[slot] * bends[slot, a];
            column.AddScaled(entry.Real, bends[slot].Re);
            column.AddScaled(entry.Imaginary, bends[slot].Im);
            if (rivals > 1)
                column.AddScaled(price * shares[slot] * (rivalTangents[slot, a] - Tangents[j, a]) / SoftWidth(j), rivalTangents[slot]);
        }
    }

    private double SoftWidth(int j) => Softness * AllOnStrength[j] / problem.Antennas;

    /// <summary>Sorts the rivals by −κ|C|²/A, worst first. The user itself, and a rival with no gain, stand in with no loss.</summary>
    [MethodImpl(Hot)]
    private void RankRivals(int j, Span<Lanes> s)
    {
        for (var r = 0; r < totals.Length; r++)
        {
            (candidates[r], losses[r]) = (new(r, Complex.Zero, 0), r == j ? double.Epsilon : 0);
            if (r == j || !(totals[r] > 1e-12 * AllOnStrength[r]))
                continue;
            var overlap = problem.Uplink[j].Inner(s, problem.Uplink[r]);
            var kappa = Math.Min(problem.UplinkTarget[r], Math.Sqrt(problem.UplinkTarget[j] * problem.UplinkTarget[r]));
            (candidates[r], losses[r]) = (new(r, overlap / totals[r], kappa), -kappa * overlap.AbsSquared() / totals[r]);
        }

        for (var front = 0; front < rivals; front++)
        {
            var worst = front;
            for (var r = front + 1; r < losses.Length; r++)
                worst = losses[r] < losses[worst] ? r : worst;
            (losses[front], losses[worst], candidates[front], candidates[worst]) = (losses[worst], losses[front], candidates[worst], candidates[front]);
        }
    }

    /// <summary>From |C|²/A ≥ 2 Re(conj(t) C) − |t|² A, which holds for every t.</summary>
    [MethodImpl(Hot)]
    private void FillTangent(int j, int slot, Rival rival)
    {
        ComplexSpan own = problem.Uplink[j], other = problem.Uplink[rival.User], bend = bends[slot];
        var (t, kappa) = (rival.Ratio, rival.Kappa);
        var tangent = rivalTangents[slot];
        bendWeights[slot] = kappa > 0 ? 2 * shares[slot] * kappa / totals[rival.User] : 0;
        for (var i = 0; i < tangent.Length; i++)
        {
            Lanes re = Fma(own.Re[i], other.Re[i], own.Im[i] * other.Im[i]), im = Fma(own.Re[i], other.Im[i], -own.Im[i] * other.Re[i]);
            var strength = Strengths[rival.User][i];
            tangent[i] = Strengths[j][i] - (kappa * ((2 * ((t.Real * re) + (t.Imaginary * im))) - (t.AbsSquared() * strength)));
            (bend.Re[i], bend.Im[i]) = (re - (t.Real * strength), im - (t.Imaginary * strength));
        }
    }

    /// <summary>Ratio is t = C_jr/A_r.</summary>
    private readonly record struct Rival(int User, Complex Ratio, double Kappa);
}
