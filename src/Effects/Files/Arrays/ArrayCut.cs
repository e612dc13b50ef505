namespace FdDas.Files;

/// <summary>A matrix, or one for each drop, cut from an array. Each of the three lists holds offsets into the array.</summary>
/// <param name="Source">The array.</param>
/// <param name="Rows">Where each row starts.</param>
/// <param name="Columns">Each column's offset within a row.</param>
/// <param name="Drops">Where each drop starts; null without a drop axis.</param>
internal sealed record ArrayCut(NumericArray Source, int[] Rows, int[] Columns, int[]? Drops)
{
    public const string Drop = "drop";

    /// <summary>
    /// Axes with the same name are merged, the last running fastest. MATLAB omits trailing axes of length 1, so there may be more choices than
    /// axes.
    /// </summary>
    public static Fin<ArrayCut> Of(string place, NumericArray array, AxisChoice[] choices, string rowRole, string columnRole)
    {
        var shape = ArrayEntry.Show(array.Lengths);
        if (choices.Length < array.Lengths.Length)
            return new InputError(place, $"the array is {shape}, so give each of its {array.Lengths.Length} axes a name or an index");
        if (choices.Any(choice => choice.Role == ""))
            return new InputError(place, $"name each axis that is not fixed: {rowRole} or {columnRole}");

        var axes = choices.Select((choice, axis) =>
        {
            var length = axis < array.Lengths.Length ? array.Lengths[axis] : 1;
            return (choice, axis, length, Indices: choice.Indices(length), Stride: array.Strides.ElementAtOrDefault(axis));
        }).ToArray();
        var faults = axes.Where(a => a.Indices is null).Select(a => new InputError(
            place,
            $"'{string.Join(',', a.choice.Ranges)}' is empty or outside axis {a.axis} of the {shape} array; "
                + $"indices start at 0, and 0:{a.length} is the whole axis"));
        if (!faults.Any() && axes.Aggregate(1.0, (count, a) => count * Math.Max(1, a.Indices!.Length)) > Limits.ArrayEntries)
            return new InputError(place, $"chooses more than the limit of {Limits.ArrayEntries} entries");

        int[] Merged(params string?[] roles) => Offsets(axes.Where(a => roles.Contains(a.choice.Role)).Select(a => (a.Indices!, a.Stride)));
        return InputError.Unless(faults, () =>
            new ArrayCut(array, Merged(rowRole, null), Merged(columnRole), choices.Any(choice => choice.Role == Drop) ? Merged(Drop) : null));
    }

    public static int[] Offsets(IEnumerable<(int[] Indices, int Stride)> axes) =>
        axes.Aggregate((int[])[0], (starts, axis) => [.. starts.SelectMany(start => axis.Indices.Select(index => start + (index * axis.Stride)))]);

    public Arr<Arr<Complex>> Matrix(int drop, Func<Complex, Complex> change) =>
        Rows.Select(row => System.Array.ConvertAll(Columns, column => change(Source.At((Drops?[drop] ?? 0) + row + column))).ToArr()).ToArr();
}
