using System.IO.Compression;
using System.Text;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Format;

/// <summary>
/// Reads fddas-proof/1 as a stream, in the order of its members. Every size follows from the scenario or is checked
/// against a limit, so no file makes it take much memory. docs/proofs.md has the format.
/// </summary>
internal sealed class ProofReader : IDisposable
{
    private const string Tag = "fddas-proof/1\n";
    private const int MostHelps = 1024;

    private readonly BinaryReader body;
    private readonly int antennas;
    private readonly int downlink;
    private readonly int uplink;

    public ProofReader(Stream file, Network network)
    {
        antennas = network.Antennas;
        downlink = network.Downlink.Length;
        uplink = network.Uplink.Length;
        using var head = new BinaryReader(file, Encoding.Latin1, leaveOpen: true);
        var tag = Encoding.Latin1.GetString(head.ReadBytes(Tag.Length));
        if (tag != Tag)
        {
            var isOtherVersion = tag.Length == Tag.Length && tag.StartsWith("fddas-proof/", StringComparison.Ordinal);
            throw new ProofFailure(isOtherVersion
                ? "the proof is of a later format than fddas-proof/1; use a later release"
                : "the file is not a proof: it does not start with fddas-proof/1");
        }

        Claim = head.ReadDouble();
        var length = head.ReadInt64();
        if (file.CanSeek && length != file.Length - file.Position)
            throw new ProofFailure($"the file is damaged: it has {file.Length} bytes, not {file.Position + length}");
        body = new(new BufferedStream(new GZipStream(file, CompressionMode.Decompress, leaveOpen: true)));

        var sizes = (Antennas: body.ReadUInt16(), Downlink: body.ReadUInt16(), Uplink: body.ReadUInt16());
        if (sizes != (antennas, downlink, uplink))
        {
            throw new ProofFailure($"the proof is for {sizes.Antennas} antennas and {sizes.Downlink} + {sizes.Uplink} "
                + $"users, but the scenario has {antennas} and {downlink} + {uplink}");
        }

        Root = Cut();
    }

    /// <summary>The lower bound that the proof sets out to show.</summary>
    public double Claim { get; }

    public CutHints Root { get; }

    public IEnumerable<Step> Steps()
    {
        for (var kind = body.ReadByte(); kind != 'E'; kind = body.ReadByte())
        {
            yield return (char)kind switch
            {
                'D' => new Step.Close(Region(), null),
                'C' => new Step.Close(Region(), Cut()),
                'S' => new Step.Split(Region(), Cut(), Region(), body.ReadUInt16()),
                'N' => new Step.Enumerate(Region(), Cut(), Adviser()),
                _ => throw new InvalidDataException(),
            };
        }
    }

    /// <summary>What follows the steps. Reading to the end also checks the body's checksum.</summary>
    public PolicyClaim? Policy()
    {
        var policy = Flag() ? new PolicyClaim(Region(), Matrix(downlink, antennas), Reals(uplink)) : null;
        return body.BaseStream.ReadByte() < 0 ? policy : throw new ProofFailure("the file goes on after its end");
    }

    public void Dispose() => body.Dispose();

    private static T[] Many<T>(int count, Func<T> read)
    {
        var items = new T[count];
        for (var i = 0; i < count; i++)
            items[i] = read();
        return items;
    }

    private bool Flag() => body.ReadByte() switch { 0 => false, 1 => true, _ => throw new InvalidDataException() };

    private double[] Reals(int count) => Many(count, body.ReadDouble);

    private Complex Number() => new(body.ReadDouble(), body.ReadDouble());

    private Complex[][] Matrix(int rows, int columns) => Many(rows, () => Many(columns, Number));

    private string Region()
    {
        Span<byte> bytes = stackalloc byte[antennas];
        body.BaseStream.ReadExactly(bytes);
        return bytes.ContainsAnyExcept("01-"u8) ? throw new InvalidDataException() : Encoding.ASCII.GetString(bytes);
    }

    private CutHints Cut()
    {
        var rho = Reals(antennas);
        var z = Matrix(downlink, downlink);
        var users = Many(uplink, User);
        var count = body.ReadDouble();
        var weights = Reals(Flag() ? uplink : 0);
        PairHint[][] pairs = [.. weights.Select((_, j) => Many(j, () => new PairHint(Number(), body.ReadDouble())))];
        return new(rho, z, users, count, weights, pairs);
    }

    private UplinkHint User() => new(body.ReadDouble(), body.ReadDouble(), Many(body.ReadByte(), Rival));

    private RivalHint Rival() => new(body.ReadByte(), body.ReadDouble(), Number());

    private SelectionAdviser Adviser()
    {
        var rho = Reals(antennas);
        var count = body.ReadUInt16();
        if (count > MostHelps)
            throw new ProofFailure($"a step helps with {count} selections, but the limit is {MostHelps}");
        var helps = new Dictionary<string, Help>();
        for (var i = 0; i < count; i++)
        {
            var active = string.Join(',', Links.Allowed(Region()));
            helps[active] = new(Reals(downlink + uplink), Reals(antennas), Reals(uplink));
        }

        return new(rho, helps);
    }
}
