using System.Text;

namespace FdDas.Files;

/// <summary>Writes MAT version 5, uncompressed and without a date, so that the same data give the same bytes. A vector is a column.</summary>
internal static class MatWriter
{
    public static void Write(Stream stream, Stored.Group variables)
    {
        using var file = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        file.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by FdDas".PadRight(MatLayout.HeaderBytes - 12)));
        file.Write(0L);
        file.Write([0, 1, (byte)'I', (byte)'M']);
        foreach (var (name, value) in variables.Members)
        {
            Element(file, MatType.Matrix, body =>
            {
                if (value is Stored.Numbers numbers)
                    Numbers(body, name, numbers);
                else
                    Characters(body, name, FlatVariables.Texts(value));
            });
        }
    }

    private static void Numbers(BinaryWriter body, string name, Stored.Numbers numbers)
    {
        var (rows, columns) = (numbers.Shape.Length > 0 ? numbers.Shape[0] : 1, numbers.Shape.Length > 1 ? numbers.Shape[1] : 1);
        var flags = (uint)(numbers.IsWhole ? MatClass.Int64 : MatClass.Double) | (numbers.Imaginary is null ? 0 : MatLayout.ComplexFlag);
        Heading(body, flags, rows, columns, name);
        foreach (var part in new[] { numbers.Real, numbers.Imaginary }.OfType<double[]>())
        {
            Element(body, numbers.IsWhole ? MatType.Int64 : MatType.Double, data =>
            {
                for (var i = 0; i < part.Length; i++)
                {
                    var value = part[(i % rows * columns) + (i / rows)];
                    data.Write(numbers.IsWhole ? (long)value : BitConverter.DoubleToInt64Bits(value));
                }
            });
        }
    }

    private static void Characters(BinaryWriter body, string name, string[] rows)
    {
        var width = rows.Select(row => row.Length).DefaultIfEmpty().Max();
        Heading(body, (uint)MatClass.Char, rows.Length, width, name);
        var byColumns = Enumerable.Range(0, width).SelectMany(column => rows.Select(row => column < row.Length ? row[column] : ' '));
        Element(body, MatType.Utf16, data => data.Write(Encoding.Unicode.GetBytes([.. byColumns])));
    }

    private static void Heading(BinaryWriter body, uint flags, int rows, int columns, string name)
    {
        Element(body, MatType.UInt32, data => data.Write((ulong)flags));
        Element(body, MatType.Int32, data => data.Write(((long)columns << 32) | (uint)rows));
        Element(body, MatType.Int8, data => data.Write(Encoding.ASCII.GetBytes(name)));
    }

    private static void Element(BinaryWriter parent, MatType type, Action<BinaryWriter> write)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        write(writer);
        parent.Write((uint)type);
        parent.Write((uint)content.Length);
        parent.Write(content.GetBuffer(), 0, (int)content.Length);
        parent.Write(new byte[MatLayout.Padding(content.Length)]);
    }
}
