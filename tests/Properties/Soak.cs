using System.Collections.Concurrent;
using FdDas.OneSelection;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties;

/// <summary>Every search against brute force, on channels of any range. FDDAS_TRIALS=50 makes it 120,000 scenarios.</summary>
public sealed class Soak(ITestOutputHelper output)
{
    [Theory]
    [InlineData(2000, Extras.None)]
    [InlineData(400, Extras.Any)]
    public void NoBoundIsFalseAndNoSolveFails(int scenarios, Extras among)
    {
        var tally = new ConcurrentDictionary<string, int>();
        var failures = new ConcurrentBag<string>();
        Parallel.For(0, scenarios * Trials.Factor, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            var instance = Numbered(seed) with { Extras = RandomExtensions.Pick(seed, among) };
            try
            {
                tally.AddOrUpdate(Check(instance), 1, (_, count) => count + 1);
            }
            catch (Exception fault)
            {
                failures.Add($"{instance}: {fault.Message}");
            }
        });
        output.WriteLine(string.Join(", ", tally.OrderBy(entry => entry.Key).Select(entry => $"{entry.Key} {entry.Value}")));
        Assert.True(failures.IsEmpty, $"{failures.Count} failures\n{string.Join('\n', failures.Order().Take(40))}");
        Assert.True(tally["Optimal"] > tally.Values.Sum() / 4);
    }

    [Theory]
    [InlineData(1e10)]
    [InlineData(1e11)]
    [InlineData(1e12)]
    [InlineData(1e13)]
    [InlineData(1e16)]
    [InlineData(1e30)]
    public void AnEnormousLeakHidesNoBetterSelection(double leak)
    {
        var scenario = ReferenceCase("blocked/huge-leak-0");
        var changed = scenario.SelfInterference.Map(row => row.Map(entry => entry.Magnitude > 1e9 ? leak : entry));
        var solution = scenario.With(selfInterference: changed).ThrowIfFail().Solve(Method.Bnb, o => o with { LocalSearch = false });
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        AssertClose(9.955994, solution.Power());
    }

    /// <summary>The cap's multiplier is 21,000, so passing the cap by 5e-9 would save 4e-6 of the power.</summary>
    [Fact]
    public void APolicyDoesNotUndercutItsBoundThroughADearCap()
    {
        var solution = Numbered(28503).Build().Solve(Method.Fixed, o => o with { Active = Array(2, 5) });
        AssertClose(25.0934687, solution.Power(), 5e-8);
    }

    /// <summary>Under MMSE: tiny multipliers beside enormous leaks, and antennas that hear 10²⁰ times more than others.</summary>
    [Theory]
    [InlineData(3690)]
    [InlineData(3846)]
    [InlineData(2974)]
    [InlineData(949)]
    [InlineData(2134)]
    public void MmseStaysTrueOnUnevenChannels(int seed) =>
        Assert.NotEqual("Infeasible", Check(Numbered(seed) with { Extras = RandomExtensions.Pick(seed, Extras.Any & ~Extras.Caps) }));

    [Theory]
    [InlineData(5746, Extras.LeakErrors)]
    [InlineData(50032, Extras.None)]
    public void MmseIsCheckedWithoutNullsFinerThanRounding(int seed, Extras others) =>
        Assert.Matches("Optimal|Feasible", Check(Numbered(seed) with { Antennas = 4, Extras = Extras.Mmse | others }));

    internal static Instance Numbered(int seed) =>
        new(Enum.GetValues<Kind>()[seed % Enum.GetValues<Kind>().Length], 3 + (seed % 6), seed) { IsWide = true };

    private static string Check(Instance instance)
    {
        var scenario = instance.Build();
        var optimum = CheckedOptimum(scenario);
        var tree = scenario.Solve(Method.Bnb, o => o with { LocalSearch = instance.Seed % 16 == 0, Gap = 1e-6 });
        Solution[] solutions =
        [
            tree,
            SearchProperties.FromScratch(scenario, new() { Method = Method.Bnb, Threads = 1 }),
            scenario.Solve(Method.Exhaustive),
            .. instance.Seed % 16 == 1 ? [scenario.Solve(Method.Sca)] : System.Array.Empty<Solution>(),
        ];
        foreach (var solution in solutions)
            AssertAtMost(solution.LowerBound.Value, optimum, 1e-6);

        // The bound on one selection is held against the policy of a slightly harder problem, found apart from it.
        var harder = scenario.Downlink.Users.Map(user => user with { MinSinr = new(user.MinSinr.Value + 1e-4) });
        var witness = ExactSolver.Solve(scenario with { Downlink = scenario.Downlink with { Users = harder } }, scenario.Antennas.AllOn());
        foreach (var evaluation in witness.Policy.Bind(policy => Evaluation.Of(scenario, policy).ToOption()).Filter(found => found.IsFeasible))
            AssertAtMost(scenario.Solve(Method.Fixed).LowerBound.Value, evaluation.Power.Total.Value, 1e-6);
        return $"{tree.Status}";
    }
}
