using FdDas.Model.Physics;

namespace FdDas.OneSelection.Semidefinite;

/// <summary>The triangular L with L Lᴴ = diag(d) + Σ c f fᴴ, by plane rotations, which keep a small d that forming the sum would lose.</summary>
internal sealed class GramFactor
{
    private readonly Complex[][] columns;

    public GramFactor(IReadOnlyList<double> diagonal, IEnumerable<(double Weight, Arr<Complex> Vector)> outerProducts)
    {
        columns = new Complex[diagonal.Count][];
        for (var c = 0; c < columns.Length; c++)
        {
            columns[c] = new Complex[columns.Length];
            columns[c][c] = Math.Sqrt(diagonal[c]);
        }

        foreach (var (weight, vector) in outerProducts.Where(product => product.Weight > 0))
            RotateIn([.. vector.Select(x => x * Math.Sqrt(weight))]);
    }

    /// <summary>L⁻¹v.</summary>
    public Arr<Complex> Whiten(Arr<Complex> vector)
    {
        var x = vector.ToArray();
        for (var c = 0; c < x.Length; c++)
        {
            var (column, solved) = (columns[c], x[c] / columns[c][c].Real);
            x[c] = solved;
            for (var r = c + 1; solved != Complex.Zero && r < x.Length; r++)
                x[r] -= column[r] * solved;
        }

        return x.ToArr();
    }

    private void RotateIn(Complex[] f)
    {
        for (var c = 0; c < f.Length; c++)
        {
            var column = columns[c];
            var length = Math.Sqrt(column[c].AbsSquared() + f[c].AbsSquared());
            var (cosine, sine) = (column[c].Real / length, f[c] / length);
            column[c] = length;
            for (var r = c + 1; r < f.Length; r++)
                (column[r], f[r]) = ((cosine * column[r]) + (Complex.Conjugate(sine) * f[r]), (cosine * f[r]) - (sine * column[r]));
        }
    }
}
