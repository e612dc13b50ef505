namespace FdDas.Files;

/// <summary>The names of the axes that become a matrix's rows, or its columns.</summary>
/// <param name="Name">Such as "antenna".</param>
/// <param name="Group">Such as "site": an axis that runs slower than those, wherever it stands.</param>
internal sealed record AxisRole(string Name, string? Group = null)
{
    public string[] Names => Group is null ? [Name] : [Group, Name];
}

/// <summary>A matrix, or one for each drop, cut from an array. The three lists hold offsets into the array.</summary>
/// <param name="Source">The array.</param>
/// <param name="Rows">Where each row starts.</param>
/// <param name="Columns">Each column's offset within a row.</param>
/// <param name="Drops">Where each drop starts; null without a drop axis.</param>
internal sealed record ArrayCut(NumericArray Source, int[] Rows, int[] Columns, int[]? Drops)
{
    public const string Drop = "drop";

    /// <summary>The name of an axis that holds the real part and then the imaginary part.</summary>
    public const string Parts = "complex";

    /// <summary>A real cut of the same size, where the imaginary part is stored apart.</summary>
    public ArrayCut? Imaginary { get; init; }

    /// <summary>The group of each row, counted from 0; null if no axis groups them.</summary>
    public int[]? RowGroups { get; init; }

    /// <summary>The group of each column, likewise.</summary>
    public int[]? ColumnGroups { get; init; }

    public bool IsComplex => Source.IsComplex || Imaginary is not null;

    /// <summary>Axes with the same name are merged, the last running fastest.</summary>
    public static Fin<ArrayCut> Of(
        string place, NumericArray array, AxisChoice[] choices, AxisRole row, AxisRole column)
    {
        if (choices.Length >= array.Lengths.Length && choices.Any(choice => choice.Role == ""))
            return new InputError(place, $"name each axis that is not fixed: {row.Name} or {column.Name}");
        return AxisChoice.Apply(place, array.Lengths, choices).Bind(indices =>
        {
            int[] Merged(params string?[] roles) => Offsets(Enumerable.Range(0, choices.Length)
                .Where(axis => roles.Contains(choices[axis].Role))
                .Select(axis => (indices[axis], array.Strides.ElementAtOrDefault(axis))));
            bool Has(string? role) => role is not null && choices.Any(choice => choice.Role == role);
            (int[] Offsets, int[]? Groups) Grouped(int[] members, string? role) =>
                Has(role) ? InGroups(Merged(role), members) : (members, null);

            var rows = Grouped(Merged(row.Name, null), row.Group);
            var columns = Grouped(Merged(column.Name), column.Group);
            var cut = new ArrayCut(array, rows.Offsets, columns.Offsets, Has(Drop) ? Merged(Drop) : null)
            {
                RowGroups = rows.Groups,
                ColumnGroups = columns.Groups,
            };
            return cut.WithoutGaps(place, Merged(Parts))
                .Bind(whole => Has(Parts) ? whole.Paired(place, Merged(Parts)) : FinSucc(whole));
        });
    }

    /// <summary>The offset of every combination of indices, the last axis running fastest.</summary>
    public static int[] Offsets(IEnumerable<(int[] Indices, int Stride)> axes) =>
        axes.Aggregate((int[])[0], (starts, axis) =>
            [.. starts.SelectMany(start => axis.Indices.Select(index => start + (index * axis.Stride)))]);

    public Complex At(int drop, int row, int column)
    {
        var stored = Source.At((Drops?[drop] ?? 0) + Rows[row] + Columns[column]);
        return Imaginary is null ? stored : new(stored.Real, Imaginary.At(drop, row, column).Real);
    }

    public IEnumerable<Complex> Row(int drop, int row) =>
        Enumerable.Range(0, Columns.Length).Select(column => At(drop, row, column));

    public Arr<Arr<Complex>> Matrix(int drop, Func<Complex, Complex> change) =>
        Enumerable.Range(0, Rows.Length).Select(row => Row(drop, row).Select(change).ToArr()).ToArr();

    private static (int[] Offsets, int[]? Groups) InGroups(int[] groups, int[] members) =>
        (Offsets([(groups, 1), (members, 1)]), [.. groups.SelectMany((_, group) => members.Select(_ => group))]);

    /// <summary>Leaves out the rows and columns that only fill up a smaller group. No other gap may remain.</summary>
    private Fin<ArrayCut> WithoutGaps(string place, int[] parts)
    {
        if (Source.Gaps is not { } gaps)
            return this;
        var starts = Offsets([(Drops ?? [0], 1), (parts, 1)]);
        IEnumerable<bool> AreGaps(int row, int column) => starts.Select(start => gaps[start + row + column]);
        var hasRow = Rows.Select(row => Columns.Any(column => AreGaps(row, column).Contains(false))).ToArray();
        var hasColumn = Columns.Select(column => Rows.Any(row => AreGaps(row, column).Contains(false))).ToArray();
        var cut = this with
        {
            Rows = [.. Rows.Where((_, row) => hasRow[row])],
            Columns = [.. Columns.Where((_, column) => hasColumn[column])],
            RowGroups = RowGroups?.Where((_, row) => hasRow[row]).ToArray(),
            ColumnGroups = ColumnGroups?.Where((_, column) => hasColumn[column]).ToArray(),
        };
        return cut.Rows.Any(row => cut.Columns.Any(column => AreGaps(row, column).Contains(true)))
            ? new InputError(place, "a site has more antennas in one of its cells than in another")
            : cut;
    }

    private Fin<ArrayCut> Paired(string place, int[] parts)
    {
        if (Source.IsComplex)
            return new InputError(place, $"the array is complex already, so it has no axis '{Parts}'");
        if (parts is not [var real, var imaginary] || real == imaginary)
        {
            return new InputError(
                place,
                $"the axis '{Parts}' must have length 2, real part then imaginary part, "
                    + $"but has length {parts.Distinct().Count()}");
        }

        return Shifted(real) with { Imaginary = Shifted(imaginary) };
    }

    private ArrayCut Shifted(int offset) => this with { Rows = [.. Rows.Select(row => row + offset)] };
}
