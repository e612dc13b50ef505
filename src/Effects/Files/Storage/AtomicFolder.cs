namespace FdDas.Files;

/// <summary>Makes a folder whole or not at all: a neighbour is filled first, and then renamed. A folder that holds anything is never replaced.</summary>
internal static class AtomicFolder
{
    public static Eff<T> Write<T>(string path, Func<string, Eff<T>> fill) => EffMaybe(() =>
    {
        string? draft = null;
        try
        {
            var target = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            if (File.Exists(target) || (Directory.Exists(target) && Directory.EnumerateFileSystemEntries(target).Any()))
                return new InputError(path, "already exists; name a new or empty folder");
            draft = Directory.CreateDirectory($"{target}.{Guid.NewGuid():N}.tmp").FullName;
            return fill(draft).Run().Map(value =>
            {
                if (Directory.Exists(target))
                    Directory.Delete(target);
                Directory.Move(draft, target);
                return value;
            });
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return new InputError(path, $"cannot be written: {fault.Message}");
        }
        finally
        {
            if (Directory.Exists(draft))
                Directory.Delete(draft, recursive: true);
        }
    });
}
