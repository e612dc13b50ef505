using System.IO.Compression;
using System.Text;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Format;

/// <summary>
/// Reads a proof as a stream, in the order of its members. Every size follows from the scenario or is checked
/// against a limit, so no file makes it take much memory. docs/proofs.md has the format.
/// </summary>
internal sealed class ProofReader : IDisposable
{
    private const string Stem = "fddas-proof/";
    private const string PlainTag = Stem + "1\n";
    private const string SharedCapsTag = Stem + "2\n";
    private const int MostHelps = 1024;

    private readonly BinaryReader body;
    private readonly int antennas;
    private readonly int downlink;
    private readonly int uplink;
    private readonly int sharedCaps;

    /// <summary>Without them, each shared cap's multiplier is zero.</summary>
    private readonly bool hasSharedHints;

    public ProofReader(Stream file, Network network)
    {
        antennas = network.Antennas;
        downlink = network.Downlink.Length;
        uplink = network.Uplink.Length;
        sharedCaps = network.Caps.Shared.Length;
        using var head = new BinaryReader(file, Encoding.Latin1, leaveOpen: true);
        var tag = Encoding.Latin1.GetString(head.ReadBytes(PlainTag.Length));
        if (tag is not (PlainTag or SharedCapsTag))
        {
            var isOtherVersion = tag.Length == PlainTag.Length && tag.StartsWith(Stem, StringComparison.Ordinal);
            throw new ProofFailure(isOtherVersion
                ? "the proof is of a later format than fddas-proof/2; use a later release"
                : "the file is not a proof: it does not start with fddas-proof/");
        }

        hasSharedHints = tag == SharedCapsTag;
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

        if (hasSharedHints && body.ReadUInt16() is var stated && stated != sharedCaps)
            throw new ProofFailure($"the number of caps on sites and on the downlink is {stated} in the proof, but {sharedCaps} in the scenario");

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

    private CapHints Caps() => new(Reals(antennas), hasSharedHints ? Reals(sharedCaps) : new double[sharedCaps]);

    private CutHints Cut()
    {
        var caps = Caps();
        var z = Matrix(downlink, downlink);
        var users = Many(uplink, User);
        var count = body.ReadDouble();
        var weights = Reals(Flag() ? uplink : 0);
        PairHint[][] pairs = [.. weights.Select((_, j) => Many(j, () => new PairHint(Number(), body.ReadDouble())))];
        return new(caps, z, users, count, weights, pairs);
    }

    private UplinkHint User() => new(body.ReadDouble(), body.ReadDouble(), Many(body.ReadByte(), Rival));

    private RivalHint Rival() => new(body.ReadByte(), body.ReadDouble(), Number());

    private SelectionAdviser Adviser()
    {
        var caps = Caps();
        var count = body.ReadUInt16();
        if (count > MostHelps)
            throw new ProofFailure($"a step helps with {count} selections, but the limit is {MostHelps}");
        var helps = new Dictionary<string, Help>();
        for (var i = 0; i < count; i++)
        {
            var active = string.Join(',', Links.Allowed(Region()));
            helps[active] = new(Reals(downlink + uplink), Caps(), Reals(uplink));
        }

        return new(caps, helps);
    }
}
