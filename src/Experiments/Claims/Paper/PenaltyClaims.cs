using FdDas.Benders;
using FdDas.Experiments;
using FdDas.Physics;

namespace FdDas.Claims;

/// <summary>Theorem 2, and the φ of the paper's simulations.</summary>
internal sealed class PenaltyClaims(Lab lab)
{
    private const string Undercut =
        "The share by which a point of D with q = 0 and s ≤ ½, built from a checked downlink policy, undercuts the proven optimum";

    private static readonly Criterion Equivalent = Criterion.AtMost(1e-3, margin: 1e-2);

    public IEnumerable<Claim> All() =>
    [
        lab.Tiny.Claim(Subject.Paper, "penalty-large", "For a large φ, the penalised problem has the optimum of the binary one.",
            "With φ = 10⁴ Pmax, the share by which SCA, from s = ½ and from the best selection, undercuts the optimum (a local search, so no proof)",
            Equivalent, LargePenalty),
        lab.Tiny.Claim(Subject.Edge, "penalty-ten-pmax", "In a small network, φ = 10 Pmax makes the penalised and binary problems equivalent.",
            Undercut, Equivalent, TenPmax) with { IsEmpirical = true },
        lab.Large.Claim(Subject.Paper, "penalty-ten-pmax-60", "In the paper's network, the simulations' φ = 10 Pmax makes the two problems equivalent.",
            Undercut, Equivalent, TenPmax) with { IsEmpirical = true },
    ];

    /// <summary>
    /// A point of D at any N, and its power before the penalty. Where every s_l ≤ ½, C8 to C18 admit q = P̃ = W̃ = 0, and C2 then reads 0 ≥ 0.
    /// So P = 0, beams that serve the downlink alone, and s_l = load/cap are feasible, also with the printed constant if each ‖w_k‖² ≤ Pmax.
    /// </summary>
    public Option<(Arr<double> S, double Power)> Witness(Scenario scenario)
    {
        var caps = scenario.Antennas.MaxPower;
        var downlinkAlone = scenario.OnlyUsers([.. Enumerable.Range(0, scenario.Downlink.Users.Count)], []);
        var circuits = Cut.CircuitPower(scenario);
        return from policy in lab.Solve(downlinkAlone, new() { Method = Method.Fixed }).Policy
               let s = caps.Select((cap, l) => Formulas.Radiated(policy, l) / cap.Value).ToArr()
               where caps.All(cap => double.IsFinite(cap.Value)) && s.All(share => share <= 0.5)
               where policy.Beamformers.All(beam => beam.NormSquared() <= caps.Min(cap => cap.Value))
               let amplifiers = Formulas.Power(downlinkAlone, policy).DownlinkAmplifiers.Value
               select (s, circuits.Constant + s.Select((share, l) => share * circuits.Slopes[l]).Sum() + amplifiers);
    }

    private static double LargestCap(Scenario scenario) => scenario.Antennas.MaxPower.Max(cap => cap.Value);

    /// <summary>One point bounds the penalised optimum from above only, so it can refute the claim but not uphold it.</summary>
    private Reading TenPmax(Scenario scenario) => lab.IfFeasible(scenario, (_, optimum) => Witness(scenario).Match(
        point =>
        {
            var objective = point.Power + (10 * LargestCap(scenario) * point.S.Sum(s => s * (1 - s)));
            return Reading.Between(Math.Max(0, 1 - (objective / optimum.Low)), 1) with
            {
                Note = $"a penalised objective of {new Watts(objective)} against {optimum}",
            };
        },
        () => Reading.Between(0, 1)));

    /// <summary>The theorem asks only for some φ, so an undercut at this one cannot refute it.</summary>
    private Reading LargePenalty(Scenario scenario) => lab.IfFeasible(scenario, (best, optimum) =>
    {
        var options = new SolveOptions { Penalty = new Watts(1e4 * LargestCap(scenario)), IterationLimit = 20 };
        var runs = new[] { Array(0.5), Cut.Indicator(best.Active, scenario.Antennas.Count) }
            .Select(start => lab.LiteralSca(scenario, options with { Start = start }))
            .ToArray();
        if (runs.Any(run => run.IsEmpty))
            return Reading.Trouble("a subproblem of SCA was not solved accurately");
        var least = runs.Min(run => run[^1].Objective);
        return Reading.Between(0, Math.Max(0, 1 - (least / optimum.High))) with { Note = $"a penalised objective of {new Watts(least)} against {optimum}" };
    });
}
