using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Proofs;

/// <summary>Writes the plain fields of a proof. docs/proofs.md has the format.</summary>
internal static class ProofFields
{
    public static void WriteKind(this BinaryWriter writer, char kind) => writer.Write((byte)kind);

    public static void WriteRegion(this BinaryWriter writer, Region region)
    {
        foreach (var decision in region.Decisions)
            writer.WriteKind(decision switch { Decision.Off => '0', Decision.On => '1', _ => '-' });
    }

    /// <summary>Without a selection, every antenna is free.</summary>
    public static void WriteSelection(this BinaryWriter writer, int antennas, ReadOnlySpan<bool> selection)
    {
        for (var l = 0; l < antennas; l++)
            writer.WriteKind(selection.IsEmpty ? '-' : selection[l] ? '1' : '0');
    }

    public static void WriteReals(this BinaryWriter writer, params ReadOnlySpan<double> values)
    {
        foreach (var value in values)
            writer.Write(value);
    }

    /// <summary>A flag, and the values unless there are none.</summary>
    public static void WriteOptional(this BinaryWriter writer, ReadOnlySpan<double> values)
    {
        writer.Write(!values.IsEmpty);
        writer.WriteReals(values);
    }

    public static void WriteNumbers(this BinaryWriter writer, params ReadOnlySpan<Complex> values)
    {
        foreach (var value in values)
            writer.WriteReals(value.Real, value.Imaginary);
    }

    /// <summary>Z by rows, with ν on its diagonal.</summary>
    public static void WriteCone(this BinaryWriter writer, ReadOnlySpan<Complex> z, ReadOnlySpan<double> nu)
    {
        for (var t = 0; t < nu.Length; t++)
        {
            for (var k = 0; k < nu.Length; k++)
                writer.WriteNumbers(t == k ? nu[k] : z[(t * nu.Length) + k]);
        }
    }

    /// <summary>Those of uplink user j. An empty slot names the user itself.</summary>
    public static void WriteRivals(this BinaryWriter writer, int j, IEnumerable<Rival> slots)
    {
        var rivals = slots.Where(rival => rival.User != j).ToArray();
        writer.Write((byte)rivals.Length);
        foreach (var rival in rivals)
        {
            writer.Write((byte)rival.User);
            writer.Write(rival.Share);
            writer.WriteNumbers(rival.Ratio);
        }
    }

    /// <summary>ρ, then a multiplier for each of the scenario's shared caps. The search leaves out those that others imply.</summary>
    public static void WritePrices(this BinaryWriter writer, PowerCaps caps, ReadOnlySpan<double> rho, ReadOnlySpan<double> shared)
    {
        writer.WriteReals(rho);
        var byPlace = new double[caps.Places];
        for (var r = 0; r < shared.Length; r++)
            byPlace[caps.Shared[r].Place] = shared[r];
        writer.WriteReals(byPlace);
    }
}
