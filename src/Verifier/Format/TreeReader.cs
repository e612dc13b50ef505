using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;
using static FdDas.Verifier.Format.Fields;

namespace FdDas.Verifier.Format;

/// <summary>Reads the search for a least power. Its steps are read as they are asked for.</summary>
internal sealed class TreeReader(Fields fields)
{
    private const int MostInStep = 1024;

    private readonly int[] groups = fields.Version < 3 ? new int[fields.Antennas] : Many(fields.Antennas, () => (int)fields.Byte());

    private int Groups => groups.Max() + 1;

    public Tree Tree() => new(groups, Cut(), Steps());

    private IEnumerable<Step> Steps()
    {
        for (var kind = fields.NextStep(); kind != 'E'; kind = fields.NextStep())
        {
            var (region, sides) = (fields.Region(), fields.Sides());
            Step step = (char)kind switch
            {
                'D' => new Step.Close(region, null),
                'C' => new Step.Close(region, Bound()),
                'S' => new Step.Split(region, Bound(), fields.Region(), fields.Count()),
                'R' => new Step.SplitRange(region, Bound(), fields.Region(), fields.Count(), fields.Real()),
                'N' => new Step.Enumerate(region, Bound(), Many(fields.Version < 3 ? 0 : Count("selections set aside"), fields.Region), Adviser()),
                _ => throw new InvalidDataException(),
            };
            yield return step with { Sides = sides };
        }
    }

    private BoundHints Bound() => fields.Version >= 3 && fields.Flag() ? Cell() : Cut();

    private CutHints Cut()
    {
        var caps = fields.Caps();
        var z = fields.Matrix(fields.Downlink, fields.Downlink);
        var users = Many(fields.Uplink, () => new UplinkHint(fields.Real(), fields.Real(), Rivals()));
        var count = fields.Real();
        var weights = fields.Reals(fields.Flag() ? fields.Uplink : 0);
        PairHint[][] pairs = [.. weights.Select((_, j) => Many(j, () => new PairHint(fields.Number(), fields.Real())))];
        return new(caps, z, users, count, weights, pairs, fields.Version < 3 ? 0 : fields.Real()) { Noise = fields.OptionalReals(fields.Uplink) };
    }

    private RivalHint[] Rivals() => Many(fields.Byte(), () => new RivalHint(fields.Byte(), fields.Real(), fields.Number()));

    private CellHints Cell() => new(
        Prices: fields.Reals(Groups),
        Z: fields.Matrix(fields.Downlink, fields.Downlink),
        Amplitudes: fields.Reals(fields.Downlink),
        Total: fields.Real(),
        Count: fields.Real(),
        AwakeSites: fields.Real(),
        Uplink: fields.Flag() ? new MatchedRows(Many(fields.Uplink, MatchedUser)) : new WhitenedRows(fields.Reals(Groups), Many(Count("tangents"), Tangent)));

    private MatchedUser MatchedUser() => new(
        fields.Reals(2),
        fields.Real(),
        fields.Real(),
        Many(Groups, () => (fields.Real(), fields.Real(), fields.Real())),
        Many(fields.Uplink - 1, () => (fields.Real(), fields.Number())));

    private GainTangent Tangent() => new(fields.Byte(), fields.Real(), fields.Real(), Many(fields.Uplink, Rivals), Many(fields.Antennas, fields.Flag));

    private int Count(string what) =>
        fields.Count() is var count && count <= MostInStep ? count : throw new ProofFailure($"a step has {count} {what}, but the limit is {MostInStep}");

    private SelectionAdviser Adviser()
    {
        var adviser = new SelectionAdviser(fields.Caps(), fields.OptionalReals(fields.Uplink));
        var count = Count("helps");
        for (var i = 0; i < count; i++)
        {
            var active = Vectors.Allowed(fields.Region());
            if (fields.Version >= 3 && fields.Flag())
                adviser.Couplings[SelectionAdviser.Key(active)] = Coupling(active.Length);
            else
                adviser.Helps[SelectionAdviser.Key(active)] = fields.Help();
        }

        return adviser;
    }

    private CoupledHints Coupling(int active) => new(
        fields.Caps(),
        Lambda: fields.Reals(fields.Uplink),
        Alpha: fields.Reals(fields.Downlink),
        Powers: fields.Reals(fields.Uplink),
        Beams: fields.Matrix(fields.Downlink, active),
        Receivers: fields.Matrix(fields.Uplink, active),
        Leaks: fields.Matrix(fields.Uplink, fields.Downlink),
        Share: fields.Real(),
        Trial: fields.Matrix(fields.Downlink, active));
}
