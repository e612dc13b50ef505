using System.Globalization;
using System.Text.RegularExpressions;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Model.Drawing;
using FdDas.Studies;
using Tomlyn.Model;

namespace FdDas.StudyFiles;

/// <summary>The keys of a study file.</summary>
internal sealed partial class StudyDocument
{
    public const string NewestFormat = "fddas-study/2";

    private const string FirstFormat = "fddas-study/1";
    private const long DefaultNodeLimit = 100_000;
    private const int DefaultIterationLimit = 50;

    private static readonly string[] Keys =
    [
        "format", "schemes", "drops", "seed", "scenarios", "metrics", "node-limit", "iteration-limit", "gap", "verify", "network", "sweep",
        "claims", .. GoalKeys.Names,
    ];

    private static readonly string[] ParameterNames = [.. NetworkParameters.All.Select(parameter => parameter.Name)];

    private readonly List<Error> faults = [];
    private readonly OrderedDictionary<string, TomlField> top;

    private StudyDocument(TomlTable table) => top = new TomlField("", table, faults).Entries(Keys, key =>
        TomlField.Match(key, ParameterNames) is null ? null : "belongs under [network] or [sweep]");

    private TomlField this[string key] => top.GetValueOrDefault(key) ?? new(key, null, faults);

    /// <summary>The schemes that are <paramref name="added"/> come last, unless the file lists them.</summary>
    public static Fin<Study> Read(TomlTable table, string folder, IReadOnlyList<Scheme> added)
    {
        var document = new StudyDocument(table);
        var format = document["format"].Text().IfNone(FirstFormat).Trim().ToLowerInvariant();
        if (format is not (FirstFormat or NewestFormat))
            return new InputError("format", $"must be \"{FirstFormat}\" or \"{NewestFormat}\"; a file of a newer format needs a newer fddas");
        if (format == FirstFormat && GoalKeys.Names.Append("claims").FirstOrDefault(document.top.ContainsKey) is { } key)
            document[key].Refuse($"needs format = \"{NewestFormat}\" at the top of the file");
        var study = document.ToStudy(folder, added);
        return InputError.Unless(document.faults, () => study).Bind(StudyRules.Check).Map(_ => study);
    }

    private static OrderedDictionary<string, TomlField> Parameters(TomlField table) =>
        table.Entries(ParameterNames, key => TomlField.Match(key, Keys) is null ? null : "belongs at the top of the file, above the first [table]");

    private static IEnumerable<double> Values(TomlField field, NumberRange range) =>
        field.Value is TomlTable ? Steps(field) : field.Items.SelectMany(item => item.Number(range).AsEnumerable());

    /// <summary>{ from, to, step }, counted in decimal so that steps of 0.1 land on 0.3.</summary>
    private static IEnumerable<double> Steps(TomlField field)
    {
        var entries = field.Entries(["from", "to", "step"]);
        var numbers = entries.ToDictionary(entry => entry.Key, entry => (decimal)entry.Value.Number(NumberRange.Real(-1e12, 1e12)).IfNone(1));
        var step = numbers.GetValueOrDefault("step", 1);
        if (!numbers.TryGetValue("from", out var first) || !numbers.TryGetValue("to", out var last) || step <= 0 || last < first)
            field.Refuse("a range is { from = 6, to = 30, step = 3 }, with from at most to and a step above zero");
        else if (last - first >= step * StudyRules.MostPoints)
            field.Refuse($"has more than the limit of {StudyRules.MostPoints} points");
        else
            return Enumerable.Range(0, (int)((last - first) / step) + 1)
                .Select(i => double.Parse(FormattableString.Invariant($"{first + (i * step)}"), CultureInfo.InvariantCulture));
        return [];
    }

    /// <summary>A file, or a folder's JSON files with drop-2 before drop-10.</summary>
    private static IEnumerable<string> Files(TomlField field, string folder) => field.Text().AsEnumerable().SelectMany(name =>
    {
        var path = Path.Combine(folder, name);
        var isFolder = SystemPath.IsFolder(path);
        string[] files = isFolder ? Directory.GetFiles(SystemPath.Of(path), "*.json") : SystemPath.IsFile(path) ? [path] : [];
        if (files.Length == 0)
            field.Refuse(isFolder ? $"{path} holds no .json file" : $"no such file or folder: {path}");
        return files.OrderBy(file => Digits().Replace(file, digits => digits.Value.PadLeft(20, '0')), StringComparer.Ordinal)
            .ThenBy(file => file, StringComparer.Ordinal);
    });

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private Study ToStudy(string folder, IReadOnlyList<Scheme> added)
    {
        var (fixedValues, swept) = (Parameters(this["network"]), Parameters(this["sweep"]));
        foreach (var name in swept.Keys.Intersect(fixedValues.Keys))
            swept[name].Refuse("is also set under [network]; keep one");
        if (!this["scenarios"].IsAbsent && !this["seed"].IsAbsent)
            this["seed"].Refuse("has no effect, because the drops are the scenario files");

        var source = this["scenarios"].IsAbsent
            ? Study.Of(PaperNetwork.Default)
            : Study.OfFiles(this["scenarios"].Items.SelectMany(item => Files(item, folder)));
        var drops = (int)this["drops"].Number(NumberRange.Whole(1, StudyRules.MostRows)).IfNone(source.DropCount);
        var nodes = (long)this["node-limit"].Number(NumberRange.Whole(1, 1e15)).IfNone(DefaultNodeLimit);
        var study = GoalKeys.Read(key => this[key], nodes).Fold(source, (plain, goal) => plain.Maximise(goal))
            .Drops(drops, this["seed"].Integer().IfNone(source.Seed))
            .Compare(Schemes(nodes, added))
            .Measure(this["metrics"].Items.SelectMany(item => item.OneOf(Metric.BuiltIn, metric => metric.Name).AsEnumerable()));
        return study with
        {
            Network = fixedValues.Aggregate(PaperNetwork.Default, (network, entry) => Set(network, NetworkParameters.Named(entry.Key), entry.Value)),
            VerifiesProofs = this["verify"].Flag().IfNone(false),
            Claims = this["claims"].Items.Select(ClaimKeys.Read).ToArr(),
            Imposed = fixedValues.Keys.ToArr(),
            Sweeps = swept.Select(entry => new Sweep(entry.Key, Values(entry.Value, NetworkParameters.Named(entry.Key).Range).ToArr())).ToArr(),
        };

        static PaperNetwork Set(PaperNetwork network, NetworkParameter parameter, TomlField field) =>
            field.Number(parameter.Range).Match(value => parameter.Set(network, value), network);
    }

    private Scheme[] Schemes(long nodes, IReadOnlyList<Scheme> added)
    {
        // Under a goal, the gap is the goal's.
        var gap = this["goal"].IsAbsent ? this["gap"].Number(NumberRange.Real(0, 0.999)) : None;
        var options = new SolveOptions { Gap = gap.IfNone(SolveOptions.Default.Gap) };
        var iterations = (int)this["iteration-limit"].Number(NumberRange.Whole(1, int.MaxValue)).IfNone(DefaultIterationLimit);
        var sca = Scheme.Solving("sca", options);
        var bnb = Scheme.Solving("bnb", options with { Method = Method.Bnb, NodeLimit = nodes });
        Scheme[] withRivals = [sca, bnb, Scheme.AllOn, Scheme.Wmmse];
        Scheme[] known =
        [
            sca,
            bnb,
            Scheme.Solving("gbd", options with { Method = Method.Gbd, IterationLimit = iterations }),
            Scheme.Solving("exhaustive", options with { Method = Method.Exhaustive }),
            Scheme.AllOn,
            .. Baseline.All,
            Scheme.Wmmse,
            .. withRivals.Select(scheme => scheme.InHalfDuplex()),
            .. withRivals.Select(scheme => scheme.NetworkAssisted()),
        ];
        if (this["schemes"].IsAbsent && added.Count == 0)
            this["schemes"].Refuse($"is missing; list some of {string.Join(", ", known.Select(scheme => $"\"{scheme.Name}\""))}");
        Scheme[] listed =
        [
            .. this["schemes"].Items.SelectMany(item => added
                .Where(scheme => scheme.Name.Equals(item.Value) && known.All(ours => ours.Name != scheme.Name))
                .HeadOrNone()
                .Match<IEnumerable<Scheme>>(outside => [outside], () => item.OneOf(known, scheme => scheme.Name).AsEnumerable())),
        ];
        return [.. listed, .. added.Except(listed)];
    }
}
