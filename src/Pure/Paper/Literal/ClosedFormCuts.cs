using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;

namespace FdDas.Paper.Literal;

/// <summary>
/// The paper's ξ and ξ̄ at any N: one selection's multipliers, extended to C8 to C18 in closed form. In the Lagrangian,
/// W̃^{m,n} has a coefficient B = B₊ − B₋ of rank two at most. Where q = 1, C17 takes B₊ and C16 takes B₋; where q = 0,
/// C18 takes B₊ and C15 takes B₋. P̃ is the scalar case. What is left is linear in q, and C8 to C10 turn q into s.
/// A cut is valid for any multipliers: they are checked, and give no cut where they cannot be made dual feasible.
/// </summary>
internal sealed class ClosedFormCuts(BigMData data)
{
    /// <summary>A feasibility cut need only stay positive, and giving up more makes it less steep.</summary>
    private const double RayTolerance = 0.25;

    /// <summary>H_SI H_SIᴴ, conjugated.</summary>
    private readonly Complex[][] gram =
        [.. data.Channels.Leak.Select(m => data.Channels.Leak.Select(n => BigMChannels.Inner(m, n)).ToArray())];

    /// <summary>ξ, from multipliers of the primal problem.</summary>
    public Option<LagrangianCut> Optimality(SelectionModel model, SelectionPrices prices)
    {
        var allowance = Tolerances.Literal.CutShortfall * Math.Max(model.CircuitPower + prices.Value(model), Tolerances.Literal.CutShortfall * data.CostUnit);
        return ExtendedPrices.Of(data, model, prices, costs: 1, allowance)
            .Map(all => From(CutKind.Optimality, model, all));
    }

    /// <summary>ξ̄, from a Farkas ray. Scaled down, the extended ray is dual feasible in the ℓ1 problem.</summary>
    public Option<LagrangianCut> Feasibility(SelectionModel model, SelectionPrices ray) => ray.Value(model) > 0
        ? ExtendedPrices.Of(data, model, ray, costs: 0, RayTolerance * ray.Value(model))
            .Map(all => From(CutKind.Feasibility, model, all))
        : None;

    private LagrangianCut From(CutKind kind, SelectionModel model, ExtendedPrices prices)
    {
        var origin = Cut.Indicator(model.Active, data.Antennas);
        var costs = kind == CutKind.Optimality ? 1 : 0;
        var income = prices.Sinr.Sum();
        var charges = model.Active.Sum(l => prices.Antenna[l] * data.AntennaCap[l])
            + prices.Uplink.Select((lambda, j) => lambda * model.UplinkCap(j)).Sum()
            + prices.Beam.Sum(mu => mu > 0 ? mu * data.BigM : 0);
        var value = (costs * model.CircuitPower) + income - charges - (Tolerances.Literal.CutRounding * (income + charges));

        var circuits = Cut.CircuitPower(data.Scenario).Slopes;
        var falls = PairFalls(model, prices, origin).Select((fall, l) =>
        {
            var slope = (costs * circuits[l]) - (prices.Antenna[l] * data.AntennaCap[l]);
            return fall + (origin[l] > 0 ? slope : -slope);
        });
        return new(kind, origin, value, falls.ToArr());
    }

    /// <summary>The multipliers of C8 to C10, summed for each antenna.</summary>
    private double[] PairFalls(SelectionModel model, ExtendedPrices prices, Arr<double> origin)
    {
        // The paper's C2 is that of a unit receiver times ‖v_j‖².
        var psi = data.Channels.Uplink
            .Select((u, j) =>
                prices.Sinr[model.Beams + j] is > 0 and var y ? y / model.Active.Sum(l => u[l].AbsSquared()) : 0)
            .ToArray();
        var falls = new double[data.Antennas];
        for (var m = 0; m < falls.Length; m++)
        {
            for (var n = 0; n < falls.Length; n++)
            {
                var (positive, negative) = Weights(psi, m, n);
                var idle = 2 - origin[m] - origin[n];
                var noise = m == n ? Coupling(psi, m, m).Real : 0;

                // q = 1 is held by C10, which has both antennas. q = 0 is held by C8 or C9 of the idle ones.
                var share = idle == 0 ? positive + noise : Math.Max(0, negative - noise) / idle;
                falls[m] += idle == 0 || origin[m] == 0 ? share : 0;
                falls[n] += idle == 0 || origin[n] == 0 ? share : 0;
            }
        }

        return falls;
    }

    /// <summary>Σ M Tr B₊ and Σ M Tr B₋ over a pair's W̃ and P̃, each with its own constant M.</summary>
    private (double Positive, double Negative) Weights(double[] psi, int m, int n)
    {
        // B is the Hermitian part of x yᴴ, whose eigenvalues are (Re yᴴx ± √(‖x‖²‖y‖² − (Im yᴴx)²))/2.
        var coupling = Coupling(psi, m, n);
        var inner = coupling * gram[m][n];
        var size = coupling.Magnitude * Math.Sqrt(gram[m][m].Real * gram[n][n].Real);
        var spread = Math.Sqrt(Math.Max(0, (size * size * (1 + Tolerances.Literal.CutRounding)) - (inner.Imaginary * inner.Imaginary)));
        var positive = data.Model.Beams * data.BigM * (spread + inner.Real) / 2;
        var negative = data.Model.Beams * data.BigM * (spread - inner.Real) / 2;

        var u = data.Channels.Uplink;
        for (var r = 0; r < u.Length; r++)
        {
            var coefficient = 0.0;
            for (var j = 0; j < u.Length; j++)
            {
                var gain = (Complex.Conjugate(u[r][m]) * u[j][m] * Complex.Conjugate(u[j][n]) * u[r][n]).Real;
                coefficient -= psi[j] * data.Model.Share(data.Model.Beams + j, data.Model.Beams + r) * gain;
            }

            positive += data.Model.UplinkCap(r) * Math.Max(0, coefficient);
            negative += data.Model.UplinkCap(r) * Math.Max(0, -coefficient);
        }

        return (positive, negative);
    }

    /// <summary>Σ_j ψ_j u_jm conj(u_jn).</summary>
    private Complex Coupling(double[] psi, int m, int n)
    {
        var sum = Complex.Zero;
        for (var j = 0; j < psi.Length; j++)
            sum += psi[j] * data.Channels.Uplink[j][m] * Complex.Conjugate(data.Channels.Uplink[j][n]);
        return sum;
    }
}
