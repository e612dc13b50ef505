namespace FdDas.Numerics;

/// <summary>A symmetric positive semidefinite matrix whose columns are computed on demand.</summary>
internal interface IColumns
{
    void Fill(int index, Span<Lanes> column);
}

/// <summary>
/// Minimises gᵀx + ½xᵀ(H + μI)x over lower ≤ x ≤ upper, a box around 0, by a primal active-set method.
/// Only the columns of variables that move are computed. Its answer is a search direction, never a proof.
/// </summary>
internal sealed class BoxQuadratic(int size)
{
    private readonly Rows columns = new(size, size);
    private readonly bool[] isFilled = new bool[size];
    private readonly bool[] isFree = new bool[size];
    private readonly int[] free = new int[size];
    private readonly double[] factor = new double[size * size];
    private readonly double[] direction = new double[size];
    private int freeCount;

    /// <summary>g on entry; the gradient at the minimiser on return.</summary>
    public Row Gradient { get; } = new(size);

    public double[] Lower { get; } = new double[size];

    public double[] Upper { get; } = new double[size];

    public double[] Step { get; } = new double[size];

    /// <summary>μ for each variable, above zero.</summary>
    public double[] Damping { get; } = new double[size];

    [MethodImpl(Hot)]
    public void Minimise(IColumns hessian)
    {
        System.Array.Clear(Step);
        System.Array.Clear(isFilled);
        System.Array.Clear(isFree);
        freeCount = 0;
        for (var i = 0; i < size; i++)
        {
            if (Lower[i] < 0 && Upper[i] > 0)
                Release(i, hessian);
        }

        for (var round = 0; round < (4 * size) + 20; round++)
        {
            if (!StepOnFreeSet())
                continue;
            var next = MostWronglyHeld();
            if (next < 0)
                return;
            Release(next, hessian);
        }
    }

    [MethodImpl(Hot)]
    private int MostWronglyHeld()
    {
        var (worst, index) = (0.0, -1);
        var gradient = Gradient.Values;
        for (var i = 0; i < gradient.Length; i++)
        {
            var pull = Math.Abs(gradient[i]);
            if (pull > worst && !isFree[i] && (gradient[i] < 0 ? Step[i] < Upper[i] : Step[i] > Lower[i]) && pull > 1e-3 * Damping[i])
                (worst, index) = (pull, i);
        }

        return index;
    }

    /// <summary>Appends a row to the Cholesky factor of the free block.</summary>
    [MethodImpl(Hot)]
    private void Release(int index, IColumns hessian)
    {
        if (!isFilled[index])
        {
            hessian.Fill(index, columns[index]);
            columns[index, index] += Damping[index];
            isFilled[index] = true;
        }

        var row = factor.AsSpan(freeCount * size, freeCount + 1);
        var pivot = columns[index, index];
        for (var i = 0; i < freeCount; i++)
        {
            var sum = columns[index, free[i]];
            var earlier = factor.AsSpan(i * size, i);
            for (var j = 0; j < earlier.Length; j++)
                sum -= earlier[j] * row[j];
            row[i] = sum / factor[(i * size) + i];
            pivot -= row[i] * row[i];
        }

        row[freeCount] = Math.Sqrt(Math.Max(pivot, Math.Max(Damping[index], 1e-13 * columns[index, index])));
        (free[freeCount++], isFree[index]) = (index, true);
    }

    /// <summary>Removes a row from the factor and restores its triangle by Givens rotations.</summary>
    [MethodImpl(Hot)]
    private void Hold(int position)
    {
        isFree[free[position]] = false;
        freeCount--;
        for (var i = position; i < freeCount; i++)
        {
            free[i] = free[i + 1];
            factor.AsSpan((i + 1) * size, i + 2).CopyTo(factor.AsSpan(i * size));
        }

        for (var k = position; k < freeCount; k++)
        {
            var (a, b) = (factor[(k * size) + k], factor[(k * size) + k + 1]);
            var scale = 1 / Math.Sqrt((a * a) + (b * b));
            var (cos, sin) = (a * scale, b * scale);
            for (var i = k; i < freeCount; i++)
            {
                var (x, y) = (factor[(i * size) + k], factor[(i * size) + k + 1]);
                (factor[(i * size) + k], factor[(i * size) + k + 1]) = ((cos * x) + (sin * y), (cos * y) - (sin * x));
            }
        }
    }

    /// <summary>Takes the Newton step of the free variables; false if a bound cut it short.</summary>
    [MethodImpl(Hot)]
    private bool StepOnFreeSet()
    {
        SolveFreeBlock();
        var (length, blocking) = (1.0, -1);
        for (var i = 0; i < freeCount; i++)
        {
            var room = (direction[i] > 0 ? Upper[free[i]] : Lower[free[i]]) - Step[free[i]];
            if (Math.Abs(room) < length * Math.Abs(direction[i]))
                (length, blocking) = (Math.Max(0, room / direction[i]), i);
        }

        for (var i = 0; i < freeCount; i++)
        {
            Step[free[i]] += length * direction[i];
            Gradient.Vectors.AddScaled(length * direction[i], columns[free[i]]);
        }

        if (blocking < 0)
            return true;
        Step[free[blocking]] = direction[blocking] > 0 ? Upper[free[blocking]] : Lower[free[blocking]];
        Hold(blocking);
        return false;
    }

    [MethodImpl(Hot)]
    private void SolveFreeBlock()
    {
        var x = direction.AsSpan(0, freeCount);
        for (var i = 0; i < x.Length; i++)
        {
            var sum = -Gradient[free[i]];
            var row = factor.AsSpan(i * size, i);
            for (var j = 0; j < row.Length; j++)
                sum -= row[j] * x[j];
            x[i] = sum / factor[(i * size) + i];
        }

        for (var i = x.Length - 1; i >= 0; i--)
        {
            var solved = x[i] /= factor[(i * size) + i];
            var row = factor.AsSpan(i * size, i);
            for (var j = 0; j < row.Length; j++)
                x[j] -= row[j] * solved;
        }
    }
}
