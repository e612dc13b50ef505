using FdDas.Experiments;
using FdDas.Files;
using FdDas.Model.Drawing;

namespace FdDas.Studies;

/// <summary>What makes a study fit to run, so that a slip shows at once and not as hours of failed drops.</summary>
internal static class StudyRules
{
    public const int MostPoints = 100_000;
    public const int MostRows = 100_000_000;
    public const string NoTimeLimit =
        "has a time limit, so its results would depend on the clock; limit nodes or iterations";

    public static Fin<Unit> Check(Study study)
    {
        Error[] faults =
        [
            .. study.Sweeps.SelectMany(SweepFaults), .. OwnAxisFaults(study), .. SchemeFaults(study), .. GoalFaults(study),
            .. NameFaults(study), .. SourceFaults(study), .. SizeFaults(study),
        ];
        return InputError.Unless(faults.Length > 0 ? faults : PointFaults(study).DistinctBy(fault => fault.Message), () => unit);
    }

    /// <summary>Reads every scenario file once, before any work is spent.</summary>
    public static Eff<Unit> CheckFiles(Study study) => EffMaybe(() => InputError.Unless(
        study.Files.IfNone(Arr<string>.Empty).Take(study.DropCount).SelectMany(path => FileFaults(study, path)), () => unit));

    private static IEnumerable<Error> FileFaults(Study study, string path) => ScenarioFile.Read(path).Run().Match(
        scenario => study.Schemes.AsEnumerable()
            .Where(scheme => scheme.Architecture is { Layout: SiteLayout.CoLocated })
            .Where(_ => study.Transforms.IsEmpty && !Architecture.HasOneSite(scenario))
            .Select(Error (scheme) => new InputError(path, $"{scheme.Name} needs all antennas at one site, but $.antennas.site does not say so")),
        error => InputError.Flatten(error)
            .Select(fault => fault.Message.StartsWith(path, StringComparison.Ordinal) ? fault : new InputError(path, fault.Message)));

    private static IEnumerable<Error> SweepFaults(Sweep sweep)
    {
        var place = $"sweep.{sweep.Name}";
        return sweep.IsOwn || IsParameter(sweep.Name)
            ?
            [
                .. Need(!sweep.Values.IsEmpty, place, "has no values"),
                .. Repeated(place, sweep.Values.Map(sweep.Parameter.Range.Show)),
                .. sweep.Values.SelectMany(value => InputError.In(sweep.Parameter.Range.Check(place, value))),
            ]
            : [new InputError(place, "is not a parameter of the network; 'fddas generate --help' lists them")];
    }

    /// <summary>An axis that nothing reads would give flat curves, and no sign of why.</summary>
    private static IEnumerable<Error> OwnAxisFaults(Study study)
    {
        var isRead =
            study.ChannelsSeeAxes || !study.Transforms.IsEmpty || study.Schemes.Exists(scheme => scheme.Varies);
        return study.Sweeps.Filter(sweep => sweep.IsOwn).AsEnumerable().SelectMany(IEnumerable<Error> (sweep) =>
        [
            .. Need(IsOneLine(sweep.Name), "sweep", "the name of an axis must be one line of text"),
            .. Need(!IsParameter(sweep.Name), $"sweep.{sweep.Name}", "is a parameter of the network; use Axis.Named"),
            .. Need(isRead, $"sweep.{sweep.Name}",
                "reaches nothing; read it with drop.At(axis) in DrawChannelsWith, Transform or Scheme.Varying"),
        ]);
    }

    private static bool IsParameter(string name) => NetworkParameters.All.Any(parameter => parameter.Name == name);

    private static bool IsOneLine(string name) => !string.IsNullOrWhiteSpace(name) && !name.Any(char.IsControl);

    private static IEnumerable<Error> SchemeFaults(Study study) =>
    [
        .. Need(!study.Schemes.IsEmpty, "schemes", "a study needs at least one scheme"),
        .. Need(
            !study.VerifiesProofs || study.Schemes.Exists(scheme => scheme.Varies || scheme.Options?.Method == Method.Bnb),
            "verify", "has no effect, because no scheme is branch and bound"),
        .. study.Schemes.AsEnumerable().SelectMany(scheme => scheme.Faults(study.Aim)),
        .. study.Schemes.AsEnumerable().SelectMany(scheme => AnswerFaults(study, scheme.Outside)),
        .. from metric in study.Metrics.AsEnumerable()
           from cause in study.Aim.Objections(metric)
           select new InputError(metric.Name, cause),
    ];

    private static Error[] AnswerFaults(Study study, OutsideAnswers? answers) =>
        answers is not { Function: null, Place: var place } || SystemPath.IsFolder(place) ? []
        : SystemPath.IsFile(place) ? Need(study.UnitCount == 1, place, "is one file, but the study has several drops; name a folder of answers")
        : [new InputError(place, "no such folder of answers")];

    private static IEnumerable<Error> GoalFaults(Study study) => study.Goal is not { } goal ? [] :
    [
        .. Need(goal.TimeLimit.IsNone, "goal", NoTimeLimit),
        .. Need(goal.Method == GoalMethod.Bnb, "goal", "sets a Method, which is each scheme's to choose; compare Scheme.Wmmse"),
        .. Need(goal.Active.IsNone, "goal", "sets Active, which is each scheme's to choose; compare Scheme.AllOn or Scheme.FromSelection"),
        .. Need(goal.Threads.IsNone, "goal", "sets Threads, but a study solves each row on one; set them in RunOptions"),
        .. Need(goal.KeepsTargets || goal.IsOfRates, "targets", "can be dropped only for the goals rate and efficiency"),
        .. Need(!study.VerifiesProofs, "verify", "applies only to least power; prove one row's bound with --replay and maximise --proof"),
    ];

    private static IEnumerable<Error> NameFaults(Study study) =>
    [
        .. Repeated("schemes", study.Schemes.Map(scheme => scheme.Name)),
        .. Repeated("columns", study.Columns),
        .. Need(
            study.Schemes.Map(scheme => scheme.Name).Concat(study.Metrics.Map(metric => metric.Name)).All(IsOneLine),
            "names", "the name of a scheme or metric must be one line of text"),
    ];

    private static IEnumerable<Error> SourceFaults(Study study) => study.Files.Match<IEnumerable<Error>>(
        files =>
        [
            .. Need(study.DropCount <= files.Count, "drops", $"is {study.DropCount}, but there are only {files.Count} scenario files"),
            .. Need(study.ChannelModel is null, "scenarios", "files bring their own channels, so a channel model cannot apply"),
            .. Repeated("scenarios", files.Map(SystemPath.Full)),
            .. study.Imposed.Concat(study.Sweeps.Map(sweep => sweep.Name)).SelectMany(name => Need(
                NetworkParameters.Geometric.All(parameter => parameter.Name != name), name,
                "shapes the channels, which the scenario files have fixed")),
        ],
        () => []);

    private static Error[] SizeFaults(Study study)
    {
        var points = study.Sweeps.Fold(1.0, (count, sweep) => count * sweep.Values.Count);
        return
        [
            .. Need(study.DropCount >= 1, "drops", $"must be at least 1, but is {study.DropCount}"),
            .. Need(points <= MostPoints, "sweep", $"has more than the limit of {MostPoints} points"),
            .. Need(points * study.DropCount * study.Schemes.Count <= MostRows, "drops",
                $"points × drops × schemes is more than the limit of {MostRows} rows"),
        ];
    }

    private static IEnumerable<Error> PointFaults(Study study) =>
        Enumerable.Range(0, study.PointCount).SelectMany(point => NetworkParameters.Faults(study.NetworkAt(study.Point(point))));

    private static IEnumerable<Error> Repeated(string place, IEnumerable<string> names) =>
        names.CountBy(name => name).Where(name => name.Value > 1).Select(name => new InputError(place, $"has {name.Key} more than once"));

    private static Error[] Need(bool holds, string place, string cause) => holds ? [] : [new InputError(place, cause)];
}
