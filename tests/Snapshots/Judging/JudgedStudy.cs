using FdDas.Experiments;
using FdDas.Files;
using FdDas.Tests;
using FdDas.Verdicts;

namespace FdDas.Snapshots;

/// <summary>A study file in a scratch folder, with its drops written out and a folder for the answers of the scheme "mine".</summary>
internal sealed class JudgedStudy : IDisposable
{
    /// <summary>An antenna adds 1 W to about 52 W, which is close to 2%.</summary>
    public const string Network = "network = { antennas-per-site = 2, downlink-users = 2, uplink-users = 1, radius-m = 250, static-power-w = 48 }";

    public JudgedStudy(string keys, string format = "json")
    {
        File.WriteAllText(Folder["study.toml"], $"format = \"fddas-study/2\"\n{keys}\n");
        Assert.Equal(0, CommandLine.Run("sweep", Folder["study.toml"], "--write-drops", Folder["drops"], "--format", format).ExitCode);
        Drops = [.. Directory.GetFiles(Folder["drops"]).Order(StringComparer.Ordinal)];
        Directory.CreateDirectory(Folder["answers"]);
    }

    public ScratchFolder Folder { get; } = new();

    public string[] Drops { get; }

    public string Name { get; init; } = "mine";

    public static Policy Solved(Scenario scenario, Method method) =>
        Solver.Solve(scenario, new() { Method = method, Threads = 1 }).Run().ThrowIfFail().Policy.Single();

    public Scenario Scenario(int drop) => ScenarioFile.Read(Drops[drop]).Run().ThrowIfFail();

    public string AnswerPath(int drop, string extension = ".json") => Folder[$"answers/{Path.GetFileNameWithoutExtension(Drops[drop])}{extension}"];

    public void Answer(int drop, GivenAnswer answer) => AnswerFile.Write(AnswerPath(drop), answer).Run().ThrowIfFail();

    public void AnswerAll(Func<Scenario, GivenAnswer> algorithm)
    {
        for (var drop = 0; drop < Drops.Length; drop++)
            Answer(drop, algorithm(Scenario(drop)));
    }

    public CommandLine Sweep(params string[] args) => SweepInto("out", args);

    public CommandLine SweepInto(string output, params string[] args) =>
        CommandLine.Run(["sweep", Folder["study.toml"], "--out", Folder[output], $"--policies={Name}={Folder["answers"]}", .. args]);

    /// <summary>Runs the study, and gives the verdicts on its claims.</summary>
    public JudgedClaim[] Judge()
    {
        var run = Sweep();
        Assert.True(run.ExitCode is 0 or 1 && !run.Error.Contains("error", StringComparison.Ordinal), run.ToString());
        return VerdictFile.Read(Folder["out/verdicts/verdicts.json"]).Run().ThrowIfFail().Claims;
    }

    public string Verdicts() => string.Join(' ', Judge().Select(claim => claim.Verdict));

    /// <summary>Runs a counterexample's command, whose files are named from its own folder.</summary>
    public CommandLine RunBeside(JudgedClaim claim, string command)
    {
        string InFolder(string word) => word.Split('=') switch
        {
            [var name, var file] => $"{name}={InFolder(file)}",
            _ => word.Contains('.') || word == "rerun" ? Folder[$"out/verdicts/{claim.Id}/{word}"] : word,
        };
        return CommandLine.Run([.. command.Split(' ').Skip(1).Select(InFolder)]);
    }

    public string[] RowsOfMine() => [.. File.ReadLines(Folder["out/drops.csv"]).Where(line => line.Contains(",mine,", StringComparison.Ordinal))];

    public Study Read() => StudyFile.Read(Folder["study.toml"]).Run().ThrowIfFail();

    public void Dispose() => Folder.Dispose();
}
