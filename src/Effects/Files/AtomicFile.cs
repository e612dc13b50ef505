using System.Text;

namespace FdDas.Files;

/// <summary>Writes a file whole or not at all: into a neighbour first, which is flushed and then renamed.</summary>
internal static class AtomicFile
{
    public static Eff<Unit> WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static Eff<Unit> Write(string path, Action<Stream> write) => EffMaybe(() =>
    {
        string? draft = null;
        try
        {
            var target = Path.GetFullPath(path);
            if (Directory.Exists(target))
                return FinFail<Unit>(new InputError(path, "is a folder, not a file"));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            draft = $"{target}.{Guid.NewGuid():N}.tmp";
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
            return FinSucc(unit);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return FinFail<Unit>(new InputError(path, $"cannot be written: {(draft is null ? fault.Message : fault.Message.Replace(draft, path, StringComparison.Ordinal))}"));
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    });
}
