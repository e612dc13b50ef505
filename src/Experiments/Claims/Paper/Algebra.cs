namespace FdDas.Claims;

/// <summary>
/// The verdicts that follow from algebra, each with its argument. Their trials check our code, not the paper.
/// </summary>
internal static class Algebra
{
    private const string WeakDuality =
        "A cut is a Lagrangian's least value, so weak duality makes it valid for any multipliers.";
    private const string MoreCuts = "Each iteration adds a constraint to the master problem, so its value cannot fall.";
    private const string Majorises = "Each subproblem lies above the objective and touches it at the last iterate.";

    private static readonly Dictionary<string, string> Arguments = new()
    {
        ["big-m-valid"] = "The caps imply W_k ⪯ (Σ Pmax_l) I, and then C11 to C18 are exact at a binary s.",
        ["big-m-empty"] = "With no antenna on, C2 reads 0 ≥ 0.",
        ["slater"] = "A binary s pins q. Where q = 1, C16 and C17 force W̃ = W; where q = 0, C15 and C18 force W̃ = 0.",
        ["cuts-valid"] = WeakDuality,
        ["cuts-tight"] =
            "A fixed selection has no duality gap. With an idle antenna no finite multipliers attain its value, "
            + "but some come as near as is asked.",
        ["gbd-monotone"] = MoreCuts,
        ["gbd-monotone-ours"] = MoreCuts,
        ["gbd-optimal"] =
            "There are finitely many selections, and cuts that are valid and tight bring none back before the end.",
        ["penalty-large"] =
            "An idle antenna at s = ε saves in proportion to √ε and costs φε, so every finite φ is undercut. "
            + "The undercut falls as 1/φ, and the theorem holds in the limit.",
        ["sca-descends"] = Majorises,
        ["sca-descends-ours"] = Majorises,
        ["power-with-target"] =
            "A higher target shrinks the feasible set of the same drop, so its least power cannot fall.",
        ["power-with-users"] = "A further user adds a constraint to the same drop, so its least power cannot fall.",
    };

    /// <summary>The argument behind a claim's verdict; empty where it rests on the trials.</summary>
    public static string Of(string id) => Arguments.GetValueOrDefault(id, "");
}
