using FdDas.Files;

namespace FdDas;

/// <summary>A <see cref="Maximum"/> on disk. A name that ends in .mat or .npz means that format; any other means JSON.</summary>
public static class MaximumFile
{
    /// <summary>Writes the file whole or not at all. Every number reads back exactly.</summary>
    public static Eff<Unit> Write(string path, Maximum maximum) =>
        StoredFile.Write(path, StoredFile.FormatOf(path), MaximumDocument.From(maximum));

    /// <summary>A stored maximum. Its policy and value are checked against the scenario again; its status and bound are taken as written.</summary>
    public static Eff<Maximum> Read(string path, Scenario scenario) =>
        ResultFile.Read(path, MaximumReader.Whole, root => MaximumReader.ReadWhole(root, scenario));
}
