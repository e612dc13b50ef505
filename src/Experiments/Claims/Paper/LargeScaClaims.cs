using FdDas.Experiments;
using FdDas.Model.Drawing;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using static System.FormattableString;

namespace FdDas.Claims;

/// <summary>
/// Table II at the paper's size. The paper leaves open the start, and how a fractional s becomes a selection.
/// </summary>
internal sealed class LargeScaClaims(Lab lab)
{
    private const string Loss = "The dB by which its selection's power exceeds the optimum's certified band. "
        + "The last s is rounded at whichever threshold does best. "
        + "A run with a bracketed step counts only if every exact iterate is proven to round to its start";

    private const string Rest = "The iterations until the objective rests, and until s does, with every step exact";

    /// <summary>
    /// The chance that an antenna is on rises from ½ to 1 over this many draws, until a selection has a policy.
    /// </summary>
    private const int MostDraws = 400;

    /// <summary>A relative change of the objective that a plot would not show.</summary>
    private const double Unseen = 1e-4;

    private static Start Half => new("half", "s = ½", _ => Array(0.5));

    private static Start Random => new("random", "a random feasible selection", RandomSelection);

    private Start[] Natural =>
    [
        Half,
        new("all-on", "every antenna on", scenario => scenario.Antennas.MaxPower.Map(_ => 1.0)),
        Random,
        new("relaxed", "the continuous relaxation's optimum", Relaxed),
    ];

    private Start Optimum => new("optimum", "the best known selection", scenario =>
        lab.Best(scenario).Policy.Map(best => Cut.Indicator(best.Active, scenario.Antennas.Count)));

    public IEnumerable<Claim> All() =>
    [
        lab.Large.Claim(Subject.Paper, "sca-iterations-60", "At N = 60, SCA converges in under 20 iterations.",
            $"{Rest}, from s = ½", ScaClaims.Prompt, s => Iterations(s, Half)) with { IsEmpirical = true },
        lab.Large.Claim(Subject.Paper, "sca-optimal-60", "At N = 60, SCA is practically optimal.",
            $"{Loss}. Each drop counts the best of four starts: "
                + "½, all on, a random feasible selection and the relaxation's optimum",
            ScaClaims.NearlyOptimal, s => LeastLoss(s, Natural)) with { IsEmpirical = true },
        lab.Large.Claim(Subject.Edge, "sca-iterations-60-random",
            $"At N = 60, SCA from {Random.Words} converges in under 20 iterations.",
            Rest, ScaClaims.Prompt, s => Iterations(s, Random)),
        .. Natural.Append(Optimum).Select(start => lab.Large.Claim(
            Subject.Edge, $"sca-optimal-60-{start.Id}", $"At N = 60, SCA from {start.Words} is practically optimal.",
            Loss, ScaClaims.NearlyOptimal, s => LeastLoss(s, [start]))),
    ];

    private static bool IsExact(Arr<PenaltyIterate> run) => !run.IsEmpty && run.All(iterate => iterate.IsExact);

    private static PowerBand Least(IEnumerable<PowerBand> bands) =>
        bands.Aggregate((first, second) => new(Math.Min(first.Low, second.Low), Math.Min(first.High, second.High)));

    private Arr<PenaltyIterate> Run(Scenario scenario, Start start) => lab.Once(scenario, $"sca from {start.Id}", () =>
        start.Of(scenario)
            .Match(s => lab.Sca(scenario, new() { Start = s, IterationLimit = ScaClaims.Iterations }), () => []));

    /// <summary>With the tangent flat at ½, the first iterate is the relaxation's optimum.</summary>
    private Option<Arr<double>> Relaxed(Scenario scenario) =>
        Run(scenario, Half).HeadOrNone().Filter(first => first.IsExact).Map(first => first.S);

    /// <summary>The draws follow from the scenario alone, so that a replay makes the same ones.</summary>
    private static Option<Arr<double>> RandomSelection(Scenario scenario)
    {
        var key = RandomKey.Of(BitConverter.SingleToInt32Bits((float)scenario.SelfInterference[0][0].Phase));
        return Enumerable.Range(0, MostDraws + 1)
            .Select(draw =>
                scenario.Antennas.AllOn().Filter(l => key[draw][l].Uniform < 0.5 + (0.5 * draw / MostDraws)))
            .Where(active => double.IsFinite(Lab.Selection(scenario, active).High))
            .Select(active => Cut.Indicator(active, scenario.Antennas.Count))
            .HeadOrNone();
    }

    private Reading Iterations(Scenario scenario, Start start) => lab.IfFeasible(scenario, (_, _) =>
    {
        var run = Run(scenario, start);
        if (!IsExact(run))
            return Reading.Trouble("a step of SCA was only bracketed");
        var moving = Enumerable.Range(1, run.Count - 1)
            .LastOrDefault(i => Math.Abs((run[i].Objective / run[i - 1].Objective) - 1) > Unseen);
        var high = run.Count < ScaClaims.Iterations ? run.Count : double.PositiveInfinity;
        return Reading.Between(moving + 1, high) with
        {
            Note = Invariant($"it ends with {Cut.Nearest(run[^1].S).Count} of s above ½ ")
                + $"and an objective of {new Watts(run[^1].Objective)}",
        };
    });

    private Reading LeastLoss(Scenario scenario, Start[] starts) => lab.IfFeasible(scenario, (_, optimum) =>
    {
        var ends = starts.Select(start => lab.Once(scenario, $"end from {start.Id}", () => End(scenario, start)));
        var least = Least(ends);
        return (least with { Low = Math.Max(least.Low, optimum.Low) }).DecibelsOver(optimum);
    });

    /// <summary>
    /// The power of the selection at which SCA ends. Where exact steps could end anywhere, it may be anything.
    /// </summary>
    private PowerBand End(Scenario scenario, Start start)
    {
        var run = Run(scenario, start);
        var all = scenario.Antennas.AllOn();
        var roundings = run.AsEnumerable().TakeLast(1).SelectMany(last =>
            last.S.AsEnumerable().Distinct().Select(threshold => all.Filter(l => last.S[l] >= threshold)));
        if (IsExact(run))
            return Least(roundings.Select(active => Lab.Selection(scenario, active)));

        return start.Of(scenario).Filter(s => lab.IsConfined(scenario, s)).Match(
            s => Least(roundings.Append(Cut.Nearest(s)).Select(active => Lab.Selection(scenario, active))),
            () => new PowerBand(0, double.PositiveInfinity));
    }

    private sealed record Start(string Id, string Words, Func<Scenario, Option<Arr<double>>> Of);
}
