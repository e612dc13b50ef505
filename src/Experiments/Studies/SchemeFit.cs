using FdDas.Experiments;
using FdDas.Model.Drawing;

namespace FdDas.Studies;

/// <summary>
/// Finds, before any work, what does not fit a study's scenarios: exhaustive on 60 antennas, or a rate without a cap.
/// </summary>
internal static class SchemeFit
{
    /// <summary>A user's model may be slow to draw from, and a misfit at a later point still fails its rows.</summary>
    private const int MostOwnPoints = 50;

    /// <summary>The study must have passed <see cref="StudyRules.Check"/>.</summary>
    public static Eff<Unit> Check(Study study) => EffMaybe(() =>
    {
        Scheme[] solvers = [.. study.Schemes.Filter(scheme => scheme.Options is not null || scheme.Varies || study.Goal is not null)];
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
            : points.DistinctBy(point => KindOf(study, point));
        var files = Enumerable.Range(0, study.Files.IsSome ? study.DropCount : 0);
        return telling.Select(point => point * study.DropCount).Union(files);
    }

    /// <summary>The sizes, the parts of the wider model in use, and the swept caps and costs that are absent.</summary>
    private static (int, int, int, string, string) KindOf(Study study, int point)
    {
        var values = study.Point(point);
        var network = study.NetworkAt(values);
        var used = NetworkParameters.Operating
            .Where(parameter => parameter.IsExtension && parameter.Get(network) != parameter.Get(PaperNetwork.Default));
        var absent = values.Map(value => value == 0 || double.IsInfinity(value));
        return (network.AntennaCount, network.DownlinkUsers, network.UplinkUsers,
            string.Join(' ', used.Select(parameter => parameter.Name)), string.Join(' ', absent.AsEnumerable()));
    }

    private static IEnumerable<InputError> Faults(Study study, int unit, Scheme[] solvers) =>
        DropSource.Open(study, unit).Run().Match(
            problems => solvers.SelectMany(scheme => problems(scheme).Match(Faults, _ => [])),
            _ => []);

    private static IEnumerable<InputError> Faults(SchemeOnDrop problem) =>
        problem.Faults.Select(fault => new InputError(problem.Scheme.Name, $"cannot run on {problem.Scenario} ({fault.Message})"));
}
