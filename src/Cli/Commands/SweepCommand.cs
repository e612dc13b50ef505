using System.CommandLine;
using FdDas.Cli.Reports;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Results;
using FdDas.Running;

namespace FdDas.Cli;

/// <summary>fddas sweep: runs, extends, shards, merges or replays the study in a TOML file.</summary>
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

    private readonly System.CommandLine.Option<bool> extend = new("--extend")
    {
        Description = "Let --out hold this study with fewer drops, points or schemes, and run only what is new.",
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
        new("sweep", "Run a Monte Carlo study, with a row for each drop and a summary.")
        {
            studyFile, output, threads, extend, shard, merge, slurm, replay,
        },
        parsed => CheckOptions(parsed).ToEff().Bind(_ => StudyFile.Read(parsed.GetRequiredValue(studyFile))).Bind(study => Dispatch(study, parsed)));

    /// <summary>This program as a shell would start it.</summary>
    private static string[] Self() => Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) == "fddas"
        ? [path]
        : [Environment.ProcessPath ?? "dotnet", typeof(SweepCommand).Assembly.Location];

    private static Fin<Unit> AtMostOne(ParseResult parsed, params System.CommandLine.Option[] options) =>
        options.Where(option => parsed.GetResult(option) is { Implicit: false })
            .ToArray() is [var first, var second, ..]
            ? new InputError(second.Name, $"cannot be combined with {first.Name}")
            : unit;

    private Fin<Unit> CheckOptions(ParseResult parsed) =>
        AtMostOne(parsed, shard, merge, slurm, replay)
            .Bind(_ => AtMostOne(parsed, extend, merge, replay))
            .Bind(_ => UnitRunner.Check(Options(parsed)));

    private RunOptions Options(ParseResult parsed) => new() { Threads = Optional(parsed.GetValue(threads)), Cancellation = terminal.Cancellation };

    private Eff<ExitCode> Dispatch(Study study, ParseResult parsed)
    {
        foreach (var warning in ScenarioFile.PassedOver(study.Files.IfNone(Arr<string>.Empty).Take(study.DropCount)))
            terminal.Warn(warning);
        var place = parsed.GetRequiredValue(output);
        return parsed.GetValue(replay) is { } row ? Replay(study, row, place, parsed.GetRequiredValue(studyFile))
            : parsed.GetValue(slurm) is { } shards
                ? new StudyProgressLine(terminal).Around(WriteSlurmScripts(study, place, shards, parsed))
            : parsed.GetResult(merge) is not null ? StudyFolder.Open(study, place).Bind(folder => Report(folder, parsed.GetValue(merge) ?? []))
            : Run(study, place, parsed);
    }

    private Eff<ExitCode> Run(Study study, string place, ParseResult parsed)
    {
        var (line, part) = (new StudyProgressLine(terminal), parsed.GetValue(shard));
        return line.Around(
            from mine in (part is null ? Shard.Whole : Shard.Parse(shard.Name, part)).ToEff()
            from folder in Open(study, place, parsed)
            from done in folder.Run(mine, Options(parsed) with { Progress = progress => line.Show(part is null ? "sweep" : $"shard {mine}", progress) })
            from code in part is null
                ? Report(folder, [])
                : SuccessEff(Print($"Shard {mine} is finished. When all are, run this with --merge in place of --shard."))
            select code);
    }

    private Eff<StudyFolder> Open(Study study, string place, ParseResult parsed) => parsed.GetValue(extend)
        ? StudyExtension.Open(study, place, Options(parsed)).Map(WarnOfOutdatedRows)
        : StudyFolder.Open(study, place);

    private StudyFolder WarnOfOutdatedRows(StudyFolder folder)
    {
        if (folder.EarlierRuns is [{ Outdated.Count: > 0 } last, ..])
        {
            terminal.Warn(
                $"the saved rows of {string.Join(", ", last.Outdated)} do not come back exactly in this release "
                + "or on this processor, so they are computed again");
        }

        return folder;
    }

    private Eff<ExitCode> Report(StudyFolder folder, string[] others) =>
        from saved in folder.Gather(others)
        from report in StudyReport.TryToWrite(folder, saved)
        let shown = Print(SummaryTable.Brief(report.Headline))
        from written in report.Written.ToEff()
        let printed = Print($"Wrote {string.Join(", ", StudyReport.FileNames(folder.Study))} in {folder.Root}.")
        select report.Headline.Trouble.Match(ReportFailures, printed);

    private ExitCode ReportFailures(string trouble)
    {
        terminal.Warn(trouble);
        return ExitCode.Failure;
    }

    private Eff<ExitCode> Replay(Study study, int row, string path, string studyPath) =>
        from apart in InputFile.IsSame(studyPath, path) ? FailEff<Unit>(new InputError(output.Name, "would overwrite the study file")) : unitEff
        from spared in study.Files.Exists(files => files.Exists(file => InputFile.IsSame(file, path)))
            ? FailEff<Unit>(new InputError(output.Name, "would overwrite one of the study's scenarios"))
            : unitEff
        from scenario in study.Replay(row)
        from written in ScenarioFile.Write(path, scenario)
        select Print(ReplayReport.Of(study, row, path));

    private Eff<ExitCode> WriteSlurmScripts(Study study, string place, int shards, ParseResult parsed) =>
        from fits in shards >= 1 && shards <= Shard.MostShards
            ? unitEff
            : FailEff<Unit>(new InputError(slurm.Name, $"must be from 1 to {Shard.MostShards}, but is {shards}"))
        from folder in Open(study, place, parsed)
        let sweep = Self().Concat(["sweep", SystemPath.Full(parsed.GetRequiredValue(studyFile)), "--out", SystemPath.Full(place)])
        from submit in SlurmScripts.Write(SystemPath.Full(place), sweep, shards, parsed.GetValue(threads) ?? DefaultCpusPerShard)
        let warned = SlurmScripts.Warning(shards).Iter(warning => terminal.Warn($"{slurm.Name}: {warning}"))
        select Print($"Wrote shards.sbatch and merge.sbatch in {place}. Submit them with:\n{submit}");

    private ExitCode Print(string text)
    {
        terminal.Out.WriteLine(text);
        return ExitCode.Success;
    }
}
