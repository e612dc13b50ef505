using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FdDas.Benders;
using FdDas.Experiments;
using FdDas.Literal;
using FdDas.OneSelection;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using FdDas.Problem;
using FdDas.Scheduling;
using FdDas.Semidefinite;
using FdDas.Solving;

namespace FdDas.Claims;

/// <summary>The instances and solvers that the paper's claims are tried on. A solver's failure is thrown, and becomes the trial's trouble.</summary>
internal class Lab
{
    public const long Nodes = 4_000;

    /// <summary>The most antennas whose selections are all tried.</summary>
    private const int MostEnumerated = 12;

    private readonly ConditionalWeakTable<Scenario, ConcurrentDictionary<string, object>> solved = [];
    private readonly CancellationToken cancellation;

    public Lab(ClaimPlan plan, PaperNetwork network, CancellationToken cancellation)
    {
        (Plan, Network, this.cancellation) = (plan, network, cancellation);
        var tiny = network with
        {
            Sites = 2,
            AntennasPerSite = 2,
            DownlinkUsers = 2,
            UplinkUsers = 1,
            Radius = 250,
            DownlinkSinr = new(5),
            UplinkSinr = new(0),
        };
        Tiny = Family.Of(tiny, plan.SmallTrials);
        OneBeam = Family.Of(tiny with { DownlinkUsers = 1, DownlinkSinr = new(20) }, plan.SmallTrials);
        Small = Family.Of(tiny with { Sites = 3, DownlinkSinr = new(10), UplinkSinr = new(5) }, plan.SmallTrials);
        Large = Family.Of(network, plan.LargeTrials) with { HasFixedSize = true };
    }

    public ClaimPlan Plan { get; }

    public PaperNetwork Network { get; }

    /// <summary>Small enough for the full semidefinite program.</summary>
    public Family Tiny { get; }

    /// <summary>As tiny, with one strong beam that several antennas share.</summary>
    public Family OneBeam { get; }

    /// <summary>Small enough to solve every selection.</summary>
    public Family Small { get; }

    public Family Large { get; }

    public SdpSolver Sdp => InteriorPoint.Until(() => cancellation.IsCancellationRequested);

    public bool IsCancelled => cancellation.IsCancellationRequested;

    /// <summary>The paper's formulation, or the refusal of a scenario without finite caps.</summary>
    public static BigMData Literal(Scenario scenario, BigM constant = BigM.Valid) => PaperFormulation.Admit(scenario, constant).ThrowIfFail();

    /// <summary>A reading that needs the big-M problem as one semidefinite program.</summary>
    public static Reading IfFullProgramFits(Scenario scenario, Func<Reading> measure) =>
        FullProgram.Fits(scenario) ? measure() : FullProgramNotRun(scenario);

    public static Reading FullProgramNotRun(Scenario scenario) =>
        Reading.NotRun($"it needs the full semidefinite program, which would have {FullProgram.Size(scenario)}");

    /// <summary>The least power of one selection, without a solve's diagnosis and comparisons.</summary>
    public static PowerBand Selection(Scenario scenario, Arr<int> active) =>
        PowerBand.Of(Conclusion.Draw(scenario, SolveOptions.Default, ExactSolver.Solve(scenario, active))
            .ThrowIfFail());

    public virtual Solution Solve(Scenario scenario, SolveOptions options) =>
        Solver.Solve(scenario, options with { Threads = 1 }, null, cancellation).Run().ThrowIfFail();

    public Solution Fixed(Scenario scenario, Arr<int> active) => Solve(scenario, new() { Method = Method.Fixed, Active = active });

    /// <summary>The reference: exhaustive search where that is quick, and otherwise branch and bound with its certified band.</summary>
    public Solution Best(Scenario scenario) => Once(scenario, "best", () =>
        Solve(scenario, scenario.Antennas.Count <= MostEnumerated
            ? new() { Method = Method.Exhaustive, Gap = 1e-7 }
            : new() { Method = Method.Bnb, NodeLimit = Nodes }));

    /// <summary>A reading that needs a feasible scenario, from the best policy and the band of the optimum.</summary>
    public Reading IfFeasible(Scenario scenario, Func<Policy, PowerBand, Reading> measure)
    {
        var best = Best(scenario);
        return best.Status == SolveStatus.Infeasible
            ? Reading.Vacuous("the scenario has no policy")
            : best.Policy.Match(policy => measure(policy, PowerBand.Of(best)), () => Reading.Trouble("neither a policy nor a proof that there is none"));
    }

    /// <summary>
    /// A whole run of GBD from every antenna on, with its cuts. The paper's formulation uses the full program.
    /// </summary>
    public BendersState Gbd(Scenario scenario, Formulation formulation, BigM constant = BigM.Valid) => Once(scenario, $"gbd {formulation} {constant}", () =>
    {
        var options = new SolveOptions { Method = Method.Gbd, Start = Array(1.0), Threads = 1 };
        var budget = new Budget(options, cancellation: cancellation);
        Findings FindingsOn(Arr<int> active)
        {
            var solution = Fixed(scenario, active);
            return new() { Policy = solution.Policy, LowerBound = solution.LowerBound };
        }

        var (start, primal) = formulation == Formulation.Paper
            ? new(PaperFormulation.Start(scenario, options), new LiteralPrimal(Literal(scenario, constant), Sdp).Visit)
            : TightFormulation.Of(new ScaledProblem(scenario), options, budget, FindingsOn);
        var inspected = start with { Cuts = Inspect(start.Cuts.RemoveAt(0)).Insert(0, start.Cuts[0]) };
        return BendersLoop.Run(inspected, active => Inspect(primal(active)), options, budget);
    });

    /// <summary>A reading that needs a feasible scenario with few enough selections to try them all.</summary>
    public Reading IfEnumerable(Scenario scenario, Func<PowerBand, Reading> measure) =>
        scenario.Antennas.Count > MostEnumerated
            ? Reading.NotRun($"it is checked against every selection, which needs at most {MostEnumerated} antennas")
            : IfFeasible(scenario, (_, optimum) => measure(optimum));

    /// <summary>A reading of a whole run of GBD and the optimum.</summary>
    public Reading IfGbdEnds(Scenario scenario, Formulation formulation, Func<BendersState, PowerBand, Reading> measure)
    {
        Reading OfRun() => IfEnumerable(scenario, optimum =>
            Gbd(scenario, formulation) is { StopReason: StopReason.Completed } run
                ? measure(run, optimum)
                : Reading.Trouble("GBD met numerical trouble"));
        return formulation == Formulation.Paper ? IfFullProgramFits(scenario, OfRun) : OfRun();
    }

    /// <summary>Table I as printed, with closed-form multipliers.</summary>
    public PrintedGbd Printed(Scenario scenario) => Once(scenario, "printed gbd", () =>
    {
        var primal = new EliminatedPrimal(Literal(scenario), Sdp);
        return PrintedGbd.Run(scenario, active => Inspect(primal.Visit(active)), SolveOptions.Default.Gap);
    });

    /// <summary>Every iterate of the paper's SCA; none if the solver gave up.</summary>
    public virtual Arr<PenaltyIterate> Sca(Scenario scenario, SolveOptions options)
    {
        var data = Literal(scenario);
        var steps = FullProgram.Fits(scenario) ? ScaSteps.Full(data, Sdp) : ScaSteps.Eliminated(data, new(data, Sdp));
        var (iterates, reason) = new LiteralSca(data, steps).Iterate(options, new Budget(options, cancellation: cancellation));
        return reason is StopReason.Completed or StopReason.IterationLimit ? iterates : [];
    }

    /// <summary>Whether every exact iterate of the paper's SCA from this start is proven to round to it.</summary>
    public bool IsConfined(Scenario scenario, Arr<double> start)
    {
        var data = Literal(scenario);
        var steps = ScaSteps.Eliminated(data, new(data, Sdp));
        return new LiteralSca(data, steps).Reach(new() { Start = start }, steps.Bound()).IsSome;
    }

    /// <summary>A scheme's rows on the plan's drops of a network.</summary>
    public virtual Eff<Arr<DropResult>> Rows(PaperNetwork network, Scheme scheme, RunOptions options) =>
        network.Drops(Plan.Drops, Plan.Seed).Compare(scheme).Run(options).Map(results => results.Rows);

    public T Once<T>(Scenario scenario, string name, Func<T> solve)
        where T : notnull => (T)solved.GetOrCreateValue(scenario).GetOrAdd(name, _ => solve());

    /// <summary>What GBD's loop is told of the cuts that were made. Tests break them here.</summary>
    protected virtual Arr<Cut> Inspect(Arr<Cut> cuts) => cuts;

    private Visit Inspect(Visit visit) => visit with { Cuts = Inspect(visit.Cuts) };
}
