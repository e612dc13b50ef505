using BitArray = System.Collections.BitArray;

namespace FdDas.Files;

/// <summary>Joins the arrays of several cells into one.</summary>
internal static class CellJoin
{
    /// <summary>
    /// One array, with the selection's axes first and then an axis for each choice. Each array is cut before they are
    /// joined, so that only the parts chosen need agree in shape. Along an axis with one of the
    /// <paramref name="unevenRoles"/> they may differ, and the shorter ones leave <see cref="NumericArray.Gaps"/>.
    /// </summary>
    public static Fin<NumericArray> Of(string place, CellSelection selection, AxisChoice[] choices, string[] unevenRoles)
    {
        var parts = new List<Part>();
        var widest = new int[choices.Length];
        foreach (var entry in selection.Arrays)
        {
            var cut = Cut(place, entry, choices);
            if (cut.Case is Error fault)
                return fault;

            var part = cut.ThrowIfFail();
            parts.Add(part);
            var unequal = choices.Where((_, axis) => part.Lengths[axis] != parts[0].Lengths[axis])
                .FirstOrDefault(choice => !unevenRoles.Contains(choice.Role));
            if (unequal is not null)
            {
                var advice = unequal.Role == "antenna" ? ", or name the axis in braces 'site'" : "";
                return CellSelection.Uneven(place, selection.Arrays[0], entry, advice);
            }

            widest = [.. widest.Zip(part.Lengths, Math.Max)];
            if (widest.Aggregate((double)selection.Arrays.Length, (count, length) => count * length) > Limits.ArrayEntries)
                return new InputError(place, $"chooses more than the limit of {Limits.ArrayEntries} entries");
        }

        return Stacked(parts, [.. selection.Axes.Select(axis => axis.Length)], widest);
    }

    private static Fin<Part> Cut(string place, ArrayEntry entry, AxisChoice[] choices)
    {
        var array = entry.Numbers();
        return AxisChoice.Apply($"{place}: {Spelling.Excerpt(entry.Name)}", array.Lengths, choices).Map(indices =>
        {
            var offsets = ArrayCut.Offsets(indices.Select((some, a) => (some, array.Strides.ElementAtOrDefault(a))));
            return new Part([.. indices.Select(some => some.Length)], [.. offsets.Select(array.At)], array.IsComplex);
        });
    }

    private static NumericArray Stacked(List<Part> parts, int[] outer, int[] widest)
    {
        var room = ArrayEntry.Count(widest);
        var strides = widest.Select((_, axis) => ArrayEntry.Count(widest[(axis + 1)..])).ToArray();
        var values = new Complex[room * parts.Count];
        var gaps = parts.All(part => part.Values.Length == room) ? null : new BitArray(values.Length, true);
        foreach (var (position, part) in parts.Index())
        {
            var places = ArrayCut.Offsets(part.Lengths.Select(length => Enumerable.Range(0, length).ToArray()).Zip(strides));
            foreach (var (place, value) in places.Zip(part.Values))
            {
                values[(position * room) + place] = value;
                gaps?.Set((position * room) + place, false);
            }
        }

        return new([.. outer, .. widest], values, parts.Any(part => part.IsComplex), isColumnMajor: false) { Gaps = gaps };
    }

    /// <summary>What is chosen from one cell, with the last axis running fastest.</summary>
    private sealed record Part(int[] Lengths, Complex[] Values, bool IsComplex);
}
