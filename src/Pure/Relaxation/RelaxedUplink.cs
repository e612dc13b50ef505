using FdDas.Beamforming;
using FdDas.Numerics;
using FdDas.Physics;

namespace FdDas.Relaxation;

/// <summary>
/// The uplink at a fractional s. With A_j = Σ s_l |u_jl|² and C_jr = Σ s_l conj(u_jl) u_rl, every feasible selection has
/// P_j ≥ γ_j/E_j, where the effective gain E_j = min_r (A_j − κ_jr |C_jr|²/A_r) is concave and κ_jr = min(γ_r, √(γ_j γ_r)).
/// E_j is homogeneous, so its tangent is a row e_j with E_j(s′) ≤ e_j·s′ at every s′.
/// </summary>
internal sealed class RelaxedUplink
{
    private readonly ScaledProblem problem;
    private readonly Rows strengths;
    private readonly ComplexRows bends;
    private readonly double[] totals, bendWeights;

    public RelaxedUplink(ScaledProblem problem)
    {
        var (users, n) = (problem.UplinkUsers, problem.Antennas);
        (this.problem, strengths, Tangents, bends) = (problem, new(users, n), new(users, n), new(users, n));
        (totals, bendWeights, Gain, AllOnStrength) = (new double[users], new double[users], new double[users], new double[users]);
        LeastGain = [.. problem.UplinkTarget.Select((target, j) => target / problem.UplinkCap[j])];
        for (var j = 0; j < users; j++)
        {
            for (var i = 0; i < strengths.Vectors; i++)
                strengths[j][i] = problem.Uplink[j].AbsSquared(i);
            AllOnStrength[j] = problem.Uplink[j].NormSquared();
        }
    }

    /// <summary>E_j.</summary>
    public double[] Gain { get; }

    /// <summary>γ_j/Pmax_j, which E_j must reach.</summary>
    public double[] LeastGain { get; }

    /// <summary>A_j at s = 1.</summary>
    public double[] AllOnStrength { get; }

    /// <summary>e_j.</summary>
    public Rows Tangents { get; }

    [MethodImpl(Hot)]
    public void Evaluate(Span<Lanes> s)
    {
        for (var j = 0; j < totals.Length; j++)
            totals[j] = Dot(s, strengths[j]);
        for (var j = 0; j < totals.Length; j++)
        {
            var (rival, loss, ratio, kappa) = (j, 0.0, Complex.Zero, 0.0);
            for (var r = 0; r < totals.Length; r++)
            {
                if (r == j || !(totals[r] > 1e-12 * AllOnStrength[r]))
                    continue;
                var overlap = problem.Uplink[j].Inner(s, problem.Uplink[r]);
                var weight = Math.Min(problem.UplinkTarget[r], Math.Sqrt(problem.UplinkTarget[j] * problem.UplinkTarget[r]));
                if (weight * overlap.AbsSquared() / totals[r] is var candidate && candidate >= loss)
                    (rival, loss, ratio, kappa) = (r, candidate, overlap / totals[r], weight);
            }

            (Gain[j], bendWeights[j]) = (totals[j] - loss, kappa > 0 ? 2 * kappa / totals[rival] : 0);
            FillTangent(j, rival, ratio, kappa);
        }
    }

    /// <summary>Entry (a, a) of −∇²E_j.</summary>
    [MethodImpl(Inline)]
    public double Curvature(int j, int a) => bendWeights[j] * bends[j, a].AbsSquared();

    /// <summary>Adds price times column a of −∇²E_j.</summary>
    [MethodImpl(Inline)]
    public void AddCurvature(int j, int a, double price, Span<Lanes> column)
    {
        var entry = price * bendWeights[j] * bends[j, a];
        column.AddScaled(entry.Real, bends[j].Re);
        column.AddScaled(entry.Imaginary, bends[j].Im);
    }

    /// <summary>From |C|²/A ≥ 2 Re(conj(t) C) − |t|² A, which holds for every t.</summary>
    [MethodImpl(Hot)]
    private void FillTangent(int j, int rival, Complex t, double kappa)
    {
        ComplexSpan own = problem.Uplink[j], other = problem.Uplink[rival], bend = bends[j];
        var tangent = Tangents[j];
        for (var i = 0; i < tangent.Length; i++)
        {
            Lanes re = Fma(own.Re[i], other.Re[i], own.Im[i] * other.Im[i]), im = Fma(own.Re[i], other.Im[i], -own.Im[i] * other.Re[i]);
            var strength = strengths[rival][i];
            tangent[i] = strengths[j][i] - (kappa * ((2 * ((t.Real * re) + (t.Imaginary * im))) - (t.AbsSquared() * strength)));
            (bend.Re[i], bend.Im[i]) = (re - (t.Real * strength), im - (t.Imaginary * strength));
        }
    }
}
