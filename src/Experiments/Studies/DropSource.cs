using FdDas.Experiments;
using FdDas.Model.Drawing;

namespace FdDas.Studies;

/// <summary>A scheme as it stands for one drop, and the scenario that it is to solve.</summary>
internal sealed record SchemeOnDrop(Scheme Scheme, Scenario Scenario, Aim Aim)
{
    /// <summary>What every row of this problem says, whatever the answer.</summary>
    public string Note { get; init; } = "";

    /// <summary>Why the scheme cannot run on it.</summary>
    public IEnumerable<Error> Faults =>
    [
        .. Scheme.Faults(Aim),
        .. Scheme.Faults(Aim).Any() ? [] : Aim.Faults(Scenario, Scheme),
        .. Scheme.Rivals.AsEnumerable().SelectMany(rival => rival.Faults(Scenario)),
    ];

    public Fin<Answer> Answer(CancellationToken cancellation) =>
        InputError.Unless(Faults, () => unit).Bind(_ => Scheme.Answer(Scenario, Aim, cancellation)).Map(answer => answer.Noting(Note));

    /// <summary>The scenario of the row's policy. Only by answering does a rival tell which it has derived.</summary>
    public Fin<Scenario> Solved() => Scheme.Rivals.IsEmpty
        ? Scenario
        : Answer(default).Bind(answer =>
            answer.Derived.ToFin(new InputError(Scheme.Name, "has no policy in this row, so no assignment of sites to write")));
}

/// <summary>
/// Where a study's scenarios come from: the paper's model, a user's model or files; then the user's transforms; then a
/// baseline's changes.
/// </summary>
internal static class DropSource
{
    /// <summary>
    /// Each scheme's problem in one unit. Only a file that cannot be read fails here; other faults belong to the
    /// scheme's row.
    /// </summary>
    public static Eff<Func<Scheme, Fin<SchemeOnDrop>>> Open(Study study, int unit) =>
        Scenarios(study, unit).Map(Func<Scheme, Fin<SchemeOnDrop>> (inLayout) =>
            listed => Pose(study, unit, listed.Reading(() => DropName.Of(study, unit)), inLayout));

    /// <summary>A unit's scenario, before any baseline or rival changes it.</summary>
    public static Eff<Scenario> Given(Study study, int unit) =>
        Scenarios(study, unit).Bind(inLayout => inLayout(ContextOf(study, unit).Network.Layout).ToEff());

    /// <summary>A scheme's problem where another scenario stands in for a unit's own.</summary>
    public static Fin<SchemeOnDrop> PoseInstead(Study study, int unit, Scheme listed, Scenario given) =>
        Pose(study, unit, listed, layout => study.Files.IsSome || layout == ContextOf(study, unit).Network.Layout
            ? given
            : Error.New($"{listed.Name} has its antennas elsewhere, so its channels do not follow from this scenario"));

    private static DropContext ContextOf(Study study, int unit)
    {
        var point = study.Point(unit / study.DropCount);
        return new(study, point, study.NetworkAt(point), study.SeedOf(unit % study.DropCount));
    }

    private static Eff<Func<SiteLayout, Fin<Scenario>>> Scenarios(Study study, int unit)
    {
        var context = ContextOf(study, unit);
        return study.Files.Match(
            files => ScenarioFile.Read(files[unit % study.DropCount])
                .Map(stored => InEachLayout(study, context, placed => Impose(study, placed.Network, stored))),
            () => SuccessEff(InEachLayout(study, context, placed => Draw(study, placed))));
    }

    private static Func<SiteLayout, Fin<Scenario>> InEachLayout(
        Study study, DropContext context, Func<DropContext, Fin<Scenario>> source)
    {
        var scenarios = Enum.GetValues<SiteLayout>().ToDictionary(
            layout => layout,
            layout => new Lazy<Fin<Scenario>>(() => Transformed(study, context.In(layout), source)));
        return layout => scenarios[layout].Value;
    }

    private static Fin<SchemeOnDrop> Pose(Study study, int unit, Scheme listed, Func<SiteLayout, Fin<Scenario>> inLayout)
    {
        var context = ContextOf(study, unit);
        return
            from scheme in Trial.Guarded(() => listed.For(context))
            let baseline = scheme.Architecture
            from given in inLayout(baseline?.Layout ?? context.Network.Layout)
            from scenario in baseline is null ? given : baseline.Apply(given)
            select new SchemeOnDrop(scheme, scenario, study.Aim)
            {
                Note = baseline is null ? "" : Architecture.NoteOnCaps(given),
            };
    }

    private static Fin<Scenario> Transformed(
        Study study, DropContext context, Func<DropContext, Fin<Scenario>> source) =>
        study.Transforms.Fold(
            source(context),
            (before, transform) => before.Bind(scenario => Trial.Guarded(() => transform(scenario, context))));

    private static Fin<Scenario> Draw(Study study, DropContext context) => study.ChannelModel is { } model
        ? Trial.Guarded(() => model(context).Bind(context.Network.WithChannels))
        : context.Network.Draw(context.Seed);

    private static Fin<Scenario> Impose(Study study, PaperNetwork network, Scenario stored) =>
        study.Imposed.Concat(study.Sweeps.Filter(sweep => !sweep.IsOwn).Map(sweep => sweep.Name))
            .Aggregate(stored, (scenario, name) => NetworkParameters.Named(name).Impose!(scenario, network))
            .Validated();
}
