namespace FdDas.Files;

/// <summary>Which file a name stands for.</summary>
internal static class FileIdentity
{
    /// <summary>As many as Linux follows.</summary>
    private const int MostLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>Windows and macOS ignore case, unless a volume is set up otherwise.</summary>
    private static StringComparison NameComparison => OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
        ? StringComparison.OrdinalIgnoreCase
        : StringComparison.Ordinal;

    /// <summary>The full path with every link in it followed. The file need not exist.</summary>
    public static string Resolve(string path)
    {
        var full = Path.GetFullPath(SystemPath.Of(path));
        var reached = Path.GetPathRoot(full)!;
        var ahead = new Stack<string>();
        PushParts(ahead, full[reached.Length..]);
        var links = 0;
        while (ahead.TryPop(out var part))
        {
            // What has been reached holds no link, so ".." can be taken by name.
            if (part == ".." && !Directory.Exists(reached))
                throw new DirectoryNotFoundException($"a link leads through '{reached}', which is not a folder");
            var next = Path.GetFullPath(Path.Join(reached, part));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                reached = next;
                continue;
            }

            if (++links > MostLinks)
                throw new IOException("its links form a loop");
            var root = Path.GetPathRoot(target) ?? "";
            reached = root.Length > 0 ? root : reached;
            PushParts(ahead, target[root.Length..]);
        }

        return reached;
    }

    /// <summary>
    /// Whether two names lead to one file, or would once it is written. On Linux that includes hard links and a
    /// folder that is mounted twice. A name that leads nowhere is left for its reader or writer to explain.
    /// </summary>
    public static bool AreSame(string first, string second)
    {
        try
        {
            return AreSameResolved(Resolve(first), Resolve(second));
        }
        catch (Exception fault) when (WriteFault.Is(fault))
        {
            return false;
        }
    }

    private static bool AreSameResolved(string? first, string? second)
    {
        if (first is null || second is null)
            return false;
        if (first.Equals(second, NameComparison))
            return true;
        if (LinuxFile.At(first) is { } one && LinuxFile.At(second) is { } other)
            return one.Device == other.Device && one.Inode == other.Inode;
        return Path.GetFileName(first).Equals(Path.GetFileName(second), NameComparison)
            && AreSameResolved(Path.GetDirectoryName(first), Path.GetDirectoryName(second));
    }

    private static void PushParts(Stack<string> ahead, string relative)
    {
        var parts = relative.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        for (var i = parts.Length - 1; i >= 0; i--)
            ahead.Push(parts[i]);
    }
}
