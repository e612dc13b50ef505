using System.Text;

namespace FdDas.Files;

/// <summary>Files that people have in hand when they believe that they have their data.</summary>
internal static class MistakenFile
{
    public const string Pickle =
        "a Python pickle, which is never read, since it can run code; load it in Python and use numpy.savez";

    private const string LfsPointer =
        "a Git LFS pointer, not the file that it stands for; fetch that with 'git lfs pull'";

    private const string WebPage =
        "an HTML page, such as a download page, not the file that it offers; download the raw file";

    private const int HeadBytes = 4096;

    private static readonly string[] PageTags = ["<!doctype html", "<html", "<head", "<body"];

    /// <summary>How protocols 0 and 1, which have no mark, start a dictionary, a list or an array.</summary>
    private static readonly string[] OldPickles = ["(dp0\n", "(dp1\n", "(lp0\n", "(lp1\n", "}q\0", "]q\0", "cnumpy."];

    /// <summary>Throws if a file that starts so is one of them.</summary>
    public static void Refuse(ReadOnlySpan<byte> start)
    {
        if (Describe(start[..Math.Min(start.Length, HeadBytes)]) is { } what)
            throw new InvalidDataException($"is {what}");
    }

    /// <summary>Leaves the stream at its start. A pipe cannot be looked at.</summary>
    public static void Refuse(Stream stream)
    {
        if (!stream.CanSeek)
            return;
        var head = new byte[HeadBytes];
        var length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        Refuse(head.AsSpan(0, length));
    }

    /// <summary>Why a file that has been refused is not what it seems, if it is one of them.</summary>
    public static Option<Error> At(string path) =>
        new FileInfo(path) is { Exists: true, Length: > 0 } // A pipe has no length, and must not be opened twice.
            ? InputError.In(InputFile.Open(path, Judge).Run()).HeadOrNone()
            : None;

    private static Fin<Unit> Judge(Stream stream)
    {
        Refuse(stream);
        return unit;
    }

    private static string? Describe(ReadOnlySpan<byte> head)
    {
        var text = Encoding.UTF8.GetString(head).TrimStart('\uFEFF').TrimStart();
        bool Starts(string mark) => text.StartsWith(mark, StringComparison.Ordinal);
        bool Holds(string tag) => text.Contains(tag, StringComparison.OrdinalIgnoreCase);

        if (head is [0x80, >= 2 and <= 5, ..] || System.Array.Exists(OldPickles, Starts))
            return Pickle;
        if (Starts("version https://git-lfs."))
            return LfsPointer;
        return Starts("<") && System.Array.Exists(PageTags, Holds) ? WebPage : null;
    }
}
