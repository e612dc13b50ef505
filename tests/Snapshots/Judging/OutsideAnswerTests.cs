using FdDas.Experiments;
using FdDas.Files;

namespace FdDas.Snapshots;

/// <summary>sweep --write-drops and --policies.</summary>
public sealed class OutsideAnswerTests
{
    private const string FourDrops = $"schemes = \"bnb\"\ndrops = 4\n{JudgedStudy.Network}";

    /// <summary>Users keep answers under these names, so a change here would lose them all.</summary>
    [Theory]
    [InlineData("json")]
    [InlineData("mat")]
    [InlineData("npz")]
    public void EachDropIsWrittenUnderALastingName(string format)
    {
        using var study = new JudgedStudy($"schemes = \"bnb\"\ndrops = 1\n{JudgedStudy.Network}\nsweep = {{ dl-sinr-db = [-2.5, 5] }}", format);
        Assert.Equal([$"dl-sinr-db_-2p5_drop_0000_23904b7e.{format}", $"dl-sinr-db_5_drop_0000_c305b5b6.{format}"], study.Drops.Select(Path.GetFileName));
        Assert.Equal(ScenarioFile.ToJson(study.Read().Replay(2).Run().ThrowIfFail()), ScenarioFile.ToJson(study.Scenario(1)));
    }

    /// <summary>.ci/clients holds Python and Octave to the same snapshot and verdicts.</summary>
    [Fact]
    public void TheTutorialsHeuristicGivesTheSameRowsAndVerdictsInCSharpAndAsAFolder()
    {
        const string Claims = """
            claims = [
              { scheme = "greedy", serves = true },
              { scheme = "greedy", beats = "all-on", by = 1, on-average = true },
              { scheme = "greedy", within-percent = 5, of = "bnb" },
            ]
            """;
        var example = Path.Combine(AppContext.BaseDirectory, "Judge");
        var keys = string.Join('\n', File.ReadLines(Path.Combine(example, "study.toml")).Skip(1).Prepend(Claims));
        using var study = new JudgedStudy(keys) { Name = "greedy" };
        study.AnswerAll(scenario => new GivenAnswer.Selection(Greedy(scenario).ToArr()));
        var judged = study.Judge();

        var results = study.Read().Compare(Scheme.FromSelection("greedy", Greedy)).Compute().Run().ThrowIfFail();
        var tested = Claim.StatedIn(results).ThrowIfFail().Map(claim => claim.Test().Run().ThrowIfFail());
        Assert.Equal(results.ToTable().ToCsv(), File.ReadAllText(study.Folder["out/drops.csv"]));
        results.ToTable().CompareWith(Path.Combine(example, "snapshot.csv"), 1e-3).Run().ThrowIfFail();
        Assert.Equal(["held", "held", "refuted"], judged.Select(claim => claim.Verdict));
        Assert.Equal([Verdict.Held, Verdict.Held, Verdict.Refuted], tested.Map(result => result.Verdict).ToArray());
        Assert.Equal(tested.Map(result => result.Violations).ToArray(), judged.Select(claim => claim.Points.Sum(point => point.Violations)));
    }

    [Fact]
    public Task ABadAnswerFailsItsOwnRowWithTheCause()
    {
        const string Zeros = "[0, 0, 0, 0, 0, 0]";
        (string Extension, string Content)[] answers =
        [
            (".json", """{"selection": [1, 1, 1, 1, 1, 1], "iterations": 3}"""),
            (".json", """{"status": "Infeasible", "beamformers": "NaN"}"""),
            (".json", """{"status": "unknown"}"""),
            (".json", """{"active": []}"""),
            (".txt", "not an answer"),
            (".json", ""),
            (".json", """{"active": [0, 1"""),
            (".json", "[0, 1]"),
            (".json", "{}"),
            (".json", """{"active": [1, 6]}"""),
            (".json", """{"active": [1, 0, 1, 1, 0, 0]}"""),
            (".json", """{"active": [0.5]}"""),
            (".json", """{"active": [0], "beamformers": {"re": [[1], [1]], "im": [[0], [0]]}, "uplinkPowerW": [0.1]}"""),
            (".json", $$"""{"active": [1], "beamformers": {"re": [[1, 0, 0, 0, 0, 0], {{Zeros}}], "im": [{{Zeros}}, {{Zeros}}]}, "uplinkPowerW": 0}"""),
            (".mat", "MATLAB 5.0 MAT-file, cut short"),
            (".error", "=out of\nlicences"),
        ];
        using var study = new JudgedStudy($"schemes = \"all-on\"\ndrops = {answers.Length + 1}\n{JudgedStudy.Network}");
        foreach (var (drop, answer) in answers.Index())
            File.WriteAllText(study.AnswerPath(drop, answer.Extension), answer.Content);
        File.WriteAllText(study.AnswerPath(answers.Length), "");
        File.WriteAllText(study.AnswerPath(answers.Length, ".npz"), "");

        Assert.Equal(1, study.Sweep().ExitCode);
        return Verify(string.Join('\n', study.RowsOfMine().Select(row => row.Split(',', 9)).Select(cells => $"{cells[4]}: {cells[8]}")));
    }

    [Fact]
    public void OnlyAChangedAnswerIsJudgedAgainWhicheverShardHeldIt()
    {
        using var study = new JudgedStudy(FourDrops);
        study.AnswerAll(scenario => new GivenAnswer.Selection(scenario.Antennas.AllOn()));
        File.Delete(study.AnswerPath(3));
        study.Sweep("--shard", "1/2");
        study.Sweep("--shard", "2/2");
        Assert.Equal(1, study.Sweep("--merge").ExitCode);

        study.Answer(1, new GivenAnswer.NoPolicy(SaysInfeasible: false));
        study.Answer(3, new GivenAnswer.Whole(JudgedStudy.Solved(study.Scenario(3), Method.Bnb)));
        Assert.Contains("the answers to 2 of its drops have changed", study.Sweep("--merge").Error, StringComparison.Ordinal);
        Assert.Equal(0, study.Sweep().ExitCode);
        Assert.Equal(2, File.ReadLines(study.Folder["out/progress/shard-1-of-1.journal"]).Count());
        study.SweepInto("fresh");
        Assert.Equal(File.ReadAllText(study.Folder["fresh/drops.csv"]), File.ReadAllText(study.Folder["out/drops.csv"]));
    }

    [Fact]
    public void AnswersJoinAFinishedStudyAndOutliveItsExtension()
    {
        using var study = new JudgedStudy(FourDrops);
        study.AnswerAll(scenario => new GivenAnswer.Selection(scenario.Antennas.AllOn()));
        CommandLine.Run("sweep", study.Folder["study.toml"], "--out", study.Folder["out"]);
        Assert.Equal(0, study.Sweep().ExitCode);

        File.WriteAllText(study.Folder["study.toml"], FourDrops.Replace("drops = 4", "drops = 5", StringComparison.Ordinal));
        study.Answer(2, new GivenAnswer.NoPolicy(SaysInfeasible: false));
        Assert.Equal(2, study.Sweep().ExitCode);
        study.Sweep("--extend");
        Assert.Equal(["feasible", "feasible", "undecided", "feasible", "failed"], study.RowsOfMine().Select(row => row.Split(',')[4]));
    }

    [Theory]
    [InlineData("drops = 4", "drops = 4\nseed = 2")]
    [InlineData("radius-m = 250", "radius-m = 251")]
    public void AnswersToAnotherStudyAreMissing(string before, string after)
    {
        using var study = new JudgedStudy(FourDrops);
        study.AnswerAll(scenario => new GivenAnswer.Selection(scenario.Antennas.AllOn()));
        File.WriteAllText(study.Folder["study.toml"], FourDrops.Replace(before, after, StringComparison.Ordinal));
        study.Sweep();
        Assert.Equal(4, study.RowsOfMine().Count(row => row.Contains("there is no answer", StringComparison.Ordinal)));
    }

    [Fact]
    public void DropsAreWrittenBeforeTheSchemesThatAFileNamesHaveAnswered()
    {
        using var study = new JudgedStudy($"schemes = ['mine', 'bnb']\nverify = true\ndrops = 1\n{JudgedStudy.Network}");
        study.AnswerAll(scenario => new GivenAnswer.Selection(scenario.Antennas.AllOn()));
        Assert.Equal(0, study.Sweep().ExitCode);
        Assert.StartsWith("1,", study.RowsOfMine().Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void SlurmScriptsKeepTheAnswers()
    {
        using var study = new JudgedStudy(FourDrops);
        study.Sweep("--slurm", "2");
        Assert.Contains($"--policies=mine={study.Folder["answers"]}", File.ReadAllText(study.Folder["out/merge.sbatch"]), StringComparison.Ordinal);
    }

    [Fact]
    public Task Refusals()
    {
        using var study = new JudgedStudy(FourDrops);
        var (answers, output) = (study.Folder["answers"], study.Folder["out"]);
        Directory.CreateDirectory(study.Folder["taken/verdicts/notes"]);
        string[][] slips =
        [
            [],
            ["--out", output, "--format", "mat"],
            ["--write-drops", output, "--format", "csv"],
            ["--write-drops", output, "--out", output],
            ["--out", output, "--policies", answers],
            ["--out", output, "--policies", $"mine={answers}-typo"],
            ["--out", output, "--policies", $"mine={study.Drops[0]}"],
            ["--out", output, "--policies", $"bnb={answers}"],
            ["--out", output, "--own", $"mine={answers}"],
            ["--out", output, "--policies", $"mine={answers}", "--claim", "scheme = 'mine', serves = true"],
            ["--out", study.Folder["taken"], "--policies", $"mine={answers}"],
        ];
        var errors = slips.Select(slip => CommandLine.Run(["sweep", study.Folder["study.toml"], .. slip])).Select(run => $"{run.ExitCode} {run.Error}");
        var text = string.Concat(errors).Replace(study.Folder.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        Assert.False(Directory.Exists(output));
        return Verify(text);
    }

    private static IEnumerable<int> Greedy(Scenario scenario) =>
        scenario.Downlink.Users.Map(user => user.Channel).AsEnumerable().Concat(scenario.Uplink.Users.Map(user => user.Channel))
            .SelectMany(channel => Enumerable.Range(0, channel.Count).OrderByDescending(l => channel[l].Magnitude).Take(3))
            .Distinct()
            .Order();
}
