using FdDas.Model.Physics;
using FdDas.Numerics;

namespace FdDas.OneSelection.Semidefinite;

/// <summary>
/// Turns a solver's approximate multipliers into proofs, by lowering α and ψ until they satisfy
///   D + Σ_{t≠k} α_t h_t h_tᴴ + Σ_j ψ_j a_j a_jᴴ ⪰ α_k h_k h_kᴴ/Γ_k   and   G_jj ψ_j/γ_j ≤ c_j + λ_j + Σ_k g_jk α_k + Σ_{r≠j} G_rj ψ_r.
/// </summary>
internal static class SelectionDual
{
    private const int Rounds = 5;

    /// <summary>Dual feasible prices near the given ones; all zero if there are none.</summary>
    public static SelectionPrices Repair(SelectionModel model, SelectionPrices prices) => Repair(model, prices, costs: 1);

    public static bool ProvesInfeasible(SelectionModel model, SelectionPrices prices) => Ray(model, prices).IsSome;

    /// <summary>
    /// The prices, repaired, if they are then a Farkas ray: feasible at zero cost, with a positive value.
    /// </summary>
    public static Option<SelectionPrices> Ray(SelectionModel model, SelectionPrices prices) =>
        prices.Value(model) > 0 && Repair(model, prices, costs: 0) is var ray && ray.Value(model) > Tolerances.Sdp.RayValue * ray.Income
            ? ray
            : None;

    /// <summary>The ray of a user whom no antenna reaches, or whose cap is too low even without interference.</summary>
    public static Option<SelectionPrices> LoneRay(SelectionModel model)
    {
        bool IsLost(int i) => i < model.Beams
            ? double.IsPositiveInfinity(model.LonePower(i))
            : double.IsFinite(model.LonePower(i)) && model.LonePower(i) > model.UplinkCap(i - model.Beams);

        var none = SelectionPrices.Zero(model);
        return Enumerable.Range(0, model.Users).Where(IsLost).HeadOrNone().Map(i => none with
        {
            Sinr = none.Sinr.SetItem(i, 1),
            Uplink = i < model.Beams ? none.Uplink : none.Uplink.SetItem(i - model.Beams, 1 / model.LonePower(i)),
        });
    }

    private static SelectionPrices Repair(SelectionModel model, SelectionPrices prices, double costs)
    {
        static Arr<double> Without(Arr<double> values, Func<double, int, bool> drop) => values.Select((y, i) => drop(y, i) ? 0 : y).ToArr();

        // An interior point leaves a trace on every multiplier that should be zero.
        var faint = Tolerances.Sdp.Trace * prices.Income;
        var sparse = prices with
        {
            Sinr = Without(prices.Sinr, (y, _) => y < faint),
            Antenna = Without(prices.Antenna, (rho, l) => rho * model.AntennaCap[l] < faint),
            Uplink = Without(prices.Uplink, (lambda, j) => lambda * model.UplinkCap(j) < faint),
        };
        return new[] { sparse, prices }
            .Where(start => double.IsFinite(start.Value(model)))
            .SelectMany(start => Attempts(model, start, costs))
            .Append(SelectionPrices.Zero(model))
            .MaxBy(candidate => candidate.Value(model))!;
    }

    /// <summary>Repairs with ever wider margins, until one has lost little of the value.</summary>
    private static IEnumerable<SelectionPrices> Attempts(SelectionModel model, SelectionPrices start, double costs)
    {
        foreach (var (margin, settled) in Tolerances.Sdp.RepairMargins.SelectMany(margin => Settle(model, Cushioned(model, start, costs, margin), costs, margin), (m, p) => (m, p)))
        {
            yield return settled;
            if (start.Value(model) - settled.Value(model) <= 100 * margin * start.Income)
                yield break;
        }
    }

    /// <summary>Where power is free, lowering α and ψ makes no room in their inequalities, so room is bought from the caps.</summary>
    private static SelectionPrices Cushioned(SelectionModel model, SelectionPrices prices, double costs, double margin)
    {
        double Room(double cost, double cap, int count) => costs * cost > 0 || cap == 0 ? 0 : margin * prices.Income / (count * cap);
        return prices with
        {
            Antenna = prices.Antenna.Select((rho, l) => rho + Room(model.BeamCost, model.AntennaCap[l], model.Radiating.Count)).ToArr(),
            Uplink = prices.Uplink.Select((lambda, j) => lambda + Room(model.UplinkCost(j), model.UplinkCap(j), model.UplinkUsers)).ToArr(),
        };
    }

    /// <summary>Lowers each α and ψ to its limit until a whole round changes nothing; empty if that does not happen.</summary>
    private static SelectionPrices[] Settle(SelectionModel model, SelectionPrices prices, double costs, double margin)
    {
        var y = prices.Sinr.Select(value => value * (1 - margin)).ToArray();
        for (var round = 0; round < Rounds; round++)
        {
            var settled = true;
            for (var i = 0; i < y.Length; i++)
            {
                var limit = y[i] == 0 ? 0 : i < model.Beams ? BeamLimit(model, prices, y, costs, i) : UplinkLimit(model, prices, y, costs, i);
                if (!(y[i] <= limit * (1 - Tolerances.Sdp.LimitRounding)))
                    (y[i], settled) = (limit > Tolerances.Sdp.Vanishing * y[i] ? limit * (1 - margin) : 0, false);
            }

            if (settled)
                return [prices with { Sinr = y.ToArr() }];
        }

        return [];
    }

    /// <summary>Γ_k / (h_kᴴ A⁻¹ h_k), where A is the left side of the matrix inequality.</summary>
    private static double BeamLimit(SelectionModel model, SelectionPrices prices, double[] y, double costs, int k)
    {
        var floor = Tolerances.Sdp.Faintest * y[k] / model.LonePower(k);
        var diagonal = prices.Antenna.Select(rho => (costs * model.BeamCost) + rho + prices.Beam[k]).Select(d => d > 0 ? d : floor);
        var factor = new GramFactor([.. diagonal], model.Heard.Select((h, i) => (i == k ? 0 : y[i], h)));
        return model.Target[k] / factor.Whiten(model.Heard[k]).NormSquared();
    }

    private static double UplinkLimit(SelectionModel model, SelectionPrices prices, double[] y, double costs, int i)
    {
        var j = i - model.Beams;
        var harm = y.Select((price, receiver) => receiver == i ? 0 : price * model.UplinkGain[receiver][j]).Sum();
        return ((costs * model.UplinkCost(j)) + prices.Uplink[j] + harm) * model.LonePower(i);
    }
}
