using System.CommandLine;
using FdDas.Files;
using FdDas.Plots;
using TextOption = System.CommandLine.Option<string>;

namespace FdDas.Cli;

/// <summary>
/// The files that <c>solve</c> writes. They are tried before the search, so that it is not wasted. A proof that cannot
/// be written stops nothing: the policy is still worth having.
/// </summary>
internal sealed class SolveOutputs
{
    private readonly TextOption result =
        Name("--out", "file", "Also write the result to this .json, .mat or .npz file.");

    private readonly TextOption plot =
        Name("--plot", "file.svg", "Draw the sites, users, active antennas and convergence.");

    private readonly TextOption copy = Name(
        "--save-scenario",
        "file",
        "Write the scenario that is solved: the built-in drop, or a baseline's changed problem.");

    private readonly TextOption proof =
        Name("--proof", "file", "For bnb: write a proof of the bounds, which 'fddas verify' checks.");

    public SolveOutputs(Command command)
    {
        foreach (var option in new[] { result, plot, copy, proof })
            command.Options.Add(option);
    }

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

    public Eff<Unit> WriteAnswer(ParseResult parsed, Scenario scenario, Solution solution) => Outputs.WriteEach(
        parsed.GetValue(result) is { } path ? EffMaybe(() => WriteOrRescue(path, solution)) : unitEff,
        parsed.GetValue(plot) is { } picture
            ? Eff(() => SolutionChart.Of(scenario, solution)).Bind(chart => ChartSvg.Write(picture, chart))
            : unitEff);

    /// <summary>A disk may fill during the search, while the temporary folder still has room.</summary>
    public static Fin<Unit> WriteOrRescue(string path, Solution solution) =>
        ResultFile.Write(path, solution).Run().BiBind(FinSucc, fault =>
        {
            var spare = Path.Combine(Path.GetTempPath(), $"fddas-result-{Guid.NewGuid():N}{Path.GetExtension(path)}");
            return FinFail<Unit>(fault is InputError input && ResultFile.Write(spare, solution).Run().IsSucc
                ? new InputError(input.Place, $"{input.Cause.TrimEnd('.')}. The result is saved in {spare}")
                : fault);
        });

    private static TextOption Name(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };
}
