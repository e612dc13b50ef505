using FdDas.OneSelection;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Properties;

/// <summary>Every selection, one at a time through the exact solver: no screen, no relaxation and no cutoff.</summary>
internal static class BruteForce
{
    public static (bool[] Selection, SelectionVerdict Value)[] All(ScaledProblem problem)
    {
        var workspace = new ExactSolver.Workspace(problem);
        return
        [
            .. Enumerable.Range(0, 1 << problem.Antennas).Select(bits => Selection(problem.Antennas, bits))
                .Select(s => (s, ExactSolver.Solve(problem, s, double.PositiveInfinity, workspace))),
        ];
    }

    public static double Optimum(Scenario scenario) => All(new(scenario)).Min(leaf => leaf.Value.Power);

    /// <summary>The optimum, after the plain formulas have confirmed its policy and every bound was below its power.</summary>
    public static double CheckedOptimum(Scenario scenario)
    {
        var problem = new ScaledProblem(scenario);
        var leaves = All(problem);
        foreach (var (_, value) in leaves)
            AssertAtMost(value.LowerBound, value.Power, 1e-6);
        var best = leaves.MinBy(leaf => leaf.Value.Power);
        foreach (var policy in ExactSolver.Findings(problem, best.Selection, new(problem)).Policy)
        {
            var evaluation = Evaluation.Of(scenario, policy).ThrowIfFail();
            Assert.True(evaluation.IsFeasible, $"the best policy breaks a constraint by {evaluation.Residuals.Worst}");
            AssertClose(best.Value.Power, evaluation.Power.Total.Value);
        }

        return best.Value.Power;
    }

    public static bool[] Selection(int antennas, int bits) => [.. Enumerable.Range(0, antennas).Select(l => ((bits >> l) & 1) == 1)];

    public static bool Contains(Region region, bool[] selection) =>
        selection.Select((on, l) => region.Decisions[l] != (on ? Decision.Off : Decision.On)).All(agrees => agrees);

    /// <summary>Whether the region's decisions on sites hold too.</summary>
    public static bool Contains(ScaledProblem problem, Region region, bool[] selection)
    {
        var awake = problem.Costs.Sites.Where(site => site.ActiveIn(selection) > 0).Select(site => site.Number).ToArray();
        return Contains(region, selection) && region.Sites.Awake.All(awake.Contains)
            && awake.Length >= region.Sites.Fewest && awake.Length <= region.Sites.Most;
    }

    /// <summary>These selections, as flips from a centre.</summary>
    public static FlipSets Around(bool[] centre, IEnumerable<bool[]> selections)
    {
        var sets = new FlipSets.Builder(new());
        foreach (var selection in selections)
            sets.Add([.. Enumerable.Range(0, centre.Length).Where(l => selection[l] != centre[l]).Select(l => (short)l)]);
        return sets.Around([.. centre]);
    }

    public static Scenario ReferenceCase(string name) =>
        ScenarioFile.Read(Path.Combine(AppContext.BaseDirectory, "Cases", name + ".json")).Run().ThrowIfFail();

    public static Solution Solve(this Scenario scenario, Method method, Func<SolveOptions, SolveOptions>? adjust = null) =>
        Solver.Solve(scenario, (adjust ?? (options => options))(new() { Method = method, Threads = 1 })).Run().ThrowIfFail();

    /// <summary>The policy's power; infinite without one.</summary>
    public static double Power(this Solution solution) => solution.TotalPower.Match(power => power.Value, () => double.PositiveInfinity);

    public static void AssertAtMost(double smaller, double larger, double slack = 1e-7)
    {
        if (!(smaller <= larger + (slack * Math.Abs(larger))))
            Assert.Fail($"{smaller:R} is above {larger:R}");
    }

    public static void AssertClose(double expected, double actual, double slack = 1e-6)
    {
        AssertAtMost(expected, actual, slack);
        AssertAtMost(actual, expected, slack);
    }
}
