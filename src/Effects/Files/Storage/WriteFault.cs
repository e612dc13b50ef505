namespace FdDas.Files;

/// <summary>A refusal by the file system, which is the user's to mend and no internal error.</summary>
internal static class WriteFault
{
    /// <summary>Whether a file could not be written, for any cause: its name may be at fault too.</summary>
    public static bool Is(Exception fault) => IsOfDisk(fault) || fault is ArgumentException;

    /// <summary>A full disk, a lost permission or a limit on the size of files.</summary>
    public static bool IsOfDisk(Exception fault) =>
        fault is IOException or UnauthorizedAccessException || IsSizeLimit(fault);

    public static string Cause(Exception fault) => IsSizeLimit(fault)
        ? "a file would grow past the size limit of this process (ulimit -f) or of its disk"
        : fault.Message;

    /// <summary>The message names the user's path, never our draft of it.</summary>
    public static InputError At(string path, Exception fault, string? draft = null)
    {
        var cause = draft is null ? Cause(fault) : Cause(fault).Replace(draft, path, StringComparison.Ordinal);
        return new(path.Length > 0 ? path : "''", $"cannot be written: {cause}");
    }

    /// <summary>.NET reports the system's EFBIG as a bad argument, and only the text tells it from others.</summary>
    private static bool IsSizeLimit(Exception fault) =>
        fault is ArgumentOutOfRangeException
        && fault.Message.Contains("too large for the file system", StringComparison.Ordinal);
}
