using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace FdDas.Files;

/// <summary>Strict JSON with one row of numbers to a line, which Utf8JsonWriter cannot lay out. Doubles take their shortest exact form.</summary>
internal static class JsonOutput
{
    public static string ToText(Stored document)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        Write(text, document, "\n");
        return text.ToString() + "\n";
    }

    public static void Write(Stream stream, Stored document)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        Write(text, document, "\n");
        text.Write('\n');
    }

    private static void Write(TextWriter text, Stored value, string newLine)
    {
        switch (value)
        {
            case Stored.Text words:
                text.Write($"\"{JsonEncodedText.Encode(words.Value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"");
                break;
            case Stored.Flag flag:
                text.Write(flag.Value ? "true" : "false");
                break;
            case Stored.Group group:
                Lines(text, "{}", group.Members.Length, newLine, (i, inner) =>
                {
                    text.Write($"\"{group.Members[i].Key}\": ");
                    Write(text, group.Members[i].Value, inner);
                });
                break;
            case Stored.List list:
                Lines(text, "[]", list.Items.Length, newLine, (i, inner) => Write(text, list.Items[i], inner));
                break;
            case Stored.Numbers { Imaginary: { } imaginary } z:
                Write(text, Stored.Object(("re", z with { Imaginary = null }), ("im", new Stored.Numbers(z.Shape, imaginary))), newLine);
                break;
            case Stored.Numbers { Shape: [var rows, var columns] } matrix:
                Lines(text, "[]", rows, newLine, (i, _) => Row(text, matrix.Real.AsSpan(i * columns, columns)));
                break;
            case Stored.Numbers { Shape: [] } scalar:
                Number(text, scalar.Real[0]);
                break;
            case Stored.Numbers vector:
                Row(text, vector.Real);
                break;
        }
    }

    private static void Lines(TextWriter text, string brackets, int count, string newLine, Action<int, string> writeItem)
    {
        var inner = newLine + "  ";
        text.Write(brackets[0]);
        for (var i = 0; i < count; i++)
        {
            text.Write(i == 0 ? inner : "," + inner);
            writeItem(i, inner);
        }

        text.Write(count > 0 ? newLine : "");
        text.Write(brackets[1]);
    }

    private static void Row(TextWriter text, ReadOnlySpan<double> values)
    {
        text.Write('[');
        for (var i = 0; i < values.Length; i++)
        {
            text.Write(i > 0 ? ", " : "");
            Number(text, values[i]);
        }

        text.Write(']');
    }

    /// <summary>JSON has no infinity, so that is the string "Infinity" or "-Infinity".</summary>
    private static void Number(TextWriter text, double value)
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        if (double.IsFinite(value))
            text.Write(digits[..length]);
        else
            text.Write($"\"{digits[..length]}\"");
    }
}
