using static System.FormattableString;

namespace FdDas.Paper.Literal;

/// <summary>
/// The sizes up to which the big-M problem is solved as one semidefinite program, with every W̃ in it.
/// </summary>
internal static class FullProgram
{
    /// <summary>GBD may need all 2ᴺ selections.</summary>
    private const int MostAntennas = 8;

    /// <summary>
    /// Real variables, counted as the paper writes them. One program of this size takes several seconds.
    /// </summary>
    private const long MostVariables = 13_000;

    /// <summary>These variables are all coupled, so a factorisation costs the cube of their number.</summary>
    private const long MostCoupledVariables = 1_500;

    public static bool Fits(Scenario scenario)
    {
        long n = scenario.Antennas.Count;
        var beams = scenario.Downlink.Users.Count;
        var uplink = scenario.Uplink.Users.Count;
        var variables = (((beams * n * n) + uplink) * ((n * n) + 1)) + (n * n) + n;
        var coupled = (beams * n * n) + (uplink * (beams + 1) * n * (n + 1) / 2);
        return n <= MostAntennas && variables <= MostVariables && coupled <= MostCoupledVariables;
    }

    /// <summary>Its auxiliary matrices, in words.</summary>
    public static string Size(Scenario scenario)
    {
        long n = scenario.Antennas.Count;
        return Invariant($"{scenario.Downlink.Users.Count * n * n:N0} auxiliary {n}×{n} matrices");
    }
}
