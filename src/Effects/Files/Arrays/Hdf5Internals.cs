using System.Collections;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace FdDas.Files;

/// <summary>How a chunked dataset finds its chunks.</summary>
internal enum ChunkIndexKind
{
    /// <summary>A tree keyed by coordinates, or a single chunk.</summary>
    Keyed,

    /// <summary>No index: the chunks of the largest shape follow each other.</summary>
    Implicit,

    /// <summary>A list with room for the largest shape.</summary>
    FixedList,

    /// <summary>A list that grows with the one unlimited axis.</summary>
    GrowingList,
}

/// <summary>A chunk in the file. Bit i of <paramref name="SkippedFilters"/> is set if filter i was left out.</summary>
internal sealed record StoredChunk(ulong Address, ulong Bytes, uint SkippedFilters);

/// <summary>A step in the making of each stored chunk.</summary>
internal sealed record ChunkFilter(int Id, string Name, uint[] Parameters);

/// <summary>What PureHDF 2.2.0 parses but keeps to itself. All reflection on that library is here.</summary>
internal static class Hdf5Internals
{
    private const BindingFlags Members =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    /// <summary>A plain integer or IEEE number; null for anything else, such as bfloat16.</summary>
    public static NumberField? Number(IH5DataType type, int offset)
    {
        if (type.Class == H5DataTypeClass.Enumerated)
            return Number(type.Enumeration.BaseType, offset);
        if (type.Class is not (H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint))
            return null;

        var message = type.GetType().GetField("_dataType", Members)!.GetValue(type)!;
        var order = $"{message.Get("BitField").Get("ByteOrder")}";
        var bits = ((IList)message.Get("Properties"))[0]!;
        var isFloat = type.Class == H5DataTypeClass.FloatingPoint;
        var isStandard = order is "LittleEndian" or "BigEndian"
            && (ushort)bits.Get("BitPrecision") == 8 * type.Size
            && (!isFloat || (type.Size, (byte)bits.Get("MantissaSize")) is (2, 10) or (4, 23) or (8, 52));
        var code = isFloat ? 'f' : type.FixedPoint.IsSigned ? 'i' : 'u';
        var number = new NumberField(code, type.Size, order == "BigEndian", offset);
        return isStandard && number.IsKnown ? number : null;
    }

    /// <summary>
    /// The object at an address, or without one an unresolved link. PureHDF's own Get searches the whole file for each.
    /// </summary>
    public static IH5Object ObjectAt(NativeFile file, ulong? address, string name)
    {
        object?[] parts = [name, address ?? ulong.MaxValue, address is null ? null : file];
        return (IH5Object)Activator.CreateInstance(Internal("NativeNamedReference"), parts)!.Call("Dereference")!;
    }

    public static ulong AddressOf(IH5Group group) => (ulong)Get(group, "Reference").Get("Value");

    /// <summary>A group's links, none of them followed. They are in a symbol table, a heap, or the group's header.</summary>
    public static IEnumerable<Hdf5Link> Links(NativeGroup group)
    {
        if (Messages(group, "SymbolTableMessage").FirstOrDefault() is { } table)
            return SymbolTableLinks(group, table);
        var index = Messages(group, "LinkInfoMessage").Single();
        var links = Defined(group, (ulong)index.Get("BTree2NameIndexAddress")) is null
            ? Messages(group, "LinkMessage")
            : Items(group.Call("EnumerateLinkMessagesFromLinkInfoMessage", index));
        return from link in links
               let target = link.Get("LinkInfo")
               let path = target.GetType().Name == "SoftLinkInfo" ? (string)target.Get("Value") : null
               select new Hdf5Link((string)link.Get("LinkName"), (ulong?)target.Find("HeaderAddress"), path);
    }

    /// <summary>Where contiguous values, or the index of the chunks, start. Null if none were written.</summary>
    public static ulong? Address(IH5Dataset dataset) => Defined(dataset, (ulong)Storage(dataset).Get("Address"));

    /// <summary>Gives the next so many bytes from an address on, of which there must be as many as stated.</summary>
    public static Func<int, byte[]> BytesAt(IH5Dataset dataset, ulong address, double bytes)
    {
        var driver = dataset.Get("Context").Get("Driver");
        if (address + bytes > (long)driver.Get("Length"))
            throw new EndOfStreamException();
        driver.Call("SeekRelativeToBaseAddress", (long)address);
        return count => (byte[])driver.Call("ReadBytes", count)!;
    }

    public static ChunkIndexKind IndexKind(IH5Dataset dataset) =>
        Storage(dataset).Find("IndexingInformation")?.GetType().Name switch
        {
            "ImplicitIndexingInformation" => ChunkIndexKind.Implicit,
            "FixedArrayIndexingInformation" => ChunkIndexKind.FixedList,
            "ExtensibleArrayIndexingInformation" => ChunkIndexKind.GrowingList,
            _ => ChunkIndexKind.Keyed,
        };

    /// <summary>Whether chunks that overhang the array are stored without the filters.</summary>
    public static bool SkipsFiltersAtEdges(IH5Dataset dataset) =>
        $"{Storage(dataset).Find("Flags")}".Contains("DONT_FILTER_PARTIAL_BOUND_CHUNKS", StringComparison.Ordinal);

    public static ChunkFilter[] Filters(IH5Dataset dataset) =>
        dataset.Find("InternalFilterPipeline")?.Get("FilterDescriptions") is IEnumerable filters
            ? [.. filters.Cast<object>().Select(filter => new ChunkFilter(
                (ushort)filter.Get("Identifier"), $"{filter.Find("Name")}", (uint[])filter.Get("ClientData")))]
            : [];

    /// <summary>The lengths of a chunk.</summary>
    public static ulong[] ChunkShape(IH5Dataset dataset) =>
        ((ulong[])ChunkIndex(dataset).Call("GetRawChunkDims")!)[..^1];

    /// <summary>Looks a chunk up by its number, and gives null if it was never written.</summary>
    public static Func<long, StoredChunk?> ChunkFinder(IH5Dataset dataset)
    {
        var index = ChunkIndex(dataset);
        index.Call("Initialize");
        return number =>
        {
            var chunk = index.Call("GetReadChunkInfo", (ulong)number)!;
            return Defined(dataset, (ulong)chunk.Get("Address")) is { } address
                ? new(address, (ulong)chunk.Get("Size"), (uint)chunk.Get("FilterMask"))
                : null;
        };
    }

    public static int AddressBytes(IH5Dataset dataset) => (byte)Superblock(dataset).Get("OffsetsSize");

    public static int LengthBytes(IH5Dataset dataset) => (byte)Superblock(dataset).Get("LengthsSize");

    private static IEnumerable<Hdf5Link> SymbolTableLinks(NativeGroup owner, object table)
    {
        var heap = table.Get("LocalHeap");
        string TextAt(object offset) => (string)heap.Call("GetObjectName", offset)!;
        var decoderType = typeof(Func<>).MakeGenericType(Internal("BTree1GroupKey"));
        var tree = table.Call("GetBTree1", Delegate.CreateDelegate(decoderType, owner, "DecodeGroupKey"))!;
        return from node in Items(owner.Call("EnumerateSymbolTableNodes", tree))
               from entry in Items(node.Get("GroupEntries"))
               let name = TextAt(entry.Get("LinkNameOffset"))
               select entry.Find("ScratchPad")?.Find("LinkValueOffset") is { } path
                   ? new Hdf5Link(name, null, TextAt(path))
                   : new Hdf5Link(name, Defined(owner, (ulong)entry.Get("HeaderAddress")), null);
    }

    private static IEnumerable<object> Messages(NativeGroup group, string kind)
    {
        var header = Get(group, "Header");
        var ofKind = header.GetType().GetMethod("GetMessages", Members)!.MakeGenericMethod(Internal(kind));
        return Items(ofKind.Invoke(header, null));
    }

    private static IEnumerable<object> Items(object? list) => ((IEnumerable)list!).Cast<object>();

    private static object ChunkIndex(IH5Dataset dataset)
    {
        string[] messages = ["Dataspace", "DataType", "DataLayout", "FillValue", "FilterPipeline", "ExternalFileList"];
        object?[] parts = [.. messages.Select(message => dataset.Find("Internal" + message))];
        var description = Activator.CreateInstance(Internal("DatasetInfo"), parts);
        return Internal("H5D_Chunk").GetMethod("Create", Members)!
            .Invoke(null, [dataset.Get("Context"), null, description, null, null])!;
    }

    private static object Superblock(IH5Object owner) => owner.Get("Context").Get("Superblock");

    private static ulong? Defined(IH5Object owner, ulong address) =>
        address == ulong.MaxValue || (bool)Superblock(owner).Call("IsUndefinedAddress", address)! ? null : address;

    /// <summary>The oldest layout messages hold their properties themselves.</summary>
    private static object Storage(IH5Dataset dataset) =>
        dataset.Get("InternalDataLayout").Find("Properties") ?? dataset.Get("InternalDataLayout");

    private static Type Internal(string name) =>
        typeof(NativeFile).Assembly.GetType($"PureHDF.VOL.Native.{name}", throwOnError: true)!;

    private static object? Find(this object owner, string property) =>
        owner.GetType().GetProperty(property, Members)?.GetValue(owner);

    private static object Get(this object owner, string property) =>
        owner.Find(property) ?? throw new MissingMemberException(owner.GetType().Name, property);

    private static object? Call(this object owner, string method, params object[] arguments) =>
        owner.GetType().GetMethod(method, Members)!
            .Invoke(owner, BindingFlags.DoNotWrapExceptions, null, arguments, null);
}
