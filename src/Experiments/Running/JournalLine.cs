using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using FdDas.Studies;

namespace FdDas.Running;

/// <summary>
/// One finished unit, as a line of a journal: a checksum, then JSON. The checksum covers the study's fingerprint too,
/// so a line that is torn, damaged or from another study is ignored, and its unit is run again.
/// </summary>
internal sealed record JournalLine(int Unit, Trial[] Trials)
{
    private const int ChecksumLength = 16;

    public static bool IsSound(ReadOnlySpan<byte> line, Manifest manifest) =>
        line.Length > ChecksumLength + 1 && line[..ChecksumLength].SequenceEqual(Checksum(line[(ChecksumLength + 1)..], manifest));

    public static JournalLine Parse(ReadOnlySpan<byte> line) => JsonSerializer.Deserialize(line[ChecksumLength..], JournalJson.Default.JournalLine)!;

    public byte[] ToBytes(Manifest manifest)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(this, JournalJson.Default.JournalLine);
        return [.. Checksum(json, manifest), (byte)' ', .. json, (byte)'\n'];
    }

    private static byte[] Checksum(ReadOnlySpan<byte> json, Manifest manifest) =>
        Encoding.ASCII.GetBytes(Convert.ToHexStringLower(SHA256.HashData([.. manifest.Fingerprint, .. json]), 0, ChecksumLength / 2));
}

[JsonSourceGenerationOptions(
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals, PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(JournalLine))]
internal sealed partial class JournalJson : JsonSerializerContext;
