using System.CommandLine;
using FdDas.Cli.Reports;
using FdDas.Experiments;
using FdDas.Figures;

namespace FdDas.Cli;

/// <summary>fddas figures: the paper's six result figures.</summary>
internal static class FiguresCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = new System.CommandLine.Option<string>("--out")
        {
            Description = "The folder for six SVGs, six CSVs and index.html. An unfinished run goes on from it.",
            HelpName = "folder",
            Required = true,
        };
        var quick = new System.CommandLine.Option<bool>("--quick") { Description = "Few drops and points, for a first look." };
        var drops = new System.CommandLine.Option<int?>("--drops")
        {
            Description = $"Drops at each point. [default: {FigurePlan.Full.Drops}; with --quick, {FigurePlan.Quick.Drops}]",
            HelpName = "count",
        };
        var only = new System.CommandLine.Option<int?>("--only")
        {
            Description = "Make only this figure and its table, and leave index.html as it is. "
                + "Figures 7, on better receivers, and 8, on rate and efficiency, are made only so.",
            HelpName = "number",
        };
        var threads =
            new System.CommandLine.Option<int?>("--threads") { Description = "Threads to use. [default: one for each core]", HelpName = "count" };
        Command command =
            new("figures", "Redo the paper's six result figures.") { output, quick, drops, only, threads };
        return terminal.Handle(command, parsed =>
        {
            var (folder, line) = (parsed.GetRequiredValue(output), new StudyProgressLine(terminal));
            var size = parsed.GetValue(quick) ? FigurePlan.Quick : FigurePlan.Full;
            var plan =
                size with { Drops = parsed.GetValue(drops) ?? size.Drops, Only = Optional(parsed.GetValue(only)) };
            var options = new RunOptions { Threads = Optional(parsed.GetValue(threads)), Cancellation = terminal.Cancellation };
            return line.Around(
                from figures in FigureRun.In(folder, plan, options, line.Show)
                select Report(terminal, folder, figures));
        });
    }

    private static ExitCode Report(Terminal terminal, string folder, IReadOnlyList<Figure> figures)
    {
        terminal.Out.WriteLine(figures is [var one]
            ? $"Wrote {Path.Combine(folder, one.Name)}.svg with its table."
            : $"Wrote {figures.Count} figures with their tables. Open {Path.Combine(folder, FigurePage.FileName)}.");
        foreach (var figure in figures.Where(figure => figure.Failure is not null))
            terminal.Warn($"{figure.Name} has failed drops, which are counted apart. The first: {figure.Failure}");
        return figures.All(figure => figure.Failure is null) ? ExitCode.Success : ExitCode.Failure;
    }
}
