using PureHDF;
using PureHDF.VOL.Native;

namespace FdDas.Files;

/// <summary>Finds the variables of a MAT v7.3 or plain HDF5 file.</summary>
internal sealed class Hdf5Reader
{
    /// <summary>MATLAB stores a cell as the address of its value.</summary>
    private static readonly EntryLayout AddressLayout = new(8, new('u', 8, IsBigEndian: false, Offset: 0));

    private readonly Hdf5Stream file;
    private readonly NativeFile root;
    private readonly Hdf5Arrays arrays;
    private readonly Hdf5Links links;
    private readonly bool isMatlab;

    private Hdf5Reader(Hdf5Stream file, bool isMatlab)
    {
        this.file = file;
        this.isMatlab = isMatlab;
        root = H5File.Open(file, leaveOpen: true);
        arrays = new(file);
        links = new(file, root);
    }

    public static ArrayEntry[] Entries(Stream stream, bool isMatlab)
    {
        var file = new Hdf5Stream(stream);
        return file.Step(() =>
        {
            var reader = new Hdf5Reader(file, isMatlab);
            var variables = reader.Children(reader.root);
            ulong[] holders = [Hdf5Internals.AddressOf(reader.root)];
            return ArrayEntry.Limited(variables.SelectMany(child => reader.Visit(child, child.Name, holders)));
        });
    }

    private static string ClassOf(IH5Object value) =>
        value.AttributeExists("MATLAB_class") ? value.Attribute("MATLAB_class").Read<string>() : "";

    private static bool HoldsAddresses(IH5Object value) =>
        value is IH5Dataset { Type: { Class: H5DataTypeClass.Reference, Size: 8 } };

    /// <summary>MATLAB keeps the values of cells and objects in groups such as #refs#.</summary>
    private IH5Object[] Children(IH5Group group) =>
        [.. links.Children(group).Where(child => !child.Name.StartsWith('#'))];

    /// <summary>One entry, or for a struct or group its fields. The holders are the groups around it, the root first.</summary>
    private IEnumerable<ArrayEntry> Visit(IH5Object value, string name, ulong[] holders)
    {
        var depth = holders.Length - 1;
        ArrayEntry.RequireDepth(depth);
        return value switch
        {
            IH5UnresolvedLink => [new(name, [], "a link that leads nowhere, in a circle, or to another file")],
            IH5Dataset dataset => [Dataset(dataset, name)],
            IH5Group group when holders.Contains(Hdf5Internals.AddressOf(group)) =>
                [new(name, [], "a link to a group that holds it")],
            IH5Group group when OctaveHdf5Reader.Recognises(group) =>
                new OctaveHdf5Reader(file, arrays, links).Visit(group, name, depth),
            IH5Group group when group.AttributeExists("MATLAB_sparse") => [Sparse(group, name)],
            IH5Group group => Group(Children(group), name, [.. holders, Hdf5Internals.AddressOf(group)]),
            _ => [],
        };
    }

    /// <summary>In a struct array, each field is a cell array without a class of its own.</summary>
    private IEnumerable<ArrayEntry> Group(IH5Object[] children, string name, ulong[] holders) =>
        isMatlab && children.Length > 0 && children.All(child => HoldsAddresses(child) && ClassOf(child) == "")
            ? [ArrayEntry.StructArray(name, [.. children.Select(child => Cells((IH5Dataset)child, child.Name))])]
            : children.SelectMany(child => Visit(child, $"{name}.{child.Name}", holders));

    private ArrayEntry Dataset(IH5Dataset dataset, string name)
    {
        if (isMatlab && HoldsAddresses(dataset))
            return Cells(dataset, name);
        var entry = arrays.Entry(dataset, name, isColumnMajor: isMatlab);
        if (dataset.AttributeExists("MATLAB_object_decode"))
            return new(name, entry.Shape, ArrayEntry.MatlabObject);

        // An empty array holds its shape in place of values.
        if (dataset.AttributeExists("MATLAB_empty") && entry.Extent <= Limits.ArrayAxes)
            entry = ArrayEntry.Empty(name, [.. arrays.Reals(dataset).Select(length => (long)length)]);
        return ClassOf(dataset) == "char" ? Hdf5Arrays.AsText(entry) : entry;
    }

    private ArrayEntry Cells(IH5Dataset dataset, string name)
    {
        double[]? addresses = null;
        return new(name, [.. dataset.Space.Dimensions.Select(length => (long)length).Reverse()], ArrayEntry.Cells)
        {
            ReadElement = index => file.Step(() =>
            {
                addresses ??= arrays.Reals(dataset, AddressLayout);
                var element = Hdf5Internals.ObjectAt(root, (ulong)addresses[index], "");
                return ArrayEntry.Limited(Visit(element, "", [Hdf5Internals.AddressOf(root)]));
            }),
        };
    }

    private ArrayEntry Sparse(IH5Group group, string name)
    {
        IH5Dataset? Optional(string part) => links.Child(group, part) as IH5Dataset;
        var starts = links.Dataset(group, "jc");
        var rows = (long)group.Attribute("MATLAB_sparse").Read<ulong>();
        var columns = starts.Space.Dimensions.Aggregate(1L, (count, length) => count * (long)length) - 1;
        return arrays.Sparse(name, [rows, columns], Optional("ir"), starts, Optional("data"));
    }
}
