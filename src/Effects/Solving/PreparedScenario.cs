using FdDas.Numerics;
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
    private static WeakReference<Remembered>? last;

    private readonly Remembered remembered;
    private Incumbent? allOn;

    public PreparedScenario(Scenario scenario, Deadline deadline = default)
    {
        remembered = Remembered.Of(scenario);
        allOn = remembered.AllOn;
        Problem = remembered.Problem.Until(deadline);
    }

    /// <summary>With this solve's deadline.</summary>
    public ScaledProblem Problem { get; }

    /// <summary>Every antenna on, if that has a policy.</summary>
    public Incumbent AllOn => allOn ??= SolveAllOn();

    /// <summary>What a search must not end worse than: the user's policy, or every antenna on.</summary>
    public Incumbent Start(SolveOptions options) =>
        options.StartPolicy.Match(policy => Incumbent.Of(Problem, policy, remembered.Workspace), Incumbent.None).Or(AllOn);

    /// <summary>The findings on one selection.</summary>
    public Findings Findings(Arr<int> active) => ExactSolver.Findings(Problem, Problem.Mask(active), remembered.Workspace);

    /// <summary>An answer that the deadline may have cut short is not kept for the next solve.</summary>
    private Incumbent SolveAllOn()
    {
        var found = Incumbent.Of(Problem, Problem.Mask(Problem.Scenario.Antennas.AllOn()), remembered.Workspace);
        remembered.AllOn = Problem.Deadline.HasPassed ? null : found;
        return found;
    }

    private sealed class Remembered(ScaledProblem problem)
    {
        public ScaledProblem Problem => problem;

        public Incumbent? AllOn { get; set; }

        /// <summary>For this thread. No code of the user's runs while it is in use.</summary>
        public ExactSolver.Workspace Workspace => field ??= new(problem);

        public static Remembered Of(Scenario scenario)
        {
            if (last is not null && last.TryGetTarget(out var known) && ReferenceEquals(known.Problem.Scenario, scenario))
                return known;
            var fresh = new Remembered(new(scenario));
            (last ??= new(fresh)).SetTarget(fresh);
            return fresh;
        }
    }
}
