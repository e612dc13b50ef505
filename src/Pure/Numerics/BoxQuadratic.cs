namespace FdDas.Numerics;

/// <summary>A symmetric positive semidefinite matrix whose columns are computed on demand.</summary>
internal interface IColumns
{
    void Fill(int index, Span<Lanes> column);
}

/// <summary>Room for g, a box around 0, and a damping μ &gt; 0 for each variable.</summary>
internal readonly struct BoxModel(int size)
{
    public Row Gradient { get; } = new(size);

    public double[] Lower { get; } = new double[size];

    public double[] Upper { get; } = new double[size];

    public double[] Damping { get; } = new double[size];
}

/// <summary>The minimiser x, and the gradient there.</summary>
internal readonly ref struct BoxMinimum(ReadOnlySpan<double> step, ReadOnlySpan<double> gradient)
{
    public ReadOnlySpan<double> Step { get; } = step;

    public ReadOnlySpan<double> Gradient { get; } = gradient;
}

/// <summary>
/// Minimises gᵀx + ½xᵀ(H + diag μ)x over lower ≤ x ≤ upper, by a primal active-set method.
/// Only the columns of variables that move are computed. Its answer is a search direction, never a proof.
/// </summary>
internal static class BoxQuadratic
{
    [MethodImpl(Hot)]
    public static BoxMinimum Minimise<THessian>(
        BoxModel model, scoped THessian hessian, Workspace workspace, Deadline deadline = default)
        where THessian : IColumns, allows ref struct
    {
        var size = workspace.Step.Length;
        var set = new FreeSet(model, workspace);
        for (var i = 0; i < size; i++)
        {
            if (model.Lower[i] < 0 && model.Upper[i] > 0 && !deadline.HasPassed)
                Release(ref set, i, hessian);
        }

        for (var round = 0; round < (4 * size) + 20 && !deadline.HasPassed; round++)
        {
            if (!set.TryWholeStep())
                continue;
            var next = set.MostWronglyHeld();
            if (next < 0)
                break;
            Release(ref set, next, hessian);
        }

        return new(workspace.Step, workspace.Gradient.Values);
    }

    private static void Release<THessian>(ref FreeSet set, int index, in THessian hessian)
        where THessian : IColumns, allows ref struct
    {
        var workspace = set.Workspace;
        if (!workspace.IsFilled[index])
        {
            hessian.Fill(index, workspace.Columns[index]);
            workspace.Columns[index, index] += set.Model.Damping[index];
            workspace.IsFilled[index] = true;
        }

        set.Release(index);
    }

    internal sealed class Workspace(int size)
    {
        public readonly Rows Columns = new(size, size);
        public readonly Row Gradient = new(size);
        public readonly bool[] IsFilled = new bool[size];
        public readonly bool[] IsFree = new bool[size];
        public readonly int[] Free = new int[size];
        public readonly double[] Factor = new double[size * size];
        public readonly double[] Direction = new double[size];
        public readonly double[] Step = new double[size];
    }

    /// <summary>The variables that are off their bounds, with the Cholesky factor of their block.</summary>
    private struct FreeSet
    {
        public readonly BoxModel Model;
        public readonly Workspace Workspace;
        private readonly double[] factor;
        private readonly int[] free;
        private readonly int size;
        private int count;

        public FreeSet(BoxModel model, Workspace workspace)
        {
            Model = model;
            Workspace = workspace;
            factor = workspace.Factor;
            free = workspace.Free;
            size = free.Length;
            model.Gradient.Vectors.CopyTo(workspace.Gradient.Vectors);
            System.Array.Clear(workspace.Step);
            System.Array.Clear(workspace.IsFilled);
            System.Array.Clear(workspace.IsFree);
        }

        /// <summary>The held variable that the gradient pulls hardest into the box; −1 if there is none.</summary>
        [MethodImpl(Hot)]
        public readonly int MostWronglyHeld()
        {
            var worst = 0.0;
            var index = -1;
            var gradient = Workspace.Gradient.Values;
            var step = Workspace.Step;
            for (var i = 0; i < gradient.Length; i++)
            {
                var pull = Math.Abs(gradient[i]);
                if (!(pull > worst) || Workspace.IsFree[i])
                    continue;
                var hasRoom = gradient[i] < 0 ? step[i] < Model.Upper[i] : step[i] > Model.Lower[i];
                if (hasRoom && pull > Tolerances.Quadratic.Pull * Model.Damping[i])
                {
                    worst = pull;
                    index = i;
                }
            }

            return index;
        }

        /// <summary>Appends a row to the factor.</summary>
        [MethodImpl(Hot)]
        public void Release(int index)
        {
            var column = Workspace.Columns[index].Scalars();
            var row = factor.AsSpan(count * size, count + 1);
            var pivot = column[index];
            for (var i = 0; i < count; i++)
            {
                var sum = column[free[i]];
                var earlier = factor.AsSpan(i * size, i);
                for (var j = 0; j < earlier.Length; j++)
                    sum -= earlier[j] * row[j];
                row[i] = sum / factor[(i * size) + i];
                pivot -= row[i] * row[i];
            }

            var leastPivot = Math.Max(Model.Damping[index], Tolerances.Quadratic.Pivot * column[index]);
            row[count] = Math.Sqrt(Math.Max(pivot, leastPivot));
            free[count++] = index;
            Workspace.IsFree[index] = true;
        }

        /// <summary>Takes the Newton step of the free variables; false if a bound cut it short.</summary>
        [MethodImpl(Hot)]
        public bool TryWholeStep()
        {
            var direction = NewtonDirection();
            var step = Workspace.Step;
            var length = 1.0;
            var blocking = -1;
            for (var i = 0; i < direction.Length; i++)
            {
                var room = BoundAhead(free[i], direction[i]) - step[free[i]];
                if (Math.Abs(room) < length * Math.Abs(direction[i]))
                {
                    length = Math.Max(0, room / direction[i]);
                    blocking = i;
                }
            }

            for (var i = 0; i < direction.Length; i++)
            {
                step[free[i]] += length * direction[i];
                Workspace.Gradient.Vectors.AddScaled(length * direction[i], Workspace.Columns[free[i]]);
            }

            if (blocking < 0)
                return true;
            step[free[blocking]] = BoundAhead(free[blocking], direction[blocking]);
            Hold(blocking);
            return false;
        }

        [MethodImpl(Inline)]
        private readonly double BoundAhead(int index, double direction) =>
            direction > 0 ? Model.Upper[index] : Model.Lower[index];

        /// <summary>Removes a row from the factor and restores its triangle by Givens rotations.</summary>
        [MethodImpl(Hot)]
        private void Hold(int position)
        {
            Workspace.IsFree[free[position]] = false;
            count--;
            for (var i = position; i < count; i++)
            {
                free[i] = free[i + 1];
                factor.AsSpan((i + 1) * size, i + 2).CopyTo(factor.AsSpan(i * size));
            }

            for (var k = position; k < count; k++)
            {
                var kept = factor[(k * size) + k];
                var removed = factor[(k * size) + k + 1];
                var scale = 1 / Math.Sqrt((kept * kept) + (removed * removed));
                var cos = kept * scale;
                var sin = removed * scale;
                for (var i = k; i < count; i++)
                {
                    var x = factor[(i * size) + k];
                    var y = factor[(i * size) + k + 1];
                    factor[(i * size) + k] = (cos * x) + (sin * y);
                    factor[(i * size) + k + 1] = (cos * y) - (sin * x);
                }
            }
        }

        [MethodImpl(Hot)]
        private readonly Span<double> NewtonDirection()
        {
            var x = Workspace.Direction.AsSpan(0, count);
            for (var i = 0; i < x.Length; i++)
            {
                var sum = -Workspace.Gradient[free[i]];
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

            return x;
        }
    }
}
