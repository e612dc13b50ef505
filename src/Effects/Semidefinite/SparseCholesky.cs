using System.Runtime.CompilerServices;
using FdDas.Numerics;

namespace FdDas.Semidefinite;

/// <summary>A real symmetric matrix whose pattern is a union of cliques, factorised in place as L D Lᵀ in the given order.</summary>
internal sealed class SparseCholesky
{
    private readonly int[] columnStart;
    private readonly int[] rowOf;
    private readonly List<(int Column, int Place)>[] byRow;
    private readonly double[] inversePivots;

    /// <summary>Each clique lists, in ascending order, unknowns that are all coupled to each other.</summary>
    public SparseCholesky(int size, IEnumerable<int[]> cliques)
    {
        var patterns = Enumerable.Range(0, size).Select(column => new System.Collections.Generic.HashSet<int> { column }).ToArray();
        foreach (var clique in cliques.Where(clique => clique.Length > 0))
            patterns[clique[0]].UnionWith(clique);

        var rows = new List<int>();
        (columnStart, inversePivots) = (new int[size + 1], new double[size]);
        byRow = [.. patterns.Select(_ => new List<(int, int)>())];
        for (var column = 0; column < size; column++)
        {
            var pattern = patterns[column].Order().ToArray();
            for (var i = 1; i < pattern.Length; i++)
            {
                patterns[pattern[1]].Add(pattern[i]);
                byRow[pattern[i]].Add((column, rows.Count + i));
            }

            rows.AddRange(pattern);
            columnStart[column + 1] = rows.Count;
        }

        (rowOf, Values) = ([.. rows], new double[rows.Count]);
    }

    /// <summary>The lower triangle, at the indices that <see cref="Place"/> gives.</summary>
    public double[] Values { get; }

    public int Place(int row, int column) => System.Array.BinarySearch(rowOf, columnStart[column], columnStart[column + 1] - columnStart[column], row);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise()
    {
        var (values, rows, work) = (Values, rowOf, new double[inversePivots.Length]);
        for (var column = 0; column < work.Length; column++)
        {
            var (start, end) = (columnStart[column], columnStart[column + 1]);
            for (var p = start; p < end; p++)
                work[rows[p]] = values[p];
            foreach (var (earlier, place) in byRow[column])
            {
                var (factor, last) = (values[place] * inversePivots[earlier], columnStart[earlier + 1]);
                for (var p = place; p < last; p++)
                    work[rows[p]] -= factor * values[p];
            }

            inversePivots[column] = work[column] > Tolerances.Sdp.LostPivot * values[start] ? 1 / work[column] : 0;
            for (var p = start; p < end; p++)
                values[p] = work[rows[p]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(double[] rightHandSide)
    {
        var x = rightHandSide.AsSpan().ToArray();
        for (var column = 0; column < x.Length; column++)
        {
            var scaled = x[column] * inversePivots[column];
            for (var p = columnStart[column] + 1; p < columnStart[column + 1]; p++)
                x[rowOf[p]] -= Values[p] * scaled;
        }

        for (var column = x.Length - 1; column >= 0; column--)
        {
            var sum = x[column];
            for (var p = columnStart[column] + 1; p < columnStart[column + 1]; p++)
                sum -= Values[p] * x[rowOf[p]];
            x[column] = sum * inversePivots[column];
        }

        return x;
    }
}
