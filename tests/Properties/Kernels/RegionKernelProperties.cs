using FdDas.Bounds.Perspective;
using FdDas.Problem;
using FdDas.Problem.Prices;
using Xunit.Abstractions;
using static FdDas.Properties.Kernels.Plain;

namespace FdDas.Properties.Kernels;

/// <summary>The kernels of the relaxation against their plain formulas.</summary>
public sealed class RegionKernelProperties(ITestOutputHelper output)
{
    [Fact]
    public void ACutIsWhatItsMultipliersGive() =>
        Trials.Run(output, 300, RandomScenarios.WithCrowdedUplinks(4, 12, Kind.Plain, Kind.TightAntennaCaps, Kind.TightUplinkCaps), instance =>
    {
        var plain = new Plain(instance.Build());
        var cut = BoundProperties.RelaxedRegion(plain.Problem, instance.Seed).Proven.Cut;
        var selection = BruteForce.Selection(instance.Antennas, instance.Seed);
        AssertNear(plain.Cut(cut.Multipliers, selection), cut.Power.At(selection), Math.Abs(cut.Power.Constant) + cut.Power.Slope.Sum(Math.Abs));
        return [cut.Multipliers.Joint is null ? "no joint" : "joint", cut.Multipliers.Uplink.Any(user => user.CapMultiplier > 0) ? "uplink cap" : "no cap"];
    }, "joint", "uplink cap");

    [Fact]
    public void TheCurvatureIsTheChangeOfTheSlope() => Trials.Run(output, 40, RandomScenarios.Instances(6, 12, Kind.NoUplink, Kind.NoDownlink), instance =>
    {
        var (problem, random) = (new ScaledProblem(instance.Build()), new Random(instance.Seed));
        var (prices, a) = (AntennaPrices.Lowest(problem), instance.Seed % instance.Antennas);
        double[] s = [.. Enumerable.Range(0, instance.Antennas).Select(_ => 0.5 + (random.NextDouble() / 2))];
        var function = PerspectiveBound.At(problem, problem.Costs.CircuitCut, Padded(s).Vectors, prices, [], new(problem));
        if (problem.UplinkUsers > 2 || function.UplinkPowers.ToArray().Any(power => power > 0.9))
            return [];
        var column = Padded(s);
        function.FillCurvature(problem, a, function.Downlink.IsSolved ? function.Downlink.Curvature(problem) : default, new double[2], column.Vectors);

        double[] SlopeAfter(double change) => Tangents.At(problem, [.. s.Select((x, l) => l == a ? x + change : x)], prices).Power.Slope.ToArray();
        var expected = SlopeAfter(0.01).Zip(SlopeAfter(-0.01), (after, before) => (after - before) / 0.02).ToArray();
        Assert.All(expected.Index(), entry => AssertNear(entry.Item, column[entry.Index], expected.Max(Math.Abs), 0.05));
        return [$"{instance.Kind}"];
    }, "NoUplink", "NoDownlink");
}
