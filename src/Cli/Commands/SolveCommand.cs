using System.CommandLine;
using FdDas.Cli.Reports;
using FdDas.Files;
using FdDas.Plots;
using FdDas.Studies;

namespace FdDas.Cli;

/// <summary>fddas solve: the main job.</summary>
internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = ScenarioArgument.Create();
        var json = new System.CommandLine.Option<bool>("--json") { Description = "Print the result as JSON, and nothing else, on standard output." };
        var command = new Command("solve", "Choose the antennas, beams and uplink powers of least total power.") { file };
        var optionSet = new SolveOptionSet(command);
        var baselineOption = new BaselineOption(command);
        command.Options.Add(json);
        var outputs = SolveOutputs.OfSolve(command);

        // The files come before the text, since whoever reads that may have stalled.
        return terminal.Handle(command, parsed =>
            from job in ReadJob(parsed).ToEff()
            let copied = outputs.WriteScenario(parsed, job.Scenario).Run()
            from found in SolveWithProgress(job, outputs.ProofPath(parsed), terminal)
            let solution = WithBaselineNote(found.Solution, job)
            let written = outputs.WriteAnswer(parsed, () => ResultDocument.From(solution), () => SolutionChart.Of(job.Scenario, solution)).Run()
            from shown in Eff(() => Show(job.Scenario, solution, parsed.GetValue(json), terminal))
            from saved in Outputs.WriteEach(copied.ToEff(), found.Proof.ToEff(), written.ToEff())
            select CodeOf(solution));

        // Faults in the file and in the options are told together.
        Fin<Job> ReadJob(ParseResult parsed)
        {
            var options = optionSet.Read(parsed);
            var baseline = baselineOption.Read(parsed, options.IfFail(SolveOptions.Default));
            var layout = baseline.IfFail(None).Match(known => known.Layout, SiteLayout.Distributed);
            var scenario = ScenarioArgument.Read(parsed.GetValue(file), layout, terminal).Bind(read => optionSet.CheckMask(parsed, read));
            var start = scenario.Match(read => optionSet.ReadStartPolicy(parsed, read), _ => LanguageExt.Option<Policy>.None);
            var outputFaults = outputs.Faults(parsed, parsed.GetValue(file), optionSet.StartPolicyPath(parsed));
            Error[] faults =
                [.. InputError.In(options), .. InputError.In(baseline), .. InputError.In(scenario), .. InputError.In(start), .. outputFaults];
            Job Valid() =>
                new(scenario.ThrowIfFail(), options.ThrowIfFail() with { StartPolicy = start.ThrowIfFail() }, baseline.ThrowIfFail());
            return InputError.Unless(faults, Valid).Bind(AsBaseline);
        }
    }

    private static Fin<Job> AsBaseline(Job job) => job.Baseline.Match(
        baseline => baseline.Apply(job.Scenario).Map(problem => job with { Scenario = problem, Options = job.Options with { Method = Method.Fixed } }),
        () => job);

    private static Solution WithBaselineNote(Solution solution, Job job) => solution with
    {
        Notes = job.Baseline.Map(baseline => BaselineOption.Note(baseline, job.Scenario)).ToArray() + solution.Notes,
    };

    /// <summary>The solution, and whether any proof that was asked for has been written.</summary>
    private static Eff<(Solution Solution, Fin<Unit> Proof)> SolveWithProgress(
        Job job, string? proof, Terminal terminal) => EffMaybe(() =>
    {
        if (proof is not null && AtomicFile.Probe(proof).Run().IsFail)
            terminal.Warn($"{proof}: cannot be written, so the search goes on without a proof");
        using var line = new ProgressLine(terminal);
        void Progress(TraceStep step) => line.Show(() => SearchProgress.Of(step));
        return proof is null
            ? Solver.Solve(job.Scenario, job.Options, Progress, terminal.Cancellation).Run()
                .Map(solution => (solution, FinSucc(unit)))
            : Solver.TryToProve(job.Scenario, proof, job.Options, Progress, terminal.Cancellation).Run();
    });

    private static Unit Show(Scenario scenario, Solution solution, bool asJson, Terminal terminal)
    {
        if (asJson)
            terminal.Print(ResultDocument.From(solution));
        else
            terminal.Out.Write(SolutionReport.Of(scenario, solution));
        return unit;
    }

    /// <summary>Under a cutoff, the code answers whether a policy costs less.</summary>
    private static ExitCode CodeOf(Solution solution)
    {
        if (solution.Status == SolveStatus.Infeasible)
            return ExitCode.Infeasible;
        var cutoff = solution.Options.Cutoff.IfNone(Watts.Unlimited).Value;
        if (solution.TotalPower.Exists(power => power.Value < cutoff))
            return ExitCode.Success;
        return CutoffVerdict.IsReached(solution) ? ExitCode.NoneBelowCutoff : ExitCode.Unknown;
    }

    private sealed record Job(Scenario Scenario, SolveOptions Options, LanguageExt.Option<Architecture> Baseline);
}
