using System.Text;

namespace FdDas.Files;

/// <summary>The one place where a user's file is opened and its text decoded.</summary>
internal static class InputFile
{
    /// <summary>Runs a reader on the open file. Faults of the file system, and InvalidDataException, become input errors.</summary>
    public static Eff<T> Open<T>(string path, Func<Stream, Fin<T>> read) => EffMaybe(() =>
    {
        try
        {
            if (path.Length == 0)
                return new InputError("''", "a file's name must not be empty");
            if (SystemPath.IsFolder(path))
                return new InputError(path, "is a folder, not a file");
            using var stream = File.OpenRead(SystemPath.Of(path));
            return read(stream);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            return new InputError(path, "no such file");
        }
        catch (InvalidDataException fault)
        {
            return new InputError(path, fault.Message);
        }
        catch (EndOfStreamException)
        {
            return new InputError(path, "ends too early; the file is cut short or damaged");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return new InputError(path, $"cannot be read: {fault.Message}");
        }
    });

    /// <summary>Whether writing <paramref name="output"/> would replace <paramref name="input"/>.</summary>
    public static bool IsSame(string? input, string output) =>
        input is not null && SystemPath.IsFile(input) && FileIdentity.AreSame(input, output);

    /// <summary>The text as UTF-8 without a byte-order mark. Bytes of a legacy code page pass through: in a comment they do no harm.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(Stream stream)
    {
        var bytes = ReadAll(stream);
        Encoding? wide = bytes.Span switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        var text = wide is null ? bytes : Encoding.UTF8.GetBytes(wide.GetString(bytes.Span));
        while (text.Span.StartsWith(Encoding.UTF8.Preamble))
            text = text[Encoding.UTF8.Preamble.Length..];
        MistakenFile.Refuse(text.Span);
        if (text.Span.Contains((byte)0))
            throw new InvalidDataException("is not a text file");
        return text.Span is [.., 0x1A] ? text[..^1] : text; // Ctrl-Z ends a DOS file.
    }

    private static ReadOnlyMemory<byte> ReadAll(Stream stream)
    {
        var tooLarge = new InvalidDataException($"is larger than the limit of {Limits.TextBytes >> 20} MiB for a text file");
        var known = stream.CanSeek ? stream.Length : 0;
        using var all = known <= Limits.TextBytes ? new MemoryStream((int)known) : throw tooLarge;
        var chunk = new byte[1 << 16];
        for (int read; (read = stream.Read(chunk)) > 0;)
            all.Write(chunk, 0, all.Length + read <= Limits.TextBytes ? read : throw tooLarge);
        return all.GetBuffer().AsMemory(0, (int)all.Length);
    }
}
