using FdDas.Problem;

namespace FdDas.OneSelection.Duality;

/// <summary>Why the solver stopped on a selection.</summary>
internal enum VerdictReason
{
    /// <summary>It has a policy. Except under MMSE, the multipliers prove its power to be the least.</summary>
    Solved,

    /// <summary>The multipliers prove that it costs more than the cutoff.</summary>
    AboveCutoff,

    /// <summary>Infeasible: it breaks a side constraint.</summary>
    NotAdmitted,

    /// <summary>Infeasible: the uplink fails even while the downlink is silent.</summary>
    UplinkFails,

    /// <summary>Infeasible: the multipliers prove that it needs more than the caps allow.</summary>
    BeyondCaps,

    /// <summary>Rounding stopped the solver, or under MMSE no start led to a policy. The bound still holds.</summary>
    Undecided,
}

/// <summary>What is proven about one selection, in watts of total power.</summary>
/// <param name="Reason">What that rests on.</param>
/// <param name="LowerBound">No policy on it costs less; infinite if there is none.</param>
/// <param name="Power">The cost of the policy found; infinite if none was.</param>
internal readonly record struct SelectionVerdict(VerdictReason Reason, double LowerBound, double Power)
{
    /// <summary>For a selection that the deadline left no time for.</summary>
    public static SelectionVerdict Unexamined => new(VerdictReason.Undecided, 0, double.PositiveInfinity);

    public bool HasPolicy => Reason == VerdictReason.Solved;

    public static SelectionVerdict Infeasible(VerdictReason reason) =>
        new(reason, double.PositiveInfinity, double.PositiveInfinity);

    public static SelectionVerdict Of(double bound, double power, double cutoff)
    {
        var reason = double.IsFinite(power) ? VerdictReason.Solved
            : double.IsPositiveInfinity(bound) ? VerdictReason.BeyondCaps
            : bound > cutoff ? VerdictReason.AboveCutoff
            : VerdictReason.Undecided;
        return new(reason, bound, power);
    }

    /// <summary>The verdict as findings, still without its policy.</summary>
    public Findings Findings() => new()
    {
        LowerBound = new(LowerBound),
        StopReason = Reason == VerdictReason.Undecided ? StopReason.NumericalTrouble : StopReason.Completed,
        Work = new(1, 0, 0, 0),
    };
}

/// <summary>A lower bound on one selection's total power, with the point of the dual that proves it.</summary>
/// <param name="bound">Watts.</param>
/// <param name="y">α, then ψ.</param>
/// <param name="prices">c_D + ρ_l, then c_j + λ_j.</param>
internal readonly ref struct DualPoint(double bound, ReadOnlySpan<double> y, ReadOnlySpan<double> prices)
{
    public double Bound { get; } = bound;

    public ReadOnlySpan<double> Y { get; } = y;

    public ReadOnlySpan<double> Prices { get; } = prices;
}

/// <summary>A verdict, and a view of what lies behind it. Nothing is allocated unless that is asked for.</summary>
internal readonly ref struct SelectionAnswer(SelectionVerdict verdict, DualPoint dual, PricedSolution primal)
{
    public readonly PricedSolution Primal = primal;
    private readonly DualPoint dual = dual;

    public SelectionVerdict Verdict { get; } = verdict;

    /// <summary>The policy, if the verdict has one.</summary>
    public Option<Policy> Policy(ScaledProblem problem, ReadOnlySpan<bool> selection)
    {
        if (!Verdict.HasPolicy)
            return None;
        var users = problem.DownlinkUsers;
        return Policies.Of(selection, Primal.Directions, Primal.Powers[..users], Primal.Powers[users..]);
    }

    /// <summary>The multipliers behind the bound, unless the verdict needed none.</summary>
    public Option<Multipliers> Multipliers(ScaledProblem problem)
    {
        if (dual.Prices.IsEmpty)
            return None;
        var rho = new double[problem.Antennas];
        for (var l = 0; l < rho.Length && problem.DownlinkUsers > 0; l++)
            rho[l] = CapMultiplier(dual.Prices[l], problem.Costs.Downlink, problem.Caps.Antenna[l]);
        var lambda = new double[problem.UplinkUsers];
        for (var j = 0; j < lambda.Length; j++)
            lambda[j] = CapMultiplier(dual.Prices[rho.Length + j], problem.Costs.Uplink[j], problem.UplinkCap[j]);

        var alpha = dual.Y[..problem.DownlinkUsers].ToArray();
        var psi = dual.Y[problem.DownlinkUsers..].ToArray();
        return new Multipliers(alpha, psi, rho, lambda);
    }

    /// <summary>What the bound rests on, unless it needed no multipliers. The cutoff is that of the solve.</summary>
    public SelectionEvidence? Evidence(double cutoff) => dual.Prices.IsEmpty
        ? null
        : new DualEvidence([.. dual.Y], [.. dual.Prices], Verdict.Reason == VerdictReason.BeyondCaps ? cutoff : null);

    /// <summary>What a price adds to a cost; zero where there is no cap, or nothing may be sent.</summary>
    public static double CapMultiplier(double price, double cost, double cap) =>
        double.IsFinite(price) && double.IsFinite(cap) ? price - cost : 0;
}
