using System.Text;

namespace FdDas.Files;

/// <summary>Writes a file whole or not at all: into a neighbour first, which is flushed and then renamed.</summary>
internal static class AtomicFile
{
    public static Eff<Unit> WriteText(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static Eff<Unit> Write(string path, Action<Stream> write) => EffMaybe(() => WithDraft(
        path,
        draftFolder: target => Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName,
        (draft, target) =>
        {
            using (var stream = new FileStream(draft.FullName, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                draft.TakePermissionsOf(target);
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft.FullName, target, overwrite: true);
        }));

    /// <summary>Finds before a long run what would stop <see cref="Write"/> after it. It changes nothing.</summary>
    public static Eff<Unit> Probe(string path) =>
        EffMaybe(() => WithDraft(path, NearestFolder, (draft, _) => File.WriteAllBytes(draft.FullName, [0])));

    private static Fin<Unit> WithDraft(string path, Func<string, string> draftFolder, Action<Draft, string> use)
    {
        if (path.Length == 0)
            return new InputError("''", "a file's name must not be empty");
        Draft? draft = null;
        try
        {
            var target = FileIdentity.Resolve(path);
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
                return new InputError(path, "is a folder, not a file");
            if (IsDevice(SystemPath.Full(path)) || IsDevice(target))
                return new InputError(path, "is a device, not a file");
            if (LinuxFile.At(target) is { IsRegular: false })
                return new InputError(path, "is a pipe, a socket or a device, not a file");
            RespectWriteProtection(target);
            draft = Draft.In(draftFolder(target));
            use(draft, target);
            return unit;
        }
        catch (Exception fault) when (WriteFault.Is(fault))
        {
            return WriteFault.At(path, fault, draft?.FullName);
        }
        finally
        {
            draft?.Dispose();
        }
    }

    /// <summary>A rename asks only the folder's leave. This throws if the file itself may not be written.</summary>
    private static void RespectWriteProtection(string target)
    {
        try
        {
            File.OpenHandle(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            // There is nothing to protect.
        }
    }

    /// <summary>The folder that would receive the file, or the first of the new folders that lead to it.</summary>
    private static string NearestFolder(string target)
    {
        var folder = Path.GetDirectoryName(target) ?? throw new IOException($"there is no '{target}'");
        return Directory.Exists(folder) ? folder
            : File.Exists(folder) ? throw new IOException($"'{folder}' is a file, not a folder")
            : NearestFolder(folder);
    }

    /// <summary>The rename would replace the device itself.</summary>
    private static bool IsDevice(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);
}
