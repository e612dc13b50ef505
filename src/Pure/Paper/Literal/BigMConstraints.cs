using FdDas.OneSelection.Semidefinite;

namespace FdDas.Paper.Literal;

/// <summary>The paper's C1 to C19, one by one, each as an affine expression that must be non-negative or positive semidefinite.</summary>
internal sealed class BigMConstraints(BigMData data, BigMVariables v)
{
    private readonly SelectionModel model = data.Model;

    /// <summary>The set D without C5a.</summary>
    public IEnumerable<SdpBlock> All() =>
    [
        .. Enumerable.Range(0, model.Beams).Select(C1),
        .. Enumerable.Range(0, model.UplinkUsers).Select(C2),
        .. Enumerable.Range(0, model.Beams > 0 ? data.Antennas : 0).Select(C3),
        .. v.Uplink.SelectMany(C4),
        .. v.Beam.Select(C6),
        .. v.Pairs.SelectMany((_, pair) => C8ToC10(pair)),
        .. v.Pairs.SelectMany((_, pair) => v.Uplink.SelectMany((_, j) => C11ToC14(pair, j))),
        .. v.Pairs.SelectMany((_, pair) => v.Beam.SelectMany((_, k) => C15ToC18(pair, k))),
        .. v.Pairs.SelectMany((_, pair) => v.Leak[pair].Select((_, i) => LeakTerm(pair, i))),
        .. v.CapViolation.Concat(v.PairViolation.SelectMany(three => three)).Select(C19),
        .. v.Margin.Select(margin => Row([Constant(1), Of(margin, -1)])),
    ];

    public IEnumerable<SdpBlock> C5a() => v.S.SelectMany(s => new[] { Row([Of(s, 1)]), Row([Constant(1), Of(s, -1)]) });

    private static SdpTerm Of(Scalar variable, double factor) => new(variable.Index, 0, 0, factor * variable.Unit);

    private static SdpTerm Constant(double value) => new(SdpTerm.Objective, 0, 0, value);

    private static IEnumerable<SdpTerm> Scaled(IEnumerable<SdpTerm> terms, double factor) => terms.Select(term => term with { Weight = factor * term.Weight });

    /// <summary>The i-th ν, where there are any.</summary>
    private static SdpTerm[] Relief(Scalar[] violations, int i) => violations.Length > 0 ? [Of(violations[i], 1)] : [];

    private SdpBlock C1(int k) => Row(
    [
        .. v.Beam.SelectMany((w, t) => Scaled(w.Between(data.DownlinkChannel(k), data.DownlinkChannel(k)), model.Share(k, t))),
        .. v.Uplink.Select((p, j) => Of(p, -model.UplinkGain[k][j])),
        Constant(-1),
    ]);

    private SdpBlock C2(int j) => Row(v.Pairs.SelectMany((antennas, pair) => Scaled(
    [
        .. v.UplinkProduct[pair].Select((p, r) => Of(p, model.Share(model.Beams + j, model.Beams + r) * data.UplinkGain(j, r, antennas))),
        .. v.Beam.Select((_, k) => Of(v.Leak[pair][(j * model.Beams) + k], data.LeakSize(j, antennas) > 0 ? -1 : 0)),
        Of(v.Q[pair], antennas.M == antennas.N ? -data.NoiseGain(j, antennas.M) : 0),
    ], v.Copies(pair))));

    /// <summary>leak ≥ Re tr(H_SI W̃_k^{m,n} H_SIᴴ R_m H_Uj R_nᴴ).</summary>
    private SdpBlock LeakTerm(int pair, int i)
    {
        var (j, k, (m, n)) = (i / model.Beams, i % model.Beams, v.Pairs[pair]);
        return Row([Of(v.Leak[pair][i], 1), .. Scaled(v.BeamProduct[pair][k].Between(data.LeakPath(j, n), data.LeakPath(j, m)), -1)]);
    }

    private SdpBlock C3(int l) => Row([Of(v.S[l], data.AntennaCap[l]), .. v.Beam.Select(w => Of(w.Diagonal(l), -1)), .. Relief(v.CapViolation, l)]);

    private SdpBlock[] C4(Scalar p, int j) => [Row([Of(p, 1)]), Row([Constant(model.UplinkCap(j)), Of(p, -1)])];

    private SdpBlock C6(Hermitian w) => Matrix(w.Times(1));

    private SdpBlock[] C8ToC10(int pair)
    {
        var (q, m, n, violations) = (v.Q[pair], v.S[v.Pairs[pair].M], v.S[v.Pairs[pair].N], v.PairViolation[pair]);
        return
        [
            Row([Of(q, 1)]),
            Row([Of(m, 1), Of(q, -1), .. Relief(violations, 0)]),
            Row([Of(n, 1), Of(q, -1), .. Relief(violations, 1)]),
            Row([Of(q, 1), Of(m, -1), Of(n, -1), Constant(1), .. Relief(violations, 2)]),
        ];
    }

    private SdpBlock[] C11ToC14(int pair, int j)
    {
        var (product, p, q, cap) = (v.UplinkProduct[pair][j], v.Uplink[j], v.Q[pair], model.UplinkCap(j));
        return
        [
            Row([Of(q, cap), Of(product, -1)]),
            Row([Of(p, 1), Of(product, -1)]),
            Row([Of(product, 1), Of(p, -1), Constant(cap), Of(q, -cap)]),
            Row([Of(product, 1)]),
        ];
    }

    private SdpBlock[] C15ToC18(int pair, int k)
    {
        var (product, w, q) = (v.BeamProduct[pair][k], v.Beam[k], v.Q[pair]);
        return
        [
            Matrix([.. Identity(Of(q, data.BigM)), .. product.Times(-1)]),
            Matrix([.. w.Times(1), .. product.Times(-1)]),
            Matrix([.. product.Times(1), .. w.Times(-1), .. Identity(Constant(data.BigM)), .. Identity(Of(q, -data.BigM))]),
            Matrix(product.Times(1)),
        ];
    }

    private static SdpBlock C19(Scalar violation) => Row([Of(violation, 1)]);

    private IEnumerable<SdpTerm> Identity(SdpTerm factor) => Enumerable.Range(0, data.Antennas).Select(l => factor with { Left = l, Right = l });

    private static SdpBlock Row(IEnumerable<SdpTerm> terms) => Block(1, terms, []);

    /// <summary>Only matrix inequalities carry the margin: Slater's condition asks none of an affine one.</summary>
    private SdpBlock Matrix(IEnumerable<SdpTerm> terms) =>
        Block(data.Antennas, terms, v.Margin.SelectMany(margin => Identity(Of(margin, -1))));

    /// <summary>The inequality, divided by its largest coefficient.</summary>
    private static SdpBlock Block(int size, IEnumerable<SdpTerm> terms, IEnumerable<SdpTerm> margins)
    {
        var kept = terms.Where(term => term.Weight != Complex.Zero).ToArray();
        return new(size, [], Scaled(kept, 1 / kept.Select(term => term.Weight.Magnitude).DefaultIfEmpty(1).Max()).Concat(margins).ToArr());
    }
}
