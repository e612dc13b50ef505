namespace FdDas.Files;

/// <summary>A number in a table of text, and how it was written.</summary>
internal readonly record struct TableCell(string Text, Complex Value)
{
    public bool IsWhole => Value.Imaginary == 0 && double.IsInteger(Value.Real);

    public bool HasImaginaryUnit => Text.AsSpan().TrimEnd(')') is [.., 'i' or 'j' or 'I' or 'J' or 'm'];
}
