using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using NumSharp;
using NumSharp.IO;

namespace FdDas.Files;

/// <summary>
/// .npy and .npz files. NumSharp reads the values; we look at the header first, to list an array and to refuse it before it is allocated.
/// </summary>
internal static partial class NumpyReader
{
    private const int LongestHeader = 10_000;

    public static ArrayEntry Entry(Stream file, string name) => Entry(name, file.Length, read =>
    {
        file.Position = 0;
        read(file);
    });

    public static IEnumerable<ArrayEntry> Entries(Stream file)
    {
        var members = Library.Guard(".npz", () => new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true).Entries);
        if (members.Count > 0 && !members.Any(IsArray))
        {
            throw new InvalidDataException(members.Any(member => member.Name == "data.pkl")
                ? $"is PyTorch's archive of {MistakenFile.Pickle}"
                : "is a zip archive without .npy arrays; unpack it, or save a spreadsheet as CSV");
        }

        return members.Where(IsArray).Select(member =>
            Entry(member.FullName[..^4], Math.Min(member.Length, file.Length * Limits.DeflateRatio), read => Library.Guard(".npz", () =>
            {
                using var stream = member.Open();
                read(stream);
                return unit;
            }), () => VerifyChecksum(member)));

        static bool IsArray(ZipArchiveEntry member) => member.FullName.EndsWith(".npy", StringComparison.Ordinal);
    }

    private static ArrayEntry Entry(string name, long bytes, Action<Action<Stream>> open, Action? verify = null)
    {
        var header = "";
        open(stream => header = Header(stream));
        var (shape, type) = (ShapeInHeader().Match(header), TypeInHeader().Match(header));
        if (!shape.Success)
            throw new InvalidDataException($"is a damaged NumPy file: the header of '{Spelling.Excerpt(name)}' gives no shape");
        var lengths = shape.Groups["length"].Captures.Select(length => long.Parse(length.Value, CultureInfo.InvariantCulture)).ToArray();
        var code = type.Groups["code"].Value;

        T Load<T>(int[] allowed, Func<NDArray, T> convert)
        {
            var entryBytes = double.Parse(type.Groups["size"].Value, CultureInfo.InvariantCulture) * (code == "U" ? 4 : 1);
            if (ArrayEntry.Count(allowed) * entryBytes > bytes)
                throw new EndOfStreamException();
            if (code == "U" && ArrayEntry.Count(allowed) * entryBytes > 4 * Limits.TextArrayEntries)
                throw new InvalidDataException($"'{Spelling.Excerpt(name)}' is longer than the limit of {Limits.TextArrayEntries} characters");
            if (header.Count(c => c is '(' or '[' or '{') > Limits.JsonDepth) // NumSharp parses it by recursion.
                throw new InvalidDataException("is a damaged NumPy file: a header nests too deeply");
            T value = default!;
            open(stream => value = Library.Guard("NumPy", () => Convert(stream, convert)));
            verify?.Invoke();
            return value;
        }

        if (PairLayout(header) is { } pair)
        {
            var isColumnMajor = FortranOrder().IsMatch(header);
            return new(name, lengths, ArrayEntry.Complex)
            {
                ReadNumbers = allowed =>
                    new(allowed, Pairs(ArrayEntry.Count(allowed), pair), isComplex: true, isColumnMajor),
            };
        }

        Complex[] Pairs(int count, EntryLayout layout)
        {
            if ((long)count * layout.Bytes > bytes)
                throw new EndOfStreamException();
            Complex[] values = [];
            open(stream =>
            {
                Header(stream);
                values = layout.ReadAll(count, length => Exactly(stream, length));
            });
            verify?.Invoke();
            return values;
        }

        return code switch
        {
            "b" or "i" or "u" or "f" or "c" => new(name, lengths, code == "c" ? ArrayEntry.Complex : ArrayEntry.Real)
            {
                ReadNumbers = allowed => new(allowed, Load(allowed, array => Numbers(array, allowed)), code == "c", isColumnMajor: false),
            },
            "U" => new(name, lengths, ArrayEntry.Text) { ReadTexts = allowed => Load(allowed, Texts) },
            _ when header.Contains("'|O'", StringComparison.Ordinal) =>
                new(name, lengths, "a pickle of Python objects, which is never read; save a plain array of numbers"),
            _ => new(name, lengths, "records or bytes; save a plain array of numbers"),
        };
    }

    /// <summary>A record of two fields such as Re and Im, which NumSharp does not read; otherwise null.</summary>
    private static EntryLayout? PairLayout(string header)
    {
        var groups = TwoFieldsInHeader().Match(header).Groups;
        var fields = new List<(string, NumberField?)>();
        var offset = 0;
        foreach (var (name, type) in groups["name"].Captures.Zip(groups["type"].Captures))
        {
            var number = new NumberField(type.Value[1], type.Value[2] - '0', type.Value[0] == '>', offset);
            fields.Add((name.Value, number));
            offset += number.Bytes;
        }

        return EntryLayout.OfPair(offset, [.. fields]);
    }

    private static byte[] Exactly(Stream stream, int length)
    {
        var bytes = new byte[length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static T Convert<T>(Stream stream, Func<NDArray, T> convert)
    {
        using var array = NpyFormat.ReadArray(stream, false, LongestHeader);
        return convert(array);
    }

    private static Complex[] Numbers(NDArray array, int[] shape)
    {
        using var complex = array.astype(np.complex128);
        return complex.size == ArrayEntry.Count(shape)
            ? complex.ToArray<Complex>()
            : throw new InvalidDataException("is a damaged NumPy file: a header gives two shapes");
    }

    private static string[] Texts(NDArray array) => [.. Enumerable.Range(0, (int)array.size).Select(i => (string)array.item(i))];

    private static string Header(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.Latin1, leaveOpen: true);
        var length = reader.ReadBytes(8) is [0x93, _, _, _, _, _, var major, _] ? (major == 1 ? reader.ReadUInt16() : reader.ReadUInt32()) : uint.MaxValue;
        return length <= LongestHeader
            ? Encoding.Latin1.GetString(reader.ReadBytes((int)length))
            : throw new InvalidDataException("is a damaged NumPy file: an array has no valid header");
    }

    /// <summary>ZipArchive does not compare the checksum, so a damaged byte would become a wrong number.</summary>
    private static void VerifyChecksum(ZipArchiveEntry member)
    {
        using var stream = member.Open();
        var checksum = new System.IO.Hashing.Crc32();
        checksum.Append(stream);
        if (checksum.GetCurrentHashAsUInt32() != member.Crc32)
            throw new InvalidDataException($"is a damaged .npz file: the checksum of '{Spelling.Excerpt(member.Name)}' is wrong");
    }

    [GeneratedRegex(@"['""]shape['""]\s*:\s*\(\s*(?>(?<length>[0-9]{1,18})L?\s*(?:,\s*|(?=\))))*\)")]
    private static partial Regex ShapeInHeader();

    [GeneratedRegex(@"['""]descr['""]\s*:\s*['""][<>|=]?(?<code>[A-Za-z])(?<size>[0-9]{1,9})['""]")]
    private static partial Regex TypeInHeader();

    [GeneratedRegex(@"'descr':\s*\[(?:\('(?<name>\w+)',\s*'(?<type>[<>|][fiu][1248])'\),?\s*){2}\]")]
    private static partial Regex TwoFieldsInHeader();

    [GeneratedRegex(@"'fortran_order':\s*True")]
    private static partial Regex FortranOrder();
}
