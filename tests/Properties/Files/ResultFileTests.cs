using System.Text.Json;
using FdDas.Checking;
using FdDas.Files;
using FdDas.Tests;
using Json.Schema;
using Xunit.Abstractions;

namespace FdDas.Properties.Files;

public sealed class ResultFileTests(ITestOutputHelper output) : IDisposable
{
    private static readonly Dictionary<string, JsonSchema> Schemas =
        Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "schemas"), "*.schema.json")
            .Where(path => !path.Contains("claims-", StringComparison.Ordinal))
            .ToDictionary(path => Path.GetFileName(path).Split('.')[0], path => JsonSchema.FromFile(path));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("r.json")]
    [InlineData("r.mat")]
    [InlineData("r.npz")]
    public void AResultReadsBackWholeAndFitsItsSchema(string name) =>
        Trials.Run(output, 60, RandomScenarios.Extended(1, 6), instance =>
        {
            var scenario = (instance.Seed % 2 == 0 ? instance : instance with { Extras = 0 }).Build();
            var solution = Solver.Solve(scenario, SolveOptions.Default).Run().ThrowIfFail();
            if (instance.Seed % 3 == 0)
            {
                var again = new SolveOptions { Method = Method.Exhaustive, Cutoff = new Watts(0.5), StartPolicy = solution.Policy };
                solution = Solver.Solve(scenario, again).Run().ThrowIfFail();
            }

            ResultFile.Write(folder[name], solution).Run().ThrowIfFail();
            Assert.Equal(ResultFile.ToJson(solution), ResultFile.ToJson(ResultFile.Read(folder[name], scenario).Run().ThrowIfFail()));
            string[] texts = [ScenarioFile.ToJson(scenario), ResultFile.ToJson(solution)];
            Assert.All(texts, text => Assert.True(Fits(Schemas[FormatOf(text)], text)));
            return [solution.Policy.IsSome ? "policy" : solution.Status.ToString(), $"{solution.StopReason}", .. texts.Select(FormatOf)];
        }, "policy", "Infeasible", "Cutoff", "scenario-1", "scenario-2", "scenario-3", "result-1", "result-2", "result-3");

    /// <summary>These files were written by the release that brought their format, and must never be written again.</summary>
    [Theory]
    [InlineData(1, "json")]
    [InlineData(1, "mat")]
    [InlineData(1, "npz")]
    [InlineData(2, "json")]
    [InlineData(2, "mat")]
    [InlineData(2, "npz")]
    [InlineData(3, "json")]
    [InlineData(3, "mat")]
    [InlineData(3, "npz")]
    public void StoredFilesOpenWhole(int version, string extension)
    {
        var scenario = ScenarioFile.Read(Samples.PathOf($"stored/scenario-{version}.{extension}")).Run().ThrowIfFail();
        var solution = ResultFile.Read(Samples.PathOf($"stored/result-{version}.{extension}"), scenario).Run().ThrowIfFail();
        AssertHolds(Stored("scenario", version), Parse(ScenarioFile.ToJson(scenario)));
        AssertHolds(Stored("result", version), Parse(ResultFile.ToJson(solution)));
    }

    [Theory]
    [InlineData("json")]
    [InlineData("mat")]
    [InlineData("npz")]
    public void AStoredCutoffAndStartOpenWhole(string extension)
    {
        var scenario = ScenarioFile.Read(Samples.PathOf("stored/scenario-3.json")).Run().ThrowIfFail();
        var solution = ResultFile.Read(Samples.PathOf($"stored/cutoff-result-3.{extension}"), scenario).Run().ThrowIfFail();
        Assert.Equal((StopReason.Cutoff, true), (solution.StopReason, solution.Options.StartPolicy.IsSome));
        AssertHolds(Stored("cutoff-result", 3), Parse(ResultFile.ToJson(solution)));
    }

    [Theory]
    [InlineData("m.json")]
    [InlineData("m.mat")]
    [InlineData("m.npz")]
    public void AMaximumReadsBackWholeFitsItsSchemaAndPassesItsCheck(string name) =>
        Trials.Run(output, 60, RandomScenarios.Extended(1, 5), instance =>
        {
            var scenario = instance.Build();
            var goal = (Goal)Math.Abs(instance.Seed % 4);
            var options = new GoalOptions(goal) { TotalPower = new Watts(50), NodeLimit = 20, Threads = 1 };
            if (options.IsOfRates)
                options = options with { KeepsTargets = instance.Seed % 3 == 0, UplinkWeights = scenario.Uplink.Users.Map(_ => 0.5) };
            var answer = Solver.Maximise(scenario, options).Run();
            if (InputError.In(answer).Any(fault => fault is InputError { Place: "--goal" }))
                return ["no maximum"];

            var maximum = answer.ThrowIfFail();
            var text = ToJson(maximum);
            MaximumFile.Write(folder[name], maximum).Run().ThrowIfFail();
            Assert.Equal(text, ToJson(MaximumFile.Read(folder[name], scenario).Run().ThrowIfFail()));
            Assert.True(Fits(Schemas["maximum-1"], text));
            AssertHolds(Parse(text), Parse(JsonOutput.ToText(ResultCopy.Read(folder[name]).Run().ThrowIfFail())));
            if (maximum.Policy.IsNone)
                return ["no policy"];

            var claims = ResultFile.ReadClaims(folder[name], scenario).Run().ThrowIfFail();
            var findings = Judgement.Of(scenario, claims, withTargets: true).ThrowIfFail().Findings;
            Assert.DoesNotContain(findings, finding => finding.Verdict == Verdict.Fails);
            return [$"{goal}"];
        }, "Sinr", "Users", "Rate", "Efficiency", "no policy");

    [Theory]
    [InlineData("json")]
    [InlineData("mat")]
    [InlineData("npz")]
    public void AStoredMaximumOpensWholeAndOnlyAsWhatItIs(string extension)
    {
        var scenario = ScenarioFile.Read(Samples.PathOf("stored/scenario-3.json")).Run().ThrowIfFail();
        var path = Samples.PathOf($"stored/maximum-1.{extension}");
        AssertHolds(Stored("maximum"), Parse(ToJson(MaximumFile.Read(path, scenario).Run().ThrowIfFail())));
        Samples.AssertRefused("another scenario", MaximumFile.Read(path, scenario.With(staticPower: new Watts(7)).ThrowIfFail()).Run());
        Samples.AssertRefused("the right file", ResultFile.Read(path, scenario).Run());
        Samples.AssertRefused("the right file", MaximumFile.Read(Samples.PathOf($"stored/result-3.{extension}"), scenario).Run());
    }

    /// <summary>Fails when a member is added to a goal's options but not to its file.</summary>
    [Fact]
    public void EveryOptionOfAGoalHasAKey()
    {
        var keys = Stored("maximum").GetProperty("options").EnumerateObject().Select(member => member.Name).Append("goal").ToArray();
        Assert.All(
            typeof(GoalOptions).GetProperties(),
            member => Assert.Contains(keys, name => name.StartsWith(member.Name, StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>Fails when a member is added to a result but not to its file.</summary>
    [Theory]
    [InlineData(typeof(Solution), "")]
    [InlineData(typeof(SolveOptions), "options")]
    [InlineData(typeof(Work), "work")]
    [InlineData(typeof(TraceStep), "trace")]
    public void EveryMemberHasAKey(Type type, string key)
    {
        JsonElement Part(JsonElement result) => key switch { "" => result, "trace" => result.GetProperty(key)[0], _ => result.GetProperty(key) };
        JsonElement[] results = [Stored("result"), Stored("cutoff-result", 3)];
        var keys = results.SelectMany(result => Part(result).EnumerateObject()).Select(member => member.Name).ToArray();
        var members = type.GetProperties().Where(member => !member.GetMethod!.IsStatic)
            .Select(member => member.Name).Except(["Policy", "Evaluation", "SolveTime"]);
        Assert.All(members, member => Assert.Contains(keys, name => name.StartsWith(member, StringComparison.OrdinalIgnoreCase)));
    }

    [Theory]
    [InlineData("scenario", "\"staticPowerW\"", "\"staticPower\"")]
    [InlineData("scenario", "\"count\": 4", "\"count\": 0")]
    [InlineData("result", "\"uplinkPowerW\"", "\"uplinkPower\"")]
    [InlineData("result", "\"feasible\"", "\"solved\"")]
    [InlineData("scenario", "\"zf\"", "\"lmmse\"", 2)]
    [InlineData("result", "\"sitesW\"", "\"sites\"", 2)]
    [InlineData("scenario", "\"Infinity\"", "-1", 3)]
    [InlineData("result", "\"loadW\"", "\"load\"", 3)]
    [InlineData("maximum", "\"upperBound\"", "\"bound\"")]
    public void SchemasTellRightFromWrong(string kind, string right, string wrong, int version = 1)
    {
        var (schema, text) = (Schemas[$"{kind}-{version}"], Stored(kind, version).GetRawText());
        Assert.True(Fits(schema, text));
        Assert.False(Fits(schema, text.Replace(right, wrong, StringComparison.Ordinal)));
    }

    [Fact]
    public void AnotherScenariosResultIsRefused()
    {
        var other = Samples.StoredScenario().With(staticPower: new Watts(7)).ThrowIfFail();
        Samples.AssertRefused("another scenario", ResultFile.Read(Samples.PathOf("stored/result-1.json"), other).Run());
    }

    private static string ToJson(Maximum maximum) => JsonOutput.ToText(MaximumDocument.From(maximum));

    private static string FormatOf(string text) => Parse(text).GetProperty("format").GetString()!["fddas-".Length..].Replace('/', '-');

    private static JsonElement Parse(string text) => JsonElement.Parse(text);

    private static JsonElement Stored(string kind, int version = 1) => Parse(File.ReadAllText(Samples.PathOf($"stored/{kind}-{version}.json")));

    private static bool Fits(JsonSchema schema, string text) => schema.Evaluate(Parse(text)).IsValid;

    /// <summary>Everything stored is still there. Recomputed figures may differ in their last digits between machines.</summary>
    private static void AssertHolds(JsonElement stored, JsonElement now)
    {
        if (stored.ValueKind == JsonValueKind.Object)
        {
            Assert.All(
                stored.EnumerateObject().Where(member => member.Name != "version"), member => AssertHolds(member.Value, now.GetProperty(member.Name)));
        }

        else if (stored.ValueKind == JsonValueKind.Array)
            Assert.All(stored.EnumerateArray().Index(), item => AssertHolds(item.Item, now[item.Index]));
        else if (stored.ValueKind == JsonValueKind.Number)
            Assert.Equal(stored.GetDouble(), now.GetDouble(), 1e-13 * (1 + Math.Abs(stored.GetDouble())));
        else
            Assert.Equal(stored.ToString(), now.ToString());
    }
}
