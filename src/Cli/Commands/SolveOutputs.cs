using System.CommandLine;
using FdDas.Files;
using FdDas.Plots;
using static FdDas.Cli.OptionText;
using TextOption = System.CommandLine.Option<string>;

namespace FdDas.Cli;

/// <summary>
/// The files that <c>solve</c> and <c>maximise</c> write. They are tried before the search, so that it is not wasted.
/// A proof that cannot be written stops nothing: the policy is still worth having.
/// </summary>
internal sealed class SolveOutputs
{
    private readonly TextOption result = Text("--out", "file", "Also write the result to this .json, .mat or .npz file.");
    private readonly TextOption plot;
    private readonly TextOption copy;
    private readonly TextOption proof;

    private SolveOutputs(Command command, string plotHelp, string copyHelp, string proofHelp)
    {
        plot = Text("--plot", "file.svg", plotHelp);
        copy = Text("--save-scenario", "file", copyHelp);
        proof = Text("--proof", "file", proofHelp);
        foreach (var option in new[] { result, plot, copy, proof })
            command.Options.Add(option);
    }

    public static SolveOutputs OfSolve(Command command) => new(
        command,
        "Draw the sites, users, active antennas and convergence.",
        "Write the scenario that is solved: the built-in drop, or a baseline's changed problem.",
        "For bnb and fixed: write a proof of the bounds, which 'fddas verify' checks.");

    public static SolveOutputs OfMaximise(Command command) => new(
        command,
        "Draw the sites, users, active antennas and rates.",
        "Write the scenario that is solved, such as the built-in drop.",
        "Write a proof of the bound and the value, which 'fddas verify' checks.");

    public string? ProofPath(ParseResult parsed) => parsed.GetValue(proof);

    public IEnumerable<Error> Faults(ParseResult parsed, string? scenarioPath, string? startPath)
    {
        if (parsed.GetValue(plot) is { } picture && !picture.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            yield return new InputError(plot.Name, $"writes SVG, so the name must end in .svg, but is '{picture}'");
        var earlier = new List<(string Option, string Path)>();
        foreach (var option in new[] { copy, result, plot, proof })
        {
            if (parsed.GetValue(option) is not { } path)
                continue;
            if (InputFile.IsSame(scenarioPath, path))
                yield return new InputError(option.Name, "would overwrite the scenario that is read");
            if (InputFile.IsSame(startPath, path))
                yield return new InputError(option.Name, "would overwrite the start policy that is read");
            foreach (var other in earlier.Where(other => FileIdentity.AreSame(other.Path, path)).Take(1))
                yield return new InputError(option.Name, $"names the same file as {other.Option}");
            foreach (var fault in option == proof ? [] : InputError.In(AtomicFile.Probe(path).Run()))
                yield return fault;
            earlier.Add((option.Name, path));
        }
    }

    public Eff<Unit> WriteScenario(ParseResult parsed, Scenario scenario) =>
        parsed.GetValue(copy) is { } path ? ScenarioFile.Write(path, scenario) : unitEff;

    public Eff<Unit> WriteAnswer(ParseResult parsed, Func<Stored.Group> document, Func<Chart> chart) => Outputs.WriteEach(
        parsed.GetValue(result) is { } path ? EffMaybe(() => WriteOrRescue(path, document())) : unitEff,
        parsed.GetValue(plot) is { } picture ? Eff(chart).Bind(drawn => ChartSvg.Write(picture, drawn)) : unitEff);

    /// <summary>A disk may fill during the search, while the temporary folder still has room.</summary>
    public static Fin<Unit> WriteOrRescue(string path, Stored.Group document)
    {
        Fin<Unit> WriteTo(string target) => StoredFile.Write(target, StoredFile.FormatOf(target), document).Run();
        return WriteTo(path).BiBind(FinSucc, fault =>
        {
            var spare = Path.Combine(Path.GetTempPath(), $"fddas-result-{Guid.NewGuid():N}{Path.GetExtension(path)}");
            return FinFail<Unit>(fault is InputError input && WriteTo(spare).IsSucc
                ? new InputError(input.Place, $"{input.Cause.TrimEnd('.')}. The result is saved in {spare}")
                : fault);
        });
    }
}
