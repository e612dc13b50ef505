namespace FdDas.Files;

/// <summary>Reads and writes a document in the format that its file name asks for.</summary>
internal static class StoredFile
{
    public static Eff<T> Read<T>(string path, Func<JsonField, Fin<T>> read) =>
        InputFile.Open(path, stream => JsonInput.Read(InputFile.ToUtf8(stream), path, read));

    public static Eff<Unit> Write(string path, Stored.Group document) => AtomicFile.Write(path, stream => JsonOutput.Write(stream, document));
}
