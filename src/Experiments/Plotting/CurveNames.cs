using FdDas.Experiments;
using FdDas.Files;

namespace FdDas.Plotting;

/// <summary>The legend's names. A curve is "bnb", or "bnb, receiver = zf" where a parameter has a curve for each value.</summary>
internal static class CurveNames
{
    /// <summary>A name for each curve. Sweeps before the <paramref name="firstSetting"/> vary along the curves.</summary>
    public static Fin<string[]> Of(Study study, int firstSetting, (string Scheme, Arr<double> Point)[] curves, IEnumerable<string> labels)
    {
        var settings = study.Sweeps.Index().Skip(firstSetting).ToArray();
        string Name((string Scheme, Arr<double> Point) curve, Func<string, string> word) => string.Join(", ", settings
            .Select(setting => $"{word(setting.Item.Name)} = {Table.Show(setting.Item.Cell(curve.Point[setting.Index]), 6)}")
            .Prepend(word(curve.Scheme))
            .Where(part => part != ""));

        string[] plain = [.. curves.Select(curve => Name(curve, word => word))];
        string[] known = [.. curves.Select(curve => curve.Scheme).Union(settings.Select(setting => setting.Item.Name)).Union(plain)];
        return
            from given in Assignment.All(labels.Select(label => Assignment.Parse("--label", label, known)))
            let texts = given.ToLookup(label => label.Name, label => label.Text)
            from names in Distinct([.. curves.Select((curve, n) => texts[plain[n]].LastOrDefault(Name(curve, word => texts[word].LastOrDefault(word))))])
            select names;
    }

    private static Fin<string[]> Distinct(string[] names) =>
        names.Where(name => name != "").CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? new InputError("--label", $"two curves would both be called '{Spelling.Excerpt(twice)}'")
            : names;
}
