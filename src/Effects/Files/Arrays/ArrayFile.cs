using System.Text;
using FdDas.Files;

namespace FdDas;

/// <summary>A variable in an array file.</summary>
/// <param name="Name">Its name. A struct's field is "struct.field"; the array of a .npy or CSV file is named after the file.</param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Kind">"real" or "complex" where it can be read; otherwise what it is.</param>
public sealed record ArrayInfo(string Name, Arr<long> Shape, string Kind);

/// <summary>Reads MATLAB (v5, v7, v7.3), HDF5, NumPy (.npy, .npz) and CSV files. The content decides the format, not the name.</summary>
public static class ArrayFile
{
    /// <summary>The variables in a file, without reading their values.</summary>
    public static Eff<Arr<ArrayInfo>> List(string path) =>
        Open(path, entries => FinSucc(entries.Select(entry => new ArrayInfo(entry.Name, entry.Shape.ToArr(), entry.Kind)).ToArr()));

    /// <summary>The only array in a file.</summary>
    public static Eff<NumericArray> Read(string path) => Read(path, "");

    /// <summary>The array of this name.</summary>
    public static Eff<NumericArray> Read(string path, string name) => Open(path, entries => Find(path, entries, name).Map(entry => entry.Numbers()));

    internal static Eff<T> Open<T>(string path, Func<ArrayEntry[], Fin<T>> read) => InputFile.Open(path, stream => read(Entries(path, stream)));

    /// <summary>An empty name stands for the only array.</summary>
    internal static Fin<ArrayEntry> Find(string place, ArrayEntry[] entries, string name) =>
        entries.Where(entry => name.Length == 0 || entry.Name == name).ToArray() switch
        {
            [var one] => one,
            _ when entries.Length == 0 => new InputError(place, "holds no arrays"),
            [] => new InputError(place, $"has no variable '{Spelling.Excerpt(name)}'; {Spelling.Hint(name, Names(entries))}"),
            _ when name.Length > 0 => new InputError(place, $"has several variables named '{Spelling.Excerpt(name)}'"),
            _ => new InputError(place, $"holds several variables, so name one of: {string.Join(", ", Names(entries))}"),
        };

    /// <summary>Whether a file's first bytes are those of a binary format. A pipe is taken to be text.</summary>
    internal static bool IsBinary(Stream stream) => stream.CanSeek && FormatOf(stream) != Format.Text;

    internal static ArrayEntry[] Entries(string path, Stream stream)
    {
        var stem = Path.GetFileNameWithoutExtension(path);
        var entries = (stream.CanSeek ? FormatOf(stream) : Format.Text) switch
        {
            Format.Mat5 => MatReader.Entries(stream),
            Format.Mat73 => Hdf5Reader.Entries(stream, isMatlab: true),
            Format.Hdf5 => Hdf5Reader.Entries(stream, isMatlab: false),
            Format.Npy => [NumpyReader.Entry(stream, stem)],
            Format.Zip => NumpyReader.Entries(stream),
            _ when Path.GetExtension(path).ToLowerInvariant() is ".mat" =>
                throw new InvalidDataException("is not a MAT file of version 5 or later; in MATLAB or Octave, save it with -v7"),
            _ when Path.GetExtension(path).ToLowerInvariant() is ".npy" or ".npz" =>
                throw new InvalidDataException("is not a NumPy file; write it with numpy.save or numpy.savez"),
            _ => [CsvReader.Entry(Encoding.UTF8.GetString(InputFile.ToUtf8(stream).Span), stem)],
        };
        var found = entries.Take(Limits.ArraysInFile + 1).ToArray();
        return found.Length <= Limits.ArraysInFile
            ? found
            : throw new InvalidDataException($"holds more than the limit of {Limits.ArraysInFile} variables");
    }

    private static IEnumerable<string> Names(ArrayEntry[] entries) => entries.Select(entry => Spelling.Excerpt(entry.Name));

    private static Format FormatOf(Stream stream)
    {
        Span<byte> buffer = stackalloc byte[MatLayout.HeaderBytes];
        var head = buffer[..stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        return head switch
        {
            [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => Format.Npy,
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => Format.Zip,
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => Format.Hdf5,
            [.., 0, 1, (byte)'I', (byte)'M'] or [.., 1, 0, (byte)'M', (byte)'I'] when head.Length == buffer.Length => Format.Mat5,
            [.., 0, 2, (byte)'I', (byte)'M'] or [.., 2, 0, (byte)'M', (byte)'I'] when head.Length == buffer.Length => Format.Mat73,
            _ => Format.Text,
        };
    }

    private enum Format
    {
        Text,
        Mat5,
        Mat73,
        Hdf5,
        Npy,
        Zip,
    }
}
