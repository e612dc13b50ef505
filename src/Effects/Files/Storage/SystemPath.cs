using System.Runtime.InteropServices;
using System.Text;

namespace FdDas.Files;

/// <summary>
/// .NET strikes "a/.." out of a path as text. Linux and macOS go to the parent of wherever "a" leads, which is another
/// folder if "a" is a link. So a user's path passes through here before it reaches File, Directory or GetFullPath.
/// </summary>
internal static class SystemPath
{
    /// <summary>PATH_MAX of Linux; that of macOS is less.</summary>
    private const int LongestPath = 4096;

    /// <summary>A name under which .NET finds what the system finds. It throws if a ".." leaves no folder.</summary>
    public static string Of(string path) =>
        Find(path) ?? throw new DirectoryNotFoundException("the part before '..' is not a folder that can be entered");

    public static bool IsFile(string path) => File.Exists(Find(path));

    public static bool IsFolder(string path) => Directory.Exists(Find(path));

    /// <summary>The absolute path. One that leads nowhere stays so, for its reader or writer to explain.</summary>
    public static string Full(string path) =>
        Find(path) is { } found ? Path.GetFullPath(found) : Path.Combine(Environment.CurrentDirectory, path);

    /// <summary>The path as it was typed, wherever .NET reads that rightly. Windows itself takes ".." as text.</summary>
    private static string? Find(string path)
    {
        var parts = path.Split('/');
        var throughLastParent = System.Array.LastIndexOf(parts, "..") + 1;
        if (throughLastParent == 0 || OperatingSystem.IsWindows())
            return path;
        var head = string.Join('/', parts[..throughLastParent]);
        var tail = string.Join('/', parts[throughLastParent..]);
        if (RealPath(head) is not { } folder)
            return null;
        return folder == Path.GetFullPath(head) ? path : Path.Join(folder, tail);
    }

    private static string? RealPath(string path)
    {
        var resolved = new byte[LongestPath];
        return RealPath(Encoding.UTF8.GetBytes(path + '\0'), resolved) == 0
            ? null
            : Encoding.UTF8.GetString(resolved, 0, System.Array.IndexOf(resolved, (byte)0));
    }

    [DllImport("libc", EntryPoint = "realpath")]
    private static extern nint RealPath(byte[] path, [Out] byte[] resolved);
}
