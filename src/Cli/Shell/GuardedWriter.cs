using System.Text;
using FdDas.Files;

namespace FdDas.Cli;

/// <summary>
/// Passes text on until that fails, as on a full disk or a closed terminal, and then drops it. The command goes on to
/// write its files.
/// </summary>
internal sealed class GuardedWriter(TextWriter inner) : TextWriter(inner.FormatProvider)
{
    /// <summary>Why text was lost; null if none was.</summary>
    public string? Fault { get; private set; }

    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Guard(() => inner.Write(value));

    public override void Write(string? value) => Guard(() => inner.Write(value));

    public override void Write(char[] buffer, int index, int count) => Guard(() => inner.Write(buffer, index, count));

    /// <summary>In one piece, so that the lines of jobs that share a log stay whole.</summary>
    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Flush() => Guard(inner.Flush);

    private void Guard(Action write)
    {
        try
        {
            if (Fault is null)
                write();
        }
        catch (Exception fault) when (WriteFault.IsOfDisk(fault))
        {
            Fault = WriteFault.Cause(fault.GetBaseException());
        }
    }
}
