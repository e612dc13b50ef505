using System.Security.Cryptography;
using System.Text;
using FdDas.Files;

namespace FdDas.Studies;

/// <summary>What a client's function gave, as the content of a file with one of <see cref="OutsideAnswers.Extensions"/>.</summary>
internal sealed record ClientAnswer(string Extension, byte[] Content);

/// <summary>A function in Python or MATLAB.</summary>
/// <param name="Source">Text that changes when its code does.</param>
/// <param name="Call">Gives null only after cancellation. Several threads may call it at once.</param>
internal sealed record ClientFunction(string Source, Func<Scenario, CancellationToken, ClientAnswer?> Call);

/// <summary>
/// The answers of an algorithm that runs elsewhere: a folder with a file for each drop, named by <see cref="DropName"/>.
/// A client's function fills such a folder as the study goes, so that both are judged alike.
/// </summary>
/// <param name="Place">The folder; or, for a study of one drop, the file itself.</param>
/// <param name="Function">What supplies an answer that is missing; null if nothing can.</param>
internal sealed record OutsideAnswers(string Place, ClientFunction? Function = null)
{
    /// <summary>A file of plain text, which says why the algorithm crashed.</summary>
    public const string ErrorExtension = ".error";

    private const int LongestError = 500;

    public static IReadOnlyList<string> Extensions { get; } = [".json", ".mat", ".npz", ErrorExtension];

    /// <summary>Has the function answer a drop, unless it has done so before.</summary>
    public void Fetch(string drop, Scenario scenario, CancellationToken cancellation)
    {
        if (Function is null || FilesOf(drop).Length > 0 || Function.Call(scenario, cancellation) is not { } answer)
            return;

        // A flush for each answer would cost more than most solves, and so would a search of their folder for old drafts.
        var folder = Directory.CreateDirectory(SystemPath.Of(Place));
        using var draft = Draft.In(folder.Parent!.FullName);
        File.WriteAllBytes(draft.FullName, answer.Content);
        File.Move(draft.FullName, Path.Combine(folder.FullName, drop + answer.Extension), overwrite: true);
    }

    /// <summary>Changes whenever a drop's answer does, or comes or goes.</summary>
    public string Stamp(string drop) =>
        string.Join(' ', FilesOf(drop).Select(path =>
            InputFile.Open(path, stream => FinSucc(Convert.ToHexStringLower(SHA256.HashData(stream), 0, 8))).Run().IfFail("unreadable")));

    public Fin<GivenAnswer> Read(string drop, Scenario scenario) => FilesOf(drop) switch
    {
        [] => Error.New($"there is no answer: {drop}.json, .mat or .npz is missing"),
        [var path] => ReadFile(path, scenario),
        var several => Error.New($"there is more than one answer: {string.Join(" and ", several.Select(Path.GetFileName))}; keep one"),
    };

    /// <summary>The function's answer to any scenario, which is not saved.</summary>
    public Fin<GivenAnswer> Ask(Scenario scenario, CancellationToken cancellation)
    {
        if (Function is null)
            return Error.New("a folder has answers only to the study's own drops");
        using var draft = Draft.In(Path.GetTempPath());
        var scratch = this with { Place = draft.FullName };
        scratch.Fetch("answer", scenario, cancellation);
        return scratch.Read("answer", scenario);
    }

    public string[] FilesOf(string drop) => SystemPath.IsFile(Place)
        ? [Place]
        : [.. Extensions.Select(extension => Path.Combine(Place, drop + extension)).Where(SystemPath.IsFile)];

    /// <summary>A fault names no file, so that a row is the same wherever its answer came from.</summary>
    private static Fin<GivenAnswer> ReadFile(string path, Scenario scenario)
    {
        if (Path.GetExtension(path) == ErrorExtension)
            return InputFile.Open<GivenAnswer>(path, stream => Error.New(Brief(Encoding.UTF8.GetString(InputFile.ToUtf8(stream).Span)))).Run();
        return AnswerFile.Read(path, scenario)
            .MapFail(fault => Error.New("the answer cannot be used: " + Trial.OneLine(fault).Replace(path, "its file", StringComparison.Ordinal)))
            .Run();
    }

    private static string Brief(string error)
    {
        var line = Spelling.Printable(error.Trim().ReplaceLineEndings(" "));
        return line.Length == 0 ? "the algorithm failed, and gave no cause"
            : line.Length > LongestError ? line[..LongestError] + "…"
            : line;
    }
}
