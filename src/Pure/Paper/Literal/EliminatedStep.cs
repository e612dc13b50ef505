using FdDas.Paper.Benders;

namespace FdDas.Paper.Literal;

/// <summary>
/// One step of the paper's SCA at any N. Its value is bracketed by the <see cref="DownlinkRelaxation"/> and the best of
/// a few points of D. Where the relaxation's own minimiser is in D, the two meet and the step is exact.
/// </summary>
internal static class EliminatedStep
{
    /// <summary>The search for the least retreat from s = 1 covers 2⁻⁴¹ to ½, to a factor of 1.001.</summary>
    private const double LeastRetreatExponent = -41;
    private const int RetreatBisections = 16;

    /// <summary>The next iterate; none if no point of D was found.</summary>
    /// <param name="data">The problem.</param>
    /// <param name="s">Where the penalty's tangent is taken.</param>
    /// <param name="penalty">φ, in watts.</param>
    /// <param name="last">The last iterate's point, which keeps the objective from rising.</param>
    /// <param name="solve">Solves a selection of a scenario within the limit that C15 puts on a beam.</param>
    public static Option<PenaltyIterate> From(
        BigMData data,
        Arr<double> s,
        double penalty,
        Option<BigMPoint> last,
        Func<Scenario, Arr<int>, Option<Policy>> solve)
    {
        var slopes = PenaltyIterate.Slopes(data, s, penalty);
        var relaxed = DownlinkRelaxation.At(data, slopes);
        var bound = relaxed.Bound + (penalty * s.Sum(on => on * on));

        PenaltyIterate Iterate(BigMPoint point)
        {
            var power = BigMPoint.Power(data, point.Sent, point.S);
            var tangent = point.S.Select((on, l) => (on * (1 - on)) + Math.Pow(on - s[l], 2)).Sum();
            var bracket = new StepBracket(bound, power + (penalty * tangent), point);
            return new(point.S.ToArr(), power, penalty, [], bracket.RelativeWidth) { Bracket = bracket };
        }

        var direct = relaxed.Minimiser.Bind(minimiser => Completion.Of(data, minimiser.Sent, minimiser.S)).Map(Iterate);
        if (direct.Exists(iterate => iterate.IsExact))
            return direct;

        Option<BigMPoint>[] candidates =
        [
            last,
            relaxed.Minimiser.Bind(minimiser => Retreated(data, minimiser.Sent, minimiser.S)),
            .. OfPolicy(data, slopes, solve),
            Unheard(data, solve),
        ];
        var iterates = candidates.SelectMany(point => point.AsEnumerable()).Select(Iterate);
        return Optional(iterates.MinBy(iterate => ((StepBracket)iterate.Bracket).Reached))!;
    }

    /// <summary>
    /// The policy of the selection that the slopes point to, as it is and with the uplink users silent.
    /// </summary>
    private static Option<BigMPoint>[] OfPolicy(
        BigMData data, Arr<double> slopes, Func<Scenario, Arr<int>, Option<Policy>> solve)
    {
        var active = Enumerable.Range(0, data.Antennas).Where(l => slopes[l] < 0).ToArr();
        if (solve(data.Scenario, active).Map(Transmission.Of).Case is not Transmission sent)
            return [];
        var silenced = DownlinkRelaxation.Silenced(data, sent, slopes);
        var whole = Completion.Of(data, sent, Cut.Indicator(active, data.Antennas).ToArray());
        return [whole, Retreated(data, silenced.Sent, silenced.S)];
    }

    /// <summary>Beams within half of every cap have s ≤ ½, and so are in D whatever the uplink users need.</summary>
    private static Option<BigMPoint> Unheard(BigMData data, Func<Scenario, Arr<int>, Option<Policy>> solve)
    {
        var antennas = data.Scenario.Antennas;
        var halved =
            data.DownlinkAlone with { Antennas = antennas with { MaxPower = antennas.MaxPower.Map(cap => 0.5 * cap) } };
        return solve(halved, antennas.AllOn()).Bind(policy =>
        {
            var sent = Transmission.Of(policy) with { Uplink = new double[data.Model.UplinkUsers] };
            return Completion.Of(data, sent,
                [.. data.AntennaCap.Select((_, l) => Math.Min(0.5, data.LeastS(sent, l)))]);
        });
    }

    /// <summary>Lowers each s that is 1 by as little as it takes for the windows of t to meet C2.</summary>
    private static Option<BigMPoint> Retreated(BigMData data, Transmission sent, double[] s)
    {
        Option<BigMPoint> At(double exponent) => Completion.Of(
            data, sent,
            [.. s.Select((on, l) => Math.Max(data.LeastS(sent, l), Math.Min(on, 1 - Math.Pow(2, exponent))))]);

        var failing = LeastRetreatExponent;
        var passing = -1.0;
        var best = At(passing);
        for (var step = 0; step < RetreatBisections; step++)
        {
            var middle = (failing + passing) / 2;
            var point = At(middle);
            best = point || best;
            if (point.IsSome)
                passing = middle;
            else
                failing = middle;
        }

        return best;
    }
}
