using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace FdDas.Files;

/// <summary>Parses JSON as people save it: with comments, trailing commas, and Python's bare NaN and Infinity.</summary>
internal static partial class JsonInput
{
    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.JsonDepth };

    public static Fin<T> Read<T>(ReadOnlyMemory<byte> utf8, string name, Func<JsonField, Fin<T>> read) =>
        Parse(utf8, name).Bind(document =>
        {
            using (document)
            {
                return document.RootElement.ValueKind == JsonValueKind.Object
                    ? read(JsonField.Root(document.RootElement))
                    : new InputError(name, "must hold one JSON object, { … }");
            }
        });

    private static Fin<JsonDocument> Parse(ReadOnlyMemory<byte> utf8, string name)
    {
        if (utf8.Span.Trim(" \t\r\n"u8).IsEmpty)
            return new InputError(name, "is empty");
        if (utf8.Span.Count((byte)',') + utf8.Span.Count((byte)'[') + utf8.Span.Count((byte)'{') > Limits.TableEntries)
            return new InputError(name, $"holds more than the limit of {Limits.TableEntries} values");
        try
        {
            return JsonDocument.Parse(utf8, Lenient);
        }
        catch (JsonException)
        {
            return ParseMended(Encoding.UTF8.GetString(utf8.Span).ReplaceLineEndings("\n"), name);
        }
    }

    private static Fin<JsonDocument> ParseMended(string text, string name)
    {
        var mended = StringsCommentsAndBareWords().Replace(text, match => match.Groups["word"].Success ? $"\"{match.Value}\"" : match.Value);
        try
        {
            return JsonDocument.Parse(mended, Lenient);
        }
        catch (JsonException fault)
        {
            var line = Encoding.UTF8.GetBytes(mended.Split('\n').ElementAtOrDefault((int)(fault.LineNumber ?? 0)) ?? "");
            var column = (int)Math.Min(fault.BytePositionInLine ?? 0, line.Length);
            var rest = Encoding.UTF8.GetString(line.AsSpan(column));
            return new InputError($"{name}, line {fault.LineNumber + 1}, column {column + 1}", $"is not valid JSON: {Cause(fault, rest)}");
        }
    }

    private static string Cause(JsonException fault, string rest) =>
        rest switch
        {
            ['\'' or '“' or '”' or '‘' or '’', ..] => "keys and text need straight double quotes, \"like this\"",
            ['\u00A0', ..] => "there is a no-break space here; use a plain space",
            ['#' or '%', ..] => "a comment starts with //",
            _ when fault.Message.Contains("depth of", StringComparison.Ordinal) => $"it nests deeper than the limit of {Limits.JsonDepth}",
            "" => "it ends too early; a bracket or quote is not closed, or the file is cut short",
            _ => $"{Spelling.Excerpt(fault.Message.Split(". ")[0])}, at '{Spelling.Excerpt(rest[..Math.Min(rest.Length, 20)])}'",
        };

    [GeneratedRegex("""
        "(?>[^"\\\n]+|\\.)*"?|//.*|(?<word>-?\b(?:NaN|Infinity|Inf)\b)
        """)]
    private static partial Regex StringsCommentsAndBareWords();
}
