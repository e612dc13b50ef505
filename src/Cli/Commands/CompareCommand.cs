using System.CommandLine;
using FdDas.Experiments;
using FdDas.Files;

namespace FdDas.Cli;

/// <summary>fddas compare: a table against its snapshot.</summary>
internal static class CompareCommand
{
    /// <summary>The gap within which a study proves its optima, unless it asks for another.</summary>
    private const double DefaultTolerance = 1e-4;

    private const int MostCellsListed = 1000;

    public static Command Create(Terminal terminal)
    {
        var oldPath = new Argument<string>("OLD") { Description = "The stored CSV file." };
        var newPath = new Argument<string>("NEW") { Description = "The CSV file of a later run." };
        var relative = OptionText.Text("--tolerance", "share", "How far a number may move, as a share of its old size. [default: 1e-4]");
        var absolute = OptionText.Text("--absolute-tolerance", "number", "How much further it may move, for values near zero. [default: 0]");
        var json = new System.CommandLine.Option<bool>("--json") { Description = "Print the verdict as JSON." };
        Command command = new("compare", "Compare two CSV tables within a tolerance. Exits 1 if a cell has moved.")
        {
            oldPath, newPath, relative, absolute, json,
        };
        return terminal.Handle(command, parsed =>
            from share in Read(parsed, relative, DefaultTolerance, Tolerance.IsRelative, "at least 0 and below 1, such as 0.01 for 1%").ToEff()
            from amount in Read(parsed, absolute, 0, Tolerance.IsAbsolute, "a number that is at least 0").ToEff()
            from before in CsvTable.Read(parsed.GetRequiredValue(oldPath))
            from now in CsvTable.Read(parsed.GetRequiredValue(newPath))
            select Report(terminal, TableChange.Between(before, now, new(share, amount)), parsed.GetValue(json)));
    }

    private static Fin<double> Read(
        ParseResult parsed, System.CommandLine.Option<string> option, double otherwise, Func<double, bool> isValid, string expected) =>
        parsed.GetValue(option) is { } text
            ? OptionText.Number(text).Filter(isValid).ToFin(new InputError(option.Name, $"must be {expected}, but is '{text}'"))
            : otherwise;

    private static ExitCode Report(Terminal terminal, TableChange change, bool asJson)
    {
        if (asJson)
            terminal.Print(Document(change));
        else
            terminal.Out.WriteLine(change);
        return change.IsNone ? ExitCode.Success : ExitCode.Failure;
    }

    private static Stored.Group Document(TableChange change) => Stored.Object(
        ("agree", change.IsNone),
        ("message", change.ToString()),
        ("shape", Stored.Maybe(change.Shape, words => words)),
        ("moved", Stored.Whole(change.Cells.Length)),
        ("cells", new Stored.List([.. change.Cells.Take(MostCellsListed).Select(Document)])));

    private static Stored.Group Document(MovedCell cell) => Stored.Object(
        ("line", Stored.Whole(cell.Line)),
        ("row", cell.Row),
        ("column", cell.Column),
        ("old", cell.Before),
        ("new", cell.Now),
        ("relativeChange", Stored.Maybe(cell.RelativeChange, change => change)));
}
