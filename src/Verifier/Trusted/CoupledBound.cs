namespace FdDas.Verifier.Trusted;

/// <summary>What the bound for any linear receivers is computed from. Vectors run over the active antennas.</summary>
/// <param name="Caps">ρ and σ.</param>
/// <param name="Lambda">λ.</param>
/// <param name="Alpha">α.</param>
/// <param name="Powers">P̂.</param>
/// <param name="Beams">ŵ_k.</param>
/// <param name="Receivers">v̂_j.</param>
/// <param name="Leaks">z_jk.</param>
/// <param name="Share">θ, which scales every multiplier of self-interference.</param>
/// <param name="Trial">Near the w̃ at which the quadratic is least.</param>
internal sealed record CoupledHints(
    CapHints Caps,
    double[] Lambda,
    double[] Alpha,
    double[] Powers,
    Complex[][] Beams,
    Complex[][] Receivers,
    Complex[][] Leaks,
    double Share,
    Complex[][] Trial);

/// <summary>
/// One selection under any linear receivers, which act as the beams ṽ of a virtual downlink. With w̃ = D^½ w, the power
/// is at least a constant plus the least of ‖w̃‖² + ‖ṽ‖² − 2 Re xᴴw̃ − 2 Re x̃ᴴṽ + 2θ Re ṽᴴΥw̃.
/// </summary>
internal sealed class CoupledBound(Network network, int[] active, CoupledHints hints)
{
    private readonly Ball[][] beams = Vectors.Of(hints.Beams);
    private readonly Ball[][] receivers = Vectors.Of(hints.Receivers);
    private readonly Ball[][] leaks = Vectors.Of(hints.Leaks);
    private readonly Ball share = Ball.NotNegative(hints.Share);

    /// <summary>D^−½.</summary>
    private readonly Ball[] roots =
        [.. active.Select(l => Ball.Sqrt(network.Caps.InversePrice(l, network.DownlinkCost + Ball.NotNegative(hints.Caps.Rho[l]))))];

    /// <summary>H by rows.</summary>
    private readonly Ball[][] leak = [.. active.Select(m => Vectors.On(network.Leak[m], active))];

    /// <summary>The variances of H by rows; none without errors.</summary>
    private readonly Ball[][] errors = [.. active.Where(_ => network.HasErrors).Select(m => Vectors.On(network.LeakErrors[m], active))];

    public bool Reaches(double goal, IAdviser adviser) => Bounds(adviser).Any(bound => bound >= goal);

    /// <summary>The bound with a rough estimate of ‖Υ‖, and then with a close one.</summary>
    public IEnumerable<double> Bounds(IAdviser adviser)
    {
        var (constant, x, virtualX) = Cones();
        var trial = Vectors.Of(hints.Trial);
        var best = Difference(virtualX, Times(trial));
        var gradient = Difference(Difference(x, trial), AdjointTimes(best));
        var (energy, errorNorm) = OfErrors();
        var overlap = Ball.Sum(x.Select((row, k) => Ball.Inner(row, trial[k]).Real));
        var value = constant + Energy(trial) - (2 * overlap) - Energy(best) - (share.AbsSquared * (Energy(leaks) + energy));

        // What is left after the best ṽ has the Hessian 1 − θ²ΥᴴΥ.
        Ball[][] scaled = [.. leak.Select(row => Vectors.Product(row, roots))];
        foreach (var square in new Func<Ball[][], Ball>[] { Energy, rows => SquaredNorm(rows, adviser) })
        {
            var norm = share * (Ball.Sqrt(square(leaks) * square(scaled)) + errorNorm);
            yield return norm.High < 1 ? (value - (Energy(gradient) / (1 - norm.AbsSquared))).Low : double.NaN;
        }
    }

    private static Ball Energy(Ball[][] rows) => Ball.Sum(rows.Select(row => Ball.NormSquared(row)));

    private static Ball[][] Difference(Ball[][] a, Ball[][] b) => [.. a.Select((row, i) => row.Select((x, l) => x - b[i][l]).ToArray())];

    private static Ball[] Conjugate(Ball[] vector) => System.Array.ConvertAll(vector, entry => entry.Conjugate);

    /// <summary>At least ‖A‖². For any B, AAᴴ ⪯ AAᴴ + BBᴴ, whose norm is at most its largest sum of sizes along a row.</summary>
    private static Ball SquaredNorm(Ball[][] rows, IAdviser adviser)
    {
        var complement = Vectors.Of(adviser.Complement(rows));
        Ball[][] joined = [.. rows.Select((row, m) => (Ball[])[.. row, .. complement[m]])];
        var sums = new Ball[rows.Length];
        for (var m = 0; m < sums.Length; m++)
        {
            for (var n = 0; n <= m; n++)
            {
                var size = Ball.Inner(joined[m], joined[n]).Most;
                sums[m] += size;
                sums[n] += n < m ? size : 0;
            }
        }

        return sums.Aggregate(0.0, (most, sum) => Math.Max(most, sum.High));
    }

    /// <summary>The terms that do not depend on w̃ and ṽ, and x and x̃.</summary>
    private (Ball Constant, Ball[][] X, Ball[][] VirtualX) Cones()
    {
        var alpha = System.Array.ConvertAll(hints.Alpha, Ball.NotNegative);
        var powers = System.Array.ConvertAll(hints.Powers, Ball.NotNegative);
        Ball[] harm = [.. network.Cross.Select(cross => Ball.Inner(alpha, cross))];
        Ball[] prices = [.. harm.Select((chi, j) => network.UplinkCosts[j] + Ball.NotNegative(hints.Lambda[j]) + chi)];
        Ball[] noises = [.. alpha.Select((_, k) => 1 + Ball.Sum(powers.Select((power, j) => power * network.Cross[j][k])))];
        var constant = network.Circuits(active) - UnitCosts.Charge(network, active, hints.Caps, hints.Lambda, network.Needs.UplinkLimits)
            + (2 * Ball.Sum(alpha)) + (2 * Ball.Inner(prices, powers)) + Ball.Inner(harm, powers);
        var x = Tangent(network.Downlink, network.DownlinkErrors, network.Targets[..alpha.Length], beams, noises, alpha);
        var virtualX = Tangent(network.Uplink, network.UplinkErrors, network.Targets[alpha.Length..], receivers, prices, powers);
        return (constant, [.. x.Select(row => Vectors.Product(row, roots))], virtualX);
    }

    /// <summary>
    /// Cauchy–Schwarz at the anchor and the noises n̂. Beams b that meet their targets at noises n have, with each one's
    /// phase turned to suit, Re Σ_i x_iᴴb_i ≥ Σ_t m_t √(n̂_t n_t).
    /// </summary>
    private Ball[][] Tangent(Ball[][] allChannels, Ball[][] allErrors, Ball[] targets, Ball[][] anchor, Ball[] noises, Ball[] multipliers)
    {
        var (channels, variances) = (Vectors.On(allChannels, active), Vectors.On(allErrors, active));
        var loads = Vectors.Loads(anchor, active.Length);
        Ball[][] weights = [.. anchor.Select(_ => new Ball[anchor.Length])];
        for (var t = 0; t < anchor.Length; t++)
        {
            Ball[] heard = [.. anchor.Select(beam => Ball.Inner(channels[t], beam))];
            var rest = noises[t] + Ball.Inner(variances[t], loads) + Ball.Sum(heard.Where((_, i) => i != t).Select(b => b.AbsSquared));
            var phase = heard[t].IsZero ? 1 : heard[t] / Ball.Sqrt(heard[t].AbsSquared);
            for (var i = 0; i < anchor.Length; i++)
                weights[i][t] = multipliers[t] * (i == t ? phase * Ball.Sqrt(rest / targets[t]) : -heard[i]);
        }

        var errorPrices = Vectors.Mix(variances, multipliers, active.Length);
        return Difference(
            [.. weights.Select(row => Vectors.Mix(channels, row, active.Length))], [.. anchor.Select(beam => Vectors.Product(errorPrices, beam))]);
    }

    /// <summary>θΥw̃, where Υ takes w̃_kl to ṽ_jm with the weight (conj(z_jk) H_ml + e_ml v̂_jm conj(ŵ_kl))/√d_l.</summary>
    private Ball[][] Times(Ball[][] trial)
    {
        Ball[][] sent = [.. trial.Select(row => Vectors.Product(row, roots).Select(w => share * w).ToArray())];
        Ball[][] heard = [.. sent.Select(Conjugate).Select(w => leak.Select(row => Ball.Inner(w, row)).ToArray())];
        Ball[] overlaps = [.. active.Select((_, l) => Ball.Sum(sent.Select((w, k) => beams[k][l].Conjugate * w[l])))];
        Ball[] noise = [.. active.Select((_, m) => errors.Length > 0 ? Ball.Inner(errors[m], overlaps) : 0)];
        return [.. receivers.Select((v, j) => Vectors.Mix([.. heard, Vectors.Product(noise, v)], [.. Conjugate(leaks[j]), 1], active.Length))];
    }

    /// <summary>θΥᴴṽ.</summary>
    private Ball[][] AdjointTimes(Ball[][] point)
    {
        Ball[][] paths = [.. point.Select(v => Conjugate(Vectors.Mix(leak, Conjugate(v), active.Length)))];
        Ball[] overlaps = [.. errors.Select((_, m) => Ball.Sum(point.Select((v, j) => receivers[j][m].Conjugate * v[m])))];
        var noise = Vectors.Mix(errors, overlaps, active.Length);
        Ball[] scale = [.. roots.Select(root => share * root)];
        Ball[] Beam(Ball[] w, int k) => Vectors.Mix([.. paths, Vectors.Product(noise, w)], [.. leaks.Select(row => row[k]), 1], active.Length);
        return [.. beams.Select((w, k) => Vectors.Product(scale, Beam(w, k)))];
    }

    /// <summary>What the errors of H cost at the anchor, and the Frobenius norm of their part of Υ.</summary>
    private (Ball Energy, Ball Norm) OfErrors()
    {
        var (loads, received) = (Vectors.Loads(beams, active.Length), Vectors.Loads(receivers, active.Length));
        Ball[] priced = [.. loads.Select((load, l) => load * roots[l].AbsSquared)];
        var energy = Ball.Sum(errors.Select((row, m) => received[m] * Ball.Inner(row, loads)));
        return (energy, Ball.Sqrt(Ball.Sum(errors.Select((row, m) => received[m] * Ball.Inner(Vectors.Product(row, row), priced)))));
    }
}
