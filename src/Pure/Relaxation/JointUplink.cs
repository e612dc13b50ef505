using FdDas.Beamforming;
using FdDas.Numerics;
using FdDas.Physics;

namespace FdDas.Relaxation;

/// <summary>
/// A convex constraint on all uplink users together, where E_j sees one rival at a time. Divide each C2 by its P_j, weight it
/// by ω_j² and use x + 1/x ≥ 2 on each pair: every feasible selection has M ⪰ 0, with
/// <code>M_jj = A_j − γ_j/Pmax_j,   M_jr = −√(γ_j γ_r) |C_jr|²/√(A_j A_r).</code>
/// For any v ≥ 0, vᵀMv is concave in s, and its tangent gives Tangent·s ≥ Least. The tightest v is M's Perron vector.
/// Rows and columns are scaled to average antennas.
/// </summary>
internal sealed class JointUplink
{
    /// <summary>Keeps the eigenvector's share of the curvature finite where eigenvalues meet; in average antennas.</summary>
    private const double Softness = 0.05;

    private readonly ScaledProblem problem;
    private readonly RelaxedUplink uplink;
    private readonly int users;
    private readonly double[] units, totals, perron, matrix;
    private readonly Complex[] ratios;
    private readonly MMatrix shifted;
    private readonly Rows pulls, responses, bends;

    public JointUplink(ScaledProblem problem, RelaxedUplink uplink)
    {
        var n = problem.Antennas;
        (this.problem, this.uplink, users) = (problem, uplink, problem.UplinkUsers);
        (units, totals, perron) = ([.. uplink.AllOnStrength.Select(strength => strength / n)], new double[users], new double[users]);
        (matrix, ratios, shifted) = (new double[users * users], new Complex[users * users], new(users));
        (pulls, responses, bends, Tangent) = (new(users, n), new(users, n), new(3 * users * (users - 1) / 2, n), new(n));
    }

    public Row Tangent { get; }

    public double Least { get; private set; }

    /// <summary>With two users E_j is already exact, and with very many the pairs cost more than they give.</summary>
    public static bool Applies(ScaledProblem problem) => problem.UplinkUsers is >= 3 and <= 24;

    [MethodImpl(Hot)]
    public void Evaluate(Span<Lanes> s)
    {
        FillMatrix(s);
        var eigenvalue = FindPerronVector();
        for (var j = 0; j < users; j++)
        {
            pulls[j].Clear();
            pulls[j].AddScaled(perron[j] / units[j], uplink.Strengths[j]);
        }

        for (var (j, pair) = (1, 0); j < users; j++)
        {
            for (var r = 0; r < j; r++)
                AddPair(j, r, pair++);
        }

        Tangent.Vectors.Clear();
        Least = 0;
        for (var j = 0; j < users; j++)
        {
            Tangent.Vectors.AddScaled(perron[j], pulls[j]);
            Least += perron[j] * perron[j] * uplink.LeastGain[j] / units[j];
        }

        for (var j = 0; j < users; j++)
        {
            pulls[j].AddScaled(-perron[j], Tangent.Vectors);
            pulls[j].CopyTo(responses[j]);
        }

        if (TryFactor(eigenvalue - Softness))
            shifted.Solve(responses);
    }

    /// <summary>Adds price times column a of minus the eigenvalue's Hessian.</summary>
    [MethodImpl(Hot)]
    public void AddCurvature(int a, double price, Span<Lanes> column)
    {
        for (var j = 0; j < users; j++)
            column.AddScaled(2 * price * pulls[j, a], responses[j]);
        for (var row = 0; row < 3 * users * (users - 1) / 2; row++)
            column.AddScaled(price * bends[row, a], bends[row]);
    }

    [MethodImpl(Inline)]
    private double PairWeight(int j, int r) => Math.Sqrt(problem.UplinkTarget[j] * problem.UplinkTarget[r] / (units[j] * units[r]));

    [MethodImpl(Hot)]
    private void FillMatrix(Span<Lanes> s)
    {
        for (var j = 0; j < users; j++)
        {
            totals[j] = Math.Max(Dot(s, uplink.Strengths[j]), 1e-9 * units[j]);
            matrix[(j * users) + j] = (totals[j] - uplink.LeastGain[j]) / units[j];
            for (var r = 0; r < j; r++)
            {
                var (overlap, mean) = (problem.Uplink[j].Inner(s, problem.Uplink[r]), Math.Sqrt(totals[j] * totals[r]));
                ratios[(j * users) + r] = overlap / mean;
                matrix[(j * users) + r] = matrix[(r * users) + j] = -PairWeight(j, r) * overlap.AbsSquared() / mean;
            }
        }
    }

    /// <summary>Noda's inverse iteration, which keeps v positive. Returns a lower estimate of the least eigenvalue.</summary>
    [MethodImpl(Hot)]
    private double FindPerronVector()
    {
        perron.AsSpan().Fill(1 / Math.Sqrt(users));
        var lowest = double.NegativeInfinity;
        for (var round = 0; round < 12; round++)
        {
            var (previous, next) = (lowest, double.PositiveInfinity);
            for (var j = 0; j < users; j++)
            {
                var product = 0.0;
                for (var r = 0; r < users; r++)
                    product += matrix[(j * users) + r] * perron[r];
                next = Math.Min(next, product / perron[j]);
            }

            lowest = next;
            if (lowest - previous < 1e-5 || !TryFactor(lowest - 1e-7))
                break;
            shifted.Solve(perron);
            var norm = 0.0;
            foreach (var entry in perron)
                norm += entry * entry;
            foreach (ref var entry in perron.AsSpan())
                entry /= Math.Sqrt(norm);
        }

        return lowest;
    }

    private bool TryFactor(double shift)
    {
        for (var j = 0; j < users; j++)
        {
            for (var r = 0; r < users; r++)
                shifted[j, r] = matrix[(j * users) + r] - (j == r ? shift : 0);
        }

        return shifted.TryFactor();
    }

    /// <summary>With g = √(A_j A_r): |C|²/g ≥ 2 Re(conj(t) C) − |t|² g for every t, and g ≤ (θ A_j + A_r/θ)/2 for every θ &gt; 0.</summary>
    [MethodImpl(Hot)]
    private void AddPair(int j, int r, int pair)
    {
        ComplexSpan first = problem.Uplink[j], second = problem.Uplink[r];
        var (t, weight, mean) = (ratios[(j * users) + r], PairWeight(j, r), Math.Sqrt(totals[j] * totals[r]));
        var bend = Math.Sqrt(4 * perron[j] * perron[r] * weight / mean);
        for (var i = 0; i < first.Re.Length; i++)
        {
            Lanes re = Fma(first.Re[i], second.Re[i], first.Im[i] * second.Im[i]), im = Fma(first.Re[i], second.Im[i], -first.Im[i] * second.Re[i]);
            Lanes ofFirst = uplink.Strengths[j][i] * (mean / totals[j] / 2), ofSecond = uplink.Strengths[r][i] * (mean / totals[r] / 2);
            var slope = weight * ((2 * ((t.Real * re) + (t.Imaginary * im))) - (t.AbsSquared() * (ofFirst + ofSecond)));
            pulls[j][i] -= perron[r] * slope;
            pulls[r][i] -= perron[j] * slope;
            bends[3 * pair][i] = bend * (re - (t.Real * (ofFirst + ofSecond)));
            bends[(3 * pair) + 1][i] = bend * (im - (t.Imaginary * (ofFirst + ofSecond)));
            bends[(3 * pair) + 2][i] = bend * Math.Sqrt(t.AbsSquared() / 2) * (ofFirst - ofSecond);
        }
    }
}
