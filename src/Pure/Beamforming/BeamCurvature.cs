using FdDas.Numerics;

namespace FdDas.Beamforming;

/// <summary>
/// Second derivatives of the least priced power with respect to relative changes ε of the prices, by perturbation of the
/// stationarity condition Z_k w_k = 0. For antennas a and b, with X = ṼT and beam k = √p_k X_k,
/// <code>∂²/∂ε_a∂ε_b = 2·shared(a, b) − 2[a = b] Σ_k p_k |X_ak|²,
/// shared(a, b) = Re(Σ_k p_k conj(X_ak) X_bk · (XṼᴴ)_ab) − R_a·δ_b − R_b·δ_a,</code>
/// where δ_a is the relative change of y that ε_a causes and R_a is its effect on the beams.
/// </summary>
/// <param name="dual">Supplies T and its linearisation.</param>
/// <param name="channels">Ṽ = D^−½ V Y^½, by users.</param>
/// <param name="directions">X, by users.</param>
/// <param name="powers">p_k.</param>
/// <param name="antennas">The length of those rows.</param>
/// <param name="length">The length of a column, which may have further prices after the antennas'.</param>
internal sealed class BeamCurvature(DualFixedPoint dual, ComplexRows channels, ComplexRows directions, double[] powers, int antennas, int length)
{
    private readonly Rows response = new(dual.Users, length);
    private readonly Rows effect = new(dual.Users, length);
    private readonly ComplexRows sums = new(2, antennas);
    private readonly Complex[] weights = new Complex[dual.Users * dual.DownlinkTargets.Length];
    private readonly int vectors = VectorsFor(antennas);

    /// <summary>Computes δ and R. Uplink user j's price sits at <paramref name="firstUplinkPrice"/> + j and is this share of I_j.</summary>
    [MethodImpl(Hot)]
    public void Prepare(int firstUplinkPrice, ReadOnlySpan<double> uplinkPriceShares)
    {
        var (users, downlink) = (dual.Users, dual.DownlinkTargets.Length);
        for (var t = 0; t < users; t++)
        {
            response[t].Clear();
            effect[t].Clear();
            for (var k = 0; k < downlink; k++)
                weights[(t * downlink) + k] = t == k ? -Projection(k, k) / dual.DownlinkTargets[k] : Projection(t, k);
        }

        for (var k = 0; k < downlink; k++)
        {
            var own = dual.T[(k * users) + k].Real;
            var (scale, direction) = (All(1 / (own * (1 - own))), k);
            for (var i = 0; i < vectors; i++)
                response[k][i] = scale * directions[direction].AbsSquared(i);
        }

        for (var j = 0; j < uplinkPriceShares.Length; j++)
            response[downlink + j, firstUplinkPrice + j] = uplinkPriceShares[j];
        dual.Linearisation.Solve(response);
        for (var t = 0; t < users; t++)
            FillEffect(t);
    }

    /// <summary>Sets a column to factor · shared(a, ·).</summary>
    [MethodImpl(Hot)]
    public void Fill(int a, double factor, Span<Lanes> column)
    {
        column.Clear();
        if (a < antennas)
        {
            ComplexSpan beams = sums[0], projection = sums[1];
            beams.Clear();
            projection.Clear();
            for (var k = 0; k < dual.DownlinkTargets.Length; k++)
                beams.AddScaled(factor * powers[k] * Complex.Conjugate(directions[k, a]), directions[k]);
            for (var t = 0; t < dual.Users; t++)
                projection.AddScaled(Complex.Conjugate(directions[t, a]), channels[t]);
            for (var i = 0; i < vectors; i++)
                column[i] = Fma(beams.Re[i], projection.Re[i], beams.Im[i] * projection.Im[i]);
        }

        var known = column[..response.Vectors];
        for (var t = 0; t < dual.Users; t++)
        {
            known.AddScaled(-factor * effect[t, a], response[t]);
            known.AddScaled(-factor * response[t, a], effect[t]);
        }
    }

    /// <summary>(ṼᴴX)_tk = (1 − T)_tk.</summary>
    [MethodImpl(Inline)]
    private Complex Projection(int t, int k) => (t == k ? 1 : 0) - dual.T[(t * dual.Users) + k];

    [MethodImpl(Hot)]
    private void FillEffect(int t)
    {
        var downlink = dual.DownlinkTargets.Length;
        ComplexSpan mix = sums[0], direction = directions[t];
        var row = effect[t];
        mix.Clear();
        for (var k = 0; k < downlink; k++)
            mix.AddScaled(powers[k] * Complex.Conjugate(weights[(t * downlink) + k]), directions[k]);
        for (var i = 0; i < vectors; i++)
            row[i] = Fma(mix.Re[i], direction.Re[i], mix.Im[i] * direction.Im[i]);

        for (var r = 0; r < dual.Users; r++)
        {
            var sum = Complex.Zero;
            for (var k = 0; k < downlink; k++)
                sum += powers[k] * Complex.Conjugate(weights[(t * downlink) + k]) * weights[(r * downlink) + k];
            row.AddScaled(0.5 * (sum * Projection(t, r)).Real, response[r]);
        }
    }
}
