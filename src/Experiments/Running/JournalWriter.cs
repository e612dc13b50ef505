using System.Diagnostics;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>Appends finished units to a shard's journal. Each reaches the operating system at once, so a kill loses none.</summary>
internal sealed class JournalWriter(string path, Manifest manifest) : IDisposable
{
    /// <summary>A power cut can lose the lines of this long; their units are then run again.</summary>
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(5);

    private readonly FileStream file = new(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
    private readonly Stopwatch sinceSync = Stopwatch.StartNew();
    private bool mayEndTorn = true;

    public void Append(int unit, Trial[] trials)
    {
        if (mayEndTorn && file.Length > 0)
            file.WriteByte((byte)'\n');
        mayEndTorn = true;
        file.Write(new JournalLine(unit, trials).ToBytes(manifest));
        mayEndTorn = false;
        if (sinceSync.Elapsed > SyncInterval)
        {
            file.Flush(flushToDisk: true);
            sinceSync.Restart();
        }
    }

    public void Dispose() => file.Dispose();
}
