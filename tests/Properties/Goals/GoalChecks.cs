using FdDas.OneSelection;

namespace FdDas.Properties.Goals;

/// <summary>Witnesses for the goals, built on the solver of least power and the plain formulas alone.</summary>
internal static class GoalChecks
{
    public static Maximum Maximise(this Scenario scenario, GoalOptions options) =>
        Solver.Maximise(scenario, options with { Threads = 1 }).Run().ThrowIfFail();

    public static double Reached(this Maximum maximum) => maximum.Value.IfNone(double.NegativeInfinity);

    /// <summary>Every kind whose powers are all capped.</summary>
    public static Kind[] Capped => [.. Enum.GetValues<Kind>().Except([Kind.NoCaps])];

    public static Scenario WithTargets(Scenario scenario, Func<int, Decibels, Decibels> target) => scenario with
    {
        Downlink = scenario.Downlink with { Users = scenario.Downlink.Users.Select((user, k) => user with { MinSinr = target(k, user.MinSinr) }).ToArr() },
        Uplink = scenario.Uplink with
        {
            Users = scenario.Uplink.Users.Select((user, j) => user with { MinSinr = target(scenario.Downlink.Users.Count + j, user.MinSinr) }).ToArr(),
        },
    };

    /// <summary>
    /// The best value of many climbs. Each moves the users' SINRs at random, and keeps a move if the policy of least
    /// power for them is allowed and better.
    /// </summary>
    public static double BestOfClimbs(Scenario scenario, GoalOptions options, Arr<int> active, IEnumerable<double[]> starts, Random random)
    {
        var problem = new FdDas.Problem.ScaledProblem(scenario);
        var workspace = new ExactSolver.Workspace(problem);
        double ValueAt(double[] sinrsDb)
        {
            var user = 0;
            var posed = problem.WithTargets(_ => new(sinrsDb[user++]));
            return ExactSolver.Findings(posed, problem.Mask(active), workspace).Policy
                .Match(policy => FdDas.Goals.Rate.RatedPolicy.Of(scenario, options, policy).Value, double.NegativeInfinity);
        }

        return starts.Max(start =>
        {
            var (point, value) = (start, ValueAt(start));
            for (var step = 0; step < 120; step++)
            {
                var size = 12 * Math.Pow(0.96, step);
                var moved = point.Select(sinr => Math.Max(-60, sinr + (random.Next(2) * size * (random.NextDouble() - 0.35)))).ToArray();
                if (ValueAt(moved) is var better && better > value)
                    (point, value) = (moved, better);
            }

            return value;
        });
    }
}
