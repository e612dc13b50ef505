using FdDas.Experiments;

namespace FdDas.Claims;

/// <summary>The readings of one case of a claim, such as one SINR target, in the order of the drops.</summary>
internal sealed record Sample(string Label, IReadOnlyList<Reading> Readings);

/// <summary>What a criterion made of a sample. Vacuous, open and violating trials are among <paramref name="Trials"/>.</summary>
internal sealed record Finding(string Label, Verdict Verdict, int Trials, int Vacuous, int Open, int Violations, Option<Interval> Interval);

/// <summary>What a verdict is about.</summary>
internal enum Subject
{
    /// <summary>A user's own claim.</summary>
    Own,

    /// <summary>What the paper claims, on its own formulation or on the problem itself.</summary>
    Paper,

    /// <summary>A case or a reading that goes past what the paper claims or simulates.</summary>
    Edge,

    /// <summary>Our formulation or algorithm, which says nothing against the paper.</summary>
    Ours,
}
