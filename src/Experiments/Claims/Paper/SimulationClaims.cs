using FdDas.Experiments;
using static System.FormattableString;

namespace FdDas.Claims;

/// <summary>Section V, as paired comparisons of the rows of studies. The optimum is known by its certified band.</summary>
internal sealed class SimulationClaims(Lab lab)
{
    private const string Paired = "drop by drop on the paper's network, over the drops on which neither side is proven infeasible";

    /// <summary>The uncapped baselines have no finite mean power, so powers are compared by the median. A tie does not hold.</summary>
    private static readonly Criterion MedianGain = Criterion.AtLeast(0.01, margin: 0.01).InTheMedian();
    private static readonly Criterion MeanGain = MedianGain.OnAverage();
    private static readonly Scheme Selection = Scheme.Sca;

    private readonly Dictionary<(PaperNetwork, string), Arr<DropResult>> studies = [];

    /// <summary>One reading for each drop.</summary>
    private delegate Eff<Reading[]> Series(RunOptions options);

    private Point[] Targets => [.. lab.Plan.Targets.Select(db => new Point(Invariant($"{db} dB"), lab.Network with { DownlinkSinr = new(db) }))];

    private Point[] Users => [.. Array(2, 4, 6).Map(count => new Point(Invariant($"{count} users"), lab.Network with { DownlinkUsers = count }))];

    private Point[] Circuits => [.. Array(40, 30, 20).Map(dbm => new Point(Invariant($"{dbm} dBm"), lab.Network with { ActivePower = new(dbm) }))];

    public IEnumerable<Claim> OfSavings() =>
    [
        .. Baseline.All.Select((baseline, i) => Compare(
            Subject.Paper, $"saves-over-{baseline.Name}",
            Invariant($"Antenna selection needs less power than baseline {i + 1}, at each target and user count."),
            "The saving in dB", MedianGain,
            Targets.Concat(Users).DistinctBy(point => point.Network).Select(point => (point.Label, Saving(point, Selection, baseline))))),
        Compare(Subject.Paper, "saving-shrinks", "The saving over baseline 1 shrinks as the downlink target rises.", "The fall of the saving in dB", MedianGain,
            Steps(Targets, point => Saving(point, Baseline.FullDuplexDistributed, Selection))),
    ];

    /// <summary>The paper compares its algorithms with the baselines, as above. These leave selection out, to show the architecture's own part.</summary>
    public IEnumerable<Claim> OfArchitectures() =>
    [
        LikeForLike("full-beats-half", "With every antenna on, full duplex needs less power than half duplex.",
            Baseline.FullDuplexDistributed, Baseline.HalfDuplexDistributed),
        LikeForLike("distributed-beats-co-located", "With every antenna on, distributed antennas need less power than co-located ones.",
            Baseline.FullDuplexDistributed, Baseline.FullDuplexCoLocated),
    ];

    public IEnumerable<Claim> OfTrends() =>
    [
        PowerRises("power-with-target", "The least power rises with the downlink target.", Targets),
        PowerRises("power-with-users", "The least power rises with the number of downlink users.", Users),
        AntennasRise("antennas-with-target", "More antennas are active at a higher downlink target.", Targets),
        AntennasRise("antennas-with-users", "More antennas are active with more downlink users.", Users),
        AntennasRise("antennas-with-circuit-power", "More antennas are active at a lower circuit power.", Circuits),
    ];

    private static Series Difference(Series first, Series second) => options =>
        from a in first(options) from b in second(options) select a.Zip(b, (x, y) => x.Minus(y)).ToArray();

    private static IEnumerable<(string, Series)> Steps(Point[] points, Func<Point, Series> series) =>
        points.Zip(points.Skip(1), (from, to) => ($"{from.Label} to {to.Label}", Difference(series(to), series(from))));

    private static double Value(DropResult row, Metric metric) => row.Values[Metric.Standard.ToList().IndexOf(metric)];

    private Claim LikeForLike(string id, string statement, Scheme better, Scheme worse) => Compare(
        Subject.Edge, id, statement, $"The saving of {better.Name} over {worse.Name} in dB", MedianGain,
        Targets.Select(point => (point.Label, Saving(point, better, worse))));

    private Claim PowerRises(string id, string statement, Point[] points) =>
        Compare(Subject.Paper, id, statement, "The rise in dB", MedianGain, Steps(points, point => Power(point, Selection)));

    /// <summary>A band of power does not bound the optimum's count of antennas, so this is about our policies.</summary>
    private Claim AntennasRise(string id, string statement, Point[] points) => Compare(
        Subject.Ours, id, statement, "The rise in the count of tight SCA with local search", MeanGain,
        Steps(points, point => Rows(point, Selection, row =>
            row.IsServed ? Reading.Of(Value(row, Metric.ActiveAntennas)) : Reading.Between(0, point.Network.AntennaCount))));

    private Claim Compare(
        Subject subject, string id, string statement, string measured, Criterion criterion, IEnumerable<(string Label, Series Series)> cases) =>
        new(id, statement, criterion)
        {
            Subject = subject,
            Method = $"{measured}, {Paired}. Every case must hold.",
            Trials = lab.Plan.Drops,
            IsEmpirical = true,
            Comparison = options => cases.Aggregate(SuccessEff<Sample[]>([]), (before, next) =>
                from done in before from readings in next.Series(options) select (Sample[])[.. done, new(next.Label, readings)]),
        };

    private Series Saving(Point point, Scheme of, Scheme over) => Difference(Power(point, over), Power(point, of));

    private Series Power(Point point, Scheme scheme) => Rows(point, scheme, row => row.IsServed
        ? Reading.Between(new Watts(Value(row, Metric.LowerBound)).ToDbm().Value, new Watts(Value(row, Metric.TotalPower)).ToDbm().Value)
        : Reading.Trouble(row.Note));

    private Series Rows(Point point, Scheme scheme, Func<DropResult, Reading> read) => options =>
    {
        var key = (point.Network, scheme.Name);
        var rows = studies.TryGetValue(key, out var known)
            ? SuccessEff(known)
            : lab.Rows(point.Network, scheme, options).Map(found => studies[key] = found);
        return rows.Map(all => all.AsEnumerable().Select(row => row.Status == DropStatus.Infeasible ? Reading.Vacuous("infeasible") : read(row)).ToArray());
    };

    private sealed record Point(string Label, PaperNetwork Network);
}
