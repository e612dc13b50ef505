using System.CommandLine;
using FdDas.Claims;
using FdDas.Cli.Clients;
using FdDas.Cli.Reports;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Results;
using FdDas.Running;
using FdDas.StudyFiles;
using FdDas.Verdicts;

namespace FdDas.Cli;

/// <summary>fddas sweep: runs, extends, shards, merges, replays or judges the study in a TOML file.</summary>
internal sealed class SweepCommand(Terminal terminal)
{
    private readonly SweepOptions options = new();

    public Command Create() => terminal.Handle(options.Describe(), parsed => EffMaybe(() => options.Check(parsed).Bind(_ =>
    {
        using var mailbox = parsed.GetValue(options.Outside.Mailbox) is { } folder ? new MailboxClient(folder, terminal.Cancellation) : null;
        var connected = mailbox is null ? terminal : terminal with { Client = mailbox, Cancellation = mailbox.Cancellation };
        return new SweepRun(connected, options, parsed).Start().Run();
    })));
}

/// <summary>One call of fddas sweep.</summary>
internal sealed class SweepRun(Terminal terminal, SweepOptions options, ParseResult parsed)
{
    private readonly StudyProgressLine line = new(terminal);

    private string StudyPath => parsed.GetRequiredValue(options.StudyFile);

    private string Place => parsed.GetValue(options.Output) ?? "";

    private RunOptions RunOptions => new() { Threads = Optional(parsed.GetValue(options.Threads)), Cancellation = terminal.Cancellation };

    public Eff<ExitCode> Start() => parsed.GetValue(options.WriteDrops) is { } drops
        ? line.Around(WriteDrops(drops), "Interrupted. Run the same command to write them all.")
        : from valid in UnitRunner.Check(RunOptions).ToEff()
          from outside in options.Outside.Schemes(parsed, Place, terminal.Client)
          from source in StudyFile.ReadSource(StudyPath, outside)
          from code in Dispatch(source)
          select code;

    /// <summary>This program as a shell would start it.</summary>
    private static string[] Self() => Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) == "fddas"
        ? [path]
        : [Environment.ProcessPath ?? "dotnet", typeof(SweepCommand).Assembly.Location];

    private Eff<ExitCode> Dispatch(StudySource source)
    {
        var study = source.Study;
        foreach (var warning in ScenarioFile.PassedOver(study.Files.IfNone(Arr<string>.Empty).Take(study.DropCount)))
            terminal.Warn(warning);
        if (parsed.GetValue(options.Replay) is { } row)
            return Replay(study, row);
        if (parsed.GetValue(options.Claim) is { } keys)
            return line.Around(JudgeOneMore(source, keys), "Interrupted. The claim was not judged.");
        return line.Around(
            from claims in ClaimBinding.Bind(study, study.Claims).ToEff()
            from free in VerdictFolder.IsNeeded(study, Place) ? StudyFolder.OnDisk(Place, EffMaybe(() => VerdictFolder.CheckFree(Place))) : unitEff
            from code in parsed.GetValue(options.Slurm) is { } shards ? WriteSlurmScripts(study, shards)
                : parsed.GetResult(options.Merge) is null ? Run(source, claims)
                : StudyFolder.Open(study, Place).Bind(folder => Report(source, claims, folder, parsed.GetValue(options.Merge) ?? []))
            select code);
    }

    private Eff<ExitCode> Run(StudySource source, SchemeClaim[] claims)
    {
        var part = parsed.GetValue(options.Shard);
        return
            from mine in (part is null ? Shard.Whole : Shard.Parse(options.Shard.Name, part)).ToEff()
            from folder in Open(source.Study)
            from changed in FunctionAnswers.ForgetOutdated(folder, terminal.Cancellation)
            let told = changed.Iter(name => terminal.Warn($"the function of {name} has changed, so it answers every drop again"))
            from done in folder.Run(mine, Showing(part is null ? "sweep" : $"shard {mine}"))
            from code in part is null
                ? Report(source, claims, folder, [])
                : SuccessEff(Print($"Shard {mine} is finished. When all are, run this with --merge in place of --shard."))
            select code;
    }

    private RunOptions Showing(string label) => RunOptions with
    {
        Progress = progress =>
        {
            if (terminal.Client is { } client)
                client.Report(progress);
            else
                line.Show(label, progress);
        },
    };

    private Eff<StudyFolder> Open(Study study) => parsed.GetValue(options.Extend) || StudyExtension.LacksOnlyOutsideSchemes(study, Place)
        ? StudyExtension.Open(study, Place, RunOptions).Map(WarnOfOutdatedRows)
        : StudyFolder.Open(study, Place);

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

    private Eff<ExitCode> Report(StudySource source, SchemeClaim[] claims, StudyFolder folder, string[] others) =>
        from saved in folder.Gather(others)
        from report in StudyReport.TryToWrite(folder, saved)
        let shown = Print(SummaryTable.Brief(report.Headline))
        from written in report.Written.ToEff()
        let printed = Print($"Wrote {string.Join(", ", StudyReport.FileNames(folder.Study))} in {folder.Root}.")
        let verdicts = new VerdictFolder(source, folder.Root, saved, RunOptions)
        from judged in VerdictFolder.IsNeeded(folder.Study, folder.Root)
            ? verdicts.Replace(claims).Map(found => Show(found, verdicts))
            : SuccessEff(PrintJson([]))
        select report.Headline.Trouble.Match(ReportFailures, printed);

    private ExitCode ReportFailures(string trouble)
    {
        terminal.Warn(trouble);
        return ExitCode.Failure;
    }

    private Eff<ExitCode> JudgeOneMore(StudySource source, string keys) =>
        from claims in StudyFile.ParseClaim(keys).Bind(stated => ClaimBinding.Bind(source.Study, [stated])).ToEff()
        from begun in SystemPath.IsFile(FolderLayout.ManifestPath(Place))
            ? unitEff
            : FailEff<Unit>(new InputError(Place, $"holds no study; run it first, without {options.Claim.Name}"))
        from folder in StudyFolder.Open(source.Study, Place)
        from same in FunctionAnswers.ConfirmSameCode(folder)
        from saved in folder.Gather()
        let verdicts = new VerdictFolder(source, folder.Root, saved, RunOptions)
        from judged in verdicts.Add(claims)
        select Show(judged, verdicts);

    private Eff<ExitCode> WriteDrops(string folder) =>
        from format in options.DropFormat(parsed).ToEff()
        from study in StudyFile.ReadDrops(StudyPath)
        from written in DropFiles.Write(study, folder, format, Showing("writing"))
        select Print($"Wrote {study.UnitCount} scenarios in {folder}. Save the answer to each under the same stem in another folder, "
            + $"and judge them with {options.Outside.Policies.Name} NAME=FOLDER.");

    private Eff<ExitCode> Replay(Study study, int row) =>
        from apart in InputFile.IsSame(StudyPath, Place) ? FailEff<Unit>(new InputError(options.Output.Name, "would overwrite the study file")) : unitEff
        from spared in study.Files.Exists(files => files.Exists(file => InputFile.IsSame(file, Place)))
            ? FailEff<Unit>(new InputError(options.Output.Name, "would overwrite one of the study's scenarios"))
            : unitEff
        from scenario in study.Replay(row)
        from written in ScenarioFile.Write(Place, scenario)
        select Print(ReplayReport.Of(study, row, Place));

    private Eff<ExitCode> WriteSlurmScripts(Study study, int shards) =>
        from fits in shards >= 1 && shards <= Shard.MostShards
            ? unitEff
            : FailEff<Unit>(new InputError(options.Slurm.Name, $"must be from 1 to {Shard.MostShards}, but is {shards}"))
        from folder in Open(study)
        let sweep = Self().Concat(["sweep", SystemPath.Full(StudyPath), "--out", SystemPath.Full(Place), .. options.Outside.AbsoluteWords(parsed)])
        from submit in SlurmScripts.Write(SystemPath.Full(Place), sweep, shards, parsed.GetValue(options.Threads) ?? SweepOptions.DefaultCpusPerShard)
        let warned = SlurmScripts.Warning(shards).Iter(warning => terminal.Warn($"{options.Slurm.Name}: {warning}"))
        select Print($"Wrote shards.sbatch and merge.sbatch in {Place}. Submit them with:\n{submit}");

    private ExitCode Show(JudgedClaim[] claims, VerdictFolder verdicts)
    {
        Print(VerdictReport.Of(claims, verdicts.Root));
        return PrintJson(claims);
    }

    /// <summary>Under --json, the verdicts are all that is printed.</summary>
    private ExitCode Print(string text)
    {
        if (!parsed.GetValue(options.Json))
            terminal.Out.WriteLine(text);
        return ExitCode.Success;
    }

    private ExitCode PrintJson(JudgedClaim[] claims)
    {
        if (parsed.GetValue(options.Json))
            terminal.Out.Write(VerdictFile.Of(claims).ToJson());
        return ExitCode.Success;
    }
}
