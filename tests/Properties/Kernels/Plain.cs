using FdDas.Bounds.Perspective;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace FdDas.Properties.Kernels;

/// <summary>The formulas of docs/methods.md as matrix algebra, straight from a scenario. Each vector kernel is compared with one.</summary>
internal sealed class Plain(Scenario scenario)
{
    public ScaledProblem Problem { get; } = new(scenario);

    /// <summary>Columns h_k, over the noise amplitude.</summary>
    public Matrix Downlink { get; } = Matrix.Build.Dense(scenario.Antennas.Count, scenario.Downlink.Users.Count, (l, k) =>
        scenario.Downlink.Users[k].Channel[l] / Math.Sqrt(scenario.Downlink.Users[k].Noise.Value));

    /// <summary>Columns u_j.</summary>
    public Matrix Uplink { get; } = Matrix.Build.Dense(scenario.Antennas.Count, scenario.Uplink.Users.Count, (l, j) =>
        scenario.Uplink.Users[j].Channel[l] / Math.Sqrt(scenario.Antennas.Noise.Value));

    /// <summary>H.</summary>
    public Matrix Leak { get; } = Matrix.Build.Dense(scenario.Antennas.Count, scenario.Antennas.Count, (m, l) =>
        scenario.SelfInterference[m][l] / Math.Sqrt(scenario.Antennas.Noise.Value));

    public static Matrix Diagonal(IEnumerable<double> entries) => Matrix.Build.DenseOfDiagonalArray([.. entries.Select(x => new Complex(x, 0))]);

    public static Matrix S(IEnumerable<bool> selection) => Diagonal(selection.Select(on => on ? 1.0 : 0));

    public static double Squared(Complex z) => z.Magnitude * z.Magnitude;

    public static Row Padded(IReadOnlyList<double> values)
    {
        var row = new Row(values.Count);
        values.ToArray().CopyTo(row.Values);
        return row;
    }

    public static void AssertNear(Complex expected, Complex actual, double scale, double share = 1e-8) =>
        Assert.True((expected - actual).Magnitude <= share * scale, $"{actual} should be {expected}");

    /// <summary>C = UᴴSU, whose diagonal is A.</summary>
    public Matrix Overlaps(Matrix s) => Uplink.ConjugateTranspose() * s * Uplink;

    /// <summary>G_jr = |C_jr|²/A_j.</summary>
    public double Gain(Matrix s, int j, int r) => Squared(Overlaps(s)[j, r]) / Overlaps(s)[j, j].Real;

    /// <summary>Columns a_j = HᴴSu_j.</summary>
    public Matrix LeakPaths(Matrix s) => Leak.ConjugateTranspose() * s * Uplink;

    /// <summary>Columns x_k = Σ_t Z_tk h_t.</summary>
    public Matrix Beams(CutMultipliers cut) =>
        Downlink * Matrix.Build.DenseOfRowMajor(Downlink.ColumnCount, Downlink.ColumnCount, cut.Downlink.Z);

    /// <summary>The cut that these multipliers give, at a selection.</summary>
    public double Cut(CutMultipliers cut, bool[] selection)
    {
        var s = S(selection);
        var (c, x, p) = (Overlaps(s), Beams(cut), Problem);
        var sigma = cut.Downlink.Nu.Select((_, k) => Math.Sqrt(1 + cut.Uplink.Select((user, j) => p.Cross(j, k) * user.Power).Sum())).ToArray();
        var value = p.Costs.Circuits(selection) + (2 * cut.Downlink.Nu.Zip(sigma, (nu, root) => nu * root).Sum())
            - (x.ConjugateTranspose() * s * Diagonal(cut.Prices.Inverse) * x).Trace().Real
            - (cut.Downlink.Nu.Any(nu => nu > 0) ? cut.Prices.Charge.At(selection) : 0)
            + p.SideConstraints.Rows.Zip(cut.Sides, (row, multiplier) => multiplier * row.At(selection)).Sum();
        foreach (var (j, user) in cut.Uplink.Index())
        {
            double Kappa(int r) => Math.Min(p.UplinkTarget[r], Math.Sqrt(p.UplinkTarget[j] * p.UplinkTarget[r]));
            var gain = c[j, j].Real - user.Rivals.Sum(rival => rival.Share * Kappa(rival.User)
                * ((2 * (Complex.Conjugate(rival.Ratio) * c[j, rival.User]).Real) - (Squared(rival.Ratio) * c[rival.User, rival.User].Real)));
            var price = p.Costs.Uplink[j] + cut.Downlink.Nu.Select((nu, k) => nu * p.Cross(j, k) / sigma[k]).Sum();
            value += (p.Costs.Uplink[j] * user.Power) + (price * user.Power * (1 - (gain * user.Power / p.UplinkTarget[j])));
            value += user.CapMultiplier * ((p.UplinkTarget[j] / p.UplinkCap[j]) - gain);
        }

        var v = cut.Joint?.Weights ?? [];
        for (int j = 0, pair = 0; j < v.Length; j++)
        {
            value += v[j] * v[j] * ((p.UplinkTarget[j] / p.UplinkCap[j]) - c[j, j].Real);
            for (var r = 0; r < j; r++)
            {
                var (t, theta) = cut.Joint!.Pairs[pair++];
                var mean = ((theta * c[j, j].Real) + (c[r, r].Real / theta)) / 2;
                value += 2 * v[j] * v[r] * Math.Sqrt(p.UplinkTarget[j] * p.UplinkTarget[r]) * ((2 * (Complex.Conjugate(t) * c[j, r]).Real) - (Squared(t) * mean));
            }
        }

        return value;
    }

    /// <summary>
    /// r and G. G sums over the allowed antennas, and takes each idle one out by a tangent at θ times the centre's paths.
    /// </summary>
    public (Matrix Leaks, Matrix Gram) LeakModel(CutMultipliers cut, RankedFlips flips, bool[] selection, double theta)
    {
        var allowed = S(selection.Select((_, l) => flips.Region.Allows(l)));
        var inverse = allowed * Diagonal(cut.Prices.Inverse);
        var idle = inverse - (S(selection) * inverse);
        var largest = inverse.Diagonal().Max(entry => entry.Real);
        var (paths, t) = (LeakPaths(S(selection)), theta * LeakPaths(S(flips.Centre)));
        var tolerated = Overlaps(allowed).Diagonal().Select((a, j) => Squared(a) / (Problem.Costs.Uplink[j] * Problem.UplinkTarget[j]));
        var sizes = Uplink.ConjugateTranspose() * allowed * Diagonal(Leak.RowNorms(2).Select(norm => norm * norm)) * Uplink;
        var gram = (paths.ConjugateTranspose() * inverse * paths)
            - (t.ConjugateTranspose() * idle * paths) - (paths.ConjugateTranspose() * idle * t) + (t.ConjugateTranspose() * idle * t)
            + Diagonal(tolerated) + Diagonal(sizes.Diagonal().Select(size => Tolerances.Margin.Leak * largest * size.Real));
        return (paths.ConjugateTranspose() * S(selection) * inverse * Beams(cut), gram);
    }
}
