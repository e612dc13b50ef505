using FdDas.Model.Physics;
using MathNet.Numerics.Distributions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties.Wider;

/// <summary>Random symbols, noise and channel errors, sent through the network, against the formulas' SINRs.</summary>
public sealed class SignalSimulationTests
{
    private const int Samples = 20_000;

    [Theory]
    [InlineData("user-errors")]
    [InlineData("leak-errors")]
    [InlineData("zf-everything")]
    [InlineData("mmse-everything")]
    public void TheSimulatedSinrsAreTheFormulas(string name)
    {
        var scenario = ReferenceCase($"wider/{name}");
        var policy = scenario.Solve(Method.Sca).Policy.Single();
        double[] simulated = Simulate(scenario, policy), stated = Sinrs(scenario, policy);
        Assert.All(stated.Zip(simulated), pair => AssertClose(pair.Item1, pair.Item2, 0.04));

        var exact = scenario.With(
            downlink: scenario.Downlink with { Users = scenario.Downlink.Users.Map(user => user with { ErrorVariance = Arr<double>.Empty }) },
            uplink: scenario.Uplink with { Users = scenario.Uplink.Users.Map(user => user with { ErrorVariance = Arr<double>.Empty }) })
            .Bind(changed => changed.WithSelfInterferenceErrors(Arr<Arr<double>>.Empty)).ThrowIfFail();
        Assert.Contains(Sinrs(exact, policy).Zip(simulated), pair => pair.Item1 > 1.1 * pair.Item2);
    }

    private static double[] Sinrs(Scenario scenario, Policy policy) =>
        [.. scenario.Downlink.Users.Select((_, k) => Formulas.DownlinkSinr(scenario, policy, k)), .. Formulas.UplinkSinrs(scenario, policy)];

    /// <summary>A user knows only the estimated channel, so all else that it hears is interference.</summary>
    private static double[] Simulate(Scenario scenario, Policy policy)
    {
        var random = new Random(1);
        Complex Gaussian(double variance) => Math.Sqrt(variance / 2) * new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));
        Complex Sum(int count, Func<int, Complex> term) => Enumerable.Range(0, count).Aggregate(Complex.Zero, (sum, i) => sum + term(i));
        var (n, downlink, uplink) = (scenario.Antennas.Count, scenario.Downlink.Users, scenario.Uplink.Users);
        var v = Receivers.Of(scenario, policy, Formulas.NoiseFloor(scenario, policy));
        Complex[] wanted =
        [
            .. downlink.Select((user, k) => Sum(n, l => Complex.Conjugate(user.Channel[l]) * policy.Beamformers[k][l])),
            .. uplink.Select((user, j) => Math.Sqrt(policy.UplinkPower[j].Value) * Sum(n, m => Complex.Conjugate(v[j][m]) * user.Channel[m])),
        ];
        var interference = new double[wanted.Length];
        for (var sample = 0; sample < Samples; sample++)
        {
            Complex[] symbols = [.. wanted.Select(_ => Complex.FromPolarCoordinates(1, Math.Tau * random.NextDouble()))];
            Complex[] x = [.. Enumerable.Range(0, n).Select(l => Sum(downlink.Count, k => policy.Beamformers[k][l] * symbols[k]))];
            Complex Sent(int j) => Math.Sqrt(policy.UplinkPower[j].Value) * symbols[downlink.Count + j];
            Complex AtAntenna(int m) => Gaussian(scenario.Antennas.Noise.Value)
                + Sum(uplink.Count, j => (uplink[j].Channel[m] + Gaussian(Variances.At(uplink[j].ErrorVariance, m))) * Sent(j))
                + Sum(n, l => (scenario.SelfInterference[m][l] + Gaussian(Variances.At(scenario.SelfInterferenceErrorVariance, m, l))) * x[l]);
            Complex AtUser(DownlinkUser user, int k) => Gaussian(user.Noise.Value)
                + Sum(n, l => Complex.Conjugate(user.Channel[l] + Gaussian(Variances.At(user.ErrorVariance, l))) * x[l])
                + Sum(uplink.Count, j => scenario.CrossChannel[j][k] * Sent(j));
            Complex[] y = [.. Enumerable.Range(0, n).Select(AtAntenna)];
            Complex[] heard = [.. downlink.Select(AtUser), .. v.Select(receiver => Sum(n, m => Complex.Conjugate(receiver[m]) * y[m]))];
            for (var t = 0; t < heard.Length; t++)
                interference[t] += (heard[t] - (wanted[t] * symbols[t])).AbsSquared() / Samples;
        }

        return [.. wanted.Select((signal, t) => signal.AbsSquared() / interference[t])];
    }
}
