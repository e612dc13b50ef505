using System.CommandLine;
using FdDas.Files;
using FdDas.Studies;

namespace FdDas.Cli;

/// <summary>--baseline: solve one of the paper's baselines in place of the selection problem.</summary>
internal sealed class BaselineOption
{
    private readonly System.CommandLine.Option<string> option = new("--baseline")
    {
        Description = "Solve a baseline of the paper: all antennas on, no caps; full or half duplex, distributed or co-located.",
        HelpName = string.Join('|', Names),
    };

    public BaselineOption(Command command) => command.Options.Add(option);

    private static string[] Names => [.. Architecture.All.Select(architecture => architecture.Name)];

    /// <summary>The baseline asked for, if any.</summary>
    public Fin<LanguageExt.Option<Architecture>> Read(ParseResult parsed, SolveOptions options) => parsed.GetValue(option) switch
    {
        null => LanguageExt.Option<Architecture>.None,
        _ when options.Active.IsSome || (options.Method != Method.Fixed && parsed.GetValue<string>("--method") is not null) =>
            new InputError(option.Name, "has every antenna on, so it takes no --method or --active"),
        var name => Architecture.All.FirstOrDefault(known => known.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) is { } architecture
            ? Some(architecture)
            : new InputError(option.Name, $"'{Spelling.Excerpt(name)}' is unknown; {Spelling.Hint(name, Names)}"),
    };

    /// <summary>What a reader of the result must know, since its policy need not fit the scenario as given.</summary>
    public static string Note(Architecture baseline, Scenario scenario) =>
        $"Baseline {baseline.Name}: every antenna on and no power caps"
        + (baseline.IsHalfDuplex ? "; targets of (1 + Γ)² − 1, half the amplifier power, no self- or cross-interference." : ".")
        + (baseline.Layout == SiteLayout.Distributed && Architecture.HasOneSite(scenario) ? " This scenario's antennas all stand at one site." : "")
        + " Check this result against the scenario that --save-scenario writes.";
}
