using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;

namespace FdDas.Claims;

/// <summary>Finds the schemes of stated claims in a study, so that a slip shows before any work.</summary>
internal static class ClaimBinding
{
    public static Fin<SchemeClaim[]> Bind(Study study, IEnumerable<StatedClaim> stated)
    {
        Fin<SchemeClaim>[] bound = [.. stated.Select(claim => Bind(study, claim))];
        SchemeClaim[] claims = [.. bound.Where(claim => claim.IsSucc).Select(claim => (SchemeClaim)claim)];
        var repeats =
            from same in claims.GroupBy(claim => claim.Id, StringComparer.OrdinalIgnoreCase)
            where same.Count() > 1
            select (Error)new InputError(same.Last().Stated.Place, $"has the id of an earlier claim, {same.Key}");
        return InputError.Unless(bound.SelectMany(InputError.In).Concat(repeats), () => claims);
    }

    private static Fin<SchemeClaim> Bind(Study study, StatedClaim claim) =>
        from scheme in Named(study, $"{claim.Place}.scheme", claim.Scheme)
        from other in claim.Kind == ClaimKind.Beats ? Named(study, $"{claim.Place}.beats", (string)claim.Other) : Reference(study, claim)
        from apart in scheme.Name == other.Name ? FinFail<Unit>(new InputError(claim.Place, $"compares {scheme.Name} with itself")) : unit
        let id = claim.Id.IfNone(IdOf(claim, other))
        from named in InputError.Unless(ClaimRunner.IdFaults($"{claim.Place}.id", id), () => unit)
        select new SchemeClaim(study, claim with { Id = id, Other = other.Name }, scheme, other);

    private static Fin<Scheme> Named(Study study, string place, string name) => study.Schemes.Find(scheme => scheme.Name == name).ToFin(
        new InputError(place, $"'{Spelling.Excerpt(name)}' is not a scheme of this run; {Spelling.Hint(name, study.Schemes.Map(scheme => scheme.Name))}"));

    private static Fin<Scheme> Reference(Study study, StatedClaim claim)
    {
        var place = $"{claim.Place}.of";
        return claim.Other.Match(
            name => Named(study, place, name).Bind<Scheme>(named => named is { Call: not null, KeepsProblem: true }
                ? named
                : new InputError(place, $"{name} does not bound the optimum of the study's own problem, as bnb does; compare with it by beats")),
            () => study.Schemes.Find(scheme => IsExact(study, scheme)).ToFin(
                new InputError(claim.Place, "needs the optimum, but no scheme of the study finds it; add bnb to its schemes")));
    }

    /// <summary>The search for a rate has every antenna on anyway.</summary>
    private static bool IsExact(Study study, Scheme scheme) =>
        scheme is { KeepsProblem: true, Call: { GoalMethod: GoalMethod.Bnb, Options.Method: not Method.Sca and var method } }
            && (method != Method.Fixed || study.Goal is { IsOfRates: true });

    private static string IdOf(StatedClaim claim, Scheme other)
    {
        static string Word(double number) => Table.Show(number, 6).Replace('.', 'p').Replace("+", "", StringComparison.Ordinal);
        var otherName = PlainName.Of(other.Name);
        var said = claim.Kind switch
        {
            ClaimKind.Serves => $"serves-as-{otherName}",
            ClaimKind.Within => $"within-{Word(claim.Limit)}-of-{otherName}",
            _ => $"beats-{otherName}{(claim.Limit > 0 ? $"-by-{Word(claim.Limit)}" : "")}",
        };
        return $"{PlainName.Of(claim.Scheme)}-{said}{(claim.IsOnAverage ? "-on-average" : claim.Share.Match(share => $"-on-{Word(share)}", ""))}";
    }
}
