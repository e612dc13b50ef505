using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.OneSelection.Semidefinite;

namespace FdDas.Paper.Literal;

/// <summary>One selection's multipliers, made dual feasible on all N antennas.</summary>
/// <param name="Sinr">α, then ψ for unit receivers.</param>
/// <param name="Antenna">ρ of every antenna.</param>
/// <param name="Uplink">λ.</param>
/// <param name="Beam">The trace of the multiplier of W_k ⪯ M I, which the printed C15 and C17 add up to.</param>
internal sealed record ExtendedPrices(double[] Sinr, double[] Antenna, double[] Uplink, double[] Beam)
{
    /// <summary>
    /// An idle antenna's ρ is sought between 2^∓this times the highest other price, to a factor of 1.25.
    /// </summary>
    private const double PriceExponent = 80;
    private const int PriceBisections = 9;

    /// <summary>
    /// An idle antenna's gain goes with √s, so no finite ρ fits exact multipliers. This gives up
    /// <paramref name="allowance"/> of their value and takes the least common ρ that then fits; none if nothing does.
    /// </summary>
    /// <param name="data">The problem.</param>
    /// <param name="model">The selection.</param>
    /// <param name="prices">Any multipliers that are not negative.</param>
    /// <param name="costs">1 for the primal problem, and 0 for the ℓ1 problem, where power costs nothing.</param>
    /// <param name="allowance">In the unit of the multipliers' value.</param>
    public static Option<ExtendedPrices> Of(
        BigMData data, SelectionModel model, SelectionPrices prices, double costs, double allowance)
    {
        // Half of the allowance lowers α and ψ. The other half raises ρ, which makes room even where power is free.
        var shrink = prices.Income > allowance ? 1 - (allowance / (2 * prices.Income)) : 0.5;
        var sinr = prices.Sinr.Select((y, i) => IsDeaf(model, i) ? 0 : shrink * y).ToArray();
        var known = model.Radiating.Select((l, i) => (l, i)).ToDictionary(
            antenna => antenna.l,
            antenna =>
                prices.Antenna[antenna.i] + (allowance / (2 * model.Radiating.Count * model.AntennaCap[antenna.i])));
        var uplink = prices.Uplink.Select((lambda, j) => Math.Max(lambda, LeastLambda(model, sinr, costs, j)))
            .ToArray();
        ExtendedPrices With(double idle) => new(
            sinr, [.. data.AntennaCap.Select((_, l) => known.GetValueOrDefault(l, idle))], uplink,
            prices.Beam.ToArray());

        var heard = Heard(data, model);
        var unit = (costs * model.BeamCost) + known.Values.Append(allowance / data.BigM).Max();
        bool Fits(double exponent) => With(unit * Math.Pow(2, exponent)).FitsEveryBeam(model, heard, costs);
        if (!Fits(PriceExponent))
            return None;

        var failing = -PriceExponent;
        var passing = PriceExponent;
        for (var step = 0; step < PriceBisections && known.Count < data.Antennas; step++)
        {
            var middle = (failing + passing) / 2;
            if (Fits(middle))
                passing = middle;
            else
                failing = middle;
        }

        return With(unit * Math.Pow(2, passing));
    }

    /// <summary>An uplink user whom no active antenna hears has a C2 of 0 ≥ 0, which earns nothing.</summary>
    private static bool IsDeaf(SelectionModel model, int i) =>
        i >= model.Beams && model.UplinkGain[i][i - model.Beams] == 0;

    /// <summary>The λ_j below which P_j would have a negative coefficient in the Lagrangian.</summary>
    private static double LeastLambda(SelectionModel model, double[] sinr, double costs, int j) =>
        sinr.Select((y, i) => y * model.Share(i, model.Beams + j) * model.UplinkGain[i][j]).Sum()
        - (costs * model.UplinkCost(j));

    /// <summary>
    /// What each receiver hears of all N antennas: h_k, then H_SIᴴ v_j for the selection's unit receivers.
    /// </summary>
    private static Arr<Complex>[] Heard(BigMData data, SelectionModel model)
    {
        Arr<Complex> Leak(Complex[] u, int j)
        {
            var norm = Math.Sqrt(model.Active.Sum(l => u[l].AbsSquared()));
            return data.Channels.LeakPath(j, model.Active).Select(entry => norm > 0 ? entry / norm : 0).ToArr();
        }

        return [.. data.Channels.Downlink.Select(h => h.ToArr()), .. data.Channels.Uplink.Select(Leak)];
    }

    /// <summary>diag(c_D + ρ + μ_k) + Σ_{t≠k} α_t h_t h_tᴴ + Σ_j ψ_j a_j a_jᴴ ⪰ α_k h_k h_kᴴ/Γ_k for each k.</summary>
    private bool FitsEveryBeam(SelectionModel model, Arr<Complex>[] heard, double costs) =>
        Enumerable.Range(0, model.Beams).Where(k => Sinr[k] > 0).All(k =>
        {
            var diagonal = Antenna.Select(rho => (costs * model.BeamCost) + rho + Beam[k]);
            var factor = new GramFactor([.. diagonal], heard.Select((h, i) => (i == k ? 0 : Sinr[i], h)));
            return Sinr[k] * factor.Whiten(heard[k]).NormSquared() <= model.Target[k] * (1 - Tolerances.Literal.BeamRounding);
        });
}
