using FdDas.Beamforming;

namespace FdDas.Properties;

/// <summary>Every selection, one at a time through the exact solver: no screen, no relaxation and no cutoff.</summary>
internal static class BruteForce
{
    public static (bool[] Selection, SelectionValue Value)[] All(ScaledProblem problem)
    {
        var solver = new DualitySolver(problem);
        return [.. Enumerable.Range(0, 1 << problem.Antennas).Select(bits => Selection(problem.Antennas, bits)).Select(s => (s, solver.Solve(s)))];
    }

    public static double Optimum(Scenario scenario) => All(new(scenario)).Min(leaf => leaf.Value.Power);

    public static bool[] Selection(int antennas, int bits) => [.. Enumerable.Range(0, antennas).Select(l => ((bits >> l) & 1) == 1)];

    public static Solution Solve(this Scenario scenario, Method method, Func<SolveOptions, SolveOptions>? adjust = null) =>
        Solver.Solve(scenario, (adjust ?? (options => options))(new() { Method = method, Threads = 1 })).Run().ThrowIfFail();

    /// <summary>The policy's power; infinite without one.</summary>
    public static double Power(this Solution solution) => solution.TotalPower.Match(power => power.Value, () => double.PositiveInfinity);

    public static void AssertAtMost(double smaller, double larger, double slack = 1e-7) =>
        Assert.True(smaller <= larger + (slack * Math.Abs(larger)), $"{smaller:R} is above {larger:R}");

    public static void AssertClose(double expected, double actual, double slack = 1e-6)
    {
        AssertAtMost(expected, actual, slack);
        AssertAtMost(actual, expected, slack);
    }
}
