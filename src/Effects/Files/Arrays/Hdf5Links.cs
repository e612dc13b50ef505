using PureHDF;
using PureHDF.VOL.Native;

namespace FdDas.Files;

/// <summary>A group's member: the address of an object, the path to one, or neither if it is in another file.</summary>
internal sealed record Hdf5Link(string Name, ulong? Address, string? Path);

/// <summary>Follows the links of one HDF5 file. PureHDF would follow a circle of them until the stack overflows.</summary>
internal sealed class Hdf5Links(Hdf5Stream file, NativeFile root)
{
    /// <summary>The HDF5 library gives up after as many paths.</summary>
    private const int MostHops = 16;

    private readonly Dictionary<ulong, Dictionary<string, Hdf5Link>> groups = [];

    /// <summary>A member that leads nowhere, in a circle or out of the file is an <see cref="IH5UnresolvedLink"/>.</summary>
    public IH5Object[] Children(IH5Group group) =>
        [.. LinksOf(Hdf5Internals.AddressOf(group)).Keys.Select(name => Child(group, name))];

    public IH5Object Child(IH5Group group, string name) =>
        file.Step(() => Hdf5Internals.ObjectAt(root, Follow(Hdf5Internals.AddressOf(group), name), name));

    public IH5Dataset Dataset(IH5Group group, string name) =>
        Child(group, name) as IH5Dataset ?? throw Hdf5Stream.Damaged($"a variable has no part '{name}'");

    private static void PushSteps(Stack<string> steps, string path)
    {
        foreach (var step in Enumerable.Reverse(path.Split('/')).Where(step => step is not ("" or ".")))
            steps.Push(step);
    }

    /// <summary>The address that a group's member leads to.</summary>
    private ulong? Follow(ulong group, string name)
    {
        var steps = new Stack<string>([name]);
        var place = group;
        var hops = 0;
        while (steps.TryPop(out var step))
        {
            switch (LinksOf(place).GetValueOrDefault(step))
            {
                case { Address: { } address }:
                    place = address;
                    break;
                case { Path: { } path } when hops++ < MostHops:
                    place = path.StartsWith('/') ? Hdf5Internals.AddressOf(root) : place;
                    PushSteps(steps, path);
                    break;
                default:
                    return null;
            }
        }

        return place;
    }

    /// <summary>Empty for an object that is no group.</summary>
    private Dictionary<string, Hdf5Link> LinksOf(ulong address)
    {
        if (groups.TryGetValue(address, out var known))
            return known;
        return groups[address] = file.Step(() => Hdf5Internals.ObjectAt(root, address, "") is NativeGroup group
            ? Hdf5Internals.Links(group).ToDictionary(link => link.Name)
            : []);
    }
}
