using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Literal;
using MathNet.Numerics.LinearAlgebra;

namespace FdDas.Properties.Benders;

/// <summary>
/// Writes a point out with all its matrices, and puts it through the full program's C1 to C18 by eigenvalues.
/// </summary>
internal static class MatrixInequalities
{
    public static void AssertHold(BigMData data, BigMPoint point) =>
        Assert.InRange(WorstViolation(data, point), 0, 3e-6);

    /// <summary>
    /// The most negative eigenvalue of any inequality, relative to the sum of the sizes of its terms.
    /// </summary>
    public static double WorstViolation(BigMData data, BigMPoint point)
    {
        var variables = new BigMVariables(data, BigMGoal.Power);
        var constraints = new BigMConstraints(data, variables);
        var y = Variables(data, variables, point);
        return constraints.All().Concat(constraints.C5a()).Max(block => Violation(block, y));
    }

    private static double Violation(SdpBlock block, double[] y)
    {
        var matrix = Matrix<Complex>.Build.Dense(block.Size, block.Size);
        var size = 0.0;
        foreach (var term in block.Terms)
        {
            var entry = term.Weight * (term.Constraint == SdpTerm.Objective ? 1 : y[term.Constraint]);
            matrix[term.Left, term.Right] += entry / 2;
            matrix[term.Right, term.Left] += Complex.Conjugate(entry) / 2;
            size += entry.Magnitude;
        }

        return size > 0 ? Math.Max(0, -(matrix / size).Evd(Symmetricity.Hermitian).EigenValues.Min(value => value.Real))
            : 0;
    }

    private static double[] Variables(BigMData data, BigMVariables v, BigMPoint point)
    {
        var y = new double[v.Reach.Count];
        void Set(Scalar variable, double value) => y[variable.Index] = value / variable.Unit;
        void SetOuter(Hermitian matrix, Complex[] w, double share)
        {
            for (var entry = 0; entry < w.Length * w.Length; entry++)
            {
                var (row, column) = Math.DivRem(entry, w.Length);
                var value = share * w[row] * Complex.Conjugate(w[column]);
                y[matrix.First + entry] = (row <= column ? value.Real : value.Imaginary) / matrix.Unit;
            }
        }

        var (beams, uplink) = point.Sent;
        var stored = BigMPoint.Pairs(point.S).ToList();
        foreach (var (l, s) in point.S.Index())
            Set(v.S[l], s);
        foreach (var (k, beam) in beams.Index())
            SetOuter(v.Beam[k], beam, 1);
        foreach (var (j, power) in uplink.Index())
            Set(v.Uplink[j], power);
        foreach (var (pair, (m, n)) in v.Pairs.Index().Where(pair => stored.Contains(pair.Item)))
        {
            var place = stored.IndexOf((m, n));
            var shares = point.Shares.AsSpan(place * point.Sent.Senders, point.Sent.Senders).ToArray();
            Set(v.Q[pair], point.Q[place]);
            foreach (var (k, beam) in beams.Index())
                SetOuter(v.BeamProduct[pair][k], beam, shares[k]);
            foreach (var (j, power) in uplink.Index())
            {
                Set(v.UplinkProduct[pair][j], shares[beams.Length + j] * power);
                foreach (var (k, beam) in beams.Index())
                {
                    Complex Heard(int antenna) => BigMChannels.Inner(data.LeakPath(j, antenna).ToArray(), beam);
                    Set(v.Leak[pair][(j * beams.Length) + k],
                        shares[k] * (Heard(n) * Complex.Conjugate(Heard(m))).Real);
                }
            }
        }

        return y;
    }
}
