using FdDas.Numerics;
using FdDas.Problem.Selections;
using FdDas.Search.Tree;

namespace FdDas.Goals.Rate;

/// <summary>A box that is still open, with a proven bound on its value and a warm start.</summary>
/// <param name="Box">Its SINRs.</param>
/// <param name="Bound">No policy in it has a greater value.</param>
/// <param name="Multipliers">Of the limits on power.</param>
/// <param name="Costs">A guess at what each unit of SINR costs.</param>
/// <param name="Sent">No policy in it sends less in the uplink.</param>
internal sealed record BoxNode(SinrBox Box, double Bound, CapMultipliers Multipliers, double[] Costs, double[] Sent)
{
    public static BoxNode Root(RateProblem rates) => new(
        SinrBox.Whole(rates),
        double.PositiveInfinity,
        CapMultipliers.First(rates),
        new double[rates.Problem.Users],
        new double[rates.Problem.UplinkUsers]);
}

/// <summary>The best that a search of boxes has seen.</summary>
/// <param name="Best">The best policy.</param>
/// <param name="Promise">The best value by its links, which may flatter it. No bound on those links can go lower.</param>
internal sealed record BoxIncumbent(RatedPolicy Best, double Promise)
{
    /// <summary>A box whose bound is no higher can be closed.</summary>
    public double Cutoff(double gap) => Math.Max(0, Math.Max(
        Best.Value / (1 - (Tolerances.Rates.GapShare * gap)),
        Promise / (1 - Math.Max(Tolerances.Rates.PromiseShare * gap, Tolerances.Rates.NarrowestGap))));
}

/// <summary>
/// One step of branch and bound on the SINRs. With prices on power, y ≤ γ_low a(y) makes Σ a_t(y) γ_t a lower bound on
/// the priced power of every policy in a box. So rate − η · power is at most
/// <code>Σ_t max (w_t ln(1 + γ_t) − a_t γ_t) + Σ multiplier · limit − η · circuits.</code>
/// </summary>
internal static class BoxBounding
{
    private const int MostRounds = 12;

    /// <summary>Rounds go on while the last closed this share of the slack.</summary>
    private const double WorthwhileShare = 0.1;

    private const int Halvings = 11;

    /// <summary>Bounds and narrows a box, tries policies in it, and splits what is left.</summary>
    [MethodImpl(Hot)]
    public static (BoxNode[] Children, BoxIncumbent Incumbent, int Evaluations) Expand(
        RateProblem rates, Links links, BoxNode node, BoxIncumbent incumbent, Workspace workspace)
    {
        var gap = rates.Options.GapOrDefault;
        var slack = double.PositiveInfinity;
        for (var round = 1; ; round++)
        {
            var cutoff = incumbent.Cutoff(gap);
            var eta = rates.WorthOfWatt(cutoff);
            var gains = links.GainsAt(node.Sent);
            var y = Multipliers(node.Box, node.Costs);
            var beams = UnitBeams.At(links, gains, node.Multipliers.Prices(rates, eta, double.PositiveInfinity), y, workspace.Beams);
            var before = slack;
            (node, slack) = Bounded(rates, node, Certified(node.Box, beams, y), cutoff);
            if (node.Bound <= cutoff)
                return ([], incumbent, round);

            var feedback = Feedback.Of(beams.Coupling, node.Box.Low, workspace.Feedback);
            node = Repriced(rates, node, eta, beams, feedback, gains);
            var wanted = Demand(node.Box, node.Costs);
            var received = feedback.Received(wanted);
            var isSlow = round > 1 && !(Math.Abs(before - slack) > WorthwhileShare * slack);
            if (!isSlow && round < MostRounds && !rates.Problem.Deadline.HasPassed)
                continue;

            incumbent = Tried(rates, links, beams, PowerLimits.ScaledDown(rates, beams, received), incumbent);
            incumbent = Tried(rates, links, beams, PowerLimits.Between(rates, beams, feedback.Received(node.Box.Low), received), incumbent);
            return (Children(node, beams, wanted, received), incumbent, round);
        }
    }

    /// <summary>Just below γ_low a, so that it is likely to pass the test.</summary>
    private static double[] Multipliers(SinrBox box, double[] costs) =>
        Tabulate(costs.Length, t => box.Low[t] * costs[t] * (1 - Tolerances.Rates.Undershoot) is > 0 and < Tolerances.Rates.MostFactor and var y ? y : 0);

    /// <summary>By concavity a(θy) ≥ θ a(y) + (1 − θ) a(0), which gives a θ for which θy ≤ γ_low a(θy).</summary>
    [MethodImpl(Hot)]
    private static double[] Certified(SinrBox box, scoped in UnitBeams beams, double[] y)
    {
        var shrink = 1.0;
        for (var t = 0; t < y.Length; t++)
        {
            var excess = y[t] - Costs.Charge(box.Low[t], beams.Least[t]);
            if (excess > 0)
                shrink = Math.Min(shrink, box.Low[t] * beams.Alone[t] / ((box.Low[t] * beams.Alone[t]) + excess));
        }

        var costs = beams.Alone.ToArray();
        for (var t = 0; t < y.Length; t++)
            costs[t] = double.MaxNumber(costs[t], (shrink * beams.Least[t]) + ((1 - shrink) * costs[t]));
        return costs;
    }

    /// <summary>The node with its bound at these costs, and narrowed by it; and by how much that misses the cutoff.</summary>
    [MethodImpl(Hot)]
    private static (BoxNode Node, double Slack) Bounded(RateProblem rates, BoxNode node, double[] costs, double cutoff)
    {
        var eta = rates.WorthOfWatt(cutoff);
        var charge = node.Multipliers.Charge(rates) * (1 + Tolerances.Margin.Cut);
        var slack = node.Box.Greatest(costs) + charge - (rates.IsEfficiency ? eta * rates.Circuits : cutoff);
        if (double.IsNaN(slack))
            return (node, double.PositiveInfinity);
        if (slack <= 0)
            return (node with { Bound = cutoff }, slack);

        // rate − η · power ≤ slack, and rate ≤ that of the upper corner.
        var box = node.Box.Narrowed(costs, slack);
        var corner = rates.Rate(box.High) * (1 + Tolerances.Margin.Cut);
        var bound = rates.IsEfficiency
            ? double.MinNumber(eta + (slack / LeastPower(rates, box)), corner / LeastPower(rates, box))
            : Math.Min(cutoff + slack, corner);
        return (node with { Box = box, Bound = corner > 0 ? double.MinNumber(node.Bound, bound) : 0 }, slack);
    }

    /// <summary>The circuits, and what each user would need alone.</summary>
    private static double LeastPower(RateProblem rates, SinrBox box)
    {
        var power = rates.Circuits;
        for (var t = 0; t < box.Low.Length; t++)
            power += Costs.Charge(box.Low[t], rates.LoneCosts[t]);
        return power * (1 - Tolerances.Margin.Cut);
    }

    [MethodImpl(Hot)]
    private static BoxNode Repriced(
        RateProblem rates, BoxNode node, double eta, scoped in UnitBeams beams, scoped in Feedback feedback, double[] gains)
    {
        var multipliers = MultiplierFit.Of(rates, node.Multipliers, eta, beams, feedback, node.Box, Halvings);
        var costs = feedback.Costs(beams.PricedPowers(multipliers.Prices(rates, eta, 0)));
        var rationed = multipliers.Rationed(rates, eta, beams.Usage(feedback.Received(Demand(node.Box, costs))));
        if (!ReferenceEquals(rationed, multipliers))
            costs = feedback.Costs(beams.PricedPowers(rationed.Prices(rates, eta, 0)));
        var uplink = node.Box.Low[rates.Problem.DownlinkUsers..];
        var sent = Tabulate(gains.Length, j => uplink[j] / gains[j] is > 0 and < Tolerances.Rates.MostFactor and var power ? power : 0);
        return node with { Multipliers = rationed, Costs = costs, Sent = sent };
    }

    private static double[] Demand(SinrBox box, double[] costs) =>
        Tabulate(costs.Length, t => box.At(t, costs[t]) is < double.MaxValue and var sinr ? sinr : box.Low[t]);

    [MethodImpl(Hot)]
    private static BoxIncumbent Tried(
        RateProblem rates, Links links, scoped in UnitBeams beams, double[] received, BoxIncumbent incumbent)
    {
        var usage = beams.Usage(received);
        var sinrs = beams.Sinrs(received);
        if (!(PowerLimits.Value(rates, sinrs, usage) > incumbent.Promise))
            return incumbent;

        // The uplink's gains were those at the lower corner.
        var sent = usage[rates.Problem.Antennas..];
        var gains = links.GainsAt(sent);
        for (var (j, t) = (0, links.Beams); j < sent.Length; j++, t++)
            sinrs[t] *= sinrs[t] > 0 ? gains[j] * sent[j] / received[t] : 0;
        var policy = RatedPolicy.Of(rates.Problem.Scenario, rates.Options, beams.Policy(rates.Selection.AsSpan(), received));
        return new(incumbent.Best.Or(policy), double.MaxNumber(incumbent.Promise, PowerLimits.Value(rates, sinrs, usage)));
    }

    /// <summary>
    /// Splits on the user whose interference the bound misses most: it charges for that at the lower corner, but counts
    /// the rate at the SINR that is wanted.
    /// </summary>
    [MethodImpl(Hot)]
    private static BoxNode[] Children(BoxNode node, scoped in UnitBeams beams, double[] wanted, double[] received)
    {
        var box = node.Box;
        var missed = new double[wanted.Length];
        for (var t = 0; t < missed.Length; t++)
        {
            for (var r = 0; r < missed.Length; r++)
            {
                var harm = received[r] * beams.Coupling[r, t] * (wanted[t] - box.Low[t]) * node.Costs[t];
                missed[t] += double.MaxNumber(0, Math.Log(1 + harm));
            }
        }

        var user = Enumerable.Range(0, missed.Length).MaxBy(t => box.Width(t) * (Knob.Floor + Math.Min(missed[t], Knob.Cap)));
        var top = Knob.Mode == 0 ? box.High[user] : Math.Sqrt((1 + box.High[user]) * (1 + wanted[user])) - 1;
        var middle = double.IsFinite(top) ? (Math.Pow(1 + box.Low[user], 1 - Knob.At) * Math.Pow(1 + top, Knob.At)) - 1 : 2 * (1 + box.Low[user]);
        var (below, above) = box.Split(user, Math.Clamp(middle, box.Low[user], box.High[user]));
        return [node with { Box = below }, node with { Box = above }];
    }

    internal sealed class Workspace(RateProblem rates, Links links)
    {
        public readonly UnitBeams.Workspace Beams = new(rates.Problem.Antennas, links);
        public readonly Feedback.Workspace Feedback = new(links.Users);
    }
}

internal static class Knob
{
    public static double Floor { get; set; } = 0.01;
    public static double Cap { get; set; } = 100;
    public static double At { get; set; } = 0.5;
    public static double Mode { get; set; }
}
