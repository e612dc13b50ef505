using System.Text;

namespace FdDas.Files;

/// <summary>The formats that hold a whole scenario or result.</summary>
internal enum StoredFormat
{
    Json,
    Mat,
    Npz,
}

/// <summary>Reads a document in whichever format it is, and writes one in the format asked for.</summary>
internal static class StoredFile
{
    public static StoredFormat FormatOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".mat" => StoredFormat.Mat,
            ".npz" => StoredFormat.Npz,
            _ => StoredFormat.Json,
        };

    /// <summary>Variables are turned into JSON first, so that one set of readers and messages serves every format.</summary>
    public static Eff<T> Read<T>(
        string path,
        Func<JsonField, Fin<T>> readJson,
        Func<ArrayEntry[], Stored.Group> gather,
        Func<JsonField, Fin<T>> readVariables) => InputFile.Open(path, stream =>
    {
        if (!HoldsVariables(path, stream))
            return JsonInput.Read(InputFile.ToUtf8(stream), path, readJson);
        var json = JsonOutput.ToText(gather(ArrayFile.Entries(path, stream)));
        return JsonInput.Read(Encoding.UTF8.GetBytes(json), path, readVariables);
    });

    public static bool HoldsVariables(string path, Stream stream) =>
        ArrayFile.IsBinary(stream) || FormatOf(path) != StoredFormat.Json;

    public static Eff<Unit> Write(string path, StoredFormat format, Stored.Group document) => AtomicFile.Write(path, stream =>
    {
        if (format == StoredFormat.Mat)
            MatWriter.Write(stream, FlatVariables.Flatten(document));
        else if (format == StoredFormat.Npz)
            NumpyWriter.Write(stream, FlatVariables.Flatten(document));
        else
            JsonOutput.Write(stream, document);
    });
}
