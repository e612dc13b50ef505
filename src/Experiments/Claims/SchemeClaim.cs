using FdDas.Experiments;
using FdDas.Studies;
using static System.FormattableString;

namespace FdDas.Claims;

/// <summary>A stated claim, with its schemes found in the study: what it says in words, and how a drop is read for it.</summary>
/// <param name="Study">The study.</param>
/// <param name="Stated">Its keys, with the other scheme and the id filled in.</param>
/// <param name="Scheme">The scheme that it is about.</param>
/// <param name="Other">The reference or the rival.</param>
internal sealed record SchemeClaim(Study Study, StatedClaim Stated, Scheme Scheme, Scheme Other)
{
    /// <summary>In percent: ten times the tolerance to which the reference's own policy is checked.</summary>
    private const double PercentMargin = 1e-3;

    /// <summary>In the unit of a lead. A tie, to this much, neither holds nor refutes.</summary>
    private const double LeadMargin = 1e-4;

    public string Id => (string)Stated.Id;

    public string Statement => Stated.Kind switch
    {
        ClaimKind.Serves => $"{Scheme.Name} serves {Stated.Share.Match(share => $"at least {Percent(share)} of the drops", "every drop")} "
            + $"that can be served{Antennas}.",
        ClaimKind.Within => Invariant($"{Scheme.Name} is within {Stated.Limit}% of the optimum in {Study.Aim.Quantity}{Antennas}, {Scope}."),
        _ => $"{Scheme.Name} beats {Rival} in {Study.Aim.Quantity}{(Stated.Limit > 0 ? Invariant($" by more than {Stated.Limit} {Unit}") : "")}, {Scope}.",
    };

    /// <summary>What a reading is.</summary>
    public string Measure => Stated.Kind switch
    {
        ClaimKind.Serves => "1 for a checked policy, and 0 for none",
        ClaimKind.Within => $"{(Study.Goal is null ? "Excess over" : "Shortfall from")} the optimum (%)",
        _ => $"Lead over {Other.Name} ({Unit})",
    };

    public string Unit => Stated.Kind == ClaimKind.Within ? "%" : Study.Goal is null ? "dB" : Study.Aim.ValueUnit;

    /// <summary>The search for a rate keeps the antennas on, so its optimum says nothing of smaller selections.</summary>
    private string Antennas => Other.Options?.Method == Method.Fixed ? " with every antenna on"
        : Study.Goal is { IsOfRates: true } ? " with as many antennas on as are allowed"
        : "";

    private string Rival => Other.Architecture is null ? Other.Name : $"{Other.Name}, a baseline without caps,";

    private string Scope => Stated.IsOnAverage ? "on average" : Stated.Share.Match(share => $"on at least {Percent(share)} of drops", "on every drop");

    private Criterion Criterion
    {
        get
        {
            var always = Stated.Kind switch
            {
                ClaimKind.Serves => Criterion.AtLeast(1),
                ClaimKind.Within => Criterion.AtMost(Stated.Limit, PercentMargin),
                _ => Criterion.AtLeast(Stated.Limit + LeadMargin, 2 * LeadMargin),
            };
            return Stated.IsOnAverage ? always.OnAverage() : Stated.Share.Match(always.OnShare, always);
        }
    }

    /// <summary>A folder of answers has none for a smaller scenario.</summary>
    public bool CanBeAskedAgain => new[] { Scheme, Other }.All(scheme => scheme.Outside is not { Function: null });

    public static string Percent(double share) => $"{Table.Show(100 * share, 6)}%";

    public Claim Over(StudyResults results) => Claim.OverStudy(Id, Statement, results, Read, Criterion) with
    {
        Method = Measure,
        Shrinks = Stated.Shrinks && CanBeAskedAgain,
    };

    private Fin<Reading> Read(DropRows drop) =>
        from row in drop.Row(Scheme)
        from otherRow in drop.Row(Other)
        from reading in Stated.Kind == ClaimKind.Beats ? Lead(row, otherRow)
            : otherRow.Status == DropStatus.Infeasible ? Reading.Vacuous($"{Other.Name} is infeasible")
            : Stated.Kind == ClaimKind.Serves ? Served(row, otherRow)
            : Distance(row, otherRow)
        select reading;

    private Fin<Reading> Served(DropResult row, DropResult reference) =>
        from own in Attainment.Of(Study, row)
        select (own.HasPolicy ? Reading.Of(1) : own.HasNoPolicy && reference.IsServed ? Reading.Of(0) : Reading.Between(0, 1)) with
        {
            Note = Both(row, reference),
        };

    /// <summary>Without a policy of the reference's, it is open whether the claim applies to the drop at all.</summary>
    private Fin<Reading> Distance(DropResult row, DropResult reference) =>
        from own in Attainment.Of(Study, row)
        from best in Attainment.OptimumOf(Study, reference)
        let low = own.HasNoPolicy ? double.PositiveInfinity : Study.Aim.PercentShort(own.AtBest, best.Sure)
        let high = own.HasPolicy ? Study.Aim.PercentShort(own.Sure, best.AtBest) : double.PositiveInfinity
        select best.HasPolicy
            ? Reading.Between(low, high) with { Note = Both(row, reference) }
            : Reading.Trouble($"{Other.Name} found no policy, and no proof that there is none");

    private Fin<Reading> Lead(DropResult row, DropResult rivalRow) =>
        from own in Attainment.Of(Study, row)
        from rival in Attainment.Of(Study, rivalRow)
        let low = Study.Aim.Level(own.Sure) - Study.Aim.Level(rival.AtBest)
        let high = Study.Aim.Level(own.AtBest) - Study.Aim.Level(rival.Sure)
        select own.HasNoPolicy && rival.HasNoPolicy ? Reading.Vacuous("neither has a policy")
            : !own.HasPolicy && Other.Architecture is not null ? Reading.Trouble($"{Shown(row)}, but a baseline has no caps, and may serve what nothing else can")
            : Reading.Between(low, high) with { Note = Both(row, rivalRow) };

    private string Both(DropResult row, DropResult other) => $"{Shown(row)}; {Shown(other)}";

    private string Shown(DropResult row) =>
        row.IsServed ? $"{row.Scheme} has {Table.Show(row.Values[0], 6)} {Study.Aim.ValueUnit}"
        : row is { Status: DropStatus.Undecided, SelectionBound: not null } ? $"our solver could not decide the antennas of {row.Scheme}"
        : $"{row.Scheme} has no {(row.IsClearBreach ? "valid " : "")}policy{(row.Note.Length > 0 ? $", since {row.Note}" : "")}";
}
