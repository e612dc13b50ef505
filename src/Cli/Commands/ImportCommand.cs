using System.CommandLine;
using FdDas.Files;
using FdDas.Importing;
using FdDas.Model.Drawing;
using static System.FormattableString;

namespace FdDas.Cli;

/// <summary>fddas import: a scenario, or a folder of them, from the user's channel arrays.</summary>
internal sealed class ImportCommand
{
    private const string ConventionHelp = "physical: user k receives Hd[k,:]·x, as in Sionna. paper: the row is h, and the user receives hᴴx.";

    private const string FileHelp = """
        The file that holds the arrays.
        After an array, say what each axis is: an index from 0 fixes it, a name keeps it, and name=0:4 or name=[0,3,5] keeps a part.
        An axis named site groups the antennas into sites. For --hsi there are rx_site and tx_site.
        An axis named complex holds the real and the imaginary part.
        Braces index a cell or struct array: 'u{user}.h[0,antenna]'.
        An axis named drop makes a folder of scenarios for 'sweep'. For an array H of antennas × users × drops:
          fddas import H.mat --convention physical --hd 'H[antenna,user=0:4,drop]' --hu 'H[antenna,user=4:6,drop]' --hsi zero --g zero --out drops
        """;

    private readonly Command command =
        new("import", "Build a scenario from channel arrays in MATLAB, Octave, NumPy, HDF5 or CSV files.");
    private readonly Argument<string?> file = new("FILE") { Description = FileHelp, Arity = ArgumentArity.ZeroOrOne };
    private readonly System.CommandLine.Option<bool> list = new("--list") { Description = "List the file's arrays and stop." };
    private readonly System.CommandLine.Option<string> convention = new("--convention") { Description = ConventionHelp, HelpName = "physical|paper" };
    private readonly System.CommandLine.Option<string> output = new("--out")
    {
        Description = "The scenario to write (.json, .mat or .npz), or with a drop axis a new folder.",
        HelpName = "path",
    };

    private readonly ImportOptions arrays;
    private readonly NetworkOptions network;
    private readonly Terminal terminal;

    private ImportCommand(Terminal terminal)
    {
        command.Add(file);
        command.Add(list);
        command.Add(convention);
        command.Add(output);
        (arrays, network, this.terminal) = (new(command), new(command, NetworkParameters.Operating), terminal);
    }

    public static Command Create(Terminal terminal)
    {
        var import = new ImportCommand(terminal);
        return terminal.Handle(import.command, parsed => parsed.GetValue(import.list) ? import.List(parsed.GetValue(import.file)) : import.Import(parsed));
    }

    private static Eff<ArrayEntry[]> Contents(string? path) =>
        path is null
            ? FailEff<ArrayEntry[]>(new InputError("--list", "needs a FILE"))
            : ArrayFile.Open(path, entries => FinSucc(ArrayEntry.Limited(ArrayFile.WithFirstElements(entries))));

    private Eff<ExitCode> List(string? path) =>
        Contents(path).Map(entries =>
        {
            var rows = entries.Select(entry => (Name: Spelling.Printable(entry.Name), Shape: ArrayEntry.Show(entry.Shape), entry.Kind))
                .Prepend(("variable", "shape", "kind")).ToArray();
            var (nameWidth, shapeWidth) = (rows.Max(row => row.Item1.Length), rows.Max(row => row.Item2.Length));
            foreach (var (name, shape, kind) in rows)
                terminal.Out.WriteLine($"{name.PadRight(nameWidth)}  {shape.PadRight(shapeWidth)}  {kind}");
            return ExitCode.Success;
        });

    private Eff<ExitCode> Import(ParseResult parsed)
    {
        var (requests, parameters, target) = (arrays.Requests(parsed), network.Read(parsed), parsed.GetValue(output));
        Error[] faults = [.. UsageFaults(parsed), .. InputError.In(requests), .. InputError.In(parameters)];
        return from rows in InputError.Unless(faults, () => parsed.GetValue(convention) == "paper" ? Convention.Paper : Convention.Physical).ToEff()
               from import in ChannelImport.Load(parsed.GetValue(file), requests.ThrowIfFail(), rows)
               from sites in arrays.Sites(parsed, import).ToEff()
               from code in Write(target!, import, drop => parameters.Bind(p => p.WithChannels(import.ChannelsOf(drop) with { Site = sites })))
               select code;
    }

    private IEnumerable<Error> UsageFaults(ParseResult parsed)
    {
        if (parsed.GetValue(convention) is not ("physical" or "paper"))
            yield return new InputError(convention.Name, $"must be physical or paper; the wrong one gives plausible, wrong beams. {ConventionHelp}");
        if (parsed.GetValue(output) is not { Length: > 0 } target)
            yield return new InputError(output.Name, "is missing; name the scenario file to write, or use --list to see the arrays");
        else if (arrays.Files(parsed).Append(parsed.GetValue(file)).Any(input => InputFile.IsSame(input, target)))
            yield return new InputError(output.Name, "is a file being read; name another");
    }

    private Eff<ExitCode> Write(string target, ChannelImport import, Func<int, Fin<Scenario>> scenarioOf)
    {
        var written = import.Drops is not { } drops ? scenarioOf(0).ToEff().Bind(scenario => ScenarioFile.Write(target, scenario))
            : Path.GetExtension(target) is ".json" or ".mat" or ".npz"
                ? FailEff<Unit>(new InputError(output.Name, "must name a folder, since there is a drop axis"))
            : AtomicFolder.Write(target, folder => EffMaybe(() => WriteDrops(folder, drops, scenarioOf)));
        return written.Bind(_ => scenarioOf(0).ToEff()).Map(first => Report(target, import, first))
            .IfFailEff(fault => terminal.Cancellation.IsCancellationRequested ? SuccessEff(ExitCode.Interrupted) : FailEff<ExitCode>(fault));
    }

    private Fin<Unit> WriteDrops(string folder, int drops, Func<int, Fin<Scenario>> scenarioOf)
    {
        var digits = Math.Max(3, $"{drops - 1}".Length);
        var outcome = FinSucc(unit);
        for (var drop = 0; drop < drops && outcome.IsSucc; drop++)
        {
            var path = Path.Combine(folder, $"drop-{$"{drop}".PadLeft(digits, '0')}.json");
            outcome = terminal.Cancellation.IsCancellationRequested
                ? Errors.Cancelled
                : scenarioOf(drop).Bind(scenario => ScenarioFile.Write(path, scenario).Run());
        }

        return outcome;
    }

    private ExitCode Report(string target, ChannelImport import, Scenario first)
    {
        foreach (var channel in import.Given)
        {
            var (kind, name) = (channel.Kind, Spelling.Excerpt(channel.Source.Name));
            var shape = $"{channel.Rows}×{channel.Columns} ({kind.Row} × {kind.Column})";
            var gainDb = channel.MeanGain().Value;
            var gain = double.IsNegativeInfinity(gainDb) ? "all zero" : Invariant($"mean gain {gainDb:F1} dB");
            terminal.Out.WriteLine($"{kind.Variable,-3}  {shape} from '{name}', {gain}");
            foreach (var warning in ImportWarnings.Of(channel, import, first.Antennas.Site))
                terminal.Warn(warning);
        }

        foreach (var slip in UnitSlips.In(first))
            terminal.Warn(slip);
        terminal.Out.WriteLine(import.Drops is { } drops ? $"Wrote {drops} scenarios to {target}: each {first}." : $"Wrote {target}: {first}.");
        return ExitCode.Success;
    }
}
