using FdDas.Experiments;
using FdDas.Files;
using FdDas.Plots;
using FdDas.Running;
using FdDas.Studies;

namespace FdDas.Figures;

/// <summary>Runs the figures' studies one after another, saving as they go, and writes the figures.</summary>
internal static class FigureRun
{
    /// <summary>Later figures are made only when asked for.</summary>
    private const int OfThePaper = 6;

    /// <summary>Raise it when a release changes a figure's studies, or an earlier release's folder is refused.</summary>
    private const int Edition = 2;

    public static Eff<IReadOnlyList<Figure>> In(string folder, FigurePlan plan, RunOptions options, Action<string, StudyProgress> progress) =>
        from recipes in EffMaybe(() => Chosen(Recipes(plan), plan.Only))
        from _ in recipes.SelectMany(recipe => recipe.Item.Studies)
            .Aggregate(UnitRunner.Check(options), (before, study) => before.Bind(_ => StudyRules.Check(study))).ToEff()
        from figures in Make(recipes, ProgressFolder(folder, plan), options, progress)
        let page = plan.Only.IsSome
            ? unitEff
            : AtomicFile.WriteText(Path.Combine(folder, FigurePage.FileName), FigurePage.Html(plan, figures))
        from written in Outputs.WriteEach(figures.Select(figure => Write(folder, figure)).Append(page))
        select figures;

    private static string ProgressFolder(string folder, FigurePlan plan) =>
        Path.Combine(folder, "progress", $"{plan.Name}-{plan.Drops}-edition-{Edition}");

    private static FigureRecipe[] Recipes(FigurePlan plan) =>
    [
        ConvergenceFigure.Of(plan),
        ComplexityFigure.Of(plan),
        PowerFigures.AgainstTarget(plan),
        PowerFigures.AgainstUsers(plan),
        AntennaFigures.AgainstTarget(plan),
        AntennaFigures.AgainstCircuitPower(plan),
        ReceiverFigure.Of(plan),
        DuplexFigure.Of(plan),
    ];

    private static Fin<(int Index, FigureRecipe Item)[]> Chosen(FigureRecipe[] recipes, Option<int> only) =>
        only.Exists(number => number < 1 || number > recipes.Length)
            ? new InputError("--only", $"must be the number of a figure, from 1 to {recipes.Length}")
            : recipes.Index()
                .Where(recipe => only.Match(number => number == recipe.Index + 1, recipe.Index < OfThePaper)).ToArray();

    private static Eff<IReadOnlyList<Figure>> Make(
        (int Index, FigureRecipe Item)[] recipes,
        string saved,
        RunOptions options,
        Action<string, StudyProgress> progress)
    {
        var stages = recipes.SelectMany(recipe =>
            recipe.Item.Studies.Select((study, part) => (Study: study, Figure: recipe.Index + 1, Part: part + 1)));
        var total = recipes.Length > 1 ? $" of {recipes.Length}" : "";
        return stages
            .Aggregate(SuccessEff<StudyResults[]>([]), (before, stage) =>
                from finished in before
                let label = $"figure {stage.Figure}{total}"
                let watched = options with { Reusable = finished, Progress = step => progress(label, step) }
                from results in Run(stage.Study, Path.Combine(saved, $"{stage.Figure}-{stage.Part}"), watched)
                select (StudyResults[])[.. finished, results])
            .Map(all => all.ToDictionary(results => (object)results.Study, ReferenceEqualityComparer.Instance))
            .Map(IReadOnlyList<Figure> (found) => [.. recipes.Select(recipe =>
                Draw(recipe.Item, [.. recipe.Item.Studies.Select(study => found[study])]))]);
    }

    private static Eff<StudyResults> Run(Study study, string saved, RunOptions options) =>
        from folder in StudyFolder.Open(study, saved)
        from done in folder.Run(Shard.Whole, options)
        from index in folder.Gather()
        select new StudyResults(study, StudyReport.Rows(study, index).ToArr());

    private static Figure Draw(FigureRecipe recipe, StudyResults[] results)
    {
        var (chart, table) = recipe.Draw(results);
        var failed = results.SelectMany(study => study.Rows.AsEnumerable()).FirstOrDefault(row => row.Status == DropStatus.Failed);
        return new(recipe.Name, chart.Title, ChartSvg.Render(chart), table, failed is null ? null : $"{failed.Scheme}: {failed.Note}");
    }

    private static Eff<Unit> Write(string folder, Figure figure) => Outputs.WriteEach(
        AtomicFile.WriteText(Path.Combine(folder, figure.Name + ".svg"), figure.Svg),
        figure.Table.WriteCsv(Path.Combine(folder, figure.Name + ".csv")));
}
