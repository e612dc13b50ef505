using FdDas.OneSelection;
using FdDas.Problem;
using FdDas.Search;

namespace FdDas.Solving;

/// <summary>
/// What every solve of a scenario needs. Each thread remembers its last one until memory is collected, so that calls
/// on one scenario after another pay for it once.
/// </summary>
internal sealed class PreparedScenario
{
    [ThreadStatic]
    private static WeakReference<PreparedScenario>? last;

    private Incumbent? allOn;

    private PreparedScenario(Scenario scenario) => Problem = new(scenario);

    public ScaledProblem Problem { get; }

    /// <summary>Every antenna on, if that has a policy.</summary>
    public Incumbent AllOn => allOn ??= Incumbent.Of(Problem, Problem.Mask(Problem.Scenario.Antennas.AllOn()), Workspace);

    /// <summary>For this thread. No code of the user's runs while it is in use.</summary>
    private ExactSolver.Workspace Workspace => field ??= new(Problem);

    public static PreparedScenario Of(Scenario scenario)
    {
        if (last is not null && last.TryGetTarget(out var known) && ReferenceEquals(known.Problem.Scenario, scenario))
            return known;
        var prepared = new PreparedScenario(scenario);
        (last ??= new(prepared)).SetTarget(prepared);
        return prepared;
    }

    /// <summary>What a search must not end worse than: the user's policy, or every antenna on.</summary>
    public Incumbent Start(SolveOptions options) =>
        options.StartPolicy.Match(policy => Incumbent.Of(Problem, policy, Workspace), Incumbent.None).Or(AllOn);

    /// <summary>The findings on one selection.</summary>
    public Findings Findings(Arr<int> active) => ExactSolver.Findings(Problem, Problem.Mask(active), Workspace);
}
