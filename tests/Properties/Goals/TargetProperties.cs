using FdDas.Goals;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;
using static FdDas.Properties.Goals.GoalChecks;

namespace FdDas.Properties.Goals;

/// <summary>The common margin and the count of users, and the limits of every goal.</summary>
public sealed class TargetProperties(ITestOutputHelper output)
{
    [Fact]
    public void WithTheLeastPowerAsTheLimitTheBestMarginIsZero() => Trials.Run(output, 100, RandomScenarios.Extended(2, 8, Extras.Exact, Kind.Plain, Kind.HighTargets, Kind.NoCaps, Kind.TightAntennaCaps), instance =>
    {
        var scenario = instance.Build();
        if (scenario.Solve(Method.Exhaustive).TotalPower.Case is not Watts least)
            return [];
        var maximum = scenario.Maximise(new(Goal.Sinr) { TotalPower = least });
        Assert.Equal(SolveStatus.Optimal, maximum.Status);
        Assert.InRange(maximum.Reached(), -0.01, 1e-4);
        Assert.InRange(maximum.UpperBound, -1e-4, 0.01);
        return ["round trip"];
    }, "round trip");

    [Fact]
    public void NoSelectionPassesTheBoundOnTheMargin() => Trials.Run(output, 160, RandomScenarios.OfAnyRange(2, 6), instance =>
    {
        var scenario = instance.Build();
        if (GoalRules.Faults(scenario, new(Goal.Sinr)).Any())
            return [];
        var maximum = scenario.Maximise(new(Goal.Sinr));
        var above = double.IsFinite(maximum.UpperBound) ? maximum.UpperBound + 1e-3 : -100;
        Assert.Equal(double.PositiveInfinity, Optimum(WithTargets(scenario, (_, target) => new(target.Value + above))));
        return [$"{(instance.Extras.HasFlag(Extras.Mmse) ? "MMSE " : "")}{maximum.Status}"];
    }, "Optimal", "MMSE Optimal", "MMSE Feasible");

    [Theory]
    [InlineData(Extras.Exact)]
    [InlineData(Extras.Zf)]
    public void CountsOfUsersEqualBruteForce(Extras among) => Trials.Run(output, 80, RandomScenarios.Extended(2, 4, among, Capped), instance =>
    {
        var scenario = WithTargets(instance.Build(), (_, target) => new(target.Value + (instance.Seed % 12)));
        var (downlink, users) = (scenario.Downlink.Users.Count, scenario.Downlink.Users.Count + scenario.Uplink.Users.Count);
        if (users is 0 or > 7)
            return [];
        var options = new GoalOptions(Goal.Users)
        {
            Active = instance.Seed % 3 == 0 && scenario.Antennas.MaxActive.IsNone ? scenario.Antennas.AllOn() : None,
            TotalPower = instance.Seed % 5 == 0 ? new Watts(6) : None,
        };
        bool CanServe(int bits)
        {
            var set = Enumerable.Range(0, users).Where(t => ((bits >> t) & 1) == 1).ToArray();
            var only = scenario.OnlyUsers([.. set.Where(t => t < downlink)], [.. set.Where(t => t >= downlink).Select(t => t - downlink)]);
            var power = options.Active.IsSome ? only.Solve(Method.Fixed).Power() : Optimum(only);
            return double.IsFinite(power) && power <= options.PowerLimit;
        }

        var served = Enumerable.Range(0, 1 << users).Where(CanServe).ToArray();
        var maximum = scenario.Maximise(options);
        Assert.Equal(served.Select(bits => (double)int.PopCount(bits)).Append(double.NegativeInfinity).Max(), maximum.Reached());
        Assert.Equal(maximum.Reached(), maximum.UpperBound);
        return [maximum.Reached() < users ? "some left out" : "all served"];
    }, "some left out", "all served");

    /// <summary>Uplink user 0 is heard at two antennas, of which the first also hears the beam. Nulling user 1 shuns that one.</summary>
    [Fact]
    public void UnderZfAnotherUplinkUserCanMakeASetFeasible()
    {
        var antennas = new Antennas(Array(new Watts(10), new Watts(0)), default, default, new(1));
        var downlink = new Downlink(1, 1, Array(new DownlinkUser(new(0), new(1), Array<Complex>(1, 0))));
        var users = Array(new UplinkUser(new(0), new(2), 1, Array<Complex>(1, 1)), new UplinkUser(new(0), new(1e4), 1, Array<Complex>(1, 0)));
        var cross = Array<Arr<Complex>>(Array<Complex>(Complex.Zero), Array<Complex>(Complex.Zero));
        var leak = Array<Arr<Complex>>(Array<Complex>(10, 0), Array<Complex>(0, 0));
        var scenario = Scenario.Create(default, antennas, downlink, new(1, users) { Receiver = UplinkReceiver.Zf }, cross, leak).ThrowIfFail();
        Assert.Equal(SolveStatus.Infeasible, scenario.OnlyUsers([0], [0]).Solve(Method.Fixed).Status);

        // A fourth user, whom nothing reaches, keeps the whole set from being the answer at once.
        var deaf = scenario with
        {
            Downlink = downlink with { Users = downlink.Users.Add(new(new(0), new(1), Array<Complex>(0, 0))) },
            CrossChannel = cross.Map(row => row.Add(Complex.Zero)),
        };
        var maximum = deaf.Maximise(new(Goal.Users) { Active = Array(0, 1) });
        Assert.Equal((SolveStatus.Optimal, 3), (maximum.Status, maximum.Reached()));
    }

    [Fact]
    public void ADeadlineAtAnyMomentLeavesATrueBound() => Trials.Run(output, 240, RandomScenarios.Extended(3, 6, Extras.Any, Capped), instance =>
    {
        var scenario = instance.Build();
        var goal = Enum.GetValues<Goal>()[instance.Seed % 4];
        var options = new GoalOptions(goal) { KeepsTargets = goal is Goal.Sinr or Goal.Users || instance.Seed % 3 == 0, Threads = 1, NodeLimit = 2000 };
        if (GoalRules.Faults(scenario, options).Any())
            return [];
        var clock = new JumpingClock(1 + (int)Math.Pow(2, instance.Seed % 43 / 4.0));
        var bounds = new List<double>();
        var stopped = GoalRun.Maximise(scenario, options with { TimeLimit = TimeSpan.FromSeconds(1) }, clock, step => bounds.Add(step.UpperBound), default).ThrowIfFail();
        var reached = scenario.Maximise(options).Reached();
        Assert.All(bounds.Append(stopped.UpperBound), bound => Assert.True(bound >= reached - 1e-6, $"{bound} is below {reached}"));
        Assert.InRange(clock.LateReadings, 0, 300);
        return [$"{goal} {stopped.StopReason}"];
    }, [.. Enum.GetNames<Goal>().Select(goal => $"{goal} TimeLimit")]);
}
