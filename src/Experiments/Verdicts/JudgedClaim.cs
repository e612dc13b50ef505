using System.Text.Json;
using System.Text.Json.Serialization;
using FdDas.Files;

namespace FdDas.Verdicts;

/// <summary>The content of verdicts.json, from which the page is made too. docs/judging.md describes the keys.</summary>
internal sealed record VerdictFile(string Format, JudgedClaim[] Claims)
{
    private const string ThisFormat = "fddas-verdicts/1";

    public static VerdictFile Of(IEnumerable<JudgedClaim> claims) => new(ThisFormat, [.. claims]);

    public static Eff<VerdictFile> Read(string path) => InputFile.Open(path, stream =>
    {
        var refusal = new InputError(path, $"is damaged, or not of the format {ThisFormat}; remove its folder, and run the study again");
        try
        {
            return JsonSerializer.Deserialize(stream, VerdictJson.Default.VerdictFile) is { Format: ThisFormat } file ? FinSucc(file) : refusal;
        }
        catch (JsonException)
        {
            return refusal;
        }
    });

    public string ToJson() => JsonSerializer.Serialize(this, VerdictJson.Default.VerdictFile) + "\n";
}

/// <summary>A verdict on a stated claim, with its evidence.</summary>
internal sealed record JudgedClaim(
    string Id, string Scheme, string Statement, string Verdict, string Finding, string Keys, string Measure, string Criterion, JudgedPoint[] Points)
{
    public Evidence? Counterexample { get; init; }
}

/// <summary>The verdict at one point of the study. Vacuous, open and violating drops are among <paramref name="Drops"/>.</summary>
internal sealed record JudgedPoint(
    string Point, string Verdict, int Drops, int Vacuous, int Open, int Violations, double? IntervalLow, double? IntervalHigh);

/// <summary>A counterexample. Its files lie in the folder that bears the claim's id, where its commands run too.</summary>
/// <param name="Description">What it is, and what the schemes make of it.</param>
/// <param name="Scenario">The scenario's file.</param>
/// <param name="IsShrunk">Whether it is only a part of the study's drop.</param>
/// <param name="Command">The command that judges the claim on it again; null where one scenario cannot show the comparison.</param>
/// <param name="Proof">The file that proves its optimum; null if there is none.</param>
/// <param name="ProofNote">What that proves, or why there is none.</param>
/// <param name="Files">Every file.</param>
internal sealed record Evidence(
    string Description, string Scenario, bool IsShrunk, string? Command, string? Proof, string ProofNote, EvidenceFile[] Files);

/// <summary>A file of a counterexample, what it holds, and any command that checks it.</summary>
internal sealed record EvidenceFile(string Name, string Content, string? Check);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    WriteIndented = true,
    NewLine = "\n",
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(VerdictFile))]
internal sealed partial class VerdictJson : JsonSerializerContext;
