using System.Text;
using FdDas.Files;
using FdDas.Studies;
using FdDas.StudyFiles;
using Tomlyn;
using Tomlyn.Model;

namespace FdDas.Experiments;

/// <summary>Studies written in TOML, as <c>fddas sweep</c> reads them.</summary>
public static class StudyFile
{
    private const int MostBytes = 4 << 20;

    /// <summary>The study in a file, or every <see cref="InputError"/> in it. Paths in it are relative to the file.</summary>
    public static Eff<Study> Read(string path) => ReadSource(path, []).Map(source => source.Study);

    /// <summary>The study in a file, with some outside schemes added.</summary>
    internal static Eff<StudySource> ReadSource(string path, IReadOnlyList<Scheme> added) =>
        from table in ReadKeys(path)
        from study in StudyDocument.Read(table, Path.GetDirectoryName(path) ?? "", added)
        select new StudySource(study, table);

    /// <summary>A study with the file's drops. Its schemes are passed over, since they may be ones that have yet to answer.</summary>
    internal static Eff<Study> ReadDrops(string path) => ReadKeys(path).Bind(table =>
    {
        foreach (var key in table.Keys.Where(key => TomlField.Match(key, ["schemes", "verify"]) is not null).ToArray())
            table.Remove(key);
        return StudyDocument.Read(table, Path.GetDirectoryName(path) ?? "", [Scheme.AllOn]).ToEff();
    });

    /// <summary>One claim, from its keys on a line: scheme = "mine", within-percent = 1.</summary>
    internal static Fin<StatedClaim> ParseClaim(string keys) => Parse("claim", $"claim = {{ {keys} }}").Bind(table =>
    {
        List<Error> faults = [];
        var claim = ClaimKeys.Read(new("claim", table["claim"], faults));
        return InputError.Unless(faults, () => claim);
    });

    private static Eff<TomlTable> ReadKeys(string path) => InputFile.Open(path, stream =>
        InputFile.ToUtf8(stream) is { Length: <= MostBytes } text
            ? Parse(path, Encoding.UTF8.GetString(text.Span))
            : new InputError(path, $"is larger than the limit of {MostBytes >> 20} MiB for a study"));

    private static Fin<TomlTable> Parse(string path, string text)
    {
        // Non-breaking spaces come with text copied from a web page. A byte of a legacy code page is harmless in a comment.
        var plain = text.ReplaceLineEndings("\n").Replace('\u00A0', ' ').Replace('\uFFFD', '?');
        try
        {
            Tomlyn.Parsing.SyntaxParser.ParseStrict(plain);
            return TomlSerializer.Deserialize<TomlTable>(plain) ?? [];
        }
        catch (TomlException fault)
        {
            var first = fault.Diagnostics.FirstOrDefault();
            var number = first is null ? fault.Line ?? 1 : first.Span.Start.Line + 1;
            var line = plain.Split('\n').ElementAtOrDefault(number - 1) ?? "";
            var cause = line.AsSpan().ContainsAny("“”‘’") ? "use straight quotes, not curly ones" : Spelling.Excerpt(first?.Message ?? fault.Message);
            return new InputError($"{path}, line {number}", $"is not valid TOML ({cause}): {Spelling.Excerpt(line.Trim())}");
        }
    }
}
