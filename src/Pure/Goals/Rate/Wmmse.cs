using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem.Receivers;

namespace FdDas.Goals.Rate;

/// <summary>
/// The weighted minimum mean square error algorithm of Shi, Razaviyayn, Luo and He (2011), for both directions. It
/// alternates between the receivers, the weights 1 + SINR, and the transmitters that minimise the weighted errors within
/// the caps. For an efficiency, each iteration charges a watt the present value, as in Dinkelbach's method.
/// </summary>
internal static class Wmmse
{
    private const int MostIterations = 2000;

    /// <summary>Rounds that find the caps' multipliers for one iteration. They start from the last iteration's.</summary>
    private const int MostRounds = 60;

    /// <summary>A round that leaves more than this share of the last one's miss shortens the next step.</summary>
    private const double Progress = 0.8;

    private const double LeastStride = 0.2;

    private const int Halvings = 30;

    /// <summary>
    /// The best policy after each iteration, computed on demand, until the value has settled. It starts from matched
    /// beams of equal power, with the downlink and each uplink user at their caps.
    /// </summary>
    public static IEnumerable<RatedPolicy> Steps(RateProblem rates)
    {
        var scenario = rates.Problem.Scenario;
        var followsBeams = ReceiverModel.Of(rates.Problem).FollowsBeams;
        var links = Links.Ideal(rates);
        var workspace = new BoxBounding.Workspace(rates, links);
        var policy = Start(rates, links, workspace);
        var multipliers = CapMultipliers.First(rates);
        var best = RatedPolicy.None;
        var before = double.NegativeInfinity;
        for (var iteration = 0; iteration < MostIterations && Evaluation.Of(scenario, policy).ToOption().Case is Evaluation now; iteration++)
        {
            var value = GoalConclusion.RateValue(scenario, rates.Options, now);
            best = GoalConclusion.IsAllowed(rates.Options, now) ? best.Or(new(policy, value)) : best;
            yield return best;
            if (Math.Abs(value - before) <= Tolerances.Rates.Settled * value)
                break;
            before = value;
            links = followsBeams ? Links.For(rates, policy) : iteration == 0 ? Links.Of(rates) : links;
            (policy, multipliers) = Next(rates, links, Errors.Of(rates, links, policy, now), rates.WorthOfWatt(value), multipliers, workspace);
            if (rates.Problem.Deadline.HasPassed)
                break;
        }
    }

    private static Policy Start(RateProblem rates, Links links, BoxBounding.Workspace workspace)
    {
        var problem = rates.Problem;
        double[] prices = [.. rates.Radiates.Concat(problem.UplinkCap.Select(cap => cap > 0)).Select(may => may ? 1 : double.PositiveInfinity)];
        var beams = UnitBeams.At(links, links.GainsAt(new double[problem.UplinkUsers]), prices, new double[links.Users], workspace.Beams);
        var watts = beams.PricedPowers([.. prices.Select(_ => 1.0)]);
        var radiated = problem.Caps.MostRadiated(Enumerable.Range(0, problem.Antennas).Where(l => rates.Radiates[l]));
        double Power(int t) => t < links.Beams ? radiated / links.Beams : problem.UplinkCap[t - links.Beams];

        // Without a cap, a user starts at a signal-to-noise ratio of 10.
        var received = Tabulate(links.Users, t => !(watts[t] > 0) ? 0 : double.IsFinite(Power(t)) ? Power(t) / watts[t] : 10);
        return beams.Policy(rates.Selection.AsSpan(), PowerLimits.ScaledDown(rates, beams, received));
    }

    /// <summary>The transmitters that minimise the weighted errors.</summary>
    private static (Policy, CapMultipliers) Next(
        RateProblem rates, Links links, Errors errors, double eta, CapMultipliers multipliers, BoxBounding.Workspace workspace)
    {
        var gains = links.GainsAt([]);
        var (stride, lastMiss) = (1.0, double.PositiveInfinity);
        for (var round = 1; ; round++)
        {
            var beams = UnitBeams.At(links, gains, multipliers.Prices(rates, eta, double.PositiveInfinity), errors.Y, workspace.Beams);
            var demand = errors.Along(beams);
            var none = Feedback.Of(beams.Coupling, new double[links.Users], workspace.Feedback);
            var fitted = MultiplierFit.Of(rates, multipliers, eta, beams, none, demand, Halvings);
            var wanted = demand.At(beams.PricedPowers(multipliers.Prices(rates, eta, 0)));
            var received = demand.At(beams.PricedPowers(fitted.Prices(rates, eta, 0)));
            var allowed = PowerLimits.ScaledDown(rates, beams, received);
            var miss = allowed.Zip(wanted, (may, wants) => may > 0 ? Math.Abs((wants / may) - 1) : 0).Max();
            if (miss <= Tolerances.Rates.Settled || round == MostRounds || rates.Problem.Deadline.HasPassed)
                return (beams.Policy(rates.Selection.AsSpan(), allowed), multipliers);

            // The fit holds the beams fixed, so it overshoots where they follow the prices.
            stride = Math.Clamp(stride * (miss < Progress * lastMiss ? 1.2 : 0.6), LeastStride, 1);
            lastMiss = miss;
            multipliers = multipliers.Towards(fitted.Rationed(rates, eta, beams.Usage(received)), stride);
        }
    }

    /// <summary>
    /// The weighted errors as a function of the received amplitudes x: Σ_t y_t (x_t² + interference) − 2 b_t x_t.
    /// </summary>
    private sealed record Errors(double[] Y, double[] B)
    {
        /// <summary>With the MMSE scalar u and the weight ω = w (1 + γ), y = ω |u|² and b = ω |u|.</summary>
        public static Errors Of(RateProblem rates, Links links, Policy policy, Evaluation evaluation)
        {
            var scenario = rates.Problem.Scenario;
            var gains = links.GainsAt([]);
            Decibels[] sinrs = [.. evaluation.DownlinkSinr, .. evaluation.UplinkSinr];
            double Received(int t) => t < links.Beams
                ? ComplexVectors.Gain(scenario.Downlink.Users[t].Channel, policy.Beamformers[t]) / scenario.Downlink.Users[t].Noise.Value
                : gains[t - links.Beams] * policy.UplinkPower[t - links.Beams].Value;
            var b = Tabulate(sinrs.Length, t => Received(t) > 0 ? rates.Weights[t] * sinrs[t].ToRatio() / Math.Sqrt(Received(t)) : 0);
            return new(Tabulate(b.Length, t => b[t] > 0 ? Square(b[t]) / (rates.Weights[t] * (1 + sinrs[t].ToRatio())) : 0), b);
        }

        public Demand Along(scoped in UnitBeams beams)
        {
            double[] rest = [.. Y];
            for (var t = 0; t < rest.Length; t++)
            {
                for (var r = 0; r < rest.Length; r++)
                    rest[t] += beams.Coupling[t, r] * Y[r];
            }

            return new(B, rest);
        }
    }

    /// <summary>The received power x² that minimises (cost + rest) x² − 2bx.</summary>
    private readonly record struct Demand(double[] B, double[] Rest) : IDemand
    {
        public double At(int user, double cost) => B[user] > 0 ? Square(B[user] / (cost + Rest[user])) : 0;

        /// <summary>A user whom nothing reaches costs nothing, and takes nothing.</summary>
        public double[] At(double[] costs)
        {
            var received = new double[costs.Length];
            for (var t = 0; t < costs.Length; t++)
                received[t] = costs[t] > 0 ? At(t, costs[t]) : 0;
            return received;
        }
    }
}
