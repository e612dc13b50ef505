using System.IO.Compression;
using System.Text;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Format;

/// <summary>
/// Reads a proof as a stream: its statement, then its tree or its parts, and last its policy. Every size follows from the
/// scenario or is checked against a limit, so no file makes it take much memory. docs/proofs.md has the format.
/// </summary>
internal sealed class ProofReader : IDisposable
{
    private const string Stem = "fddas-proof/";
    private const int LatestVersion = 3;

    private readonly Fields fields;
    private readonly bool hasReceivers;

    public ProofReader(Stream file, Scenario scenario)
    {
        using var head = new BinaryReader(file, Encoding.Latin1, leaveOpen: true);
        var version = Version(Encoding.Latin1.GetString(head.ReadBytes(Stem.Length + 2)));
        var claim = head.ReadDouble();
        var length = head.ReadInt64();
        if (file.CanSeek && length != file.Length - file.Position)
            throw new ProofFailure($"the file is damaged: it has {file.Length} bytes, not {file.Position + length}");
        var body = new BinaryReader(new BufferedStream(new GZipStream(file, CompressionMode.Decompress, leaveOpen: true)));
        var (antennas, downlink, uplink) = (scenario.Antennas.Count, scenario.Downlink.Users.Count, scenario.Uplink.Users.Count);
        fields = new(body, version, antennas, downlink, uplink, new Caps(scenario).Shared.Length);
        hasReceivers = scenario.Uplink.Receiver == UplinkReceiver.Mmse && uplink > 0;

        var sizes = (Antennas: body.ReadUInt16(), Downlink: body.ReadUInt16(), Uplink: body.ReadUInt16());
        if (sizes != (antennas, downlink, uplink))
        {
            throw new ProofFailure($"the proof is for {sizes.Antennas} antennas and {sizes.Downlink} + {sizes.Uplink} "
                + $"users, but the scenario has {antennas} and {downlink} + {uplink}");
        }

        if (version > 1 && body.ReadUInt16() is var stated && stated != fields.SharedCaps)
            throw new ProofFailure($"the number of caps on sites and on the downlink is {stated} in the proof, but {fields.SharedCaps} in the scenario");
        Statement = version < 3 ? new(null, claim, new('-', antennas)) : ReadStatement(claim);
    }

    public Statement Statement { get; }

    /// <summary>Called before each step is read.</summary>
    public Action? OnStep
    {
        get => fields.OnStep;
        init => fields = fields with { OnStep = value };
    }

    /// <summary>For the least power.</summary>
    public Tree Tree() => new TreeReader(fields).Tree();

    /// <summary>For a goal. Each must be read to its end before the next.</summary>
    public IEnumerable<Part> Parts()
    {
        for (var kind = fields.NextStep(); kind != 'E'; kind = fields.NextStep())
        {
            yield return (char)kind switch
            {
                'T' => Refutation(),
                'B' => new Part.Boxes(fields.Region(), Boxes()),
                _ => throw new InvalidDataException(),
            };
        }
    }

    /// <summary>What follows the tree or the parts. Reading to the end also checks the body's checksum.</summary>
    public PolicyClaim? Policy()
    {
        var policy = fields.Flag()
            ? new PolicyClaim(fields.Region(), fields.Matrix(fields.Downlink, fields.Antennas), fields.Reals(fields.Uplink), Receivers())
            : null;
        return fields.Body.BaseStream.ReadByte() < 0 ? policy : throw new ProofFailure("the file goes on after its end");
    }

    public void Dispose() => fields.Body.Dispose();

    private static int Version(string tag)
    {
        if (tag.Length < Stem.Length + 2 || !tag.StartsWith(Stem, StringComparison.Ordinal))
            throw new ProofFailure($"the file is not a proof: it does not start with {Stem}");
        return tag[^1] == '\n' && tag[^2] - '0' is >= 1 and <= LatestVersion and var version
            ? version
            : throw new ProofFailure($"the proof is of a later format than {Stem}{LatestVersion}; use a later release");
    }

    private Statement ReadStatement(double claim)
    {
        Goal? goal = (char)fields.Byte() switch
        {
            'P' => null,
            'M' => Goal.Sinr,
            'U' => Goal.Users,
            'R' => Goal.Rate,
            'W' => Goal.Efficiency,
            _ => throw new InvalidDataException(),
        };
        var statement = new Statement(goal, claim, fields.Region());
        if (goal is not null)
            statement = statement with { Limit = fields.Real() };
        return statement.IsOfRates ? statement with { KeepsTargets = fields.Flag(), Weights = fields.Reals(fields.Users) } : statement;
    }

    /// <summary>Under MMSE, receivers that the proof leaves out hear nothing.</summary>
    private Complex[][] Receivers()
    {
        var given = fields.Matrix(fields.Version >= 3 && fields.Flag() ? fields.Uplink : 0, fields.Antennas);
        return given.Length > 0 || !hasReceivers ? given : Fields.Many(fields.Uplink, () => new Complex[fields.Antennas]);
    }

    private Part.Refutation Refutation()
    {
        var (users, region) = (Fields.Many(fields.Users, fields.Flag), fields.Region());
        var own = fields with { Downlink = users.AsSpan(0, fields.Downlink).Count(true), Uplink = users.AsSpan(fields.Downlink).Count(true) };
        return new(users, region, own.Flag() ? own.Reals(1 + own.Uplink) : null, new TreeReader(own).Tree());
    }

    private IEnumerable<BoxStep> Boxes()
    {
        for (var kind = fields.NextStep(); kind != 'E'; kind = fields.NextStep())
        {
            yield return (char)kind switch
            {
                'B' => new BoxStep.Bound(fields.Real(), fields.Reals(fields.Users), fields.Reals(fields.Users), new BoxAdviser(fields.Help())),
                'S' => new BoxStep.Split(fields.Byte(), fields.Real()),
                'D' => new BoxStep.Drop(),
                _ => throw new InvalidDataException(),
            };
        }
    }
}
