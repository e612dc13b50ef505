using FdDas.Files;

namespace FdDas;

/// <summary>A variable in an array file.</summary>
/// <param name="Name">
/// Its name. A struct's field is "struct.field"; the array of a .npy or CSV file is named after the file.
/// </param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Kind">"real" or "complex" where it can be read; otherwise what it is, such as "cell array".</param>
public sealed record ArrayInfo(string Name, Arr<long> Shape, string Kind);

/// <summary>
/// Reads MATLAB (v5, v7, v7.3), Octave, HDF5, NumPy (.npy, .npz) and CSV files. The content decides the format.
/// </summary>
public static class ArrayFile
{
    /// <summary>The variables in a file, without reading their values.</summary>
    public static Eff<Arr<ArrayInfo>> List(string path) => Open(path, entries =>
        FinSucc(entries.Select(entry => new ArrayInfo(entry.Name, entry.Shape.ToArr(), entry.Kind)).ToArr()));

    /// <summary>The only array in a file.</summary>
    public static Eff<NumericArray> Read(string path) => Read(path, "");

    /// <summary>
    /// The array of this name. Braces index a cell or struct array: <c>"u{2}.h"</c> is one array, and
    /// <c>"u{0:4}.h"</c> joins four along a new first axis.
    /// </summary>
    public static Eff<NumericArray> Read(string path, string name) => Open(path, entries =>
        CellSelection.Of(path, entries, name, ["row", "column"]).Bind(selection => selection.Axes.Length == 0
            ? Undoubted(path, selection.Arrays[0])
            : CellJoin.Of(path, selection, AxisChoice.All(selection.Arrays[0].Shape.Length), unevenRoles: [])));

    /// <summary>
    /// The only array in a file, with every number of a text table as one entry. <see cref="Read(string)"/> refuses a
    /// table with a row or column that may be labels, and joins a real cell to an imaginary one beside it.
    /// </summary>
    public static Eff<NumericArray> ReadEveryCell(string path) => Open(
        path,
        entries => CellSelection.Of(path, entries, "", []).Map(selection => selection.Arrays[0].Numbers()),
        everyCell: true);

    internal static Eff<T> Open<T>(
        string path, Func<ArrayEntry[], Fin<T>> read, bool everyCell = false) => InputFile.Open(path, stream =>
    {
        try
        {
            return read(Entries(path, stream, everyCell));
        }
        catch (OutOfMemoryException)
        {
            return new InputError(path, "needs more memory to read than is free; save a part of the array");
        }
    });

    /// <summary>Whether the first bytes rule out JSON and CSV. A pipe is taken to be one of those.</summary>
    internal static bool IsBinary(Stream stream) => ArrayFormats.Of(stream) != ArrayFormat.Text;

    internal static ArrayEntry[] Entries(string path, Stream stream, bool everyCell = false) =>
        ArrayEntry.Limited(Find(path, stream, everyCell));

    /// <summary>The entries, with what the first element holds after each cell or struct array.</summary>
    internal static IEnumerable<ArrayEntry> WithFirstElements(IEnumerable<ArrayEntry> entries, int depth = 0) =>
        entries.SelectMany(entry =>
        {
            if (!entry.HasElements || entry.Shape.Contains(0) || depth == Limits.StructDepth)
                return [entry];
            var isVector = entry.Shape.Count(length => length != 1) <= 1;
            var first = isVector ? "0" : string.Join(',', entry.Shape.Select(_ => 0));
            return WithFirstElements(entry.Element(0, $"{entry.Name}{{{first}}}"), depth + 1).Prepend(entry);
        });

    private static Fin<NumericArray> Undoubted(string path, ArrayEntry entry) => entry.Doubts is [var doubt, ..]
        ? new InputError(path, $"{doubt.Cause}; remove it, or read the table with ArrayFile.{nameof(ReadEveryCell)}")
        : entry.Numbers();

    private static IEnumerable<ArrayEntry> Find(string path, Stream stream, bool everyCell) => ArrayFormats.Of(stream) switch
    {
        ArrayFormat.Mat5 => MatReader.Entries(stream),
        ArrayFormat.Mat73 => Hdf5Reader.Entries(stream, isMatlab: true),
        ArrayFormat.Hdf5 => Hdf5Reader.Entries(stream, isMatlab: false),
        ArrayFormat.Npy => [NumpyReader.Entry(stream, Path.GetFileNameWithoutExtension(path))],
        ArrayFormat.Zip => NumpyReader.Entries(stream),
        ArrayFormat.OctaveText => OctaveTextReader.Entries(InputFile.ToUtf8(stream)),
        ArrayFormat.OctaveBinary => throw new InvalidDataException("is in Octave's -binary format; save it with -v7"),
        ArrayFormat.Gzip => throw new InvalidDataException("is packed by gzip or Octave's -zip; unpack it first"),
        _ => TextEntries(path, stream, everyCell),
    };

    private static IEnumerable<ArrayEntry> TextEntries(string path, Stream stream, bool everyCell)
    {
        MistakenFile.Refuse(stream);
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is ".mat")
        {
            throw new InvalidDataException(
                "is not a MAT file of version 5 or later; in MATLAB or Octave, save it with -v7");
        }

        if (extension is ".npy" or ".npz")
            throw new InvalidDataException("is not a NumPy file; write it with numpy.save or numpy.savez");

        // Octave's text comes here through a pipe, or after an editor has changed its encoding.
        var text = InputFile.ToUtf8(stream);
        var name = Path.GetFileNameWithoutExtension(path);
        return OctaveTextReader.Recognises(text.Span)
            ? OctaveTextReader.Entries(text)
            : [CsvReader.Entry(System.Text.Encoding.UTF8.GetString(text.Span), name, everyCell)];
    }
}
