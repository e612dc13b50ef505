using FdDas.Studies;
using Microsoft.Win32.SafeHandles;

namespace FdDas.Running;

/// <summary>Where each finished unit lies in some journals. A unit that several hold counts once, by a current line if it has one.</summary>
internal sealed class JournalIndex
{
    /// <summary>Well below the usual limit of 1,024 open files.</summary>
    private const int MostOpenFiles = 200;

    private readonly string[] paths;
    private readonly (long Offset, int Length, int File)[] places;
    private readonly System.Collections.BitArray isCurrent;

    /// <summary>A line is current unless <paramref name="isOutdated"/> says that an answer has changed since.</summary>
    public JournalIndex(IEnumerable<string> journals, Manifest manifest, int units, Func<JournalLine, bool> isOutdated)
    {
        (paths, places) = ([.. journals], new (long, int, int)[units]);
        isCurrent = new(units);
        for (var file = 0; file < paths.Length; file++)
            Scan(file, manifest, isOutdated);
    }

    public bool Has(int unit) => isCurrent[unit];

    /// <summary>Whether a unit is saved, but only with an answer that has changed since.</summary>
    public bool IsOutdated(int unit) => places[unit].Length > 0 && !isCurrent[unit];

    /// <summary>The journals that hold a unit of this study.</summary>
    public IEnumerable<string> JournalsUsed =>
        places.Where(place => place.Length > 0).Select(place => paths[place.File]).Distinct();

    /// <summary>Every unit's trials, in order, read from the disk as they are needed. No unit may be missing.</summary>
    public IEnumerable<Trial[]> Read() => ReadSaved().Select(line => line.Trials);

    /// <summary>The trials of one unit, which must be saved. Several threads may call this at once.</summary>
    public Trial[] Read(int unit)
    {
        using var handle = File.OpenHandle(paths[places[unit].File], share: FileShare.ReadWrite);
        return ReadLine(handle, places[unit].Offset, places[unit].Length).Trials;
    }

    /// <summary>The units that are saved, in order.</summary>
    public IEnumerable<JournalLine> ReadSaved()
    {
        var open = new Dictionary<int, SafeFileHandle>();
        try
        {
            foreach (var (offset, length, file) in places.Where(place => place.Length > 0))
            {
                if (!open.ContainsKey(file) && open.Count == MostOpenFiles)
                    CloseAll();
                if (!open.TryGetValue(file, out var handle))
                    open[file] = handle = File.OpenHandle(paths[file], share: FileShare.ReadWrite);
                yield return ReadLine(handle, offset, length);
            }
        }
        finally
        {
            CloseAll();
        }

        void CloseAll()
        {
            open.Values.ToList().ForEach(handle => handle.Dispose());
            open.Clear();
        }
    }

    private static JournalLine ReadLine(SafeFileHandle handle, long offset, int length)
    {
        var line = new byte[length];
        RandomAccess.Read(handle, line, offset);
        return JournalLine.Parse(line);
    }

    private void Scan(int file, Manifest manifest, Func<JournalLine, bool> isOutdated)
    {
        using var stream = new FileStream(paths[file], FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 16);
        using var line = new MemoryStream();
        for (int next; (next = stream.ReadByte()) >= 0;)
        {
            if (next != '\n')
            {
                line.WriteByte((byte)next);
                continue;
            }

            var bytes = line.GetBuffer().AsSpan(0, (int)line.Length);
            if (JournalLine.IsSound(bytes, manifest))
            {
                var saved = JournalLine.Parse(bytes);
                var isSavedCurrent = !isOutdated(saved);
                if (isSavedCurrent || !isCurrent[saved.Unit])
                    places[saved.Unit] = (stream.Position - 1 - bytes.Length, bytes.Length, file);
                isCurrent[saved.Unit] |= isSavedCurrent;
            }

            line.SetLength(0);
        }
    }
}
