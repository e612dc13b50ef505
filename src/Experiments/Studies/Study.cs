using FdDas.Model.Drawing;
using FdDas.Studies;

namespace FdDas.Experiments;

/// <summary>
/// A Monte Carlo study: a network, parameters to sweep, seeded drops, schemes to compare and metrics to record.
/// It is an immutable value; nothing happens until it is run.
/// </summary>
public sealed record Study
{
    private Study(PaperNetwork network) => Network = network;

    /// <summary>The schemes compared.</summary>
    public Arr<Scheme> Schemes { get; internal init; } = Arr<Scheme>.Empty;

    /// <summary>
    /// The metrics recorded: total power, lower bound and active antennas, then those added by <see cref="Measure"/>. Under a
    /// goal the first are its value, its upper bound, total power and active antennas.
    /// </summary>
    public Arr<Metric> Metrics { get; private init; } = Metric.Standard;

    /// <summary>What the schemes maximise; null where they minimise power.</summary>
    internal GoalOptions? Goal { get; private init; }

    internal Aim Aim => Goal is null ? new LeastPower(VerifiesProofs) : new GreatestValue(Goal);

    internal PaperNetwork Network { get; init; }

    internal Arr<Sweep> Sweeps { get; init; } = Arr<Sweep>.Empty;

    internal int DropCount { get; private init; } = 100;

    internal long Seed { get; private init; } = 1;

    /// <summary>The scenario files that are its drops; none where drops are drawn.</summary>
    internal Option<Arr<string>> Files { get; private init; }

    /// <summary>The parameters that replace those in the files, apart from the swept ones.</summary>
    internal Arr<string> Imposed { get; init; } = Arr<string>.Empty;

    internal Func<DropContext, Fin<Channels>>? ChannelModel { get; private init; }

    /// <summary>
    /// Whether the channel model was given the whole <see cref="DropContext"/>, and so can read an axis.
    /// </summary>
    internal bool ChannelsSeeAxes { get; private init; }

    internal Arr<Func<Scenario, DropContext, Fin<Scenario>>> Transforms { get; private init; }

    internal bool VerifiesProofs { get; init; }

    /// <summary>What its file claims. Claims decide no row.</summary>
    internal Arr<StatedClaim> Claims { get; init; }

    private Arr<Metric> AddedMetrics { get; init; }

    /// <summary>Whether a function of the user's shapes the scenarios.</summary>
    internal bool HasOwnScenarios => ChannelModel is not null || !Transforms.IsEmpty;

    internal int PointCount => Sweeps.Fold(1, (count, sweep) => count * sweep.Values.Count);

    /// <summary>A unit is one drop at one point, with every scheme: point × drops + drop.</summary>
    internal int UnitCount => PointCount * DropCount;

    /// <summary>The columns of the table of rows.</summary>
    internal IEnumerable<string> Columns =>
    [
        "row", .. Sweeps.Map(sweep => sweep.Column), "drop", Files.IsSome ? "file" : "seed", "scheme", "status",
        .. Metrics.Map(metric => metric.Name), "note",
    ];

    /// <summary>A study of 100 drops of a network, from seed 1.</summary>
    public static Study Of(PaperNetwork network) => new(network);

    /// <summary>A study whose drops are scenario files. Targets, noises, caps and costs can be swept; the channels stay as they are.</summary>
    public static Study OfFiles(params IEnumerable<string> paths)
    {
        var files = paths.ToArr();
        return new(PaperNetwork.Default) { Files = files, DropCount = files.Count };
    }

    /// <summary>Sweeps a parameter. Several sweeps give every combination; plots put the first on the horizontal axis.</summary>
    public Study Sweep<T>(Axis<T> axis, params IEnumerable<T> values) =>
        this with { Sweeps = Sweeps.Add(new(axis.Name, values.Select(axis.ToNumber).ToArr()) { IsOwn = axis.IsOwn }) };

    /// <summary>
    /// Sets the number of drops at each point, and the seed from which each drop's own seed follows. Of files, it takes the first so many.
    /// </summary>
    public Study Drops(int count, long seed = 1) => this with { DropCount = count, Seed = seed };

    /// <summary>Adds schemes, each of which meets every drop.</summary>
    public Study Compare(params IEnumerable<Scheme> schemes) => this with { Schemes = Schemes.AddRange(schemes) };

    /// <summary>Adds metrics to record.</summary>
    public Study Measure(params IEnumerable<Metric> metrics) => (this with { AddedMetrics = AddedMetrics.AddRange(metrics) }).WithMetrics();

    /// <summary>
    /// Has every scheme maximise a goal, in place of minimising power, and judges every policy by that goal's rules. The
    /// method and the antennas are each scheme's to choose, so the goal must leave them unset.
    /// </summary>
    public Study Maximise(GoalOptions goal) => (this with { Goal = goal }).WithMetrics();

    /// <summary>Replaces the channel model by a function of the network at a point and a drop's seed. It must depend on nothing else.</summary>
    public Study DrawChannelsWith(Func<PaperNetwork, long, Fin<Channels>> model) =>
        this with { ChannelModel = drop => model(drop.Network, drop.Seed), ChannelsSeeAxes = false };

    /// <summary>
    /// Replaces the channel model by one that can also read your own axes. It must depend on nothing else.
    /// </summary>
    public Study DrawChannelsWith(Func<DropContext, Fin<Channels>> model) =>
        this with { ChannelModel = model, ChannelsSeeAxes = true };

    /// <summary>
    /// Adds a step that changes each scenario, as per-user targets need. Steps run in order, after the sweeps have set
    /// their values and before a baseline makes its changes. A step must depend only on its arguments.
    /// </summary>
    public Study Transform(Func<Scenario, DropContext, Fin<Scenario>> step) =>
        this with { Transforms = Transforms.Add(step) };

    /// <summary>Has each row of branch and bound proven and verified. A row whose proof is refused is failed.</summary>
    public Study VerifyProofs() => this with { VerifiesProofs = true };

    /// <summary>The scenario that a row's scheme was given; for a baseline or a rival of full duplex, after its changes.</summary>
    public Eff<Scenario> Replay(int row) =>
        from _ in StudyRules.Check(this).ToEff()
        from unit in row >= 1 && row <= UnitCount * Schemes.Count
            ? SuccessEff((row - 1) / Schemes.Count)
            : FailEff<int>(new InputError("row", $"must be from 1 to {UnitCount * Schemes.Count}, but is {row}"))
        from problems in DropSource.Open(this, unit)
        from problem in problems(SchemeOf(row))
        from scenario in problem.Solved()
        select scenario;

    /// <inheritdoc/>
    public override string ToString() => $"{PointCount} points × {DropCount} drops × {Schemes.Count} schemes";

    /// <summary>The study behind a row; a row that was built by hand has none.</summary>
    internal static Fin<Study> Behind(Study? study) =>
        study is null ? new InputError("row", "does not come from a study, so its numbers have no names") : study;

    internal Fin<int> PlaceOf<T>(Axis<T> axis) =>
        Sweeps.ToList().FindIndex(sweep => sweep.Name == axis.Name) is >= 0 and var place
            ? place
            : new InputError(axis.Name, "is not swept by this study; add it with Sweep");

    internal Fin<T> ValueAt<T>(Arr<double> point, Axis<T> axis) =>
        PlaceOf(axis).Map(place => axis.FromNumber(point[place]));

    internal Fin<int> ColumnOf(Metric metric)
    {
        var column = Metrics.ToList().FindIndex(known => known.Name == metric.Name);
        return column < 0 ? new InputError(metric.Name, "was not recorded; add it with Measure before running")
            : Metrics[column].IsSameFunction(metric) ? column
            : new InputError(
                metric.Name, "the study recorded another metric of this name; pass the one given to Measure");
    }

    /// <summary>A point in words: "dl-sinr-db = 5, correlation = 0.7".</summary>
    internal string Describe(Arr<double> point) =>
        string.Join(", ", Sweeps.Select((sweep, axis) => $"{sweep.Name} = {sweep.Parameter.Range.Show(point[axis])}"));

    internal Scheme SchemeOf(int row) => Schemes[(row - 1) % Schemes.Count];

    /// <summary>The swept values at a point. The last sweep changes fastest.</summary>
    internal Arr<double> Point(int index)
    {
        var values = new double[Sweeps.Count];
        for (var axis = values.Length - 1; axis >= 0; index /= Sweeps[axis--].Values.Count)
            values[axis] = Sweeps[axis].Values[index % Sweeps[axis].Values.Count];
        return values.ToArr();
    }

    internal PaperNetwork NetworkAt(Arr<double> point) =>
        Sweeps.Select((sweep, axis) => (sweep.Parameter, Value: point[axis]))
            .Aggregate(Network, (network, set) => set.Parameter.Set(network, set.Value));

    /// <summary>Hashed, so that studies with neighbouring seeds share no drops; below 10¹⁵, so that a spreadsheet keeps every digit.</summary>
    internal long SeedOf(int drop) => (long)(RandomKey.Of(Seed)[-2][drop].Bits >> 16);

    internal IEnumerable<DropResult> Rows(int unit, IEnumerable<Trial> trials)
    {
        var point = Point(unit / DropCount);
        return trials.Select((trial, s) => Row(unit, point, s, trial));
    }

    internal DropResult Row(int unit, Arr<double> point, int scheme, Trial trial) =>
        new((unit * Schemes.Count) + scheme + 1, point, unit % DropCount, Schemes[scheme].Name, trial.Status, trial.Values.ToArr(), trial.Note)
        {
            Study = this,
            EachUser = trial.EachUser,
            SelectionBound = trial.SelectionBound,
            IsClearBreach = trial.IsClearBreach,
        };

    private Study WithMetrics() => this with { Metrics = Aim.Recorded.AsEnumerable().Union(AddedMetrics).ToArr() };
}

/// <summary>Starts a study from a network.</summary>
public static class NetworkStudies
{
    /// <summary>A study that sweeps a parameter of this network.</summary>
    public static Study Sweep<T>(this PaperNetwork network, Axis<T> axis, params IEnumerable<T> values) => Study.Of(network).Sweep(axis, values);

    /// <summary>A study of so many drops of this network.</summary>
    public static Study Drops(this PaperNetwork network, int count, long seed = 1) => Study.Of(network).Drops(count, seed);
}
