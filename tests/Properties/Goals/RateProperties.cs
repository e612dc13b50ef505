using FdDas.Goals.Rate;
using FdDas.Model.Physics;
using FdDas.Problem;
using MathNet.Numerics.LinearAlgebra;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;
using static FdDas.Properties.Goals.GoalChecks;

namespace FdDas.Properties.Goals;

/// <summary>The sum rate and the efficiency.</summary>
public sealed class RateProperties(ITestOutputHelper output)
{
    private static readonly GoalOptions Rate = new(Goal.Rate) { KeepsTargets = false, NodeLimit = 3000 };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoClimbPassesAnUpperBound(bool isWide) => Trials.Run(output, 120, RandomScenarios.Extended(2, 6, Extras.Any, Capped), instance =>
    {
        var scenario = (instance with { IsWide = isWide, Extras = instance.Seed % 3 == 0 ? Extras.None : instance.Extras }).Build();
        var random = new Random(instance.Seed);
        var users = scenario.Downlink.Users.Count + scenario.Uplink.Users.Count;
        var options = Rate with
        {
            Goal = random.Next(3) == 0 ? Goal.Efficiency : Goal.Rate,
            KeepsTargets = random.Next(3) == 0,
            Gap = 1e-3,
            TotalPower = random.Next(3) == 0 ? new Watts(scenario.Antennas.Count * (1 + (3 * random.NextDouble()))) : None,
            DownlinkWeights = random.Next(2) == 0 ? scenario.Downlink.Users.Map(_ => random.Next(4) / 2.0) : Arr<double>.Empty,
        };
        if (FdDas.Goals.GoalRules.Faults(scenario, options).Any())
            return ["refused"];
        var maximum = scenario.Maximise(options);
        double[] targets = [.. scenario.Downlink.Users.Map(user => user.MinSinr.Value), .. scenario.Uplink.Users.Map(user => user.MinSinr.Value)];
        var own = maximum.Evaluation.Map(e => e.DownlinkSinr.Concat(e.UplinkSinr).Select(sinr => Math.Max(-60, sinr.Value - 0.01)).ToArray());
        double[][] starts = [own.IfNone(targets), targets, [.. Enumerable.Range(0, users).Select(_ => -20.0 - random.Next(30))]];
        var active = maximum.Policy.Match(policy => policy.Active, scenario.Antennas.AllOn);
        var climbed = BestOfClimbs(scenario, options, active, starts, random);
        Assert.True(climbed <= maximum.UpperBound * (1 + 1e-6) || double.IsNegativeInfinity(climbed), $"{climbed} passes {maximum.UpperBound}");
        var receiver = scenario.Uplink.Users.IsEmpty ? UplinkReceiver.Mrc : scenario.Uplink.Receiver;
        return [$"{receiver} {maximum.Status}", $"{options.Goal} {maximum.Status}", $"{maximum.StopReason}", climbed > 0.995 * maximum.UpperBound ? "climbed close" : "not close"];
    }, "Mrc Optimal", "Zf Optimal", "Mmse Feasible", "Rate Optimal", "Efficiency Optimal", "Rate Infeasible", "climbed close");

    [Fact]
    public void OneUserAloneGetsTheClosedFormRate() => Trials.Run(output, 40, RandomScenarios.Instances(1, 8, Kind.Plain, Kind.TightAntennaCaps), instance =>
    {
        var whole = instance.Build();
        var (down, up) = (whole.Downlink.Users[0], whole.Uplink.Users[0]);
        var options = Rate with { Gap = 1e-5 };
        var amplitude = down.Channel.Select((h, l) => h.Magnitude * Math.Sqrt(whole.Antennas.MaxPower[l].Value)).Sum();
        AssertClose(Math.Log2(1 + (amplitude * amplitude / down.Noise.Value)), whole.OnlyUsers([0], []).Maximise(options).Reached(), 1e-5);
        AssertClose(Math.Log2(1 + (up.MaxPower.Value * up.Channel.NormSquared() / whole.Antennas.Noise.Value)), whole.OnlyUsers([], [0]).Maximise(options).Reached(), 1e-5);
        var least = whole.Antennas.MaxPower.MinBy(cap => cap.Value);
        var capped = (whole with { Downlink = whole.Downlink with { MaxPower = least } }).OnlyUsers([0], []).Maximise(options);
        AssertClose(Math.Log2(1 + (least.Value * down.Channel.NormSquared() / down.Noise.Value)), capped.Reached(), 1e-5);
        return [$"{capped.Status}"];
    }, "Optimal");

    [Fact]
    public void ALooserCapNeverLowersAValue() => Trials.Run(output, 120, RandomScenarios.Extended(2, 6, Extras.Exact, Capped), instance =>
    {
        var tight = instance.Build();
        var loose = tight with
        {
            Antennas = tight.Antennas with { MaxPower = tight.Antennas.MaxPower.Map(cap => 1.5 * cap), SiteMaxPower = tight.Antennas.SiteMaxPower.Map(cap => 1.2 * cap) },
            Downlink = tight.Downlink with { MaxPower = tight.Downlink.MaxPower.Map(cap => 2 * cap) },
        };
        var goal = Enum.GetValues<Goal>()[instance.Seed % 4];
        var options = new GoalOptions(goal) { KeepsTargets = goal is Goal.Sinr or Goal.Users, NodeLimit = 3000 };
        if (FdDas.Goals.GoalRules.Faults(tight, options).Any())
            return [];
        var (before, after) = (tight.Maximise(options), loose.Maximise(options));
        Assert.True(after.UpperBound >= before.Reached() - 1e-6, $"{after.UpperBound} is below {before.Reached()}");
        return [$"{goal} {after.Status}"];
    }, [.. Enum.GetNames<Goal>().Select(goal => $"{goal} Optimal")]);

    [Fact]
    public void UnderABudgetNoSelectionPassesTheBound() => Trials.Run(output, 20, RandomScenarios.Extended(3, 5, Extras.Budget, Kind.Plain), instance =>
    {
        var scenario = instance.Build();
        var chosen = scenario.Maximise(Rate with { NodeLimit = 100_000 });
        var most = scenario.Antennas.MaxActive.Single();
        var selections = Enumerable.Range(0, 1 << instance.Antennas).Select(bits => scenario.Antennas.AllOn().Filter(l => ((bits >> l) & 1) == 1));
        foreach (var active in selections.Where(active => active.Count <= most && most < instance.Antennas))
            AssertAtMost(scenario.Maximise(Rate with { Active = active }).Reached(), chosen.UpperBound);
        Assert.Equal(SolveStatus.Optimal, chosen.Status);
        return [most < instance.Antennas ? "binding" : "all on"];
    }, "binding");

    [Fact]
    public void AStoppedSearchUnderABudgetHasAUsefulBound()
    {
        var scenario = (PaperNetwork.Default with { AntennasPerSite = 3, MaxActive = 5, SitePower = new(2), Receiver = UplinkReceiver.Zf }).Draw(5).ThrowIfFail();
        var maximum = scenario.Maximise(Rate with { Goal = Goal.Efficiency, NodeLimit = 20_000 });
        Assert.InRange(maximum.UpperBound, maximum.Reached(), 1.5 * maximum.Reached());
    }

    [Fact]
    public void WithTooManySelectionsToTryTheBoundSaysSo()
    {
        var scenario = (PaperNetwork.Default with { MaxActive = 20 }).Draw(1).ThrowIfFail();
        var maximum = scenario.Maximise(Rate);
        Assert.Equal((SolveStatus.Feasible, 20), (maximum.Status, maximum.Policy.Single().Active.Count));
        Assert.Contains("budget", Assert.Single(maximum.Notes));
    }

    /// <summary>The textbook iteration for a downlink with one cap, in dense linear algebra.</summary>
    [Fact]
    public void WmmseFollowsTheTextbook() => Trials.Run(output, 20, RandomScenarios.Instances(2, 6, Kind.NoUplink), instance =>
    {
        const double Cap = 0.5;
        var plain = instance.Build();
        var scenario = plain with { Antennas = plain.Antennas with { MaxPower = plain.Antennas.MaxPower.Map(_ => Watts.Unlimited) }, Downlink = plain.Downlink with { MaxPower = new Watts(Cap) } };
        var h = scenario.Downlink.Users.Select(user => Vector<Complex>.Build.DenseOfEnumerable(user.Channel) / Math.Sqrt(user.Noise.Value)).ToArray();
        var w = h.Select(channel => channel.Normalize(2) * Math.Sqrt(Cap / h.Length)).ToArray();
        var problem = new ScaledProblem(scenario);
        foreach (var step in Wmmse.Steps(new(problem, Rate, [.. problem.Mask(scenario.Antennas.AllOn())])).Take(6))
        {
            var total = h.Select(channel => 1 + w.Sum(beam => channel.ConjugateDotProduct(beam).AbsSquared())).ToArray();
            var u = h.Select((channel, k) => channel.ConjugateDotProduct(w[k]) / total[k]).ToArray();
            var weight = u.Select((scalar, k) => 1 / (1 - (scalar.AbsSquared() * total[k]))).ToArray();
            AssertClose(weight.Sum(Math.Log2), step.Value, 1e-4);
            var covariance = h.Select((channel, k) => weight[k] * u[k].AbsSquared() * channel.OuterProduct(channel.Conjugate())).Aggregate((a, b) => a + b);
            Vector<Complex>[] At(double mu) => [.. h.Select((channel, k) => (covariance + (mu * Matrix<Complex>.Build.DenseIdentity(channel.Count))).Solve(channel) * (weight[k] * u[k]))];
            var (low, high) = (1e-9, 1e9);
            for (var halving = 0; halving < 50; halving++)
                (low, high) = At(Math.Sqrt(low * high)).Sum(beam => Math.Pow(beam.L2Norm(), 2)) > Cap ? (Math.Sqrt(low * high), high) : (low, Math.Sqrt(low * high));
            w = At(high);
        }

        return [];
    });

    [Theory]
    [InlineData(Goal.Rate, "the downlink's power")]
    [InlineData(Goal.Rate, "uplink user 0")]
    [InlineData(Goal.Sinr, "anyone's power")]
    public void AGoalWithoutACapIsRefused(Goal goal, string cause)
    {
        var scenario = (PaperNetwork.Default with { DownlinkMaxPower = new(double.PositiveInfinity), UplinkMaxPower = new(double.PositiveInfinity) }).Draw(1).ThrowIfFail();
        Assert.Contains(cause, Solver.Maximise(scenario, new(goal)).Run().Match(_ => "", fault => fault.ToString()));
        var limited = new GoalOptions(goal) { TotalPower = new Watts(200), Active = scenario.Antennas.AllOn() };
        Assert.Equal(SolveStatus.Optimal, scenario.Maximise(limited).Status);
    }
}
