using FdDas.Files;

namespace FdDas;

/// <summary>Results on disk. A name that ends in .mat or .npz means that format; any other means JSON.</summary>
public static class ResultFile
{
    /// <summary>Writes the file whole or not at all. Every number reads back exactly.</summary>
    public static Eff<Unit> Write(string path, Solution solution) => StoredFile.Write(path, ResultDocument.From(solution));

    /// <summary>The JSON text, with a final line break.</summary>
    internal static string ToJson(Solution solution) => JsonOutput.ToText(ResultDocument.From(solution));
}
