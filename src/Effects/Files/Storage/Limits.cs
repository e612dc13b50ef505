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

    /// <summary>Values in a JSON or CSV file, and entries of a sparse matrix: eight times the largest self-interference matrix.</summary>
    public const int TableEntries = 1 << 23;

    public const int TextArrayEntries = 1 << 22;

    /// <summary>Deflate cannot pack more bytes than this into one, so a longer stated length is false.</summary>
    public const long DeflateRatio = 1032;

    public const int ArrayAxes = 32;

    public const int Drops = 100_000;

    public const int ArraysInFile = 10_000;

    /// <summary>Structs inside structs in a MAT file.</summary>
    public const int StructDepth = 8;
}
