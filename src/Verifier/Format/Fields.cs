using System.Runtime.InteropServices;
using System.Text;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Format;

/// <summary>The plain fields of a proof's body, for a network of these sizes.</summary>
internal sealed record Fields(BinaryReader Body, int Version, int Antennas, int Downlink, int Uplink, int SharedCaps)
{
    public int Users => Downlink + Uplink;

    public Action? OnStep { get; init; }

    public static T[] Many<T>(int count, Func<T> read)
    {
        var items = new T[count];
        for (var i = 0; i < count; i++)
            items[i] = read();
        return items;
    }

    public byte Byte() => Body.ReadByte();

    /// <summary>The byte that starts a step.</summary>
    public byte NextStep()
    {
        OnStep?.Invoke();
        return Byte();
    }

    public int Count() => Body.ReadUInt16();

    public bool Flag() => Byte() switch { 0 => false, 1 => true, _ => throw new InvalidDataException() };

    public double Real() => Body.ReadDouble();

    public double[] Reals(int count)
    {
        if (!BitConverter.IsLittleEndian)
            return Many(count, Real);
        var reals = new double[count];
        Body.BaseStream.ReadExactly(MemoryMarshal.AsBytes(reals.AsSpan()));
        return reals;
    }

    /// <summary>A flag, and so many reals if it is set. Earlier versions have neither.</summary>
    public double[] OptionalReals(int count) => Reals(Version >= 3 && Flag() ? count : 0);

    public Complex Number() => new(Real(), Real());

    public Complex[][] Matrix(int rows, int columns) => Many(rows, () => MemoryMarshal.Cast<double, Complex>(Reals(2 * columns)).ToArray());

    public string Region() => Text(Antennas, "01-"u8);

    public string Sides() => Version < 3 ? "" : Text(Count(), "<>="u8);

    /// <summary>In the first version, each shared cap's multiplier is zero.</summary>
    public CapHints Caps() => new(Reals(Antennas), Version > 1 ? Reals(SharedCaps) : new double[SharedCaps]);

    public Help Help() => new(Reals(Users), Caps(), Reals(Uplink));

    private string Text(int length, ReadOnlySpan<byte> alphabet)
    {
        var bytes = new byte[length];
        Body.BaseStream.ReadExactly(bytes);
        return bytes.AsSpan().ContainsAnyExcept(alphabet) ? throw new InvalidDataException() : Encoding.ASCII.GetString(bytes);
    }
}
