namespace FdDas.Numerics;

/// <summary>
/// A square matrix with no positive entry off its diagonal, as in power control. Elimination without pivoting
/// meets only positive pivots exactly when the inverse is non-negative, that is, when the targets can be met.
/// </summary>
internal readonly struct MMatrix(int size)
{
    private readonly double[] entries = new double[size * size];

    public ref double this[int row, int column]
    {
        [MethodImpl(Inline)]
        get => ref entries[(row * size) + column];
    }

    /// <summary>Factors in place; false at the first pivot that is not positive.</summary>
    [MethodImpl(Hot)]
    public bool TryFactor(out MFactors factors)
    {
        factors = default;
        for (var k = 0; k < size; k++)
        {
            var pivotRow = entries.AsSpan(k * size, size);
            if (!(pivotRow[k] > 0))
                return false;
            pivotRow[k] = 1 / pivotRow[k];
            for (var i = k + 1; i < size; i++)
            {
                var row = entries.AsSpan(i * size, size);
                var factor = row[k] *= pivotRow[k];
                for (var j = k + 1; j < row.Length; j++)
                    row[j] -= factor * pivotRow[j];
            }
        }

        factors = new(entries, size);
        return true;
    }
}

/// <summary>The LU factors of an <see cref="MMatrix"/>, with inverted pivots, in that matrix's storage.</summary>
internal readonly ref struct MFactors(double[] entries, int size)
{
    private double this[int row, int column]
    {
        [MethodImpl(Inline)]
        get => entries[(row * size) + column];
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    [MethodImpl(Hot)]
    public void Solve(Span<double> x)
    {
        for (var i = 1; i < size; i++)
        {
            var sum = x[i];
            for (var j = 0; j < i; j++)
                sum -= this[i, j] * x[j];
            x[i] = sum;
        }

        for (var i = size - 1; i >= 0; i--)
        {
            var sum = x[i];
            for (var j = i + 1; j < size; j++)
                sum -= this[i, j] * x[j];
            x[i] = sum * this[i, i];
        }
    }

    /// <summary>The same for many right-hand sides at once, one in each column.</summary>
    [MethodImpl(Hot)]
    public void Solve(Rows x)
    {
        for (var i = 1; i < size; i++)
        {
            for (var j = 0; j < i; j++)
                x[i].AddScaled(-this[i, j], x[j]);
        }

        for (var i = size - 1; i >= 0; i--)
        {
            for (var j = i + 1; j < size; j++)
                x[i].AddScaled(-this[i, j], x[j]);
            foreach (ref var entry in x[i])
                entry *= this[i, i];
        }
    }
}
