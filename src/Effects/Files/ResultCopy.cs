using System.Text.Json;

namespace FdDas.Files;

/// <summary>
/// A stored result or maximum as a document again, to be written in another format or handed to a client. With no
/// scenario at hand, every value is taken as written.
/// </summary>
internal static class ResultCopy
{
    // A .mat or .npz file does not tell a list of one from a lone value, nor JSON a count from a real number.
    private static readonly string[] Counts =
    [
        "selections", "relaxations", "nodes", "iterations", "iteration", "nodeLimit", "iterationLimit", "threads", "site",
        "usersServed",
    ];

    private static readonly string[] Vectors =
    [
        "uplinkPowerW", "downlinkSinrDb", "uplinkSinrDb", "downlinkRate", "uplinkRate", "c1", "c2", "c3", "c4",
        "alpha", "psi", "rho", "lambda", "eigenvalueRatios", "fractionalPoint", "start", "sharedCaps", "startPolicyUplinkPowerW",
        "downlinkWeights", "uplinkWeights",
    ];

    /// <summary>It shows which keys a result has, so that a client finds those without a value too.</summary>
    private static readonly Stored.Group BlankResult = ResultDocument.From(new Solution
    {
        Status = SolveStatus.Unknown,
        Options = SolveOptions.Default,
        Trace = Array(new TraceStep("", 0)),
    });

    private static readonly Stored.Group BlankMaximum = MaximumDocument.From(new Maximum(new(Goal.Sinr)));

    public static Eff<Stored.Group> Read(string path) => ResultFile.Read(path, ResultReader.Whole, From);

    private static Fin<Stored.Group> From(JsonField root)
    {
        var tag = FormatTag.OfAnswer(root);
        return tag.Admit(root)
            .Map(_ => Group(root, tag == FormatTag.Maximum ? BlankMaximum : BlankResult))
            .Bind(document => root.Log.Unless(() => document));
    }

    private static Stored.Group Group(JsonField field, Stored? blank)
    {
        var (always, optional) = blank is Stored.Group known ? (known.Members, known.AbsentKeys) : ([], []);
        string[] given = field.Value.ValueKind == JsonValueKind.Object
            ? [.. field.Value.EnumerateObject().Select(member => member.Name)]
            : [];
        string[] keys = [.. given.Union(always.Select(member => member.Key)).Union(optional)];
        var members = field.Object(keys);
        return Stored.Object([.. keys.Select(key =>
            (key, Member(key, members[key], always.FirstOrDefault(member => member.Key == key).Value)))]);
    }

    /// <summary>Null for an optional key that is absent. Array files leave out a list that is empty.</summary>
    private static Stored? Member(string key, JsonField field, Stored? blank) => blank switch
    {
        Stored.List when field.IsAbsent => new Stored.List([]),
        Stored.List { Items: [var row] } => new Stored.List([.. field.Items(item => Group(item, row))]),
        Stored.List => new Stored.List([.. field.Items(item => new Stored.Text(item.Text()))]),
        Stored.Group => Group(field, blank),
        Stored.Text => field.Text(),
        Stored.Flag => field.Flag(),
        null when field.IsAbsent => null,
        _ => Value(key, field),
    };

    private static Stored Value(string key, JsonField field) => key switch
    {
        "active" or "startPolicyActive" or "servedDownlink" or "servedUplink" => Stored.Of(AnswerFields.Indices(field)),
        "beamformers" or "startPolicyBeamformers" => Matrix(field),
        "power" => Group(field, Stored.Object(("sitesW", null))),
        "residuals" => Group(field, Stored.Object(("budget", null), ("sharedCaps", null))),
        "capLoads" => new Stored.List([.. field.Items(cap => Group(cap, Stored.Object(("site", null))))]),
        _ when Counts.Contains(key) => Stored.Whole(field.Long()),
        _ when field.Value.ValueKind == JsonValueKind.Object => Group(field, blank: null),
        _ when Vectors.Contains(key) || field.IsList => Stored.Of(field.Vector()),
        _ => field.Number(),
    };

    private static Stored Matrix(JsonField field)
    {
        var rows = field.ComplexMatrix(rows: 0, columns: 0);
        var columns = rows.IsEmpty ? 0 : rows[0].Count;
        return rows.All(row => row.Count == columns)
            ? Stored.Of(rows, columns)
            : field.Fail<Stored>("has rows of unequal length", 0.0);
    }
}
