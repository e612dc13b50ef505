using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties;

/// <summary>Physics that no solver may break.</summary>
public sealed class InvarianceProperties(ITestOutputHelper output)
{
    [Fact]
    public void UnitsDoNotMatter() => KeepsTheOptimum((scenario, random) =>
    {
        var amplitude = Math.Pow(10, random.Next(-12, 9));
        Arr<Complex> Scaled(Arr<Complex> channel) => channel.Map(entry => amplitude * entry);
        return scenario.With(
            antennas: scenario.Antennas with { Noise = amplitude * amplitude * scenario.Antennas.Noise },
            downlink: scenario.Downlink with
            {
                Users = scenario.Downlink.Users.Map(user => user with { Noise = amplitude * amplitude * user.Noise, Channel = Scaled(user.Channel) }),
            },
            uplink: scenario.Uplink with { Users = scenario.Uplink.Users.Map(user => user with { Channel = Scaled(user.Channel) }) },
            crossChannel: scenario.CrossChannel.Map(Scaled),
            selfInterference: scenario.SelfInterference.Map(Scaled));
    });

    [Fact]
    public void TheOrderOfAntennasDoesNotMatter() => KeepsTheOptimum((scenario, random) =>
    {
        var order = Enumerable.Range(0, scenario.Antennas.Count).OrderBy(_ => random.Next()).ToArr();
        Arr<T> Reordered<T>(Arr<T> items) => order.Map(l => items[l]);
        return WithChannels(scenario, Reordered).Bind(changed => changed.With(
            antennas: scenario.Antennas with { MaxPower = Reordered(scenario.Antennas.MaxPower) },
            selfInterference: Reordered(scenario.SelfInterference.Map(Reordered))));
    });

    [Fact]
    public void AChannelsPhaseDoesNotMatter() => KeepsTheOptimum((scenario, random) => WithChannels(scenario, channel =>
    {
        var phase = Complex.FromPolarCoordinates(1, Math.Tau * random.NextDouble());
        return channel.Map(entry => phase * entry);
    }));

    [Fact]
    public void AHigherTargetNeverLowersTheOptimum() => Trials.Run(output, 150, RandomScenarios.Instances(2, 9), instance =>
    {
        var (scenario, random) = (instance.Build(), new Random(instance.Seed));
        Decibels Raised(Decibels target) => new(target.Value + (random.Next(2) * 3 * random.NextDouble()));
        var harder = scenario.With(
            downlink: scenario.Downlink with { Users = scenario.Downlink.Users.Map(user => user with { MinSinr = Raised(user.MinSinr) }) },
            uplink: scenario.Uplink with { Users = scenario.Uplink.Users.Map(user => user with { MinSinr = Raised(user.MinSinr) }) }).ThrowIfFail();
        var (before, after) = (Best(scenario), Best(harder));
        AssertAtMost(before, after, 2e-6);
        return [after > before * 1.001 ? "rose" : "stayed"];
    }, "rose", "stayed");

    private static double Best(Scenario scenario) => scenario.Solve(Method.Bnb, options => options with { Gap = 1e-6, LocalSearch = false }).Power();

    private static Fin<Scenario> WithChannels(Scenario scenario, Func<Arr<Complex>, Arr<Complex>> change) => scenario.With(
        downlink: scenario.Downlink with { Users = scenario.Downlink.Users.Map(user => user with { Channel = change(user.Channel) }) },
        uplink: scenario.Uplink with { Users = scenario.Uplink.Users.Map(user => user with { Channel = change(user.Channel) }) });

    private void KeepsTheOptimum(Func<Scenario, Random, Fin<Scenario>> change) => Trials.Run(output, 150, RandomScenarios.Instances(2, 9), instance =>
    {
        var scenario = instance.Build();
        var optimum = Best(scenario);
        AssertClose(optimum, Best(change(scenario, new(instance.Seed)).ThrowIfFail()), 2e-6);
        return [double.IsFinite(optimum) ? "feasible" : "infeasible"];
    }, "feasible", "infeasible");
}
