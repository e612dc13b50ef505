using System.Text;

namespace FdDas.Files;

/// <summary>Writes a file whole or not at all: into a neighbour first, which is flushed and then renamed.</summary>
internal static class AtomicFile
{
    /// <summary>The full path of the file that a name, or the link of that name, stands for.</summary>
    public static string Resolve(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);

    public static Eff<Unit> WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static Eff<Unit> Write(string path, Action<Stream> write) => EffMaybe(() =>
    {
        string? draft = null;
        try
        {
            var target = Resolve(path);
            if (Directory.Exists(target))
                return FinFail<Unit>(new InputError(path, "is a folder, not a file"));
            if (IsDevice(Path.GetFullPath(path)) || IsDevice(target))
                return FinFail<Unit>(new InputError(path, "is a device, not a file"));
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
            var cause = draft is null ? fault.Message : fault.Message.Replace(draft, path, StringComparison.Ordinal);
            return FinFail<Unit>(new InputError(path, $"cannot be written: {cause}"));
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    });

    /// <summary>The rename would replace the device itself.</summary>
    private static bool IsDevice(string path) => path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);
}
