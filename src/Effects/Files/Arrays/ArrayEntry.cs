namespace FdDas.Files;

/// <summary>A variable found in an open file. Its values are read only on demand.</summary>
/// <param name="Name">A struct's field is "struct.field".</param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Kind">One of the constants here, or what keeps it from being read.</param>
internal sealed record ArrayEntry(string Name, long[] Shape, string Kind)
{
    public const string Real = "real";
    public const string Complex = "complex";
    public const string Text = "text";
    public const string Cells = "cell array";
    public const string Structs = "struct array";
    public const string MatlabObject = "a MATLAB object; save its numbers as a plain array";

    /// <summary>Given the shape, once that is known to be within the limits.</summary>
    public Func<int[], NumericArray>? ReadNumbers { private get; init; }

    public Func<int[], string[]>? ReadTexts { private get; init; }

    /// <summary>
    /// One element of a cell or struct array, counted down the columns. It is one entry with an empty name, or for a
    /// struct an entry ".field" for each field.
    /// </summary>
    public Func<int, IEnumerable<ArrayEntry>>? ReadElement { private get; init; }

    /// <summary>What the reader passed over, such as a title row.</summary>
    public string? Remark { get; init; }

    /// <summary>The rows and columns of a table that are in its array, but may not be data.</summary>
    public DoubtfulLine[] Doubts { get; init; } = [];

    public bool HasElements => ReadElement is not null;

    /// <summary>The number of entries. An empty axis counts as one, so that it cannot hide a huge one.</summary>
    public double Extent => Shape.Aggregate(1.0, (count, length) => count * Math.Max(1, length));

    private string Quoted => $"'{Spelling.Excerpt(Name)}'";

    public static string Show<T>(IReadOnlyCollection<T> shape) => shape.Count == 0 ? "scalar" : string.Join('×', shape);

    public static int Count(int[] shape) => shape.Aggregate(1, (count, length) => count * length);

    public static string KindOf(bool isComplex) => isComplex ? Complex : Real;

    /// <summary>An array without entries. Its shape is 0×0 unless the one given has an empty axis.</summary>
    public static ArrayEntry Empty(string name, long[] shape) => new(name, shape.Contains(0) ? shape : [0, 0], Real)
    {
        ReadNumbers = lengths => new(lengths, [], isComplex: false, isColumnMajor: true),
    };

    /// <summary>A struct array from one cell array for each field, as Octave and MAT v7.3 store it.</summary>
    public static ArrayEntry StructArray(string name, ArrayEntry[] fields)
    {
        var shape = fields.FirstOrDefault()?.Shape ?? [0, 0];
        if (!fields.All(field => field.Shape.SequenceEqual(shape) && (field.HasElements || shape.Contains(0))))
            throw new InvalidDataException("is damaged: the fields of a struct array differ in shape");
        return new(name, shape, Structs)
        {
            ReadElement = index => fields.SelectMany(field => field.Element(index, $".{field.Name}")),
        };
    }

    /// <summary>The entries, unless they are too many.</summary>
    public static ArrayEntry[] Limited(IEnumerable<ArrayEntry> entries)
    {
        var found = entries.Take(Limits.ArraysInFile + 1).ToArray();
        return found.Length <= Limits.ArraysInFile
            ? found
            : throw new InvalidDataException($"holds more than the limit of {Limits.ArraysInFile} variables");
    }

    public static void RequireDepth(int depth)
    {
        if (depth > Limits.StructDepth)
            throw new InvalidDataException($"nests structs or groups deeper than the limit of {Limits.StructDepth}");
    }

    public NumericArray Numbers() =>
        ReadNumbers?.Invoke(AllowedShape(Limits.ArrayEntries)) ?? throw new InvalidDataException(HasElements
            ? $"{Quoted} is a {Show(Shape)} {Kind}; choose from it in braces, as in {Spelling.Excerpt(Name)}{{0}}"
            : $"{Quoted} is not an array of numbers, but {Kind}");

    public string[] Texts() =>
        ReadTexts?.Invoke(AllowedShape(Limits.TextArrayEntries))
            ?? throw new InvalidDataException($"{Quoted} is not text, but {Kind}");

    /// <summary>The shape of a cell or struct array.</summary>
    public int[] ElementShape() => AllowedShape(Limits.TableEntries);

    /// <summary>The element at this index, or its fields, under the name given.</summary>
    public ArrayEntry[] Element(int index, string name) =>
        index < Count(ElementShape())
            ? Limited(ReadElement!(index).Select(entry => entry with { Name = name + entry.Name }))
            : throw new ArgumentOutOfRangeException(nameof(index));

    private int[] AllowedShape(int most)
    {
        if (Shape.Length > Limits.ArrayAxes)
            throw new InvalidDataException($"{Quoted} has more than the limit of {Limits.ArrayAxes} axes");
        if (Shape.Any(length => length < 0) || Extent > most)
        {
            throw new InvalidDataException(
                $"{Quoted} is {Show(Shape)}, more than the limit of {most} entries; save a part of it");
        }

        return [.. Shape.Select(length => (int)length)];
    }
}
