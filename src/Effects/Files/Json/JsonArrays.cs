using System.Text.Json;

namespace FdDas.Files;

/// <summary>Vectors and matrices in JSON. Their lengths are left for the model to judge.</summary>
internal static class JsonArrays
{
    /// <summary>Longer than any axis of a valid scenario, so that a near miss still gets the model's exact message.</summary>
    private static int Longest => 4 * Scenario.MaxAntennas;

    public static double[] Vector(this JsonField field)
    {
        if (!field.IsList || field.Value.GetArrayLength() > Longest)
            return [.. field.Items(item => item.Number(), Longest)];
        if (field.Value.GetArrayLength() == 1 && field.Value[0].ValueKind == JsonValueKind.Array)
            return (field with { Value = field.Value[0] }).Vector();

        var values = new double[field.Value.GetArrayLength()];
        var i = 0;
        foreach (var item in field.Value.EnumerateArray())
        {
            if (!JsonField.TryNumber(item, out values[i]))
                values[i] = field.Log.IsFull ? 0 : field.Item(item, i).Number();
            i++;
        }

        return values;
    }

    /// <summary>Rows of numbers. The expected shape restores what jsonencode flattens: one row, one column, one number or none.</summary>
    public static double[][] Matrix(this JsonField field, int rows, int columns)
    {
        if (field.IsList && field.Value.GetArrayLength() == 0)
            return columns == 0 ? [.. Enumerable.Repeat<double[]>([], rows)] : [];
        if (field.IsAbsent || (field.IsList && field.Value[0].ValueKind == JsonValueKind.Array))
            return [.. field.Items(Vector, Longest)];
        return rows == 1 ? [field.Vector()]
            : columns == 1 ? [.. field.Vector().Select(value => new[] { value })]
            : field.Expected<double[][]>($"{rows} rows of {columns} numbers, [[…], […]]", []);
    }

    public static Arr<Complex> ComplexVector(this JsonField field) =>
        Parts(field, part => [part.Vector()]) is { Count: 1 } rows ? rows[0] : Arr<Complex>.Empty;

    public static Arr<Arr<Complex>> ComplexMatrix(this JsonField field, int rows, int columns) => Parts(field, part => part.Matrix(rows, columns));

    private static Arr<Arr<Complex>> Parts(JsonField field, Func<JsonField, double[][]> read)
    {
        var (parts, before) = (field.Object("re", "im"), field.Log.Count);
        var (re, im) = (read(parts["re"]), read(parts["im"]));
        if (field.Log.Count > before || field.Log.IsFull || field.Log.IsBroken(parts["re"].Path) || field.Log.IsBroken(parts["im"].Path))
            field.Log.Silence(field.Path);
        if (re.Length != im.Length)
            return field.Fail($"has {re.Length} rows in re, but {im.Length} in im", Arr<Arr<Complex>>.Empty);

        var rows = new Arr<Complex>[re.Length];
        for (var i = 0; i < re.Length; i++)
        {
            if (re[i].Length != im[i].Length)
            {
                return field.Fail(
                    $"has {re[i].Length} entries in re, but {im[i].Length} in im{(re.Length > 1 ? $", in row {i}" : "")}", Arr<Arr<Complex>>.Empty);
            }

            var row = new Complex[re[i].Length];
            for (var l = 0; l < row.Length; l++)
                row[l] = new(re[i][l], im[i][l]);
            rows[i] = row.ToArr();
        }

        return rows.ToArr();
    }
}
