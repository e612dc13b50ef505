using FdDas.Model.Physics;
using FdDas.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FdDas.OneSelection.Semidefinite;

/// <summary>From the matrices W_k to beams. Rank one is measured, never assumed.</summary>
internal static class BeamRecovery
{
    /// <summary>The principal eigenvector, of length √λ₁, and λ₂/λ₁.</summary>
    public static (Vector<Complex> Beam, double Ratio) Principal(Matrix<Complex> w)
    {
        var (n, trace) = (w.RowCount, w.Trace().Real);
        if (n == 1 || !(trace > 0))
            return (Vector<Complex>.Build.Dense(n, Math.Sqrt(Math.Max(0, trace))), 0);

        var evd = ((w + w.ConjugateTranspose()) / (2 * trace)).Evd(Symmetricity.Hermitian);
        var (first, second) = (evd.EigenValues[n - 1].Real, evd.EigenValues[n - 2].Real);
        return (evd.EigenVectors.Column(n - 1) * Math.Sqrt(first * trace), Math.Max(0, second) / first);
    }

    /// <summary>A sentence for each W_k that is not rank one.</summary>
    public static IEnumerable<string> RankNotes(Arr<double> ratios) =>
        Enumerable.Range(0, ratios.Count).Where(k => ratios[k] > Tolerances.Sdp.RankOneRatio)
            .Select(k => FormattableString.Invariant($"W_{k} is not rank one: its second eigenvalue is {ratios[k]:G3} of its first."));

    /// <summary>
    /// The better checked policy of two. The first is the paper's, from the principal eigenvectors. The second, w = W h/√(hᴴW h), keeps
    /// each user's signal and has w wᴴ ⪯ W, so it is feasible at any rank.
    /// </summary>
    public static Recovered Recover(SelectionModel model, SelectionProgram program, SdpPoint point)
    {
        var matrices = Enumerable.Range(0, model.Beams).Select(k => Covariance(program, point, k)).ToArray();
        var principal = matrices.Select(Principal).ToArray();
        var uplink = Enumerable.Range(0, model.UplinkUsers).Select(j => program.UplinkPower(point, j)).ToArray();
        var paper = Checked(model, principal.Select(p => p.Beam), uplink);
        var matched = Checked(model, matrices.Select((w, k) => Matched(w, model.Heard[k].ToArray())), uplink);
        var usesPrincipal = paper.Power <= matched.Power * (1 + Tolerances.Sdp.SamePower);
        return new((usesPrincipal ? paper : matched).Policy, principal.Select(p => p.Ratio).ToArr(), usesPrincipal);
    }

    private static Matrix<Complex> Covariance(SelectionProgram program, SdpPoint point, int k)
    {
        var t = Matrix<Complex>.Build.DenseOfColumnArrays(program.AntennaVectors(k).Select(v => v.ToArray()));
        return t.ConjugateTranspose() * Matrix<Complex>.Build.DenseOfRowArrays(point.X[k].Select(row => row.ToArray()).ToArray()) * t;
    }

    private static Vector<Complex> Matched(Matrix<Complex> w, Complex[] channel)
    {
        var h = Vector<Complex>.Build.Dense(channel);
        return w * h / Math.Sqrt(h.ConjugateDotProduct(w * h).Real);
    }

    /// <summary>These directions with polished powers, or failing that with the solver's own.</summary>
    private static (Option<Policy> Policy, double Power) Checked(SelectionModel model, IEnumerable<Vector<Complex>> directions, double[] uplink)
    {
        var beams = directions.Select(beam => beam.ToArr()).ToArray();
        foreach (var factors in new[] { Polish(model, beams, uplink), [.. Enumerable.Repeat(1.0, model.Users)] })
        {
            var policy = Scaled(model, beams, uplink, factors);
            if (Evaluation.Of(model.Scenario, policy).Case is Evaluation { IsFeasible: true } evaluation)
                return (policy, evaluation.Power.Total.Value);
        }

        return (None, double.PositiveInfinity);
    }

    /// <summary>The factor on each user's power that makes C1 and C2 equalities.</summary>
    private static double[] Polish(SelectionModel model, Arr<Complex>[] beams, double[] uplink)
    {
        double Received(int i, int sender) => sender < model.Beams
            ? ComplexVectors.Gain(model.Heard[i], beams[sender])
            : model.UplinkGain[i][sender - model.Beams] * uplink[sender - model.Beams];

        var system = Matrix<double>.Build.Dense(model.Users, model.Users, (i, sender) => model.Share(i, sender) * Received(i, sender));
        return [.. system.Solve(Vector<double>.Build.Dense(model.Users, 1))];
    }

    private static Policy Scaled(SelectionModel model, Arr<Complex>[] beams, double[] uplink, double[] factors) => new(
        model.Active,
        beams.Select((beam, k) =>
        {
            // The phase is free; this one makes hᴴw real and positive.
            var turn = Complex.FromPolarCoordinates(Math.Sqrt(factors[k]), -ComplexVectors.Inner(model.Heard[k], beam).Phase);
            return Spread(model.Scenario.Antennas.Count, model.Radiating, i => beam[i] * turn);
        }).ToArr(),
        uplink.Select((power, j) => new Watts(power * factors[model.Beams + j])).ToArr());

    private static Arr<Complex> Spread(int length, Arr<int> places, Func<int, Complex> value)
    {
        var spread = new Complex[length];
        for (var i = 0; i < places.Count; i++)
            spread[places[i]] = value(i);
        return spread.ToArr();
    }

    /// <summary>A policy that passes the plain formulas, if there is one, and each W_k's λ₂/λ₁.</summary>
    internal sealed record Recovered(Option<Policy> Policy, Arr<double> Ratios, bool UsesPrincipalEigenvectors);
}
