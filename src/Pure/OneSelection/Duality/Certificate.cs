using FdDas.Model.Physics;
using FdDas.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FdDas;

/// <summary>Checks anyone's multipliers by dense linear algebra that shares nothing with the solvers.</summary>
public static class Certificate
{
    /// <summary>
    /// The lower bound that the multipliers prove on the least power of this one selection. It says nothing of other selections.
    /// Fails, with the reason, where they are malformed or not dual feasible, or the receiver is MMSE.
    /// </summary>
    public static Fin<Watts> LowerBound(Scenario scenario, Arr<int> active, Multipliers multipliers) =>
        InputError.Unless(ShapeFaults(scenario, active, multipliers), () => unit).Bind(_ => Check(scenario, active.Distinct().ToArr(), multipliers));

    private static Fin<Watts> Check(Scenario scenario, Arr<int> active, Multipliers y)
    {
        var constraints = UplinkConstraints(scenario, active, y).Concat(DownlinkConstraints(scenario, active, y)).ToArray();
        if (constraints.Where(c => !(c.Multiplier <= c.Limit * (1 + Tolerances.Checking.DualConstraint))).ToArray() is [var broken, ..])
            return Error.New(FormattableString.Invariant($"the multiplier of {broken.Name} is {broken.Multiplier:G6}, above its limit of {broken.Limit:G6}"));

        // A limit is concave in (α, ψ), so scaling them by θ leaves at least θ·Limit + (1 − θ)·LimitAlone.
        var shrink = constraints.Where(c => c.Multiplier > c.Limit).Select(c => c.LimitAlone / (c.LimitAlone + c.Multiplier - c.Limit)).Append(1).Min();
        var charges = MostCharged(scenario, active, y.Rho)
            + scenario.Uplink.Users.Select((user, j) => Charge(y.Lambda[j], user.MaxPower)).Sum();
        var circuits = scenario.StaticPower + (active.Count * scenario.Antennas.ActivePower)
            + ((scenario.Antennas.Count - active.Count) * scenario.Antennas.IdlePower)
            + Formulas.SitePower(scenario.Antennas, active);
        return circuits + new Watts((shrink * y.Alpha.Concat(y.Psi).Sum(value => value)) - charges);
    }

    /// <summary>
    /// The greatest Σ ρ_l p_l within the caps. They nest, so it is reached by giving the dearest antennas all that they
    /// may take.
    /// </summary>
    private static double MostCharged(Scenario scenario, Arr<int> active, Arr<double> rho)
    {
        var shared = SharedCap.Of(scenario);
        var left = shared.Select(cap => cap.Cap.Value).ToArray();
        var charge = 0.0;
        foreach (var l in active.OrderByDescending(l => rho[l]))
        {
            var holding = Enumerable.Range(0, shared.Length).Where(r => shared[r].Antennas.Contains(l)).ToArray();
            var load = holding.Select(r => left[r]).Append(scenario.Antennas.MaxPower[l].Value).Min();
            foreach (var r in holding)
                left[r] -= load;
            charge += Charge(rho[l], new(load));
        }

        return charge;
    }

    /// <summary>G_jj ψ_j/γ_j ≤ c_j + λ_j + Σ_k g_jk α_k + Σ_{r≠j} G_rj ψ_r, with errors in the gains.</summary>
    private static IEnumerable<DualConstraint> UplinkConstraints(Scenario scenario, Arr<int> active, Multipliers y)
    {
        var receivers = UnitReceivers(scenario, active);
        return scenario.Uplink.Users.Select((user, j) =>
        {
            double Errors(Arr<Complex> v) => Through(v, m => Variances.At(user.ErrorVariance, m));
            var gains = receivers
                .Select((v, r) => ComplexVectors.Gain(v, user.Channel)
                    + (r == j ? -user.MinSinr.ToRatio() * Errors(v) : Errors(v)))
                .Select(gain => gain / scenario.Antennas.Noise.Value).ToArray();
            var price = (user.Weight / scenario.Uplink.AmplifierEfficiency) + y.Lambda[j];
            var harm = scenario.Downlink.Users.Select((victim, k) => y.Alpha[k] * scenario.CrossChannel[j][k].AbsSquared() / victim.Noise.Value).Sum()
                + gains.Select((gain, r) => r == j ? 0 : gain * y.Psi[r]).Sum();
            var need = user.MinSinr.ToRatio() / gains[j];
            return gains[j] > 0 ? new DualConstraint($"uplink user {j}", y.Psi[j], need * (price + harm), need * price) : DualConstraint.Unbounded;
        });
    }

    /// <summary>D + Σ_{t≠k} α_t h_t h_tᴴ + Σ_j ψ_j a_j a_jᴴ ⪰ α_k h_k h_kᴴ/Γ_k, on the antennas that may radiate.</summary>
    private static IEnumerable<DualConstraint> DownlinkConstraints(Scenario scenario, Arr<int> active, Multipliers y)
    {
        var silenced = SharedCap.Of(scenario).Where(cap => cap.Cap.Value == 0).SelectMany(cap => cap.Antennas).ToHashSet();
        var radiating = active.Where(l => scenario.Antennas.MaxPower[l].Value > 0 && !silenced.Contains(l)).ToArray();
        var prices = radiating.Select(l => (scenario.Downlink.Weight / scenario.Downlink.AmplifierEfficiency) + y.Rho[l]).ToArray();
        if (radiating.Length == 0)
            return [];
        if (!prices.All(price => price > 0))
            return y.Alpha.Select((alpha, k) => new DualConstraint($"downlink user {k}, with an antenna whose price is zero,", alpha, 0, 0));

        var receivers = UnitReceivers(scenario, active);
        var errorFree = prices;
        prices = [.. radiating.Select((l, i) => errorFree[i] + PriceOfErrors(scenario, receivers, y, l))];
        var paths = scenario.Downlink.Users.Select(user => (user.Channel, user.Noise))
            .Concat(receivers.Select(v => (ComplexVectors.AdjointTimes(scenario.SelfInterference, v), scenario.Antennas.Noise)))
            .Select(path => radiating.Select((l, i) => path.Item1[l] / Math.Sqrt(path.Noise.Value * prices[i])).ToArray())
            .ToArray();
        if (scenario.Downlink.Users.IsEmpty)
            return [];

        // Only inner products of the paths matter, so a QR factor stands in for tall ones.
        var whitened = Matrix<Complex>.Build.DenseOfColumnArrays(paths);
        var compact = whitened.RowCount > whitened.ColumnCount ? whitened.QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Thin).R : whitened;
        double[] weights = [.. y.Alpha, .. y.Psi];
        return scenario.Downlink.Users.Select((user, k) =>
        {
            var others = compact.MapIndexed((_, t, entry) => t == k ? 0 : entry * Math.Sqrt(weights[t])).ConjugateTranspose();
            var root = others.Stack(Matrix<Complex>.Build.DenseIdentity(compact.RowCount)).QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Thin).R;
            var gain = Math.Pow(root.ConjugateTranspose().Solve(compact.Column(k)).L2Norm(), 2);
            var gainAlone = paths[k].Select((entry, i) => entry.AbsSquared() * prices[i] / errorFree[i]).Sum();
            return new DualConstraint($"downlink user {k}", y.Alpha[k], user.MinSinr.ToRatio() / gain, user.MinSinr.ToRatio() / gainAlone);
        });
    }

    /// <summary>What antenna l's watt costs the users through channel errors. It is part of D.</summary>
    private static double PriceOfErrors(Scenario scenario, Arr<Complex>[] receivers, Multipliers y, int l)
    {
        var downlink = scenario.Downlink.Users.ToArray()
            .Select((user, k) => y.Alpha[k] * Variances.At(user.ErrorVariance, l) / user.Noise.Value);
        var uplink = receivers
            .Select((v, j) => y.Psi[j] * Through(v, m => Variances.At(scenario.SelfInterferenceErrorVariance, m, l)));
        return downlink.Sum() + (uplink.Sum() / scenario.Antennas.Noise.Value);
    }

    /// <summary>Σ_m |v_m|² e_m.</summary>
    private static double Through(Arr<Complex> v, Func<int, double> variance) =>
        Enumerable.Range(0, v.Count).Sum(m => v[m].AbsSquared() * variance(m));

    private static Arr<Complex>[] UnitReceivers(Scenario scenario, Arr<int> active) =>
    [
        .. Receivers.OfSelection(scenario, active)
            .Select(v => v.NormSquared() is > 0 and var norm ? v.Map(entry => entry / Math.Sqrt(norm)) : v),
    ];

    private static double Charge(double multiplier, Watts cap) => multiplier > 0 ? multiplier * cap.Value : 0;

    private static IEnumerable<Error> ShapeFaults(Scenario scenario, Arr<int> active, Multipliers y)
    {
        var (n, downlink, uplink) = (scenario.Antennas.Count, scenario.Downlink.Users.Count, scenario.Uplink.Users.Count);
        if (scenario.Uplink.Receiver == UplinkReceiver.Mmse && uplink > 0)
            yield return new InputError("$.multipliers", "bound nothing under MMSE, whose receivers follow the beams");
        if (!active.All(l => l >= 0 && l < n))
            yield return new InputError("$.active", $"antennas are numbered from 0 to {n - 1}");
        foreach (var (name, values, count) in new[] { ("alpha", y.Alpha, downlink), ("psi", y.Psi, uplink), ("rho", y.Rho, n), ("lambda", y.Lambda, uplink) })
        {
            if (values.Count != count)
                yield return new InputError($"$.multipliers.{name}", $"has {values.Count} entries, but needs {count}");
            if (!values.All(value => value >= 0 && double.IsFinite(value)))
                yield return new InputError($"$.multipliers.{name}", "has an entry that is negative or not finite");
        }
    }

    /// <summary>Multiplier ≤ Limit, where LimitAlone is the limit with every other α and ψ at zero.</summary>
    private sealed record DualConstraint(string Name, double Multiplier, double Limit, double LimitAlone)
    {
        public static DualConstraint Unbounded { get; } = new("", 0, double.PositiveInfinity, double.PositiveInfinity);
    }
}
