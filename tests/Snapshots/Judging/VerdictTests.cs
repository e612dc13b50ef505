using FdDas.Files;
using FdDas.Verdicts;

namespace FdDas.Snapshots;

/// <summary>Claims in a study file: planted faults turn their verdicts, and doubt never does.</summary>
public sealed class VerdictTests
{
    private const string ThreeKinds = $$"""
        schemes = ["bnb", "all-on"]
        drops = 4
        {{JudgedStudy.Network}}
        claims = [{ scheme = "mine", serves = true }, { scheme = "mine", within-percent = 1 }, { scheme = "mine", beats = "all-on" }]
        """;

    [Theory]
    [InlineData(1, "held held held")]
    [InlineData(0.99, "refuted refuted refuted")]
    [InlineData(0.9999, "undecided undecided undecided")]
    public void APolicyThatMissesATargetRefutesUnlessRoundingExplainsIt(double scale, string verdicts)
    {
        using var study = Optimal(ThreeKinds);
        var best = JudgedStudy.Solved(study.Scenario(2), Method.Bnb);
        study.Answer(2, new GivenAnswer.Whole(best with { Beamformers = best.Beamformers.Map(beam => beam.Map(entry => scale * entry)) }));
        Assert.Equal(verdicts, study.Verdicts());
    }

    [Fact]
    public void ATraceOfPowerOnAnIdleAntennaOrAMissingAnswerDecidesNothing()
    {
        using var study = Optimal(ThreeKinds);
        var best = JudgedStudy.Solved(study.Scenario(2), Method.Bnb);
        study.Answer(2, new GivenAnswer.Whole(best with { Beamformers = best.Beamformers.Map(beam => beam.Map(entry => entry + 1e-12)) }));
        Assert.Equal("undecided undecided undecided", study.Verdicts());
        File.Delete(study.AnswerPath(2));
        Assert.All(study.Judge(), claim => Assert.Equal(("undecided", true), (claim.Verdict, claim.Finding.Contains("there is no answer"))));
    }

    [Fact]
    public void ASelectionTwoPercentTooDearRefutesWithEvidenceThatChecks()
    {
        using var study = Optimal(ThreeKinds);
        var best = JudgedStudy.Solved(study.Scenario(1), Method.Bnb);
        study.Answer(1, new GivenAnswer.Selection(best.Active.Add(Enumerable.Range(0, 6).Except(best.Active).First())));
        var claims = study.Judge();
        Assert.Equal(["held", "refuted", "held"], claims.Select(claim => claim.Verdict));
        Assert.Matches(@"The worst is drop 1: .* it is (1\.[5-9]|2\.0)", claims[1].Finding);
        Assert.Equal(File.ReadAllText(study.Drops[1]), File.ReadAllText(study.Folder[$"out/verdicts/{claims[1].Id}/scenario.json"]));
        AssertEvidenceChecks(study, claims[1]);
        Assert.Contains("proven that on the chosen antennas", claims[1].Counterexample!.ProofNote, StringComparison.Ordinal);

        study.Answer(1, new GivenAnswer.Selection(best.Active));
        Assert.Equal("held held held", study.Verdicts());
        Assert.False(File.Exists(study.Folder[$"out/verdicts/{claims[1].Id}/scenario.json"]));
    }

    [Fact]
    public void AnAnswerToTheWrongDropRefutes()
    {
        using var study = Optimal(ThreeKinds);
        File.Copy(study.AnswerPath(0), study.AnswerPath(3), overwrite: true);
        var claims = study.Judge();
        Assert.All(claims, claim => Assert.Equal(("refuted", 1), (claim.Verdict, claim.Points[0].Violations)));
        Assert.Contains("\nrefuted: ", study.RunBeside(claims[0], claims[0].Counterexample!.Command!).Out, StringComparison.Ordinal);
        Assert.Equal(1, study.RunBeside(claims[0], "fddas check scenario.json answer.json").ExitCode);
    }

    [Theory]
    [InlineData(0, "held held held")]
    [InlineData(5, "undecided undecided undecided")]
    [InlineData(12, "refuted refuted undecided")]
    public void SharesAndMeansAreJudgedByTheirIntervals(int wastefulDrops, string verdicts)
    {
        using var study = Optimal($$"""
            schemes = ["bnb", "all-on"]
            drops = 12
            {{JudgedStudy.Network}}
            claims = [
              { scheme = "mine", within-percent = 1, share = 0.6 },
              { scheme = "mine", within-percent = 2, on-average = true },
              { scheme = "mine", beats = "all-on", share = 0.6 },
            ]
            """);
        for (var drop = 0; drop < wastefulDrops; drop++)
            study.Answer(drop, new GivenAnswer.Selection(study.Scenario(drop).Antennas.AllOn()));
        Assert.Equal(verdicts, study.Verdicts());
    }

    [Fact]
    public void AnOpenGapLeavesATrueOptimumUndecided()
    {
        using var study = Optimal("""
            schemes = "bnb"
            drops = 2
            gap = 0.3
            network = { antennas-per-site = 4, downlink-users = 2, uplink-users = 1, radius-m = 250 }
            claims = [{ scheme = "mine", within-percent = 1 }, { scheme = "bnb", beats = "mine" }, { scheme = "mine", within-percent = 50 }]
            """);
        var claims = study.Judge();
        Assert.Equal(["undecided", "undecided", "held"], claims.Select(claim => claim.Verdict));
        Assert.Contains("gap", claims[0].Finding, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Goal.Sinr, "")]
    [InlineData(Goal.Users, "")]
    [InlineData(Goal.Rate, "targets = false")]
    [InlineData(Goal.Efficiency, "targets = false")]
    public void EveryGoalIsJudged(Goal goal, string targets)
    {
        using var study = new JudgedStudy($$"""
            goal = "{{goal}}"
            {{targets}}
            schemes = "bnb"
            drops = 2
            network = { antennas-per-site = 2, downlink-users = 2, uplink-users = 1, radius-m = 250, dl-total-power-dbm = 30 }
            claims = [{ scheme = "mine", within-percent = 3 }, { scheme = "bnb", beats = "mine" }]
            """);
        Policy Best(Scenario scenario) =>
            Solver.Maximise(scenario, new(goal) { KeepsTargets = targets == "", Threads = 1 }).Run().ThrowIfFail().Policy.Single();
        study.AnswerAll(scenario => new GivenAnswer.Whole(Best(scenario)));
        Assert.Equal("held undecided", study.Verdicts());

        study.AnswerAll(scenario => new GivenAnswer.Whole(Best(scenario) with { UplinkPower = Array(new Watts(1e-12)) }));
        var claims = study.Judge();
        Assert.Equal(["refuted", "held"], claims.Select(claim => claim.Verdict));
        AssertEvidenceChecks(study, claims[0]);
    }

    [Fact]
    public void OurOwnSchemesAreJudgedAndShrunkToo()
    {
        using var study = new JudgedStudy($$"""
            schemes = ["bnb", "all-on", "fd-cas"]
            drops = 2
            {{JudgedStudy.Network}}
            claims = [{ scheme = "all-on", within-percent = 1 }, { scheme = "all-on", beats = "fd-cas", by = 30 }]
            """);
        var claims = study.Judge();
        Assert.True(claims[0].Counterexample!.IsShrunk);
        AssertEvidenceChecks(study, claims[0]);

        // The co-located baseline has other channels, so neither shrinking nor one scenario can stand for the comparison.
        Assert.Equal(("refuted", false, null), (claims[1].Verdict, claims[1].Counterexample!.IsShrunk, claims[1].Counterexample!.Command));
    }

    [Theory]
    [InlineData("receiver = 'zf'")]
    [InlineData("receiver = 'mmse'")]
    [InlineData("dl-error-db = -30")]
    public void ACounterexampleInTheWiderModelIsProven(string extension)
    {
        using var study = new JudgedStudy($$"""
            schemes = "bnb"
            drops = 1
            network = { antennas-per-site = 2, downlink-users = 2, uplink-users = 1, radius-m = 250, {{extension}} }
            claims = [{ scheme = "mine", within-percent = 1 }]
            """);
        study.AnswerAll(scenario => new GivenAnswer.Selection(scenario.Antennas.AllOn()));
        AssertEvidenceChecks(study, study.Judge().Single());
    }

    [Fact]
    public void ARefutationStandsWhereThereIsNoProofAndSaysWhy()
    {
        using var study = new JudgedStudy("""
            goal = "users"
            schemes = "bnb"
            drops = 1
            network = { antennas-per-site = 2, downlink-users = 2, uplink-users = 1, radius-m = 250, max-active = 4 }
            claims = [{ scheme = "mine", serves = true }]
            """);
        study.AnswerAll(scenario => new GivenAnswer.Selection(scenario.Antennas.AllOn()));
        var evidence = study.Judge().Single().Counterexample!;
        Assert.Matches("has no proof, since .*more than the budget", evidence.ProofNote);
        Assert.DoesNotContain(evidence.Files, file => file.Name == "selection.proof");
    }

    [Fact]
    public void ADropThatOnlyABaselineWithoutCapsCanServeIsNoLoss()
    {
        using var study = new JudgedStudy("""
            schemes = ["bnb", "fd-das"]
            drops = 1
            network = { antennas-per-site = 2, downlink-users = 2, uplink-users = 1, radius-m = 250, dl-max-power-dbm = -30 }
            claims = [{ scheme = "bnb", beats = "fd-das" }]
            """);
        var claim = study.Judge().Single();
        Assert.Equal(("undecided", 1), (claim.Verdict, claim.Points[0].Open));
    }

    [Fact]
    public void AnAddedClaimJoinsThePageAndTheStudyThatRepeatsIt()
    {
        using var study = Optimal(ThreeKinds);
        study.Judge();
        var added = study.Sweep("--claim", "scheme = 'mine', beats = 'all-on', by = 20", "--json");
        Assert.Contains("\"verdict\": \"refuted\"", added.Out, StringComparison.Ordinal);

        CommandLine.Run("sweep", study.Folder["out/verdicts/study.toml"], "--out", study.Folder["again"], "--policies", $"mine={study.Folder["answers"]}");
        var verdicts = File.ReadAllText(study.Folder["out/verdicts/verdicts.json"]);
        Assert.Equal(verdicts, File.ReadAllText(study.Folder["again/verdicts/verdicts.json"]));
        Assert.Equal(4, File.ReadAllText(study.Folder["out/verdicts/report.html"]).Split("<h2 id=").Length - 1);
    }

    [Fact]
    public void NamesAndNotesFromOutsideStayText()
    {
        const string Name = "=<script>x</script>'$(y)";
        using var study = new JudgedStudy($"schemes = 'bnb'\ndrops = 2\n{JudgedStudy.Network}\nclaims = [{{ scheme = \"{Name}\", serves = true }}]")
        {
            Name = Name,
        };
        study.Answer(0, new GivenAnswer.NoPolicy(SaysInfeasible: false));
        File.WriteAllText(study.AnswerPath(1, ".error"), "@<script>z</script>\u0007");
        var claim = study.Judge().Single();

        Assert.Matches("^[a-z0-9-]+$", claim.Id);
        Assert.EndsWith("""--policies '=<script>x</script>'\''$(y)'=answer.json""", claim.Counterexample!.Command, StringComparison.Ordinal);
        Assert.EndsWith($",'{Name},failed,,,,'@<script>z</script>?", File.ReadLines(study.Folder["out/drops.csv"]).Last(), StringComparison.Ordinal);
        foreach (var name in new[] { "verdicts/report.html", "power.svg" })
            Assert.DoesNotContain("<script", File.ReadAllText(study.Folder[$"out/{name}"]), StringComparison.Ordinal);
    }

    [Fact]
    public void StoredVerdictsAndClaimsOpenWhole()
    {
        var stored = Path.Combine(AppContext.BaseDirectory, "Cases", "stored");
        var path = Path.Combine(stored, "verdicts-1.json");
        var verdicts = VerdictFile.Read(path).Run().ThrowIfFail();
        Assert.Equal(File.ReadAllText(path), verdicts.ToJson());
        var study = Experiments.StudyFile.Read(Path.Combine(stored, "study-2-claims.toml")).Run().ThrowIfFail();
        Assert.Equal(verdicts.Claims.Select(claim => claim.Id), study.Claims.AsEnumerable().Select(claim => claim.Id.Single()));
    }

    [Fact]
    public Task Refusals()
    {
        using var study = new JudgedStudy("schemes = 'sca'\ndrops = 1");
        string[] claims =
        [
            "{ serves = true }",
            "{ scheme = 'mine' }",
            "{ scheme = 'mine', serves = true, within-percent = 1 }",
            "{ scheme = 'mine', within = 1 }",
            "{ scheme = 'mine', within-percent = -1, share = 90 }",
            "{ scheme = 'mine', serves = true, on-average = true, by = 1 }",
            "{ scheme = 'mine', beats = 'sca', of = 'sca', share = 1 }",
            "{ scheme = 'mien', beats = 'sca' }",
            "{ scheme = 'mine', beats = 'mine' }",
            "{ scheme = 'mine', serves = true }",
            "{ scheme = 'mine', serves = true, of = 'fd-das' }",
            "{ scheme = 'mine', beats = 'sca', id = '../up' }",
            "{ scheme = 'mine', beats = 'sca' }, { scheme = 'mine', beats = 'sca' }",
        ];
        return Verify(string.Concat(claims.Select(claim =>
        {
            File.WriteAllText(study.Folder["study.toml"], $"format = 'fddas-study/2'\nschemes = ['sca', 'fd-das']\nclaims = [{claim}]");
            return $"{claim}\n{study.Sweep().Error}";
        })));
    }

    private static JudgedStudy Optimal(string keys)
    {
        var study = new JudgedStudy(keys);
        study.AnswerAll(scenario => new GivenAnswer.Whole(JudgedStudy.Solved(scenario, Method.Bnb)));
        return study;
    }

    private static void AssertEvidenceChecks(JudgedStudy study, JudgedClaim claim)
    {
        var evidence = claim.Counterexample!;
        Assert.Contains("\nrefuted: ", study.RunBeside(claim, evidence.Command!).Out, StringComparison.Ordinal);
        Assert.True(evidence.Proof is not null, evidence.ProofNote);
        Assert.All(evidence.Files.Where(file => file.Check is not null), file => Assert.Equal(0, study.RunBeside(claim, file.Check!).ExitCode));
    }
}
