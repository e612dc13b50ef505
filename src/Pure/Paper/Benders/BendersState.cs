using FdDas.Model.Physics;

namespace FdDas.Paper.Benders;

/// <summary>What the primal problem found at one selection, and the cuts that it made there.</summary>
internal sealed record Visit(Arr<int> Active, Findings Findings, Arr<Cut> Cuts)
{
    /// <summary>The total power of the selection's policy; infinite without one.</summary>
    public double Power { get; init; } = double.PositiveInfinity;
}

/// <summary>The MILP solver's proven bound over the selections not yet visited, and the best of them if it finished and there is one.</summary>
internal sealed record MasterAnswer(double Bound, Option<Arr<int>> Next, bool Finished);

/// <summary>
/// Generalized Benders decomposition between two steps. The master problem ranges over the selections not yet visited, so none comes
/// twice, and LB is the lesser of its bound and the visited selections' own.
/// </summary>
internal sealed record BendersState(Scenario Scenario)
{
    /// <summary>Every cut as it was made.</summary>
    public Arr<Cut> Cuts { get; init; } = Array(Cut.CircuitPower(Scenario));

    public Arr<Visit> Visits { get; init; } = Arr<Visit>.Empty;

    public Option<Visit> Best { get; init; }

    /// <summary>LB and UB of each finished iteration, exactly as computed in it.</summary>
    public Arr<TraceStep> Trace { get; init; } = Arr<TraceStep>.Empty;

    /// <summary>The highest bound proven so far, also by a master problem that was cut short.</summary>
    public double Bound { get; init; } = Cut.CircuitPower(Scenario).Least;

    /// <summary>The selection to visit next; none once the loop has ended.</summary>
    public Option<Arr<int>> Next { get; init; }

    public StopReason StopReason { get; init; }

    /// <summary>
    /// Whether the master problem is told the bound so far, which adding cuts cannot lower. Where LB rests for hundreds
    /// of iterations, that saves proving it again in each.
    /// </summary>
    public bool CarriesBound { get; init; }

    public double UpperBound => Best.Match(visit => visit.Power, double.PositiveInfinity);

    public MasterProblem Master => MasterProblem.Of(this);

    /// <summary>The least that is proven of the visited selections.</summary>
    private double VisitedBound { get; init; } = double.PositiveInfinity;

    /// <summary>Lines 4 to 10 of Table I.</summary>
    public BendersState After(Visit visit)
    {
        var power = visit.Findings.Policy.Match(policy => Formulas.Power(Scenario, policy).Total.Value, double.PositiveInfinity);
        var priced = visit with { Power = power };
        var cuts = Cuts.AddRange(visit.Cuts.Where(cut => cut.IsFinite));
        var proven = cuts.Where(cut => cut.Kind == CutKind.Optimality).Select(cut => cut.At(visit.Active)).Append(visit.Findings.LowerBound.Value).Max();
        return this with
        {
            Cuts = cuts,
            Visits = Visits.Add(priced),
            Best = priced.Power < UpperBound ? priced : Best,
            VisitedBound = Math.Min(VisitedBound, proven),
        };
    }

    /// <summary>Lines 11 to 16 of Table I, with a relative gap for ϑ.</summary>
    public BendersState After(MasterAnswer master, double gap)
    {
        var (lower, enough) = (Math.Min(master.Bound, VisitedBound), UpperBound * (1 - gap));
        var step = new TraceStep("gbd", Trace.Count + 1) { LowerBound = new Watts(lower), UpperBound = Best.Map(visit => new Watts(visit.Power)) };
        var closed = master.Bound >= enough;
        return this with
        {
            Bound = Math.Max(Bound, lower),
            Trace = master.Finished ? Trace.Add(step) : Trace,
            Next = closed ? None : master.Next,
            StopReason = (closed || master.Finished) && !(closed && lower < enough * (1 - Evaluation.Tolerance))
                ? StopReason.Completed
                : StopReason.NumericalTrouble,
        };
    }

    /// <summary>The best policy and the proven bound.</summary>
    public Findings Findings() =>
        Best.Match(visit => visit.Findings, () => new Findings()) with
        {
            LowerBound = new(Bound),
            Trace = Trace,
            StopReason = StopReason,
            Work = new(Visits.Count, 0, 0, Trace.Count),
        };
}
