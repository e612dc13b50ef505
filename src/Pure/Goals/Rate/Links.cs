using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.Goals.Rate;

/// <summary>
/// How each user hears the transmitters, once the uplink's receivers are fixed. Every noise is 1. Where rounding
/// leaves a doubt, it is settled in the users' favour.
/// </summary>
internal class Links
{
    /// <summary>h_k, then the leak path a_j = Hᴴv_j of each receiver.</summary>
    public readonly ComplexRows Paths;

    /// <summary>For each entry of a path, the size of the terms that were summed to it.</summary>
    public readonly Rows Sizes;

    /// <summary>The noise that channel errors give each user for a watt of each antenna.</summary>
    public readonly Rows ErrorNoise;

    private readonly double[,] heard;
    private readonly double[] gains;

    private Links(int antennas, int beams, int senders)
    {
        Beams = beams;
        Users = beams + senders;
        Paths = new(Users, antennas);
        Sizes = new(Users, antennas);
        ErrorNoise = new(Users, antennas);
        heard = new double[Users, senders];
        gains = new double[senders];
    }

    private Links(ScaledProblem problem)
        : this(problem.Antennas, problem.DownlinkUsers, problem.UplinkUsers)
    {
        for (var k = 0; k < Beams; k++)
        {
            SetPath(k, problem.Downlink[k]);
            problem.Errors?.Downlink[k].CopyTo(ErrorNoise[k]);
            for (var j = 0; j < gains.Length; j++)
                heard[k, j] = problem.Cross(j, k);
        }
    }

    /// <summary>The downlink users.</summary>
    public int Beams { get; }

    public int Users { get; }

    /// <summary>With the scenario's receiver, which must not follow the beams.</summary>
    public static Links Of(RateProblem rates)
    {
        var problem = WithoutTargets(rates.Problem);
        return Of(problem, rates.Selection.AsSpan(), SelectionReceivers.Of(problem, rates.Selection.AsSpan(), new(problem)));
    }

    /// <summary>With the receivers that the scenario forms for a policy.</summary>
    public static Links For(RateProblem rates, Policy policy)
    {
        var problem = WithoutTargets(rates.Problem);

        // A silent user has no MMSE receiver, so it gets that of a whisper.
        var audible = policy with
        {
            UplinkPower = Enumerable.Range(0, problem.UplinkUsers).Select(j => policy.UplinkPower[j].Value > 0
                ? policy.UplinkPower[j]
                : new Watts(Tolerances.Rates.Whisper / (1 + problem.UplinkStrength[j]))).ToArr(),
        };
        var receivers = Receivers.Of(problem.Scenario, audible, Formulas.NoiseFloor(problem.Scenario, audible));
        var directions = new ComplexRows(receivers.Length, problem.Antennas);
        for (var j = 0; j < receivers.Length; j++)
        {
            for (var m = 0; m < problem.Antennas; m++)
                directions[j, m] = receivers[j][m];
            if (directions[j].NormSquared() == 0)
                directions[j, Math.Max(0, rates.Selection.IndexOf(true))] = 1;
        }

        return Of(problem, rates.Selection.AsSpan(), SelectionReceivers.Given(problem, rates.Selection.AsSpan(), directions, new(problem)));
    }

    /// <summary>Better than any linear receivers on any part of the selection: they hear only the uplink users.</summary>
    public static Links Ideal(RateProblem rates) => new IdealLinks(rates);

    /// <summary>What user t hears of each watt of uplink user j. For t = j, that is its own channel's error.</summary>
    public double Heard(int t, int j) => heard[t, j];

    /// <summary>No uplink user's gain is greater, wherever the uplink sends at least these powers.</summary>
    public virtual double[] GainsAt(double[] powers) => gains;

    /// <summary>Targets scale a user's own error within its gain; here that error is kept apart.</summary>
    private static ScaledProblem WithoutTargets(ScaledProblem problem) => problem.WithTargets(_ => new(-300));

    private static Links Of(ScaledProblem problem, ReadOnlySpan<bool> selection, scoped in Reception reception)
    {
        var links = new Links(problem);
        var paths = SignalPaths.Of(problem, selection, reception, new(problem));
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var t = links.Beams + j;
            if (!(reception.Gains.AtBest(j, j) > 0 && reception.Receivers[j].NormSquared() > 0))
                continue;
            links.gains[j] = reception.Gains.AtBest(j, j);
            links.Paths[t].SetScaled(1, paths[t]);
            paths.Sizes(t).CopyTo(links.Sizes[t]);
            for (var r = 0; r < problem.UplinkUsers; r++)
                links.heard[t, r] = r == j ? 0 : double.MaxNumber(0, reception.Gains.AtBest(j, r));
            if (problem.Errors is not { } errors)
                continue;
            paths.LeastErrorNoise(t).CopyTo(links.ErrorNoise[t]);
            links.heard[t, j] = reception.Receivers[j].Inner(errors.Uplink[j], reception.Receivers[j]).Real;
        }

        return links;
    }

    private void SetPath(int t, ComplexSpan channel)
    {
        Paths[t].SetScaled(1, channel);
        for (var i = 0; i < Sizes.Vectors; i++)
            Sizes[t][i] = channel.Size(i);
    }

    /// <summary>
    /// The best receivers are the beams of a virtual downlink over the uplink's channels, whose multipliers are the
    /// uplink's powers.
    /// </summary>
    private sealed class IdealLinks : Links
    {
        private readonly Links mirror;
        private readonly UnitBeams.Workspace workspace;
        private readonly double[] noise;

        public IdealLinks(RateProblem rates)
            : base(rates.Problem)
        {
            var problem = rates.Problem;
            mirror = new(problem.Antennas, problem.UplinkUsers, 0);
            for (var j = 0; j < problem.UplinkUsers; j++)
                mirror.SetPath(j, problem.Uplink[j]);
            workspace = new(problem.Antennas, mirror);
            noise = [.. rates.Selection.Select(isOn => isOn ? 1 : double.PositiveInfinity)];
        }

        public override double[] GainsAt(double[] powers)
        {
            var receivers = UnitBeams.At(mirror, [], noise, powers, workspace);
            return System.Array.ConvertAll(receivers.Least.ToArray(), cost => 1 / cost);
        }
    }
}
