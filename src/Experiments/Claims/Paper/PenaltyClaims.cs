using FdDas.Experiments;
using FdDas.Model.Physics;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;

namespace FdDas.Claims;

/// <summary>Theorem 2, and the φ of the paper's simulations.</summary>
internal sealed class PenaltyClaims(Lab lab)
{
    private const string Undercut =
        "The share by which a point of D with q = 0 and s ≤ ½, built from a checked downlink policy, undercuts the proven optimum";

    private static readonly Criterion Equivalent = Criterion.AtMost(1e-3, margin: 1e-2);

    /// <summary>φ/Pmax. Beyond the last, the undercut sinks into the tolerance of a point of D.</summary>
    private static readonly double[] Ladder = [1e2, 1e3, 1e4];

    public IEnumerable<Claim> All() =>
    [
        lab.Tiny.Claim(Subject.Paper, "penalty-large", "For a large φ, the penalised problem has the optimum of the binary one.",
            "The share by which a point of D next to the best selection undercuts the proven optimum, times φ/Pmax: "
                + "the least of that at φ = 10², 10³ and 10⁴ Pmax. "
                + "It is zero from some φ on if the two problems become equivalent",
            Equivalent, LargePenalty),
        lab.Tiny.Claim(Subject.Edge, "penalty-ten-pmax", "In a small network, φ = 10 Pmax makes the penalised and binary problems equivalent.",
            Undercut, Equivalent, TenPmax) with { IsEmpirical = true },
        lab.Large.Claim(Subject.Edge, "penalty-ten-pmax-60",
            "In the paper's network, φ = 10 Pmax makes the two problems equivalent. "
                + "The paper uses this φ, but does not claim that.",
            Undercut, Equivalent, TenPmax) with { IsEmpirical = true },
    ];

    /// <summary>
    /// A point of D at any N, and its power before the penalty. Where every s_l ≤ ½, C8 to C18 admit q = P̃ = W̃ = 0, and C2 then reads 0 ≥ 0.
    /// So P = 0, beams that serve the downlink alone, and s_l = load/cap are feasible, also with the printed constant if each ‖w_k‖² ≤ Pmax.
    /// </summary>
    public Option<BigMPoint> Witness(BigMData data) =>
        from policy in lab.Solve(data.DownlinkAlone, new() { Method = Method.Fixed }).Policy
        let sent = Transmission.Of(policy) with { Uplink = new double[data.Model.UplinkUsers] }
        from point in Completion.Of(data, sent, [.. data.AntennaCap.Select((_, l) => data.LeastS(sent, l))])
        select point;

    /// <summary>
    /// A point of D next to a selection. The idle antennas radiate a little, at s = load/cap and the price that φ puts
    /// on it, while C2 hears the active ones alone.
    /// </summary>
    public static Option<BigMPoint> NextTo(BigMData data, Arr<int> active, double penalty)
    {
        var scenario = data.Scenario;
        var on = Cut.Indicator(active, data.Antennas);
        var slopes = PenaltyIterate.Slopes(data, on, penalty);
        var prices = data.AntennaCap.Select((cap, l) =>
            data.Model.BeamCost + (on[l] == 0 && cap > 0 ? Math.Max(0, slopes[l]) / cap : 0));
        var users = scenario.Uplink.Users.Select((user, j) =>
            user with { Channel = Receivers.OfSelection(scenario, active)[j] });
        var heardByActive = scenario with { Uplink = scenario.Uplink with { Users = users.ToArr() } };
        return PricedAntennas.Solve(heardByActive, [.. prices]).Sent
            .Bind(sent => Completion.Of(data, sent, [.. on.Select((s, l) => Math.Max(s, data.LeastS(sent, l)))]));
    }

    private static double LargestCap(Scenario scenario) => scenario.Antennas.MaxPower.Max(cap => cap.Value);

    private static double Objective(BigMData data, BigMPoint point, double penalty) =>
        BigMPoint.Power(data, point.Sent, point.S) + (penalty * point.S.Sum(s => s * (1 - s)));

    /// <summary>One point bounds the penalised optimum from above only, so it can refute the claim but not uphold it.</summary>
    private Reading TenPmax(Scenario scenario) => lab.IfFeasible(scenario, (_, optimum) =>
    {
        var data = Lab.Literal(scenario, BigM.Printed);
        return Witness(data).Map(point => Objective(data, point, 10 * LargestCap(scenario))).Match(
            objective => Reading.Between(Math.Max(0, 1 - (objective / optimum.Low)), 1) with
            {
                Note = $"a penalised objective of {new Watts(objective)} against {optimum}",
            },
            () => Reading.Between(0, 1));
    });

    /// <summary>
    /// The theorem asks only for some φ. What speaks against it is an undercut that falls no faster than 1/φ.
    /// </summary>
    private Reading LargePenalty(Scenario scenario) => lab.IfFeasible(scenario, (best, optimum) =>
    {
        if (best.Active.Count == scenario.Antennas.Count)
            return Reading.Vacuous("the best selection has no idle antenna");

        var data = Lab.Literal(scenario, BigM.Printed);
        double UndercutAt(double penalty) => NextTo(data, best.Active, penalty)
            .Match(point => Math.Max(0, 1 - Evaluation.Tolerance - (Objective(data, point, penalty) / optimum.Low)), 0);
        var undercuts = Ladder.Select(multiple => UndercutAt(multiple * LargestCap(scenario))).ToArray();
        var least = undercuts.Zip(Ladder, (undercut, multiple) => undercut * multiple).Min();
        return Reading.Between(least, double.PositiveInfinity) with
        {
            Note = $"undercuts of {string.Join(", ", undercuts.Select(undercut => Table.Show(undercut, 2)))}",
        };
    });
}
