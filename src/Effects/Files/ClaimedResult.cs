namespace FdDas.Files;

/// <summary>What a file says of a policy. Nothing in it has been checked against the physics.</summary>
internal sealed record ClaimedResult(Policy Policy, Option<Watts> TotalPower, Option<Watts> LowerBound, Option<Multipliers> Multipliers)
{
    public Option<SolveStatus> Status { get; init; }

    public Option<double[]> DownlinkSinrDb { get; init; }

    public Option<double[]> UplinkSinrDb { get; init; }

    /// <summary>The gap at which the writer calls a policy optimal.</summary>
    public double Gap { get; init; } = SolveOptions.Default.Gap;

    /// <summary>What a maximum's file says besides.</summary>
    public Option<ClaimedMaximum> Maximum { get; init; }
}

/// <summary>A goal, and what a file says of its policy's value and of the bound.</summary>
internal sealed record ClaimedMaximum(GoalOptions Options, double Value, double UpperBound)
{
    public Option<double> Gap { get; init; }

    public Option<double> MarginDb { get; init; }

    public Option<double> UsersServed { get; init; }

    public Option<double> SumRate { get; init; }

    public Option<double> Efficiency { get; init; }

    public Option<Arr<int>> ServedDownlink { get; init; }

    public Option<Arr<int>> ServedUplink { get; init; }
}
