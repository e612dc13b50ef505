using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;
using Tomlyn.Model;

namespace FdDas.StudyFiles;

/// <summary>A study with the keys that it was read from, which can be written again for someone else to run.</summary>
internal sealed record StudySource(Study Study, TomlTable Keys)
{
    /// <summary>The keys that say how schemes solve any scenario, and not which scenarios.</summary>
    private static readonly string[] SolvingKeys = ["node-limit", "iteration-limit", "gap", .. GoalKeys.Names];

    /// <summary>The whole study with these claims, as a file in <paramref name="folder"/>.</summary>
    public string Restated(string folder, IEnumerable<StatedClaim> claims)
    {
        var table = Copy(key => TomlField.Match(key, ["format", "scenarios", "claims"]) is null);
        Study.Files.IfSome(files =>
            table["scenarios"] = ListOf(files.Map(file => Path.GetRelativePath(SystemPath.Full(folder), SystemPath.Full(file)))));
        table["claims"] = ListOf(claims.Select(ClaimKeys.Write));
        return TomlText.Lines(table);
    }

    /// <summary>A study of one scenario file, which judges one claim by the same rules. Outside schemes come from the command line.</summary>
    public string OfOneScenario(string file, IEnumerable<Scheme> schemes, StatedClaim claim)
    {
        var table = Copy(key => TomlField.Match(key, SolvingKeys) is not null);
        table["scenarios"] = file;
        table["schemes"] = ListOf(schemes.Where(scheme => scheme.Outside is null).Select(scheme => scheme.Name));
        table["claims"] = ListOf([ClaimKeys.Write(claim)]);
        return TomlText.Lines(table);
    }

    private static TomlArray ListOf(IEnumerable<object> items) => [.. items];

    private TomlTable Copy(Func<string, bool> isKept)
    {
        var table = new TomlTable { ["format"] = StudyDocument.NewestFormat };
        foreach (var (key, value) in Keys.Where(entry => isKept(entry.Key)))
            table[key] = value;
        return table;
    }
}
