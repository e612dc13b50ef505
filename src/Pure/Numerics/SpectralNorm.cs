namespace FdDas.Numerics;

/// <summary>A proven bound on a matrix's largest singular value, within a few percent of it.</summary>
internal static class SpectralNorm
{
    private const int PowerSteps = 12;

    /// <summary>The first level tried is this many times the estimate, and so is each next.</summary>
    private const double Raise = 1.04;

    /// <summary>
    /// Power iteration estimates the largest eigenvalue of AᴴA. A level is above it if level − AᴴA has a Cholesky
    /// factor. The rows must be zero from <paramref name="columns"/> to the end of that vector.
    /// </summary>
    [MethodImpl(Hot)]
    public static double AtMost(in ComplexRows matrix, int rows, int columns, Workspace workspace, Deadline deadline = default)
    {
        var vectors = VectorsFor(columns);
        var trace = 0.0;
        for (var m = 0; m < rows; m++)
            trace += matrix[m].Slice(0, vectors).NormSquared();
        if (!(trace is > Tolerances.Mmse.LeastNorm and < double.MaxValue))
            return Math.Sqrt(trace + Tolerances.Mmse.LeastNorm);

        for (var a = 0; a < columns; a++)
        {
            if (deadline.HasPassed)
                return Math.Sqrt((1 + Tolerances.Margin.OfGram(rows, columns)) * trace);
            var row = workspace.Gram[a].Slice(0, vectors);
            row.Clear();
            for (var m = 0; m < rows; m++)
                row.AddScaled(Times(1 / trace, Complex.Conjugate(matrix[m, a])), matrix[m]);
        }

        // The scaled matrix has a trace of 1, so its largest eigenvalue is from 1/columns to 1.
        var level = Raise * Math.Max(Estimate(columns, workspace), 1.0 / columns);
        while (level < 1 && (deadline.HasPassed || !IsAboveEigenvalues(level, columns, workspace)))
            level *= Raise;
        return Math.Sqrt((Math.Min(level, 1) + Tolerances.Margin.OfGram(rows, columns)) * trace);
    }

    [MethodImpl(Hot)]
    private static double Estimate(int size, Workspace workspace)
    {
        var x = workspace.Iterates[0].Slice(0, VectorsFor(size));
        var next = workspace.Iterates[1].Slice(0, VectorsFor(size));
        for (var a = 0; a < size; a++)
            workspace.Iterates[0, a] = workspace.Gram[a, a];
        var norm = 0.0;
        for (var step = 0; step < PowerSteps; step++)
        {
            next.Clear();
            for (var a = 0; a < size; a++)
                next.AddScaled(workspace.Iterates[0, a], workspace.Gram[a]);
            norm = Math.Sqrt(next.NormSquared());
            if (!(norm > 0))
                return 0;
            x.SetScaled(1 / norm, next);
        }

        return norm;
    }

    [MethodImpl(Hot)]
    private static bool IsAboveEigenvalues(double level, int size, Workspace workspace)
    {
        var rest = workspace.Rest;
        var vectors = VectorsFor(size);
        for (var a = 0; a < size; a++)
        {
            rest[a].Slice(0, vectors).SetScaled(-1, workspace.Gram[a]);
            rest[a, a] += level;
        }

        for (var k = 0; k < size; k++)
        {
            var pivot = rest[k, k].Real;
            if (!(pivot > 0))
                return false;
            for (var i = k + 1; i < size; i++)
            {
                var first = i / Width;
                var factor = Times(-1 / pivot, Complex.Conjugate(rest[k, i]));
                rest[i].Slice(first, vectors - first).AddScaled(factor, rest[k].Slice(first, vectors - first));
            }
        }

        return true;
    }

    internal sealed class Workspace(int mostColumns)
    {
        public readonly ComplexRows Gram = new(mostColumns, mostColumns);
        public readonly ComplexRows Rest = new(mostColumns, mostColumns);
        public readonly ComplexRows Iterates = new(2, mostColumns);
    }
}
