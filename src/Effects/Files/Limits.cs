namespace FdDas.Files;

/// <summary>What the readers refuse before they allocate. docs/files.md states these.</summary>
internal static class Limits
{
    /// <summary>The largest scenario takes about 60 MB on one line, and 100 MB with one number to a line.</summary>
    public const int TextBytes = 256 << 20;

    /// <summary>A scenario nests six deep.</summary>
    public const int JsonDepth = 32;

    /// <summary>2 GiB as complex doubles: a thousand drops of the largest network's user channels.</summary>
    public const int ArrayEntries = 1 << 27;

    public const int ArrayAxes = 32;

    public const int ArraysInFile = 10_000;

    /// <summary>Structs inside structs in a MAT file.</summary>
    public const int StructDepth = 8;
}
