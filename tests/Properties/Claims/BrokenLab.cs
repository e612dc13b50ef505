using System.Collections.Concurrent;
using FdDas.Claims;
using FdDas.Experiments;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;

namespace FdDas.Properties.Claims;

/// <summary>What is planted in a lab.</summary>
public enum Fault
{
    None,
    NoCuts,
    OverstatedCuts,
    UnderstatedCuts,

    /// <summary>No fixed selection is solved.</summary>
    GivesUp,

    /// <summary>Every solve has downlink targets 3 dB too high.</summary>
    MisreadsTargets,

    /// <summary>GBD always reaches its iteration limit.</summary>
    GbdStalls,

    /// <summary>
    /// The paper's SCA doubles its objective in each of 20 steps, at rank two and with every antenna on.
    /// </summary>
    ScaWanders,

    /// <summary>The paper's SCA is told the optimum.</summary>
    ScaKnows,

    /// <summary>Tight SCA doubles its objective in each step, and ends at s = ½ with a wasteful policy.</summary>
    TightScaWanders,

    /// <summary>Each study's powers and antenna counts are turned upside down.</summary>
    MirrorsStudies,
}

/// <summary>A lab with one planted fault.</summary>
internal sealed class BrokenLab(Fault fault) : Lab(FewTargets, TwentyFour, default)
{
    /// <summary>Large enough to behave as the paper's network does.</summary>
    public static readonly PaperNetwork TwentyFour =
        PaperNetwork.Default with { AntennasPerSite = 8, Radius = 300, UplinkSinr = new(0) };

    private static readonly ClaimPlan FewTargets = ClaimPlan.Quick with { Targets = [15, 24] };

    private static readonly ConcurrentDictionary<(PaperNetwork, string), Arr<DropResult>> Studies = [];

    public override Solution Solve(Scenario scenario, SolveOptions options) => (fault, options.Method) switch
    {
        (Fault.GivesUp, Method.Fixed) => new() { StopReason = StopReason.NumericalTrouble },
        (Fault.MisreadsTargets, _) => base.Solve(Harder(scenario), options),
        (Fault.GbdStalls, Method.Gbd) =>
            new() { StopReason = StopReason.IterationLimit, Work = new(0, 0, 0, GbdClaims.MostIterations) },
        (Fault.TightScaWanders, Method.Sca) => TabuRun(base.Solve(Harder(scenario), options)),
        _ => base.Solve(scenario, options),
    };

    public override Arr<PenaltyIterate> Sca(Scenario scenario, SolveOptions options)
    {
        PenaltyIterate At(Arr<int> active, double power) =>
            new(Cut.Indicator(active, scenario.Antennas.Count), power, 1, Array(0.5), 0);
        return fault switch
        {
            Fault.ScaWanders =>
                Enumerable.Range(0, ScaClaims.Iterations).Select(i => At(scenario.Antennas.AllOn(), 1 << i)).ToArr(),
            Fault.ScaKnows => Array(At(Best(scenario).Policy.Single().Active, 1)),
            _ => base.Sca(scenario, options),
        };
    }

    public override Eff<Arr<DropResult>> Rows(PaperNetwork network, Scheme scheme, RunOptions options)
    {
        var rows = Studies.GetOrAdd((network, scheme.Name), _ =>
            base.Rows(network, scheme, options).Run().ThrowIfFail());
        return SuccessEff(fault == Fault.MirrorsStudies ? rows.Map(Mirrored) : rows);
    }

    protected override Arr<Cut> Inspect(Arr<Cut> cuts) => fault switch
    {
        Fault.NoCuts => [],
        Fault.OverstatedCuts =>
            OnOptimality(cuts, cut => cut with { Constant = 1e3, Slopes = cut.Slopes.Map(_ => 0.0) }),
        Fault.UnderstatedCuts => OnOptimality(cuts, cut => cut with { Constant = cut.Constant - 1 }),
        _ => cuts,
    };

    private static Arr<Cut> OnOptimality(Arr<Cut> cuts, Func<Cut, Cut> change) =>
        cuts.Map(cut => cut.Kind == CutKind.Optimality ? change(cut) : cut);

    private static Scenario Harder(Scenario scenario) => scenario.With(downlink: scenario.Downlink with
    {
        Users = scenario.Downlink.Users.Map(user => user with { MinSinr = new(user.MinSinr.Value + 3) }),
    }).ThrowIfFail();

    private static Solution TabuRun(Solution solution) => solution with
    {
        FractionalPoint = Array(0.5),
        Trace = Enumerable.Range(0, 3).Select(i => new PenaltyIterate(Array(0.5), 1 << i, 1, [], 0).ToTrace(i)).ToArr(),
    };

    private static DropResult Mirrored(DropResult row)
    {
        double Value(Metric metric) => row.Values[Metric.Standard.ToList().IndexOf(metric)];
        double Turned(Metric metric) =>
            metric == Metric.TotalPower ? 1 / Value(Metric.LowerBound)
            : metric == Metric.LowerBound ? 1 / Value(Metric.TotalPower)
            : -Value(metric);
        return row with { Values = Metric.Standard.Select(Turned).ToArr() };
    }
}
