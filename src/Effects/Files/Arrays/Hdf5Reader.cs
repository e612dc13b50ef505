using System.Numerics;
using System.Reflection;
using PureHDF;

namespace FdDas.Files;

/// <summary>MAT v7.3 and plain HDF5 files. MATLAB stores its axes in reverse, and a complex number as a compound of two fields.</summary>
internal static class Hdf5Reader
{
    private const string Format = "HDF5 (MAT v7.3)";

    public static IEnumerable<ArrayEntry> Entries(Stream file, bool isMatlab) =>
        Library.Guard(Format, () => Children(H5File.Open(file, leaveOpen: true), "", isMatlab, 0).Take(Limits.ArraysInFile + 1).ToArray());

    private static IEnumerable<ArrayEntry> Children(IH5Group group, string prefix, bool isMatlab, int depth) =>
        depth > Limits.StructDepth
            ? throw new InvalidDataException($"nests groups deeper than the limit of {Limits.StructDepth}")
            : group.Children().Where(child => !child.Name.StartsWith('#')).SelectMany(child => child switch
            {
                IH5Group when child.AttributeExists("MATLAB_sparse") => [new(prefix + child.Name, [], "sparse; save full(…) of it, or save with -v7")],
                IH5Group inner => Children(inner, $"{prefix}{child.Name}.", isMatlab, depth + 1),
                IH5Dataset dataset => [Entry(dataset, prefix + child.Name, isMatlab)],
                _ => [],
            });

    private static ArrayEntry Entry(IH5Dataset dataset, string name, bool isMatlab)
    {
        var stored = dataset.Space.Dimensions.Select(length => (long)length);
        var entry = new ArrayEntry(name, [.. isMatlab ? stored.Reverse() : stored], ArrayEntry.Real);
        var matlabClass = dataset.AttributeExists("MATLAB_class") ? dataset.Attribute("MATLAB_class").Read<string>() : "";
        var parts = dataset.Type.Class == H5DataTypeClass.Compound ? dataset.Type.Compound.Members : [];
        var isComplex = parts is [{ Name: "real" or "r" or "re", Offset: 0 } re, { Name: "imag" or "i" or "im" } im]
            && re.Type.Class == im.Type.Class && re.Type.Size == im.Type.Size && dataset.Type.Size == 2 * re.Type.Size;
        var read = ReaderOf(isComplex ? parts[0].Type : dataset.Type);

        Complex[] Values(int[] shape) => ArrayEntry.Count(shape) == 0 ? [] : Library.Guard(Format, () => read(dataset, isComplex));
        string Characters(int[] shape) => string.Concat(Values(shape).Select(code => (char)code.Real));

        if (dataset.AttributeExists("MATLAB_object_decode"))
            return entry with { Kind = ArrayEntry.MatlabObject };
        if (read is null)
            return entry with { Kind = dataset.Type.Class == H5DataTypeClass.Reference ? ArrayEntry.Container : "of a type that is not a number" };
        if (isComplex ? parts.Any(part => IsBigEndian(part.Type)) : IsBigEndian(dataset.Type))
            return entry with { Kind = "big-endian HDF5, which cannot be read; save it again, with -v7 or as .npy" };
        if (dataset.AttributeExists("MATLAB_empty") && entry.Extent <= Limits.ArrayAxes)
        {
            // An empty array holds its shape in place of values.
            var shape = read(dataset, false).Select(length => (long)length.Real).ToArray();
            entry = entry with { Shape = shape.Contains(0) ? shape : [0, 0] };
        }

        var kind = isComplex ? ArrayEntry.Complex : ArrayEntry.Real;
        return matlabClass == "char"
            ? entry with { Kind = ArrayEntry.Text, ReadTexts = shape => MatReader.Rows(Characters(shape), shape) }
            : entry with { Kind = kind, ReadNumbers = shape => new(shape, Values(shape), isComplex, isMatlab) };
    }

    /// <summary>PureHDF keeps the byte order to itself, and would read a big-endian compound as wrong numbers.</summary>
    private static bool IsBigEndian(IH5DataType type)
    {
        var message = type.GetType().GetField("_dataType", BindingFlags.NonPublic | BindingFlags.Instance)!.GetValue(type)!;
        var bits = message.GetType().GetProperty("BitField")!.GetValue(message)!;
        return $"{bits.GetType().GetProperty("ByteOrder")!.GetValue(bits)}" != "LittleEndian";
    }

    private static Func<IH5Dataset, bool, Complex[]>? ReaderOf(IH5DataType type) =>
        (type.Class, type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 2) => Read<Half>,
            (H5DataTypeClass.FloatingPoint, 4) => Read<float>,
            (H5DataTypeClass.FloatingPoint, 8) => Read<double>,
            (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? Read<sbyte> : Read<byte>,
            (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? Read<short> : Read<ushort>,
            (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? Read<int> : Read<uint>,
            (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? Read<long> : Read<ulong>,
            _ => null,
        };

    private static Complex[] Read<T>(IH5Dataset dataset, bool isComplex)
        where T : unmanaged, INumber<T> =>
        isComplex
            ? System.Array.ConvertAll(dataset.Read<Pair<T>[]>(), z => new Complex(double.CreateChecked(z.Real), double.CreateChecked(z.Imaginary)))
            : System.Array.ConvertAll(dataset.Read<T[]>(), re => new Complex(double.CreateChecked(re), 0));

    private readonly record struct Pair<T>(T Real, T Imaginary)
        where T : unmanaged;
}
