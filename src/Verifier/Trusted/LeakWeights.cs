using System.Runtime.CompilerServices;

namespace FdDas.Verifier.Trusted;

/// <summary>The hints for one set of flips: z by beams and then users, and those of a <see cref="Refit"/>.</summary>
internal sealed class LeakChoice(LeakTerms terms)
{
    public Complex[] Z { get; } = new Complex[terms.Users.Length * terms.Beams.Length];

    /// <summary>False stands for τ = 1.</summary>
    public bool IsScaled { get; set; }

    /// <summary>τ, for all of the cut's beams.</summary>
    public double[] Scales { get; } = new double[terms.Refit?.Nu.Length ?? 0];

    public double[] Lambda { get; } = [.. terms.Refit?.Lambda ?? []];

    /// <summary>y.</summary>
    public Complex[] Moves { get; } = new Complex[terms.Refit?.Lambda.Length ?? 0];
}

/// <summary>Steers one enumeration. Whatever it suggests is valid.</summary>
internal interface ILeakAdviser
{
    /// <summary>For each flip, a key by which to set it aside sooner if it is lower.</summary>
    double[] Keys(double[] costs, double slack);

    /// <summary>For a set of flips with these values of the terms, and this much of the whole slack left.</summary>
    void Choose(ReadOnlySpan<Complex> values, double slack, double wholeSlack, LeakChoice choice);

    /// <summary>Changes the last choice, which suits a whole branch, into one for its set alone.</summary>
    void Sharpen(LeakChoice choice);
}

/// <summary>The weights with which the <see cref="LeakTerms"/> add to a bound: Σ_k τ_k (2 Re z_kᴴr_k − z_kᴴΦ z_k) and the refit.</summary>
internal static class LeakWeights
{
    /// <summary>
    /// Fills the weights, and returns what rounding can have added to any weighted sum of the terms; NaN if the choice is
    /// not valid. By Cauchy–Schwarz, the sizes of beam k's products add up to less than τ_k (‖x_k‖ + 3 Σ_j |z_jk| ‖a_j‖)².
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Fill(LeakTerms terms, LeakChoice choice, Span<Complex> weights)
    {
        var users = terms.Users.Length;
        var size = terms.Refit?.FillWeights(choice, weights[terms.PairLength..]) ?? 0;
        weights[..terms.PairLength].Clear();
        for (var k = 0; k < terms.Beams.Length; k++)
        {
            var scale = choice.IsScaled ? choice.Scales[terms.Beams[k]] : 1;
            var z = choice.Z.AsSpan(k * users, users);
            var norm = terms.BeamNorms[k];
            for (var i = 0; i < users; i++)
            {
                var modulus = Math.Abs(z[i].Real) + Math.Abs(z[i].Imaginary);
                var isTame = modulus < LeakTerms.Largest && scale * (1 + modulus) * (1 + modulus) < LeakTerms.Largest;
                norm += isTame ? 3 * modulus * terms.PathNorms[i] : double.NaN;
                var scaled = scale * z[i];
                weights[terms.Leak(i, k)] = scaled + scaled;
                for (var j = 0; j < users; j++)
                    weights[terms.Gram(i, j)] -= scaled * Complex.Conjugate(z[j]);
            }

            size += scale * norm * norm;
        }

        return size < 1e280 ? (terms.Rounding * size) + 1e-50 : double.NaN;
    }
}
