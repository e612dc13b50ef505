using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Goals.Rate;

/// <summary>
/// One step of branch and bound on the SINRs. With prices on power, y ≤ γ_low a(y) makes Σ a_t(y) γ_t a lower bound on
/// the priced power of every policy in a box. So rate − η · power is at most
/// <code>Σ_t max (w_t ln(1 + γ_t) − a_t γ_t) + Σ multiplier · limit − η · circuits,</code>
/// which <see cref="BoxTerms"/> tightens.
/// </summary>
internal static class BoxBounding
{
    private const int MostRounds = 12;

    /// <summary>Rounds go on while the last closed this share of the slack.</summary>
    private const double WorthwhileShare = 0.15;

    /// <summary>A guess of which less than this share passes the test is poor.</summary>
    private const double PoorShare = 0.5;

    private const int MostPoorRounds = 4;

    private const int Halvings = 11;

    /// <summary>Bounds and narrows a box, tries policies in it, and splits what is left.</summary>
    [MethodImpl(Hot)]
    public static (BoxNode[] Children, BoxIncumbent Incumbent, int Evaluations) Expand(
        RateProblem rates, Links links, BoxNode node, BoxIncumbent incumbent, Workspace workspace)
    {
        var gap = rates.Options.GapOrDefault;
        var before = double.PositiveInfinity;
        var poorRounds = 0;
        for (var round = 1; ; round++)
        {
            var cutoff = incumbent.Cutoff(gap);
            var eta = rates.WorthOfWatt(cutoff);
            var gains = links.GainsAt(node.Sent);
            var y = Multipliers(node.Box, node.Costs);
            var beams = UnitBeams.At(links, gains, node.Multipliers.Prices(rates, eta, double.PositiveInfinity), y, workspace.Beams);
            var uplink = Feedback.Of(beams.Coupling, node.Box.JustBelow(links.Beams), workspace.Feedback);
            var terms = BoxTerms.Of(rates, node.Box, beams.Coupling, uplink);
            var (costs, share) = Certified(node.Box, links, beams, uplink, y);
            (node, var slack) = Bounded(rates, node, terms, costs, cutoff);
            workspace.Evidence?.Add(new(node.Multipliers, Multipliers(terms.Box, costs), node.Box, slack > 0 && node.Bound <= cutoff));
            if (node.Bound <= cutoff)
                return ([], incumbent, round);

            // Where the guess was poor, Newton's method first mends it at the same prices.
            uplink = Feedback.Of(beams.Coupling, node.Box.JustBelow(links.Beams), workspace.Feedback);
            terms = BoxTerms.Of(rates, node.Box, beams.Coupling, uplink);
            var feedback = Feedback.Of(beams.Coupling, node.Box.JustBelow(0), workspace.Feedback);
            var isPoor = share < PoorShare && poorRounds++ < MostPoorRounds;
            var isSlow = !isPoor && double.IsFinite(before) && !(Math.Abs(before - slack) > WorthwhileShare * slack);
            if (!isPoor)
            {
                node = node.AfterStep(hasGained: slack <= before);
                before = slack;
            }

            node = isPoor
                ? node with { Costs = feedback.Costs(beams.PricedPowers(node.Multipliers.Prices(rates, eta, 0))) }
                : Repriced(rates, node, eta, beams, feedback, terms, gains);
            if (!isSlow && round < MostRounds && !rates.Problem.Deadline.HasPassed)
                continue;

            var received = feedback.Received(Demand(terms, node.Costs));
            incumbent = Tried(rates, links, beams, PowerLimits.ScaledDown(rates, beams, received), incumbent);
            incumbent = Tried(rates, links, beams, PowerLimits.Between(rates, beams, feedback.Received(node.Box.Low), received), incumbent);
            return (BoxBranching.Children(node, links, beams.Coupling, terms, received), incumbent, round);
        }
    }

    /// <summary>Just below γ_low a, so that it is likely to pass the test.</summary>
    private static double[] Multipliers(SinrBox box, double[] costs) =>
        Tabulate(costs.Length, t => box.Low[t] * costs[t] * (1 - Tolerances.Rates.Undershoot) is > 0 and < Tolerances.Rates.MostFactor and var y ? y : 0);

    /// <summary>
    /// Costs that hold throughout the box, and the share θ of y that they rest on. Let y⁰ be the multipliers of the
    /// uplink alone. By concavity, a at θy + (1 − θ)y⁰ is at least θ a(y) + (1 − θ) a(y⁰), which gives a θ at which that
    /// point passes the test.
    /// </summary>
    [MethodImpl(Hot)]
    private static (double[] Costs, double Share) Certified(
        SinrBox box, Links links, scoped in UnitBeams beams, scoped in Feedback uplink, double[] y)
    {
        var share = 1.0;
        for (var t = 0; t < y.Length; t++)
        {
            var excess = y[t] - Costs.Charge(box.Low[t], beams.Least[t]);
            var room = t < links.Beams ? box.Low[t] * beams.Alone[t] : 0;
            share = excess > 0 ? Math.Min(share, room / (room + excess)) : share;
        }

        var costs = share < 1 ? UplinkAlone(links, beams, uplink) : beams.Alone.ToArray();
        for (var t = 0; t < y.Length; t++)
            costs[t] = double.MaxNumber(costs[t], (share * beams.Least[t]) + ((1 - share) * costs[t]));
        return (costs, share);
    }

    /// <summary>At most a(y⁰). The uplink's costs are affine in y, so every partial sum of the series passes the test.</summary>
    [MethodImpl(Hot)]
    private static double[] UplinkAlone(Links links, scoped in UnitBeams beams, scoped in Feedback uplink)
    {
        var costs = beams.Alone.ToArray();
        var own = Tabulate(costs.Length, t => t >= links.Beams && double.IsFinite(costs[t]) ? costs[t] : 0);
        var alone = uplink.Costs(own);
        for (var t = links.Beams; t < costs.Length; t++)
            costs[t] = double.IsFinite(alone[t]) ? Math.Max(costs[t], alone[t] * (1 - Tolerances.Margin.Cut)) : costs[t];
        return costs;
    }

    /// <summary>The node with its bound at these costs, and narrowed by it; and by how much that misses the cutoff.</summary>
    [MethodImpl(Hot)]
    private static (BoxNode Node, double Slack) Bounded(RateProblem rates, BoxNode node, BoxTerms terms, double[] costs, double cutoff)
    {
        var eta = rates.WorthOfWatt(cutoff);
        var charge = node.Multipliers.Charge(rates) * (1 + Tolerances.Margin.Cut);
        var slack = terms.Greatest(costs) + charge - (rates.IsEfficiency ? eta * rates.Circuits : cutoff);
        if (double.IsNaN(slack))
            return (node, double.PositiveInfinity);
        if (slack <= 0)
            return (node with { Bound = cutoff }, slack);

        // rate − η · power ≤ slack, and rate ≤ that of the upper corner.
        var box = terms.Narrowed(costs, slack);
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
        RateProblem rates, BoxNode node, double eta, scoped in UnitBeams beams, scoped in Feedback feedback, BoxTerms terms, double[] gains)
    {
        var multipliers = MultiplierFit.Of(rates, node.Multipliers, eta, beams, feedback, terms, Halvings);
        var costs = feedback.Costs(beams.PricedPowers(multipliers.Prices(rates, eta, 0)));
        var loads = beams.Usage(feedback.Received(Demand(terms, costs)));
        var rationed = node.Multipliers.Towards(multipliers.Rationed(rates, eta, loads), node.Stride);
        if (!ReferenceEquals(rationed, multipliers))
            costs = feedback.Costs(beams.PricedPowers(rationed.Prices(rates, eta, 0)));
        var uplink = node.Box.Low[rates.Problem.DownlinkUsers..];
        var sent = Tabulate(gains.Length, j => uplink[j] / gains[j] is > 0 and < Tolerances.Rates.MostFactor and var power ? power : 0);
        return node with { Multipliers = rationed, Costs = costs, Sent = sent };
    }

    private static double[] Demand(BoxTerms terms, double[] costs) =>
        Tabulate(costs.Length, t => terms.At(t, costs[t]) is < double.MaxValue and var units ? units : terms.Box.Low[t]);

    [MethodImpl(Hot)]
    private static BoxIncumbent Tried(
        RateProblem rates, Links links, scoped in UnitBeams beams, double[] received, BoxIncumbent incumbent)
    {
        var usage = beams.Usage(received);
        var sinrs = beams.Sinrs(received);
        if (!(PowerLimits.Value(rates, sinrs, usage) > incumbent.Promise) || rates.Problem.Deadline.HasPassed)
            return incumbent;

        // The uplink's gains were those at the lower corner.
        var sent = usage[rates.Problem.Antennas..];
        var gains = links.GainsAt(sent);
        for (var (j, t) = (0, links.Beams); j < sent.Length; j++, t++)
            sinrs[t] *= sinrs[t] > 0 ? gains[j] * sent[j] / received[t] : 0;
        var policy = RatedPolicy.Of(rates.Problem.Scenario, rates.Options, beams.Policy(rates.Selection.AsSpan(), received));
        return new(incumbent.Best.Or(policy), double.MaxNumber(incumbent.Promise, PowerLimits.Value(rates, sinrs, usage)));
    }

    internal sealed class Workspace(RateProblem rates, Links links)
    {
        public readonly UnitBeams.Workspace Beams = new(rates.Problem.Antennas, links);
        public readonly Feedback.Workspace Feedback = new(links.Users);

        /// <summary>If there is a list, each round adds to it.</summary>
        public List<BoxEvidence>? Evidence { get; init; }
    }
}
