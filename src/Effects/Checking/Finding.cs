namespace FdDas.Checking;

internal enum Verdict
{
    Holds,
    Fails,

    /// <summary>Neither confirmed nor refuted.</summary>
    Note,
}

internal sealed record Finding(Verdict Verdict, string Text);
