namespace FdDas.Files;

/// <summary>A variable found in an open file. Its values are read only on demand.</summary>
/// <param name="Name">A struct's field is "struct.field".</param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Kind">"real", "complex", "text", or what keeps it from being read.</param>
internal sealed record ArrayEntry(string Name, long[] Shape, string Kind)
{
    public const string Real = "real";
    public const string Complex = "complex";
    public const string Text = "text";
    public const string Container = "a cell or struct array; join its parts with cat and save that";
    public const string MatlabObject = "a MATLAB object; save its numbers as a plain array";

    /// <summary>Given the shape, once that is known to be within the limits.</summary>
    public Func<int[], NumericArray>? ReadNumbers { private get; init; }

    public Func<int[], string[]>? ReadTexts { private get; init; }

    /// <summary>What the reader passed over, such as a title row.</summary>
    public string? Remark { get; init; }

    /// <summary>The number of entries, without overflow; an empty axis counts as one, so that it cannot hide a huge one.</summary>
    public double Extent => Shape.Aggregate(1.0, (count, length) => count * Math.Max(1, length));

    public static string Show<T>(IReadOnlyCollection<T> shape) => shape.Count == 0 ? "scalar" : string.Join('×', shape);

    public static int Count(int[] shape) => shape.Aggregate(1, (count, length) => count * length);

    public NumericArray Numbers() =>
        ReadNumbers?.Invoke(AllowedShape(Limits.ArrayEntries))
            ?? throw new InvalidDataException($"'{Spelling.Excerpt(Name)}' is not an array of numbers, but {Kind}");

    public string[] Texts() =>
        ReadTexts?.Invoke(AllowedShape(Limits.TextArrayEntries)) ?? throw new InvalidDataException($"'{Spelling.Excerpt(Name)}' is not text, but {Kind}");

    private int[] AllowedShape(int most) =>
        Shape.Length > Limits.ArrayAxes ? throw new InvalidDataException($"'{Spelling.Excerpt(Name)}' has more than the limit of {Limits.ArrayAxes} axes")
        : Shape.Any(length => length < 0) || Extent > most
            ? throw new InvalidDataException($"'{Spelling.Excerpt(Name)}' is {Show(Shape)}, more than the limit of {most} entries; save a part of it")
        : [.. Shape.Select(length => (int)length)];
}
