using System.Text.RegularExpressions;

namespace FdDas.Files;

/// <summary>The arrays that a name such as data{0}.user{user=0:4}.channel reaches. A plain name reaches one.</summary>
/// <param name="Arrays">The arrays, with the last of the axes running fastest.</param>
/// <param name="Axes">Each axis in braces that is not fixed, with how many indices it chose.</param>
internal sealed partial record CellSelection(ArrayEntry[] Arrays, (string Role, int Length)[] Axes)
{
    public static Fin<CellSelection> Of(string place, ArrayEntry[] entries, string name, string[] roles)
    {
        if (name.AsSpan().IndexOfAny('{', '}') < 0 || entries.Any(entry => entry.Name == name))
            return Find(place, entries, name).Map(entry => new CellSelection([entry], []));
        if (Steps().Match(name) is not { Success: true } path)
            return new InputError(place, $"the braces in '{Spelling.Excerpt(name)}' do not match");

        var braces = path.Groups["braces"].Captures;
        var fields = path.Groups["field"].Captures;
        var selection = FindIndexed(place, entries, path.Groups["head"].Value)
            .Map(entry => new CellSelection([entry], []));
        foreach (var step in Enumerable.Range(0, braces.Count))
        {
            Fin<ArrayEntry> FindField(ArrayEntry[] element, string elementName) => step == braces.Count - 1
                ? Find(place, element, elementName + fields[step].Value)
                : FindIndexed(place, element, elementName + fields[step].Value);

            selection = from outer in selection
                        from choices in AxisChoice.Parse(place, $"[{braces[step].Value}]", roles)
                        from inner in outer.Descend(place, choices, FindField)
                        select inner;
        }

        return selection;
    }

    public static InputError Uneven(string place, ArrayEntry first, ArrayEntry other, string advice = "") => new(
        place,
        $"'{Spelling.Excerpt(other.Name)}' is {ArrayEntry.Show(other.Shape)}, but '{Spelling.Excerpt(first.Name)}' is "
            + $"{ArrayEntry.Show(first.Shape)}; choose elements, or parts of them, that have one shape{advice}");

    /// <summary>An empty name stands for the only array.</summary>
    private static Fin<ArrayEntry> Find(string place, ArrayEntry[] entries, string name)
    {
        var names = entries.Select(entry => Spelling.Excerpt(entry.Name));
        return entries.Where(entry => name.Length == 0 || entry.Name == name).ToArray() switch
        {
            [var one] => one,
            _ when entries.Length == 0 => new InputError(place, "holds no arrays"),
            [] => new InputError(place, $"has no variable '{Spelling.Excerpt(name)}'; {Spelling.Hint(name, names)}"),
            _ when name.Length > 0 => new InputError(place, $"has several variables named '{Spelling.Excerpt(name)}'"),
            _ => new InputError(place, $"holds several variables, so name one of: {string.Join(", ", names)}"),
        };
    }

    /// <summary>What braces follow. A single struct is listed as its fields, but takes braces too.</summary>
    private static Fin<ArrayEntry> FindIndexed(string place, ArrayEntry[] entries, string name)
    {
        var fields = entries.Where(entry => entry.Name.StartsWith(name + ".", StringComparison.Ordinal))
            .Select(entry => entry with { Name = entry.Name[name.Length..] }).ToArray();
        if (fields.Length > 0)
            return new ArrayEntry(name, [1, 1], ArrayEntry.Structs) { ReadElement = _ => fields };
        return Find(place, entries, name).Bind<ArrayEntry>(entry => entry.HasElements
            ? entry
            : new InputError(
                place, $"'{Spelling.Excerpt(entry.Name)}' is not a cell or struct array, so it takes no braces"));
    }

    /// <summary>A row or column of cells takes one choice.</summary>
    private static int[] ShapeFor(AxisChoice[] choices, int[] shape) =>
        choices.Length == 1 && shape.Count(length => length != 1) <= 1 ? [ArrayEntry.Count(shape)] : shape;

    /// <summary>The position of each element chosen, counted down the columns, and its indices as text.</summary>
    private static IEnumerable<(int Position, string Label)> Elements(int[] shape, int[][] indices)
    {
        var strides = indices.Select((_, axis) => ArrayEntry.Count([.. shape.Take(axis)])).ToArray();
        string Label(int position) =>
            string.Join(',', strides.Select((stride, a) => a < shape.Length ? position / stride % shape[a] : 0));
        return ArrayCut.Offsets(indices.Zip(strides)).Select(position => (position, Label(position)));
    }

    private static int[] LengthsOf(int[][] indices) => [.. indices.Select(some => some.Length)];

    [GeneratedRegex(@"^(?<head>[^{}]*)(?:\{(?<braces>[^{}]*)\}(?<field>[^{}]*))+$")]
    private static partial Regex Steps();

    /// <summary>Follows one pair of braces, and the field after it, in each of the arrays.</summary>
    private Fin<CellSelection> Descend(
        string place, AxisChoice[] choices, Func<ArrayEntry[], string, Fin<ArrayEntry>> findField)
    {
        var found = new List<ArrayEntry>();
        int[]? lengths = null;
        foreach (var cells in Arrays)
        {
            var shape = ShapeFor(choices, cells.ElementShape());
            var chosen = AxisChoice.Apply($"{place}: {Spelling.Excerpt(cells.Name)}", shape, choices);
            if (chosen.Case is Error outside)
                return outside;

            var indices = chosen.ThrowIfFail();
            lengths ??= LengthsOf(indices);
            if (!LengthsOf(indices).SequenceEqual(lengths))
                return Uneven(place, Arrays[0], cells);
            if (lengths.Contains(0))
                return new InputError(place, $"'{Spelling.Excerpt(cells.Name)}' is empty");
            if ((long)ArrayEntry.Count(lengths) * Arrays.Length > Limits.TableEntries)
                return new InputError(place, $"chooses more than the limit of {Limits.TableEntries} cells");

            foreach (var (position, label) in Elements(shape, indices))
            {
                var name = $"{cells.Name}{{{label}}}";
                var field = findField(cells.Element(position, name), name);
                if (field.Case is Error missing)
                    return missing;
                found.Add(field.ThrowIfFail());
            }
        }

        var kept = choices.Index().Where(axis => axis.Item.Role is not null)
            .Select(axis => (axis.Item.Role!, lengths![axis.Index]));
        return new CellSelection([.. found], [.. Axes, .. kept]);
    }
}
