using System.CommandLine;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Plots;
using FdDas.Plotting;
using static FdDas.Cli.OptionText;
using Flag = System.CommandLine.Option<bool>;
using ListOption = System.CommandLine.Option<string[]>;
using TextOption = System.CommandLine.Option<string>;

namespace FdDas.Cli;

/// <summary>fddas plot: one panel for a paper, from a finished study.</summary>
internal sealed class PlotCommand(Terminal terminal)
{
    /// <summary>The widths of an IEEE journal's column and page: 3.5 and 7.16 inches.</summary>
    private const double ColumnWidth = 88.9;
    private const double PageWidth = 181.9;

    private const double MostMillimetres = 1000;
    private const double DefaultFontSize = 8;

    private readonly Argument<string> folder = new("FOLDER") { Description = "The folder of a finished study." };
    private readonly TextOption output = new("--out") { HelpName = "file", Description = "The .pdf or .svg file to write.", Required = true };
    private readonly TextOption metric = Text("--metric", "name", "A metric's column in drops.csv. [default: what the study optimises]");
    private readonly TextOption statistic =
        Text("--statistic", Names<Statistic>(), "What to show of it; served is the share of drops with a policy. [default: mean]");
    private readonly Flag cdf = new("--cdf") { Description = "Short for --statistic cdf." };
    private readonly TextOption over = Text("--over", Names<Drops>(), "Count the drops that each scheme served, or that all in the plot served. [default: own]");
    private readonly ListOption schemes = Repeated("--scheme", "name", "Draw this scheme. Repeat it for more, in the legend's order. [default: all]");
    private readonly TextOption across = Text("--across", "parameter", "The swept parameter on the horizontal axis. [default: the first]");
    private readonly ListOption at = Repeated("--at", "parameter=value", "Keep only this value of a swept parameter. May be repeated.");
    private readonly ListOption labels = Repeated("--label", "name=text", "Your words for a scheme, a parameter or a whole curve in the legend. May be repeated.");
    private readonly TextOption xLabel = Text("--x-label", "text", "Your title for the horizontal axis.");
    private readonly TextOption yLabel = Text("--y-label", "text", "Your title for the vertical axis.");
    private readonly TextOption xRange = Text("--x-range", "low,high", "The ends of the horizontal axis. [default: fit the data]");
    private readonly TextOption yRange = Text("--y-range", "low,high", "The ends of the vertical axis. [default: fit the data]");
    private readonly Flag watts = new("--watts") { Description = "Show a power in watts, and not in dBm." };
    private readonly Flag noIntervals = new("--no-intervals") { Description = "Leave out the whiskers of the 95% confidence intervals." };
    private readonly TextOption width = Text("--width", "column|page|mm", "An IEEE column (88.9 mm), its page (181.9 mm), or millimetres. [default: column]");
    private readonly TextOption height = Text("--height", "mm", "The height with the legend. [default: follows from the width]");
    private readonly TextOption fontSize = Text("--font-size", "points", "The size of the type in print. [default: 8]");
    private readonly TextOption font = Text("--font", "file.ttf", "The font that a PDF embeds. [default: Arial, Liberation Sans or DejaVu Sans]");

    private enum Drops
    {
        Own,
        Common,
    }

    public Command Create()
    {
        Command command = new("plot", "Draw one metric of a finished study for a paper, as curves or a CDF, in PDF or SVG.")
        {
            folder, output, metric, statistic, cdf, over, schemes, across, at, labels, xLabel, yLabel, xRange, yRange, watts, noIntervals,
            width, height, fontSize, font,
        };
        return terminal.Handle(command, parsed =>
            from asked in ReadOptions(parsed).ToEff()
            from plot in FolderPlot.Of(parsed.GetRequiredValue(folder), asked.Request)
            let path = parsed.GetRequiredValue(output)
            let paper = new PaperPlot(plot.Panel, asked.Size)
            from written in Is(path, ".pdf") ? paper.WritePdf(path, Optional(parsed.GetValue(font))!) : paper.WriteSvg(path)
            select Report(path, plot));
    }

    private static ListOption Repeated(string name, string helpName, string description) => new(name) { HelpName = helpName, Description = description };

    private static bool Is(string path, string extension) => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static LanguageExt.Option<(double, double)> Range(string text) =>
        List(text, Number).Case is Arr<double> { Count: 2 } ends && IsRange(ends[0], ends[1]) ? (ends[0], ends[1]) : None;

    /// <summary>Ticks could not be told apart on a range that is narrower, for its size.</summary>
    private static bool IsRange(double low, double high) =>
        double.IsFinite(high - low) && high - low > Math.Max(1e-8 * Math.Max(Math.Abs(low), Math.Abs(high)), 1e-100);

    private static LanguageExt.Option<double> Millimetres(string text) => Number(text).Filter(length => length is > 0 and <= MostMillimetres);

    private static LanguageExt.Option<double> Width(string text) => text switch { "column" => ColumnWidth, "page" => PageWidth, _ => Millimetres(text) };

    private Fin<(PlotRequest Request, PrintSize Size)> ReadOptions(ParseResult parsed)
    {
        const string range = "two numbers, the lower first, such as 40,60";
        var read = new OptionReader(parsed);
        var request = new PlotRequest
        {
            Metric = parsed.GetValue(metric)!,
            Statistic = read.Choice(statistic, parsed.GetValue(cdf) ? Statistic.Cdf : Statistic.Mean),
            Over = read.Choice(over, Drops.Own) == Drops.Own ? Averaging.OwnDrops : Averaging.CommonDrops,
            Schemes = parsed.GetValue(schemes) ?? [],
            Across = parsed.GetValue(across)!,
            At = parsed.GetValue(at) ?? [],
            Labels = parsed.GetValue(labels) ?? [],
            XLabel = parsed.GetValue(xLabel)!,
            YLabel = parsed.GetValue(yLabel)!,
            XRange = read.Value(xRange, Range, range),
            YRange = read.Value(yRange, Range, range),
            InWatts = parsed.GetValue(watts),
            HasIntervals = !parsed.GetValue(noIntervals),
        };
        var size = new PrintSize(
            read.Value(width, Width, $"column, page or up to {MostMillimetres} millimetres").IfNone(ColumnWidth),
            read.Value(height, Millimetres, $"up to {MostMillimetres} millimetres"),
            read.Value(fontSize, text => Number(text).Filter(points => points is >= 4 and <= 72), "from 4 to 72 points").IfNone(DefaultFontSize));
        return read.Unless(unit).Bind(_ => InputError.Unless(Conflicts(parsed, request), () => (request, size)));
    }

    private IEnumerable<Error> Conflicts(ParseResult parsed, PlotRequest request)
    {
        var path = parsed.GetRequiredValue(output);
        if (!Is(path, ".pdf") && !Is(path, ".svg"))
            yield return new InputError(output.Name, $"must end in .pdf or .svg, but is '{path}'");
        if (Is(path, ".svg") && parsed.GetValue(font) is not null)
            yield return new InputError(font.Name, "is for a PDF; an SVG is shown in its reader's Helvetica or Arial");
        if (parsed.GetValue(cdf) && request.Statistic != Statistic.Cdf)
            yield return new InputError(cdf.Name, $"cannot go with {statistic.Name} {parsed.GetValue(statistic)}");
    }

    private ExitCode Report(string path, FolderPlot plot)
    {
        terminal.Out.WriteLine($"Wrote {path}. For its caption:");
        foreach (var fact in plot.Caption)
            terminal.Out.WriteLine($"  {Spelling.Printable(fact)}");
        return ExitCode.Success;
    }
}
