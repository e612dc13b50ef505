using FdDas.Files;

namespace FdDas;

/// <summary>An array of any rank from a file, with the axes in the order that MATLAB or NumPy shows them. Indices start at 0.</summary>
public sealed class NumericArray
{
    private readonly Complex[] values;

    internal NumericArray(int[] lengths, Complex[] values, bool isComplex, bool isColumnMajor)
    {
        (Lengths, this.values, IsComplex, Strides) = (lengths, values, isComplex, new int[lengths.Length]);
        for (int step = 0, stride = 1; step < lengths.Length; step++)
        {
            var axis = isColumnMajor ? step : lengths.Length - 1 - step;
            Strides[axis] = stride;
            stride *= lengths[axis];
        }
    }

    /// <summary>The length of each axis.</summary>
    public Arr<int> Shape => Lengths.ToArr();

    /// <summary>Whether the file stores an imaginary part.</summary>
    public bool IsComplex { get; }

    internal int[] Lengths { get; }

    internal int[] Strides { get; }

    /// <summary>Which entries only fill up an array that was joined from unequal ones; null if none do.</summary>
    internal System.Collections.BitArray? Gaps { get; init; }

    /// <summary>One entry, by one index for each axis.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The indices do not fit <see cref="Shape"/>.</exception>
    public Complex this[params int[] indices] =>
        indices.Length == Lengths.Length && indices.Index().All(axis => axis.Item >= 0 && axis.Item < Lengths[axis.Index])
            ? values[indices.Zip(Strides, (index, stride) => index * stride).Sum()]
            : throw new ArgumentOutOfRangeException(nameof(indices), $"[{string.Join(", ", indices)}] is outside {ArrayEntry.Show(Lengths)}");

    /// <summary>
    /// A matrix cut from the array. Each axis is fixed by an index or named <c>row</c> or <c>column</c>, perhaps with a range:
    /// <c>"[column, row=0:4, 7]"</c> transposes the first four columns of page 7. An axis named <c>complex</c>
    /// holds the real and the imaginary part.
    /// </summary>
    public Fin<Arr<Arr<Complex>>> ToMatrix(string axes = "[row, column]") =>
        AxisChoice.Parse(nameof(axes), axes, ["row", "column", ArrayCut.Parts])
            .Bind(choices => ArrayCut.Of(nameof(axes), this, choices, new("row"), new("column")))
            .Map(cut => cut.Matrix(0, z => z));

    internal Complex At(int offset) => values[offset];

    /// <summary>The entries in the file's order.</summary>
    internal Complex[] AsStored() => values;

    /// <summary>The entries with the last axis running fastest.</summary>
    internal Complex[] ByRows() =>
        values.Length == 0
            ? []
            : [.. ArrayCut.Offsets(Lengths.Select((length, axis) => (Enumerable.Range(0, length).ToArray(), Strides[axis]))).Select(At)];
}
