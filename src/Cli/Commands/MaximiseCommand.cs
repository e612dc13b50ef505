using System.CommandLine;
using FdDas.Cli.Reports;
using FdDas.Files;
using FdDas.Plots;
using FdDas.Proofs;

namespace FdDas.Cli;

/// <summary>fddas maximise: the goals other than least power.</summary>
internal static class MaximiseCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = ScenarioArgument.Create();
        var json = new System.CommandLine.Option<bool>("--json") { Description = "Print the result as JSON, and nothing else, on standard output." };
        var command = new Command("maximise", "Find the greatest SINR margin, number of users served, sum rate or energy efficiency.") { file };
        var optionSet = new GoalOptionSet(command);
        command.Options.Add(json);
        var outputs = SolveOutputs.OfMaximise(command);

        // The files come before the text, since whoever reads that may have stalled.
        return terminal.Handle(command, parsed =>
            from job in ReadJob(parsed).ToEff()
            let copied = outputs.WriteScenario(parsed, job.Scenario).Run()
            from found in MaximiseWithProgress(job, outputs.ProofPath(parsed), terminal)
            let maximum = found.Maximum
            let written = outputs.WriteAnswer(parsed, () => MaximumDocument.From(maximum), () => MaximumChart.Of(job.Scenario, maximum)).Run()
            from shown in Eff(() => Show(job.Scenario, maximum, parsed.GetValue(json), terminal))
            from saved in Outputs.WriteEach(copied.ToEff(), found.Proof.ToEff(), written.ToEff())
            select CodeOf(maximum));

        // Faults in the file and in the options are told together.
        Fin<Job> ReadJob(ParseResult parsed)
        {
            var options = optionSet.Read(parsed);
            var scenario = ScenarioArgument.Read(parsed.GetValue(file), SiteLayout.Distributed, terminal)
                .Bind(read => optionSet.CheckMask(parsed, read));
            Error[] faults = [.. InputError.In(options), .. InputError.In(scenario), .. outputs.Faults(parsed, parsed.GetValue(file), startPath: null)];
            return InputError.Unless(faults, () => scenario.ThrowIfFail())
                .Map(valid => new Job(valid, optionSet.WithAllListed(parsed, options.ThrowIfFail(), valid)));
        }
    }

    /// <summary>The answer, and whether any proof that was asked for has been written.</summary>
    private static Eff<(Maximum Maximum, Fin<Unit> Proof)> MaximiseWithProgress(Job job, string? proof, Terminal terminal) => EffMaybe(() =>
    {
        if (proof is not null && AtomicFile.Probe(proof).Run().IsFail)
            terminal.Warn($"{proof}: cannot be written, so the search goes on without a proof");
        using var line = new ProgressLine(terminal);
        void Progress(GoalStep step) => line.Show(() => SearchProgress.Of(job.Options.Goal, step));
        return proof is null
            ? Solver.Maximise(job.Scenario, job.Options, Progress, terminal.Cancellation).Run().Map(maximum => (maximum, FinSucc(unit)))
            : GoalProving.Run(job.Scenario, proof, job.Options, Progress, terminal.Cancellation);
    });

    private static Unit Show(Scenario scenario, Maximum maximum, bool asJson, Terminal terminal)
    {
        if (asJson)
            terminal.Print(MaximumDocument.From(maximum));
        else
            terminal.Out.Write(MaximumReport.Of(scenario, maximum));
        return unit;
    }

    private static ExitCode CodeOf(Maximum maximum) => maximum.Status switch
    {
        SolveStatus.Infeasible => ExitCode.Infeasible,
        SolveStatus.Unknown => ExitCode.Unknown,
        _ => ExitCode.Success,
    };

    private sealed record Job(Scenario Scenario, GoalOptions Options);
}
