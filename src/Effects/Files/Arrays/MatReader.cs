using static FdDas.Files.MatCursor;

namespace FdDas.Files;

/// <summary>Finds the variables of a MAT file of version 5 to 7, in either byte order.</summary>
internal static class MatReader
{
    private const int LongestName = 4096;

    public static IEnumerable<ArrayEntry> Entries(Stream file)
    {
        file.Position = MatLayout.HeaderBytes - 2;
        var isBigEndian = file.ReadByte() == 'M';
        var entries = new List<ArrayEntry>();
        for (long next = MatLayout.HeaderBytes; next < file.Length && entries.Count <= Limits.ArraysInFile;)
        {
            var start = next;
            using var cursor = new MatCursor(file, start, isBigEndian);
            Visit(cursor, () => new MatCursor(file, start, isBigEndian), entries, field: null, depth: 0);
            next = cursor.Next;
        }

        return entries.Where(entry => entry.Name.Length > 0); // MATLAB keeps the data of objects in a variable without a name.
    }

    private static void Visit(MatCursor cursor, Func<MatCursor> reopen, List<ArrayEntry> entries, string? field, int depth)
    {
        var flags = cursor.Numbers(2) is [var word, _] ? (uint)word : throw new InvalidDataException("is a damaged MAT file: a variable has no flags");
        var (kind, isComplex) = ((MatClass)(byte)flags, (flags & MatLayout.ComplexFlag) != 0);
        long[] shape = kind == MatClass.Opaque ? [] : [.. cursor.Numbers(LongestName).Select(length => (long)length)];
        Require(shape.All(length => length >= 0), "an axis has a negative length");
        var ownName = cursor.Text(LongestName);
        var (entry, data) = (new ArrayEntry(field ?? ownName, shape, isComplex ? ArrayEntry.Complex : ArrayEntry.Real), cursor.Position);

        Func<int[], T> Later<T>(Func<MatCursor, int[], T> read) => lengths =>
        {
            using var again = reopen();
            again.SkipTo(data);
            var value = read(again, lengths);
            again.Verify();
            return value;
        };

        if (kind == MatClass.Struct && shape.All(length => length == 1))
        {
            VisitFields(cursor, reopen, entries, entry.Name, depth);
            return;
        }

        entries.Add(kind switch
        {
            >= MatClass.Double and <= MatClass.UInt64 => entry with { ReadNumbers = Later((at, lengths) => Dense(at, lengths, isComplex)) },
            MatClass.Sparse => entry with { ReadNumbers = Later((at, lengths) => Sparse(at, lengths, isComplex)) },
            MatClass.Char => entry with { Kind = ArrayEntry.Text, ReadTexts = Later((at, lengths) => Rows(at.Text(ArrayEntry.Count(lengths)), lengths)) },
            MatClass.Cell or MatClass.Struct => entry with { Kind = ArrayEntry.Container },
            _ => entry with { Kind = ArrayEntry.MatlabObject },
        });
    }

    /// <summary>The rows of a character matrix stored by columns, without their padding.</summary>
    public static string[] Rows(string characters, int[] shape)
    {
        var (rows, count) = (shape.FirstOrDefault(), ArrayEntry.Count(shape));
        if (rows <= 1 || count == 0)
            return count == 0 ? [] : [characters];
        Require(characters.Length == count, "a text does not fit its shape");
        return [.. Enumerable.Range(0, rows).Select(Row)];

        string Row(int row) => string.Concat(Enumerable.Range(0, count / rows).Select(i => characters[row + (i * rows)])).TrimEnd(' ');
    }

    private static void VisitFields(MatCursor cursor, Func<MatCursor> reopen, List<ArrayEntry> entries, string name, int depth)
    {
        if (depth >= Limits.StructDepth)
            throw new InvalidDataException($"nests structs deeper than the limit of {Limits.StructDepth}");
        var width = (int)cursor.Numbers(1).FirstOrDefault();
        Require(width is > 0 and <= LongestName, "a struct's field names have no sensible length");
        foreach (var padded in cursor.Text(64 * Limits.ArraysInFile).Chunk(width).TakeWhile(_ => entries.Count <= Limits.ArraysInFile))
        {
            var field = $"{name}.{new string(padded).Split('\0')[0]}";
            Require((MatType)cursor.Word() == MatType.Matrix, "a struct's field is not an array");
            var bytes = cursor.Word();
            var end = cursor.Position + bytes;
            if (bytes > 0)
                Visit(cursor, reopen, entries, field, depth + 1);
            cursor.SkipTo(end);
        }
    }

    private static NumericArray Dense(MatCursor cursor, int[] shape, bool isComplex)
    {
        var count = ArrayEntry.Count(shape);
        var values = Values(cursor, count, isComplex);
        Require(values.Length == count, "an array has fewer values than its shape needs");
        return new(shape, values, isComplex, isColumnMajor: true);
    }

    /// <summary>Compressed columns: the row of each value, where each column starts, then the values.</summary>
    private static NumericArray Sparse(MatCursor cursor, int[] shape, bool isComplex)
    {
        Require(shape.Length == 2, "a sparse array is not a matrix");
        if (ArrayEntry.Count(shape) > Limits.TableEntries)
            throw new InvalidDataException($"has a sparse matrix of {ArrayEntry.Show(shape)}, more than the limit of {Limits.TableEntries} entries");
        var (rows, starts) = (cursor.Numbers(Limits.TableEntries), cursor.Numbers(shape[1] + 1));
        var values = Values(cursor, Limits.TableEntries, isComplex);
        Require(
            starts.Length == shape[1] + 1 && starts[0] == 0 && starts.SequenceEqual(starts.Order())
                && starts[^1] <= Math.Min(rows.Length, values.Length) && rows.Take((int)starts[^1]).All(row => row >= 0 && row < shape[0]),
            "a sparse matrix has an index outside it");

        var full = new Complex[ArrayEntry.Count(shape)];
        for (var column = 0; column < shape[1]; column++)
        {
            for (var i = (int)starts[column]; i < (int)starts[column + 1]; i++)
                full[(int)rows[i] + (column * shape[0])] = values[i];
        }

        return new(shape, full, isComplex, isColumnMajor: true);
    }

    private static Complex[] Values(MatCursor cursor, int most, bool isComplex)
    {
        var values = System.Array.ConvertAll(cursor.Numbers(most), re => new Complex(re, 0));
        var imaginary = isComplex ? cursor.Numbers(most) : [];
        Require(!isComplex || imaginary.Length == values.Length, "the real and imaginary parts differ in length");
        for (var i = 0; i < imaginary.Length; i++)
            values[i] = new(values[i].Real, imaginary[i]);
        return values;
    }
}
