using FdDas.Model.Drawing;
using FdDas.Studies;
using Tomlyn.Model;

namespace FdDas.StudyFiles;

/// <summary>The keys of a study file that state a claim, in both directions.</summary>
internal static class ClaimKeys
{
    private static readonly string[] Names = ["scheme", "serves", "within-percent", "of", "beats", "by", "share", "on-average", "shrink", "id"];
    private static readonly NumberRange NotNegative = NumberRange.Real(0, 1e12);

    /// <summary>Faults go to the field's log.</summary>
    public static StatedClaim Read(TomlField table)
    {
        var entries = table.Entries(Names);
        TomlField Key(string name) => entries.GetValueOrDefault(name) ?? table with { Place = $"{table.Place}.{name}", Value = null };

        if (Key("scheme").IsAbsent)
            Key("scheme").Refuse("is missing; name the scheme that the claim is about");
        var claim = ReadKind(table, Key, Key("scheme").Text().IfNone("")) with
        {
            Place = table.Place,
            Id = Key("id").Text(),
            Share = Key("share").Number(NumberRange.Real(0, 1)),
            IsOnAverage = Key("on-average").Flag().IfNone(false),
            Shrinks = Key("shrink").Flag().IfNone(true),
        };
        if (claim.Share.Exists(share => share is 0 or 1))
            Key("share").Refuse("must lie between 0 and 1; for every drop, leave it out");
        if (claim.IsOnAverage && claim.Share.IsSome)
            Key("on-average").Refuse("cannot be combined with share");
        if (claim.IsOnAverage && claim.Kind == ClaimKind.Serves)
            Key("on-average").Refuse("does not apply to serves; give a share");
        return claim;
    }

    /// <summary>A table that <see cref="Read"/> takes back.</summary>
    public static TomlTable Write(StatedClaim claim)
    {
        var table = new TomlTable();
        claim.Id.IfSome(id => table["id"] = id);
        table["scheme"] = claim.Scheme;
        claim.Other.IfSome(other => table[claim.Kind == ClaimKind.Beats ? "beats" : "of"] = other);
        if (claim.Kind == ClaimKind.Serves)
            table["serves"] = true;
        else
            table[claim.Kind == ClaimKind.Beats ? "by" : "within-percent"] = claim.Limit;
        claim.Share.IfSome(share => table["share"] = share);
        if (claim.IsOnAverage)
            table["on-average"] = true;
        if (!claim.Shrinks)
            table["shrink"] = false;
        return table;
    }

    private static StatedClaim ReadKind(TomlField table, Func<string, TomlField> key, string scheme)
    {
        var serves = key("serves").Flag().IfNone(false);
        var isWithin = !key("within-percent").IsAbsent;
        var beats = !key("beats").IsAbsent;
        if (new[] { serves, isWithin, beats }.Count(isStated => isStated) != 1)
            table.Refuse("must state exactly one of serves = true, within-percent = X and beats = \"NAME\"");

        var unused = key(beats ? "of" : "by");
        if (!unused.IsAbsent)
            unused.Refuse(beats ? "does not apply to beats, which names the other scheme itself" : "applies only to beats");
        return beats ? new(scheme, ClaimKind.Beats, key("beats").Text(), key("by").Number(NotNegative).IfNone(0))
            : isWithin ? new(scheme, ClaimKind.Within, key("of").Text(), key("within-percent").Number(NotNegative).IfNone(0))
            : new(scheme, ClaimKind.Serves, key("of").Text(), 0);
    }
}
