using FdDas.Model.Physics;

namespace FdDas.OneSelection.Semidefinite;

/// <summary>
/// The paper's relaxed primal problem once a binary s has pinned the big-M variables: C1 to C4 in full matrices W_k ⪰ 0 and powers P_j.
/// The blocks are the X_k, the scaled P_j, then one slack for each constraint; every constraint reads "at least", so that y ≥ 0.
/// </summary>
internal sealed class SelectionProgram
{
    private readonly SelectionModel model;
    private readonly Arr<Arr<Complex>>[] vectors;
    private readonly Row[] rows;

    /// <summary>
    /// With <paramref name="whiten"/>, W_k = T_k X_k T_kᴴ, where T_k shrinks the directions that beam k has to avoid: self-interference can be
    /// 10¹⁰ times the noise, and a cap tiny. Without it W_k is a multiple of X_k, which keeps C3 sparse for other solvers.
    /// </summary>
    public SelectionProgram(SelectionModel model, bool whiten)
    {
        this.model = model;
        Unit = Enumerable.Range(0, model.Users).Select(i => model.LonePower(i) is < double.PositiveInfinity and var power ? power : 1).ToArr();
        vectors = [.. Enumerable.Range(0, model.Radiating.IsEmpty ? 0 : model.Beams).Select(k => Vectors(k, whiten))];
        rows = [.. Rows().Where(row => double.IsFinite(row.AtLeast)).Select(Normalised)];
        var loneCost = Enumerable.Range(0, model.Users).Sum(i => Unit[i] * (i < model.Beams ? model.BeamCost : model.UplinkCost(i - model.Beams)));
        CostUnit = loneCost > 0 ? loneCost : 1;
        SdpBlock[] blocks =
            [.. vectors.Select((_, k) => BeamBlock(k)), .. Enumerable.Range(0, model.UplinkUsers).Select(UplinkBlock), .. rows.Select(SlackBlock)];
        Program = new(blocks.ToArr(), rows.Select(row => row.AtLeast * row.Scale).ToArr());
    }

    private enum Limit
    {
        Sinr,
        Antenna,
        Uplink,
        Beam,
    }

    public SdpProgram Program { get; }

    /// <summary>The watts in one unit of each user's variable.</summary>
    public Arr<double> Unit { get; }

    /// <summary>The watts in one unit of the objective.</summary>
    public double CostUnit { get; }

    /// <summary>The number of blocks that are beams.</summary>
    public int BeamBlocks => vectors.Length;

    /// <summary>T_kᴴe_l for each radiating antenna l, so that W_k[l, m] = t_lᴴ X_k t_m.</summary>
    public IEnumerable<Arr<Complex>> AntennaVectors(int k) => vectors[k].Skip(model.Users);

    public double UplinkPower(SdpPoint point, int j) => Unit[model.Beams + j] * point.X[BeamBlocks + j][0][0].Real;

    /// <summary>The point's y in the problem's own units.</summary>
    public SelectionPrices Prices(SdpPoint point)
    {
        Arr<double> Of(Limit limit, int count)
        {
            var prices = new double[count];
            foreach (var (row, y) in rows.Select((row, i) => (row, point.Y[i])).Where(pair => pair.row.Limit == limit))
                prices[row.Index] = Math.Max(0, y) * row.Scale * CostUnit;
            return prices.ToArr();
        }

        return new(Of(Limit.Sinr, model.Users), Of(Limit.Antenna, model.Radiating.Count), Of(Limit.Uplink, model.UplinkUsers), Of(Limit.Beam, model.Beams));
    }

    /// <summary>What each receiver hears, then each antenna's unit vector, in the coordinates of X_k.</summary>
    private Arr<Arr<Complex>> Vectors(int k, bool whiten)
    {
        var antennas = model.Radiating.Select(l => model.Radiating.Select(m => l == m ? Complex.One : Complex.Zero).ToArr());
        var room = model.AntennaCap.Select(cap => whiten ? Math.Min(cap, Unit[k]) : Unit[k]);
        var factor = new GramFactor([.. room.Select(power => 1 / power)], model.Heard.Select((h, i) => (whiten && i != k ? 1.0 : 0, h)));
        return model.Heard.Concat(antennas).Select(factor.Whiten).ToArr();
    }

    private IEnumerable<Row> Rows() =>
    [
        .. Enumerable.Range(0, model.Users).Select(i => new Row(Limit.Sinr, i, 1)),
        .. Enumerable.Range(0, model.Beams > 0 ? model.Radiating.Count : 0).Select(l => new Row(Limit.Antenna, l, -model.AntennaCap[l])),
        .. Enumerable.Range(0, model.UplinkUsers).Select(j => new Row(Limit.Uplink, j, -model.UplinkCap(j))),
        .. vectors.Select((_, k) => new Row(Limit.Beam, k, -model.BeamCap)),
    ];

    private IEnumerable<(int Vector, double Weight)> OnBeam(Row row, int k) => row.Limit switch
    {
        Limit.Sinr => [(row.Index, model.Share(row.Index, k))],
        Limit.Antenna => [(model.Users + row.Index, -1)],
        Limit.Beam when row.Index == k => Trace(-1),
        _ => [],
    };

    private IEnumerable<(int Vector, double Weight)> Trace(double weight) => Enumerable.Range(model.Users, model.Radiating.Count).Select(v => (v, weight));

    private double OnUplink(Row row, int j) => Unit[model.Beams + j] * row.Limit switch
    {
        Limit.Sinr => model.Share(row.Index, model.Beams + j) * model.UplinkGain[row.Index][j],
        Limit.Uplink when row.Index == j => -1,
        _ => 0,
    };

    private Row Normalised(Row row)
    {
        var beams = vectors.SelectMany((v, k) => OnBeam(row, k).Select(term => term.Weight * v[term.Vector].NormSquared()));
        var largest = beams.Concat(Enumerable.Range(0, model.UplinkUsers).Select(j => OnUplink(row, j))).Append(row.AtLeast).Max(Math.Abs);
        return row with { Scale = 1 / largest };
    }

    private SdpBlock BeamBlock(int k) => new(
        model.Radiating.Count,
        vectors[k],
        Trace(model.BeamCost / CostUnit).Select(term => new SdpTerm(SdpTerm.Objective, term.Vector, term.Vector, term.Weight))
            .Concat(rows.SelectMany((row, i) => OnBeam(row, k).Select(term => new SdpTerm(i, term.Vector, term.Vector, term.Weight * row.Scale))))
            .ToArr());

    private SdpBlock UplinkBlock(int j) => SdpBlock.Linear(
        rows.Select((row, i) => (i, OnUplink(row, j) * row.Scale)).Prepend((SdpTerm.Objective, model.UplinkCost(j) * Unit[model.Beams + j] / CostUnit)));

    private static SdpBlock SlackBlock(Row row, int i) => SdpBlock.Linear([(i, -1)]);

    private sealed record Row(Limit Limit, int Index, double AtLeast, double Scale = 1);
}
