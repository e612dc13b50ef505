using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace FdDas.Files;

/// <summary>
/// The name of a temporary file or folder, which is removed on disposal. The name says which process made it, so
/// what a killed process leaves is removed by the next one that writes in that folder.
/// </summary>
internal sealed partial class Draft : IDisposable
{
    /// <summary>Another machine's processes cannot be seen, so its drafts are left until they are this old.</summary>
    private static readonly TimeSpan ForeignLifetime = TimeSpan.FromDays(7);

    private static readonly string ThisMachine = MachineTag();
    private static readonly ConcurrentDictionary<string, Unit> Open = new();

    /// <summary>Listing a folder again for each of its many new files would take quadratic time.</summary>
    private static string? lastTidied;

    private Draft(string fullName) => FullName = fullName;

    public string FullName { get; }

    /// <summary>A fresh name in a folder. Nothing is created.</summary>
    public static Draft In(string place)
    {
        var folder = SystemPath.Full(place);
        if (Interlocked.Exchange(ref lastTidied, folder) != folder)
            RemoveAbandoned(folder);
        var name = $"fddas-{ThisMachine}-{Environment.ProcessId}-{Guid.NewGuid():N}.tmp";
        var draft = new Draft(Path.Combine(folder, name));
        Open[draft.FullName] = unit;
        return draft;
    }

    /// <summary>For a process that is about to end in the middle of its work.</summary>
    public static void RemoveAllOpen()
    {
        foreach (var path in Open.Keys)
            Remove(path);
    }

    /// <summary>Gives the draft the permissions of what it will replace, before anything is written to it.</summary>
    public void TakePermissionsOf(string target)
    {
        if (OperatingSystem.IsWindows() || !Path.Exists(target))
            return;
        LinuxFile.At(target)?.CopyOwnersTo(FullName);
        try
        {
            File.SetUnixFileMode(FullName, File.GetUnixFileMode(target));
        }
        catch (Exception fault) when (WriteFault.Is(fault))
        {
            // A file system such as FAT has no permissions to set.
        }
    }

    public void Dispose()
    {
        Remove(FullName);
        Open.TryRemove(FullName, out _);
    }

    private static void RemoveAbandoned(string folder)
    {
        try
        {
            foreach (var path in Directory.GetFileSystemEntries(folder, "fddas-*.tmp").Where(IsAbandoned))
                Remove(path);
        }
        catch (Exception fault) when (WriteFault.Is(fault))
        {
            // A folder may take new files and yet not be listed.
        }
    }

    private static bool IsAbandoned(string path)
    {
        var name = NameParts().Match(Path.GetFileName(path));
        if (!name.Success)
            return false;
        return name.Groups["machine"].Value == ThisMachine
            ? !IsRunning(int.Parse(name.Groups["process"].Value, CultureInfo.InvariantCulture))
            : DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > ForeignLifetime;
    }

    private static bool IsRunning(int processId)
    {
        try
        {
            Process.GetProcessById(processId).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private static void Remove(string path)
    {
        try
        {
            if (Directory.Exists(path))
                Directory.Delete(path, recursive: true);
            else
                File.Delete(path);
        }
        catch (Exception fault) when (WriteFault.Is(fault))
        {
            // It is another user's, or its folder is gone. Neither may hide the outcome of the work.
        }
    }

    /// <summary>A container numbers its processes apart from its host, so it counts as another machine.</summary>
    private static string MachineTag()
    {
        var container = OperatingSystem.IsLinux() ? new FileInfo("/proc/self/ns/pid").LinkTarget : null;
        return Convert.ToHexStringLower(Crc32.Hash(Encoding.UTF8.GetBytes(Environment.MachineName + container)));
    }

    [GeneratedRegex(@"^fddas-(?<machine>[0-9a-f]{8})-(?<process>[0-9]{1,9})-[0-9a-f]{32}\.tmp$")]
    private static partial Regex NameParts();
}
