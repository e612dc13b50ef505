namespace FdDas.Files;

/// <summary>Other people's parsers throw what they like on a damaged file.</summary>
internal static class Library
{
    public static T Guard<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not EndOfStreamException && !IsOurs(fault))
        {
            throw new InvalidDataException($"is a damaged or unsupported {format} file: {Spelling.Excerpt(fault.GetBaseException().Message)}", fault);
        }
    }

    private static bool IsOurs(Exception fault) => fault is InvalidDataException && fault.Source == typeof(Library).Assembly.GetName().Name;
}
