using System.CommandLine;

namespace FdDas.Cli;

/// <summary>The scenario of a search: a file, or else a built-in drop.</summary>
internal static class ScenarioArgument
{
    /// <summary>The drop of the paper's network that is solved when no file is given.</summary>
    private const long BuiltInSeed = 1;

    public static Argument<string> Create() => new("SCENARIO")
    {
        Description = "A scenario file. Without one, a built-in drop of the paper's 60-antenna network.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Fin<Scenario> Read(string? path, SiteLayout layout, Terminal terminal) => path is null
        ? (PaperNetwork.Default with { Layout = layout }).Draw(BuiltInSeed)
        : ScenarioFile.Read(path, terminal.Warn).Run();
}
