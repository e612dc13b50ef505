using System.Runtime.CompilerServices;
using FdDas.OneSelection.Semidefinite;

namespace FdDas.Semidefinite;

/// <summary>One block's constraint matrices, applied through their vectors V: a rank-one constraint costs O(n) once VᴴX is known.</summary>
internal sealed class BlockOperator
{
    private readonly SdpTerm[] terms;
    private readonly (ComplexMatrix Columns, ComplexMatrix Adjoint)? vectors;

    public BlockOperator(SdpBlock block)
    {
        Size = block.Size;
        if (!block.Vectors.IsEmpty)
        {
            var columns = new ComplexMatrix(Size, block.Vectors.Count);
            for (var v = 0; v < block.Vectors.Count; v++)
            {
                for (var row = 0; row < Size; row++)
                    columns[row, v] = block.Vectors[v][row];
            }

            vectors = (columns, columns.Adjoint());
        }

        var all = block.Terms.ToArray();
        terms = [.. all.Where(term => term.Constraint != SdpTerm.Objective).OrderBy(term => term.Constraint)];
        Constraints = [.. terms.Select(term => term.Constraint).Distinct()];
        Objective = Sum([.. all.Where(term => term.Constraint == SdpTerm.Objective)], null);
    }

    public int Size { get; }

    public ComplexMatrix Objective { get; }

    /// <summary>The constraints that touch this block, ascending.</summary>
    public int[] Constraints { get; }

    /// <summary>Σ y_i A_i.</summary>
    public ComplexMatrix Combine(double[] y) => Sum(terms, y);

    /// <summary>Adds ⟨A_i, x⟩ to each sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(ComplexMatrix x, double[] sums)
    {
        var adjoint = vectors?.Adjoint;
        var half = adjoint is null ? x : adjoint * x;
        foreach (var term in terms)
        {
            var entry = adjoint is null ? x[term.Right, term.Left] : half.RowProduct(term.Right, adjoint, term.Left);
            sums[term.Constraint] += (term.Weight * entry).Real;
        }
    }

    /// <summary>Where each pair of terms belongs in the Schur complement, in the order that <see cref="AddSchur"/> visits them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] SchurPlaces(SparseCholesky schur)
    {
        var (places, next) = (new int[terms.Length * (terms.Length + 1) / 2], 0);
        for (var i = 0; i < terms.Length; i++)
        {
            for (var j = i; j < terms.Length; j++)
                places[next++] = schur.Place(terms[j].Constraint, terms[i].Constraint);
        }

        return places;
    }

    /// <summary>Adds Re tr(A_i X A_j Z⁻¹), from the entries of VᴴXV and VᴴZ⁻¹V.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSchur(ComplexMatrix x, ComplexMatrix zInverse, int[] places, double[] values)
    {
        var (p, q, next) = (Project(x), Project(zInverse), 0);
        for (var i = 0; i < terms.Length; i++)
        {
            var (constraint, a, b, w) = terms[i];
            for (var j = i; j < terms.Length; j++)
            {
                var (other, c, d, u) = terms[j];
                var conjugate = Complex.Conjugate(u);
                var value = a == b && c == d
                    ? w.Real * u.Real * (p[a, c] * q[c, a]).Real
                    : ((w * ((u * p[b, c] * q[d, a]) + (conjugate * p[b, d] * q[c, a]))).Real
                        + (Complex.Conjugate(w) * ((u * p[a, c] * q[d, b]) + (conjugate * p[a, d] * q[c, b]))).Real) / 4;
                values[places[next++]] += j > i && other == constraint ? 2 * value : value;
            }
        }
    }

    private ComplexMatrix Project(ComplexMatrix x) => vectors is var (columns, adjoint) ? adjoint * x * columns : x;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexMatrix Sum(SdpTerm[] chosen, double[]? y)
    {
        var adjoint = vectors?.Adjoint;
        var half = new ComplexMatrix(adjoint?.Rows ?? Size, Size);
        foreach (var term in chosen)
        {
            var weight = term.Weight * (y is null ? 1 : y[term.Constraint]);
            if (adjoint is null)
                half[term.Left, term.Right] += weight;
            else
                half.AddToRow(term.Left, weight, adjoint, term.Right);
        }

        return (vectors is var (columns, _) ? columns * half : half).HermitianPart();
    }
}
