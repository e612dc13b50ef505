namespace FdDas.Properties.Layout;

/// <summary>The checkout from which the tests were built.</summary>
internal static class Repository
{
    public static string Root { get; } = Above(AppContext.BaseDirectory);

    /// <summary>The text of a project's C# files, by their paths within it.</summary>
    public static Dictionary<string, string> Sources(string project)
    {
        var folder = Path.Combine(Root, "src", project);
        return Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path))
            .Where(path => path.Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj"))
            .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(folder, path)));
    }

    private static string Above(string folder) =>
        File.Exists(Path.Combine(folder, "FdDas.sln")) ? folder : Above(Path.GetDirectoryName(folder)!);
}
