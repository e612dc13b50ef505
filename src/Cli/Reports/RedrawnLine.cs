namespace FdDas.Cli.Reports;

/// <summary>One line of a terminal, overwritten in place.</summary>
internal sealed class RedrawnLine(TextWriter writer)
{
    private int width;

    public void Draw(string text)
    {
        writer.Write($"\r{text.PadRight(width)}");
        width = text.Length;
    }

    public void Clear()
    {
        if (width > 0)
            writer.Write($"\r{new string(' ', width)}\r");
        width = 0;
    }
}
