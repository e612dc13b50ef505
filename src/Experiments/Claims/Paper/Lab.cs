using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FdDas.Beamforming;
using FdDas.Benders;
using FdDas.Experiments;
using FdDas.Literal;
using FdDas.Scheduling;
using FdDas.Semidefinite;

namespace FdDas.Claims;

/// <summary>The instances and solvers that the paper's claims are tried on. A solver's failure is thrown, and becomes the trial's trouble.</summary>
internal class Lab
{
    public const long Nodes = 4_000;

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

    /// <summary>Small enough for the literal formulation.</summary>
    public Family Tiny { get; }

    /// <summary>As tiny, with one strong beam that several antennas share.</summary>
    public Family OneBeam { get; }

    /// <summary>Small enough to solve every selection.</summary>
    public Family Small { get; }

    public Family Large { get; }

    public SdpSolver Sdp => InteriorPoint.Until(() => cancellation.IsCancellationRequested);

    /// <summary>The paper's formulation, or the refusal of a scenario that is too large for it.</summary>
    public static BigMData Literal(Scenario scenario, BigM constant = BigM.Valid) => PaperFormulation.Admit(scenario, constant).ThrowIfFail();

    /// <summary>A reading that needs the paper's formulation to fit.</summary>
    public static Reading IfLiteralFits(Scenario scenario, Func<Reading> measure) =>
        BigMData.Faults(scenario).OfType<InputError>().FirstOrDefault() is { } fault
            ? Reading.Trouble(fault.Place == "--formulation" ? $"too large to run: {fault.Cause.Split(':')[0]}" : fault.Message)
            : measure();

    public virtual Solution Solve(Scenario scenario, SolveOptions options) =>
        Solver.Solve(scenario, options with { Threads = 1 }, null, cancellation).Run().ThrowIfFail();

    public Solution Fixed(Scenario scenario, Arr<int> active) => Solve(scenario, new() { Method = Method.Fixed, Active = active });

    /// <summary>The reference: exhaustive search where that is quick, and otherwise branch and bound with its certified band.</summary>
    public Solution Best(Scenario scenario) => Once(scenario, "best", () =>
        Solve(scenario, scenario.Antennas.Count <= 12 ? new() { Method = Method.Exhaustive, Gap = 1e-7 } : new() { Method = Method.Bnb, NodeLimit = Nodes }));

    /// <summary>A reading that needs a feasible scenario, from the best policy and the band of the optimum.</summary>
    public Reading IfFeasible(Scenario scenario, Func<Policy, PowerBand, Reading> measure)
    {
        var best = Best(scenario);
        return best.Status == SolveStatus.Infeasible
            ? Reading.Vacuous("the scenario has no policy")
            : best.Policy.Match(policy => measure(policy, PowerBand.Of(best)), () => Reading.Trouble("neither a policy nor a proof that there is none"));
    }

    /// <summary>A whole run of GBD from every antenna on, with its cuts.</summary>
    public BendersState Gbd(Scenario scenario, Formulation formulation, BigM constant = BigM.Valid) => Once(scenario, $"gbd {formulation} {constant}", () =>
    {
        var options = new SolveOptions { Method = Method.Gbd, Start = Array(1.0), Threads = 1 };
        var budget = new Budget(options, null, cancellation);
        var (start, primal) = formulation == Formulation.Paper
            ? new(PaperFormulation.Start(scenario, options), new LiteralPrimal(Literal(scenario, constant), Sdp).Visit)
            : TightFormulation.Of(new ScaledProblem(scenario), options, budget, active => Fixed(scenario, active));
        return BendersLoop.Run(start, active => Inspect(primal(active)), options, budget);
    });

    /// <summary>Every iterate of the paper's SCA; none if the solver gave up.</summary>
    public Arr<PenaltyIterate> LiteralSca(Scenario scenario, SolveOptions options)
    {
        var (iterates, reason) = new LiteralSca(Literal(scenario), ScaSteps.Full(Literal(scenario), Sdp)).Iterate(options, new Budget(options, null, cancellation));
        return reason is StopReason.Completed or StopReason.IterationLimit ? iterates : [];
    }

    public T Once<T>(Scenario scenario, string name, Func<T> solve)
        where T : notnull => (T)solved.GetOrCreateValue(scenario).GetOrAdd(name, _ => solve());

    /// <summary>What GBD's loop is told of a visit. Tests break it here.</summary>
    protected virtual Visit Inspect(Visit visit) => visit;
}
