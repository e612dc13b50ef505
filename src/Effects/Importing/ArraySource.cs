using FdDas.Files;

namespace FdDas.Importing;

/// <summary>An array that an option names, with a choice for each axis. Arrays from several cells are joined.</summary>
/// <param name="File">The file.</param>
/// <param name="Name">The variable, with any braces as they were written.</param>
/// <param name="Array">Its values.</param>
/// <param name="Axes">What to do with each axis of <paramref name="Array"/>.</param>
internal sealed record ArraySource(string File, string Name, NumericArray Array, AxisChoice[] Axes)
{
    /// <summary>The shape of the array that the brackets index; for several cells, that of the first.</summary>
    public required long[] Shape { get; init; }

    /// <summary>What the reader passed over.</summary>
    public required string? Remark { get; init; }

    /// <summary>The rows and columns of a table that may not be data.</summary>
    public required DoubtfulLine[] Doubts { get; init; }

    /// <summary>Whether the file is one of our scenarios, whose Hd follows the paper's convention.</summary>
    public required bool HoldsPaperRows { get; init; }

    /// <summary>The full name of each array that was read.</summary>
    public required string[] Variables { get; init; }

    /// <summary>The entries in brackets.</summary>
    public required AxisChoice[] Brackets { get; init; }

    public static Eff<ArraySource> Load(string option, ArrayLocation location, ChannelRequest request)
    {
        if (location.File is not { } file)
        {
            return FailEff<ArraySource>(new InputError(
                option, $"names no file; give FILE before the options, or write {option} FILE:{location.Name}"));
        }

        AxisRole[] sides = [request.Kind.RowRole, request.Kind.ColumnRole];
        string[] roles =
        [
            .. sides.Select(side => side.Name), .. sides.Select(side => side.Group).OfType<string>(),
            ArrayCut.Drop, ArrayCut.Parts,
        ];
        Fin<ArraySource> Choose(ArrayEntry[] entries) =>
            from selection in CellSelection.Of($"{option}: {file}", entries, location.Name, roles)
            let first = selection.Arrays[0]
            from brackets in location.Axes.Length > 0
                ? AxisChoice.Parse(option, location.Axes, roles)
                : FinSucc(AxisChoice.All(first.Shape.Length))
            let isJoined = selection.Axes.Length > 0
            let uneven = sides.Where(side => selection.Axes.Any(axis => axis.Role == side.Group)).Select(side => side.Name)
            from array in isJoined ? CellJoin.Of(option, selection, brackets, [.. uneven]) : FinSucc(first.Numbers())
            let axes = isJoined ? AxesOfJoined(selection, brackets) : brackets
            select new ArraySource(file, isJoined ? location.Name : first.Name, array, axes)
            {
                Shape = first.Shape,
                Remark = first.Remark,
                Doubts = first.Doubts,
                HoldsPaperRows = entries.Any(SaysPaper),
                Variables = [.. selection.Arrays.Select(entry => entry.Name)],
                Brackets = brackets,
            };
        return ArrayFile.Open(file, Choose, request.EveryCell);
    }

    /// <summary>The indices that the brackets choose along an axis of the stored array.</summary>
    public int[] Chosen(int axis) =>
        axis < Shape.Length ? Brackets[axis].Indices((int)Shape[axis]) ?? [] : [0];

    /// <summary>Whether both choose some one entry of the same file.</summary>
    public bool Overlaps(ArraySource other) =>
        InputFile.IsSame(File, other.File)
            && Variables.Intersect(other.Variables).Any()
            && Enumerable.Range(0, Shape.Length).All(axis => Chosen(axis).Intersect(other.Chosen(axis)).Any());

    /// <summary>Joining has applied the ranges already, so only the names remain.</summary>
    private static AxisChoice[] AxesOfJoined(CellSelection selection, AxisChoice[] brackets) =>
    [
        .. selection.Axes.Select(axis => AxisChoice.Whole with { Role = axis.Role }),
        .. brackets.Select(choice => AxisChoice.Whole with { Role = choice.Role }),
    ];

    private static bool SaysPaper(ArrayEntry entry) =>
        entry is { Name: "convention", Kind: ArrayEntry.Text } && entry.Texts() is ["paper"];
}
