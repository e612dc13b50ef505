using FdDas.Goals.Targets;

namespace FdDas.Goals;

/// <summary>What the search for a goal reports, before anything is checked.</summary>
/// <param name="Policy">The best one found.</param>
/// <param name="UpperBound">Minus infinity where there is proven to be no policy.</param>
/// <param name="Work">What it took.</param>
internal sealed record GoalFindings(Option<Policy> Policy, double UpperBound, Work Work)
{
    /// <summary>Why the gap is still open, if the search ran to its own end.</summary>
    public string WhyOpen { get; init; } = "";

    /// <summary>For the count of users: the sets without a policy that the bound rests on.</summary>
    public ImmutableArray<UserSet> Refuted { get; init; } = [];
}
