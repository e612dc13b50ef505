using System.CommandLine;
using FdDas.Cli.Reports;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Running;

namespace FdDas.Cli;

/// <summary>fddas sweep: runs, shards, merges or replays the study in a TOML file.</summary>
internal sealed class SweepCommand(Terminal terminal)
{
    private const int DefaultCpusPerShard = 4;

    private readonly Argument<string> studyFile = new("STUDY") { Description = "The study, a TOML file." };

    private readonly System.CommandLine.Option<string> output = new("--out")
    {
        Description = "The folder for results, from which an unfinished run goes on. With --replay, the scenario file to write.",
        HelpName = "folder",
        Required = true,
    };

    private readonly System.CommandLine.Option<int?> threads = new("--threads")
    {
        Description = $"Threads to use. [default: one for each core; with --slurm, {DefaultCpusPerShard} for each shard]",
        HelpName = "count",
    };

    private readonly System.CommandLine.Option<string> shard =
        new("--shard") { Description = "Run only part I of N, counted from 1.", HelpName = "I/N" };

    private readonly System.CommandLine.Option<string[]> merge = new("--merge")
    {
        Description = "Run nothing: join the shards in --out, and in any folders named here, or name those that are missing.",
        HelpName = "folders",
        Arity = ArgumentArity.ZeroOrMore,
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly System.CommandLine.Option<int?> slurm = new("--slurm")
    {
        Description = "Run nothing: write a Slurm job array of so many shards, and a job that merges them.",
        HelpName = "shards",
    };

    private readonly System.CommandLine.Option<int?> replay = new("--replay")
    {
        Description = "Run nothing: write the scenario of this row of drops.csv to --out.",
        HelpName = "row",
    };

    public Command Create() => terminal.Handle(
        new("sweep", "Run a Monte Carlo study, with a row for each drop and a summary.") { studyFile, output, threads, shard, merge, slurm, replay },
        parsed => CheckOptions(parsed).ToEff().Bind(_ => StudyFile.Read(parsed.GetRequiredValue(studyFile))).Bind(study => Dispatch(study, parsed)));

    /// <summary>This program as a shell would start it.</summary>
    private static string[] Self() => Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) == "fddas"
        ? [path]
        : [Environment.ProcessPath ?? "dotnet", typeof(SweepCommand).Assembly.Location];

    private static string SolveArguments(SolveOptions options) => string.Concat(
        $"--method {options.Method.ToString().ToLowerInvariant()}",
        options.Method == Method.Fixed ? " --active all" : "",
        options.NodeLimit.Match(limit => $" --node-limit {limit}", ""),
        options.IterationLimit.Match(limit => $" --iteration-limit {limit}", ""),
        options.Gap == SolveOptions.Default.Gap ? "" : $" --gap {options.Gap}");

    private Fin<Unit> CheckOptions(ParseResult parsed) =>
        new System.CommandLine.Option[] { shard, merge, slurm, replay }.Where(option => parsed.GetResult(option) is not null)
            .ToArray() is [var first, var second, ..]
            ? new InputError(second.Name, $"cannot be combined with {first.Name}")
            : UnitRunner.Check(Options(parsed));

    private RunOptions Options(ParseResult parsed) => new() { Threads = Optional(parsed.GetValue(threads)), Cancellation = terminal.Cancellation };

    private Eff<ExitCode> Dispatch(Study study, ParseResult parsed)
    {
        var place = parsed.GetRequiredValue(output);
        return parsed.GetValue(replay) is { } row ? Replay(study, row, place, parsed.GetRequiredValue(studyFile))
            : parsed.GetValue(slurm) is { } shards ? WriteSlurmScripts(study, place, shards, parsed)
            : parsed.GetResult(merge) is not null ? StudyFolder.Open(study, place).Bind(folder => Report(folder, parsed.GetValue(merge) ?? []))
            : Run(study, place, parsed);
    }

    private Eff<ExitCode> Run(Study study, string place, ParseResult parsed)
    {
        var (line, part) = (new StudyProgressLine(terminal), parsed.GetValue(shard));
        return line.Around(
            from mine in (part is null ? Shard.Whole : Shard.Parse(shard.Name, part)).ToEff()
            from folder in StudyFolder.Open(study, place)
            from done in folder.Run(mine, Options(parsed) with { Progress = progress => line.Show(part is null ? "sweep" : $"shard {mine}", progress) })
            from code in part is null
                ? Report(folder, [])
                : SuccessEff(Print($"Shard {mine} is finished. When all are, run this with --merge in place of --shard."))
            select code);
    }

    private Eff<ExitCode> Report(StudyFolder folder, string[] others) =>
        from saved in folder.Gather(others)
        from power in StudyReport.Write(folder, saved)
        let printed = Print($"{power}\nWrote {string.Join(", ", StudyReport.FileNames)} in {folder.Root}.")
        select Tally.Sum(power.Rows.Map(row => row.Tally)).Failed is > 0 and var failed
            ? ReportFailures(failed, StudyReport.Rows(folder.Study, saved).First(row => row.Status == DropStatus.Failed))
            : printed;

    private ExitCode ReportFailures(int count, DropResult first)
    {
        terminal.Warn($"{count} rows failed, and are counted apart. The first is row {first.Row}, {first.Scheme}: {first.Note}");
        return ExitCode.Failure;
    }

    private Eff<ExitCode> Replay(Study study, int row, string path, string studyPath) =>
        from apart in InputFile.IsSame(studyPath, path) ? FailEff<Unit>(new InputError(output.Name, "would overwrite the study file")) : unitEff
        from scenario in study.Replay(row)
        from written in ScenarioFile.Write(path, scenario)
        let scheme = study.SchemeOf(row)
        select Print($"Wrote the scenario of row {row} ({scheme.Name}). Solve it as the study did:\n"
            + $"fddas solve {SlurmScripts.Quote(path)} {SolveArguments(scheme.Options!)}");

    private Eff<ExitCode> WriteSlurmScripts(Study study, string place, int shards, ParseResult parsed) =>
        from fits in shards >= 1 && shards <= Shard.MostShards
            ? unitEff
            : FailEff<Unit>(new InputError(slurm.Name, $"must be from 1 to {Shard.MostShards}, but is {shards}"))
        from folder in StudyFolder.Open(study, place)
        let sweep = Self().Concat(["sweep", Path.GetFullPath(parsed.GetRequiredValue(studyFile)), "--out", Path.GetFullPath(place)])
        from submit in SlurmScripts.Write(Path.GetFullPath(place), sweep, shards, parsed.GetValue(threads) ?? DefaultCpusPerShard)
        select Print($"Wrote shards.sbatch and merge.sbatch in {place}. Submit them with:\n{submit}");

    private ExitCode Print(string text)
    {
        terminal.Out.WriteLine(text);
        return ExitCode.Success;
    }
}
