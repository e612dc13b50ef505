using System.Text.Json;
using FdDas.Tests;
using Json.Schema;
using Xunit.Abstractions;

namespace FdDas.Properties.Files;

public sealed class ResultFileTests(ITestOutputHelper output) : IDisposable
{
    private static readonly JsonSchema ScenarioSchema = Schema("scenario");
    private static readonly JsonSchema ResultSchema = Schema("result");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("r.json")]
    [InlineData("r.mat")]
    [InlineData("r.npz")]
    public void AResultReadsBackWholeAndFitsItsSchema(string name) =>
        Trials.Run(output, 40, RandomScenarios.Instances(1, 6), instance =>
        {
            var scenario = instance.Build();
            var solution = Solver.Solve(scenario, SolveOptions.Default).Run().ThrowIfFail();
            ResultFile.Write(folder[name], solution).Run().ThrowIfFail();
            Assert.Equal(ResultFile.ToJson(solution), ResultFile.ToJson(ResultFile.Read(folder[name], scenario).Run().ThrowIfFail()));
            Assert.True(Fits(ScenarioSchema, ScenarioFile.ToJson(scenario)));
            Assert.True(Fits(ResultSchema, ResultFile.ToJson(solution)));
            return [solution.Policy.IsSome ? "policy" : solution.Status.ToString()];
        }, "policy", "Infeasible");

    /// <summary>These files were written by release 1.0 and must never be written again.</summary>
    [Theory]
    [InlineData("json")]
    [InlineData("mat")]
    [InlineData("npz")]
    public void FilesOfVersionOneOpenWhole(string extension)
    {
        var scenario = ScenarioFile.Read(Samples.PathOf($"stored/scenario-1.{extension}")).Run().ThrowIfFail();
        var solution = ResultFile.Read(Samples.PathOf($"stored/result-1.{extension}"), scenario).Run().ThrowIfFail();
        AssertHolds(Stored("scenario"), Parse(ScenarioFile.ToJson(scenario)));
        AssertHolds(Stored("result"), Parse(ResultFile.ToJson(solution)));
    }

    /// <summary>Fails when a member is added to a result but not to its file.</summary>
    [Theory]
    [InlineData(typeof(Solution), "")]
    [InlineData(typeof(SolveOptions), "options")]
    [InlineData(typeof(Work), "work")]
    [InlineData(typeof(TraceStep), "trace")]
    public void EveryMemberHasAKey(Type type, string key)
    {
        var stored = key == "" ? Stored("result") : Stored("result").GetProperty(key);
        var keys = (key == "trace" ? stored[0] : stored).EnumerateObject().Select(member => member.Name).ToArray();
        var members = type.GetProperties().Where(member => !member.GetMethod!.IsStatic)
            .Select(member => member.Name).Except(["Policy", "Evaluation", "SolveTime"]);
        Assert.All(members, member => Assert.Contains(keys, name => name.StartsWith(member, StringComparison.OrdinalIgnoreCase)));
    }

    [Theory]
    [InlineData("scenario", "\"staticPowerW\"", "\"staticPower\"")]
    [InlineData("scenario", "\"count\": 4", "\"count\": 0")]
    [InlineData("result", "\"uplinkPowerW\"", "\"uplinkPower\"")]
    [InlineData("result", "\"feasible\"", "\"solved\"")]
    public void SchemasTellRightFromWrong(string kind, string right, string wrong)
    {
        var (schema, text) = (kind == "result" ? ResultSchema : ScenarioSchema, Stored(kind).GetRawText());
        Assert.True(Fits(schema, text));
        Assert.False(Fits(schema, text.Replace(right, wrong, StringComparison.Ordinal)));
    }

    [Fact]
    public void AnotherScenariosResultIsRefused()
    {
        var other = Samples.StoredScenario().With(staticPower: new Watts(7)).ThrowIfFail();
        Samples.AssertRefused("another scenario", ResultFile.Read(Samples.PathOf("stored/result-1.json"), other).Run());
    }

    private static JsonSchema Schema(string kind) => JsonSchema.FromFile(Path.Combine(AppContext.BaseDirectory, "schemas", $"{kind}-1.schema.json"));

    private static JsonElement Parse(string text) => JsonElement.Parse(text);

    private static JsonElement Stored(string kind) => Parse(File.ReadAllText(Samples.PathOf($"stored/{kind}-1.json")));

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
