using System.Globalization;
using PureHDF;

namespace FdDas.Files;

/// <summary>A variable that Octave saved with -hdf5: a group that holds its "type" and its "value".</summary>
internal sealed class OctaveHdf5Reader(Hdf5Stream file, Hdf5Arrays arrays, Hdf5Links links)
{
    public static bool Recognises(IH5Group group) => group.AttributeExists("OCTAVE_NEW_FORMAT");

    /// <summary>One entry, or for a struct its fields.</summary>
    public IEnumerable<ArrayEntry> Visit(IH5Group variable, string name, int depth)
    {
        ArrayEntry.RequireDepth(depth);
        var type = file.Step(() => links.Dataset(variable, "type").Read<string>());
        var isEmpty = variable.AttributeExists("OCTAVE_EMPTY_MATRIX");
        return (type, links.Child(variable, "value")) switch
        {
            ("string" or "sq_string", IH5Dataset codes) => [Hdf5Arrays.AsText(Dense(codes, name, isEmpty))],
            ("range" or "double_range", IH5Dataset range) =>
                [OctaveRange.Entry(name, Field(range, "base"), Field(range, "limit"), Field(range, "increment"))],

            // Octave declares 16 bytes for each entry, but writes 8.
            (_, IH5Dataset { Type.Size: 16 }) when type.StartsWith("float complex", StringComparison.Ordinal) =>
                [new(name, [], "single-precision complex, which Octave's -hdf5 garbles; save it with -v7")],
            (_, IH5Dataset values) => [Dense(values, name, isEmpty)],
            ("cell", IH5Group cells) => [Cells(cells, name)],
            ("scalar struct", IH5Group fields) => Fields(fields, $"{name}.", depth),
            ("struct", IH5Group fields) => [ArrayEntry.StructArray(name, [.. Fields(fields, "", depth)])],
            (_, IH5Group parts) when type.StartsWith("sparse", StringComparison.Ordinal) => [Sparse(parts, name)],
            _ => [new(name, [], $"an Octave {Spelling.Excerpt(type)}")],
        };
    }

    private IEnumerable<ArrayEntry> Fields(IH5Group fields, string prefix, int depth) =>
        Members(fields).SelectMany(field => Visit(field, prefix + field.Name, depth + 1));

    private IH5Group[] Members(IH5Group group) => [.. links.Children(group).OfType<IH5Group>()];

    /// <summary>An empty array holds its shape in place of values. A scalar is 1×1, as Octave shows it.</summary>
    private ArrayEntry Dense(IH5Dataset dataset, string name, bool isEmpty)
    {
        if (isEmpty)
            return ArrayEntry.Empty(name, Lengths(dataset));
        var entry = arrays.Entry(dataset, name, isColumnMajor: true);
        return entry.Shape.Length == 0 ? entry with { Shape = [1, 1] } : entry;
    }

    /// <summary>The elements are _0, _1 and so on, padded with zeros; "dims" lists the axes in reverse.</summary>
    private ArrayEntry Cells(IH5Group cells, string name)
    {
        Dictionary<int, IH5Group>? elements = null;
        return new(name, [.. Enumerable.Reverse(Lengths(links.Dataset(cells, "dims")))], ArrayEntry.Cells)
        {
            ReadElement = index => file.Step(() =>
            {
                elements ??= Members(cells)
                    .ToDictionary(cell => int.Parse(cell.Name[1..], CultureInfo.InvariantCulture));
                return ArrayEntry.Limited(Visit(elements[index], "", 0));
            }),
        };
    }

    private ArrayEntry Sparse(IH5Group parts, string name) => arrays.Sparse(
        name,
        [.. Lengths(links.Dataset(parts, "nr")), .. Lengths(links.Dataset(parts, "nc"))],
        links.Dataset(parts, "ridx"),
        links.Dataset(parts, "cidx"),
        links.Dataset(parts, "data"));

    private long[] Lengths(IH5Dataset dataset) => [.. arrays.Reals(dataset).Select(length => (long)length)];

    private double Field(IH5Dataset record, string name)
    {
        var member = record.Type.Compound.Members.Single(part => part.Name == name);
        var number = Hdf5Internals.Number(member.Type, member.Offset)
            ?? throw Hdf5Stream.Damaged("a range has no numbers");
        return arrays.Reals(record, new(record.Type.Size, number)).Single();
    }
}
