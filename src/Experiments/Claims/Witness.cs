using FdDas.Experiments;
using FdDas.Studies;

namespace FdDas.Claims;

/// <summary>One scenario with the schemes of a study on it, each run when it is first asked for. It serves one thread.</summary>
internal sealed class Witness
{
    private readonly Func<Scheme, Fin<SchemeOnDrop>> problems;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<string, (DropResult Row, Fin<Answer> Answer)> tried = [];

    private Witness(Study study, int unit, Scenario scenario, Func<Scheme, Fin<SchemeOnDrop>> problems, CancellationToken cancellation)
    {
        Study = study;
        Unit = unit;
        Scenario = scenario;
        this.problems = problems;
        this.cancellation = cancellation;
    }

    public Study Study { get; }

    /// <summary>The drop that the scenario is, or stands in for.</summary>
    public int Unit { get; }

    public Scenario Scenario { get; }

    /// <summary>The study's own drop, if the scenario is a part of it; otherwise null.</summary>
    public Witness? Whole { get; private init; }

    /// <summary>A drop of the study, with the answers that are saved for it.</summary>
    public static Eff<Witness> Of(Study study, int unit, CancellationToken cancellation) =>
        from scenario in DropSource.Given(study, unit)
        from problems in DropSource.Open(study, unit)
        select new Witness(study, unit, scenario, problems, cancellation);

    /// <summary>Another scenario at the same point of the study.</summary>
    public Witness On(Scenario other) =>
        new(Study, Unit, other, scheme => DropSource.PoseInstead(Study, Unit, scheme, other), cancellation) { Whole = Whole ?? this };

    public DropResult RowOf(Scheme scheme) => Try(scheme).Row;

    /// <summary>What the scheme said, whether or not that passed the check.</summary>
    public Fin<Answer> AnswerOf(Scheme scheme) => Try(scheme).Answer;

    private (DropResult Row, Fin<Answer> Answer) Try(Scheme scheme)
    {
        if (tried.TryGetValue(scheme.Name, out var known))
            return known;
        var place = Study.Schemes.ToList().FindIndex(listed => listed.Name == scheme.Name);
        var problem = problems(Study.Schemes[place]);
        var answer = Trial.AnswerTo(problem, cancellation);
        var row = Study.Row(Unit, Study.Point(Unit / Study.DropCount), place, Trial.Judge(problem, answer, Study.Metrics));
        return tried[scheme.Name] = (row, answer);
    }
}
