using FdDas.Verifier.Trusted;

namespace FdDas.Properties.Proofs;

/// <summary>Moves hints at random: most by a little, some to anything, and a few out of their range.</summary>
internal sealed class Shaking(Random random)
{
    private readonly double width = Math.Pow(10, -3 * random.NextDouble());

    public double Of(double x) => random.Next(400) switch
    {
        0 => -x,
        1 => new[] { 1e300, double.NaN, double.PositiveInfinity, 1e-320 }[random.Next(4)],
        2 or 3 or 4 => 10 * random.NextDouble(),
        5 or 6 => 0,
        _ => x * Math.Exp(width * (random.NextDouble() - 0.5)),
    };

    public Complex Of(Complex z) => new(Of(z.Real), Of(z.Imaginary));

    public double[] Of(double[] values) => [.. values.Select(Of)];

    public Complex[][] Of(Complex[][] rows) => [.. rows.Select(row => row.Select(Of).ToArray())];

    public CapHints Of(CapHints caps) => new(Of(caps.Rho), Of(caps.Shared));

    public DualHints Of(DualHints dual) => new(Of(dual.Caps), Of(dual.Lambda), Of(dual.Y), Of(dual.Mixes));

    public IdealHints Of(IdealHints ideal) => new(Of(ideal.Mixes), Of(ideal.Powers));

    public CoupledHints Of(CoupledHints h) => new(
        Of(h.Caps), Of(h.Lambda), Of(h.Alpha), Of(h.Powers), Of(h.Beams), Of(h.Receivers), Of(h.Leaks), Of(h.Share) * (random.Next(3) == 0 ? 3 : 1), Of(h.Trial));

    public BoundHints Of(BoundHints bound) => bound is CellHints cell ? Of(cell) : Of((CutHints)bound);

    public CutHints Of(CutHints cut) => new(
        Of(cut.Caps),
        Of(cut.Z),
        [.. cut.Uplink.Select(user => new UplinkHint(Of(user.Power), Of(user.Lambda), Of(user.Rivals)))],
        Of(cut.Count),
        Of(cut.Weights),
        [.. cut.Pairs.Select(row => row.Select(pair => new PairHint(Of(pair.Ratio), Of(pair.Balance))).ToArray())],
        Of(cut.AwakeSites))
    {
        Noise = Of(cut.Noise),
    };

    public CellHints Of(CellHints cell) =>
        new(Of(cell.Prices), Of(cell.Z), Of(cell.Amplitudes), Of(cell.Total), Of(cell.Count), Of(cell.AwakeSites), Of(cell.Uplink));

    private RivalHint[] Of(RivalHint[] rivals) => [.. rivals.Select(rival => new RivalHint(rival.User, Of(rival.Share), Of(rival.Ratio)))];

    private UplinkRows Of(UplinkRows rows) => rows is WhitenedRows whitened
        ? new WhitenedRows(Of(whitened.Chords), [.. whitened.Tangents.Select(tangent => new GainTangent(
            tangent.User, Of(tangent.Weight), Of(tangent.Power), [.. tangent.Rivals.Select(Of)], [.. tangent.Follows.Select(follows => follows ^ (random.Next(8) == 0))]))])
        : new MatchedRows([.. ((MatchedRows)rows).Users.Select(user => new MatchedUser(
            Of(user.Corners),
            Of(user.Inverse),
            Of(user.Strength),
            [.. user.Groups.Select(group => (Of(group.Low), Of(group.High), Of(group.Exposure)))],
            [.. user.Rivals.Select(rival => (Of(rival.Weight), Of(rival.Ratio)))]))]);
}
