using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace FdDas.Files;

/// <summary>Reads forward through one variable of a MAT file, inflating it if need be, and never past its stated end.</summary>
internal sealed class MatCursor : IDisposable
{
    private readonly Stream source;
    private readonly bool isBigEndian;
    private readonly byte[] chunk = new byte[1 << 13];

    public MatCursor(Stream file, long start, bool isBigEndian)
    {
        (source, this.isBigEndian, End) = (file, isBigEndian, 8);
        file.Position = start;
        var (type, bytes) = ((MatType)Word(), (long)Word());
        Next = start + 8 + bytes;
        if (Next > file.Length)
            throw new EndOfStreamException();
        if (type == MatType.Compressed)
        {
            (source, Position) = (new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true), 0);
            var packed = bytes;
            (type, bytes) = ((MatType)Word(), Word());
            Require(bytes <= packed * Limits.DeflateRatio, "a variable is longer than its compressed data can hold");
        }

        Require(type == MatType.Matrix, $"the element at byte {start} is not a variable");
        End = 8 + bytes;
    }

    /// <summary>Bytes from the start of the variable, after inflation.</summary>
    public long Position { get; private set; }

    public long End { get; }

    /// <summary>Where the next variable starts in the file.</summary>
    public long Next { get; }

    public static void Require(bool holds, string cause)
    {
        if (!holds)
            throw new InvalidDataException($"is a damaged MAT file: {cause}");
    }

    public void Dispose() => (source as ZLibStream)?.Dispose();

    public uint Word()
    {
        var bytes = Read(4);
        return isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    public void SkipTo(long position)
    {
        Require(position >= Position && position <= End, "an element runs past the end of its variable");
        if (source.CanSeek)
            (source.Position, Position) = (source.Position + position - Position, position);
        while (Position < position)
            Read((int)Math.Min(chunk.Length, position - Position));
    }

    /// <summary>Inflates to the end, where the checksum is.</summary>
    public void Verify()
    {
        SkipTo(End);
        if (source is ZLibStream)
            Inflating(() => source.ReadAtLeast(chunk, 16, throwOnEndOfStream: false));
    }

    /// <summary>The numbers of the next element, of which there may be no more than <paramref name="most"/>.</summary>
    public double[] Numbers(int most) => Element((type, bytes) =>
    {
        var size = SizeOf(type);
        Require(bytes % size == 0 && bytes / size <= most, "an element is longer than its array's shape allows");
        var values = new double[bytes / size];
        for (var done = 0; done < values.Length;)
        {
            var raw = Read(Math.Min(chunk.Length / size, values.Length - done) * size);
            for (; !raw.IsEmpty; raw = raw[size..])
                values[done++] = Decode(type, raw[..size]);
        }

        return values;
    });

    /// <summary>The next element as text, from bytes, UTF-8, UTF-16 or UTF-32.</summary>
    public string Text(int mostCharacters) => Element((type, bytes) =>
    {
        Require(bytes <= 4L * mostCharacters, "a name or text is too long");
        using var all = new MemoryStream();
        while (all.Length < bytes)
            all.Write(Read((int)Math.Min(chunk.Length, bytes - all.Length)));
        var encoding = type switch
        {
            MatType.UInt16 or MatType.Utf16 => isBigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode,
            MatType.Utf32 => new UTF32Encoding(isBigEndian, byteOrderMark: false),
            MatType.Utf8 => Encoding.UTF8,
            _ => Encoding.Latin1,
        };
        return encoding.GetString(all.ToArray());
    });

    private static int SizeOf(MatType type) =>
        type switch
        {
            MatType.Int8 or MatType.UInt8 => 1,
            MatType.Int16 or MatType.UInt16 => 2,
            MatType.Int32 or MatType.UInt32 or MatType.Single => 4,
            MatType.Int64 or MatType.UInt64 or MatType.Double => 8,
            _ => throw new InvalidDataException($"is a damaged MAT file: {(uint)type} is not a type of number"),
        };

    private static int Inflating(Func<int> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException("is a damaged MAT file: its compressed data is corrupt");
        }
    }

    /// <summary>An element of up to four bytes shares a word between its type and its length.</summary>
    private T Element<T>(Func<MatType, long, T> read)
    {
        var first = Word();
        var isSmall = first >> 16 != 0;
        long bytes = isSmall ? first >> 16 : Word();
        var end = Position + (isSmall ? 4 : bytes + MatLayout.Padding(bytes));
        Require(Position + bytes <= Math.Min(end, End), "an element runs past the end of its variable");
        var value = read((MatType)(first & 0xFFFF), bytes);
        SkipTo(Math.Min(end, End));
        return value;
    }

    private double Decode(MatType type, Span<byte> raw)
    {
        if (isBigEndian == BitConverter.IsLittleEndian)
            raw.Reverse();
        return type switch
        {
            MatType.Int8 => (sbyte)raw[0],
            MatType.UInt8 => raw[0],
            MatType.Int16 => MemoryMarshal.Read<short>(raw),
            MatType.UInt16 => MemoryMarshal.Read<ushort>(raw),
            MatType.Int32 => MemoryMarshal.Read<int>(raw),
            MatType.UInt32 => MemoryMarshal.Read<uint>(raw),
            MatType.Int64 => MemoryMarshal.Read<long>(raw),
            MatType.UInt64 => MemoryMarshal.Read<ulong>(raw),
            MatType.Single => MemoryMarshal.Read<float>(raw),
            _ => MemoryMarshal.Read<double>(raw),
        };
    }

    private Span<byte> Read(int count)
    {
        Require(Position + count <= End, "an element runs past the end of its variable");
        Position += count;
        return Inflating(() => source.ReadAtLeast(chunk.AsSpan(0, count), count)) == count ? chunk.AsSpan(0, count) : throw new EndOfStreamException();
    }
}
