using FdDas.Experiments;
using FdDas.Model.Drawing;
using FdDas.Solving;

namespace FdDas.Studies;

/// <summary>
/// Finds, before any work, solver options that do not fit a study's scenarios: exhaustive on 60 antennas.
/// </summary>
internal static class SchemeFit
{
    /// <summary>A user's model may be slow to draw from, and a misfit at a later point still fails its rows.</summary>
    private const int MostOwnPoints = 50;

    /// <summary>The study must have passed <see cref="StudyRules.Check"/>.</summary>
    public static Eff<Unit> Check(Study study) => EffMaybe(() =>
    {
        Scheme[] solvers = [.. study.Schemes.Filter(scheme => scheme.Options is not null || scheme.Varies)];
        var faults = solvers.Length == 0 ? [] : Examples(study).SelectMany(example => Faults(study, example, solvers));
        return InputError.Unless(faults.DistinctBy(fault => fault.Place), () => unit);
    });

    /// <summary>
    /// Units that show every size and model of network: each file, and the first drop at points that may differ.
    /// </summary>
    private static IEnumerable<int> Examples(Study study)
    {
        var points = Enumerable.Range(0, study.PointCount);
        var telling = study.HasOwnScenarios || study.Schemes.Exists(scheme => scheme.Varies)
            ? points.Take(MostOwnPoints).Append(study.PointCount - 1)
            : points.DistinctBy(point => KindOf(study.NetworkAt(study.Point(point))));
        var files = Enumerable.Range(0, study.Files.IsSome ? study.DropCount : 0);
        return telling.Select(point => point * study.DropCount).Union(files);
    }

    /// <summary>The number of antennas, and which parts of the wider model are in use.</summary>
    private static (int, string) KindOf(PaperNetwork network)
    {
        var used = NetworkParameters.Operating
            .Where(parameter => parameter.IsExtension && parameter.Get(network) != parameter.Get(PaperNetwork.Default));
        return (network.AntennaCount, string.Join(' ', used.Select(parameter => parameter.Name)));
    }

    private static IEnumerable<InputError> Faults(Study study, int unit, Scheme[] solvers) =>
        DropSource.Open(study, unit).Run().Match(
            problems => solvers.SelectMany(scheme => problems(scheme).Match(Faults, _ => [])),
            _ => []);

    private static IEnumerable<InputError> Faults(SchemeOnDrop problem) => problem.Scheme.Options is { } options
        ? OptionRules.Faults(problem.Scenario, options with { Threads = 1 })
            .Select(fault => new InputError(problem.Scheme.Name, $"cannot run on {problem.Scenario} ({fault.Message})"))
        : [];
}
