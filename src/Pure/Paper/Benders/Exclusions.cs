using System.Numerics;

namespace FdDas.Paper.Benders;

/// <summary>Cuts that exclude the visited selections and no others.</summary>
internal static class Exclusions
{
    /// <summary>One cut for each face of the cube that has been visited in full: fewer and stronger rows than one for each selection.</summary>
    public static IEnumerable<Cut> Of(IEnumerable<Arr<int>> selections, int antennas)
    {
        var corners = selections.Select(active => active.Aggregate(BigInteger.Zero, (bits, l) => bits | (BigInteger.One << l))).ToArray();
        var (visited, uncovered) = (corners.ToHashSet(), corners.ToHashSet());
        foreach (var corner in corners.Where(uncovered.Contains))
        {
            var (face, slopes) = (new List<BigInteger> { corner }, new double[antennas]);
            for (var l = 0; l < antennas; l++)
            {
                var bit = BigInteger.One << l;
                if (face.All(member => visited.Contains(member ^ bit)))
                    face.AddRange([.. face.Select(member => member ^ bit)]);
                else
                    slopes[l] = (corner & bit).IsZero ? -1 : 1;
            }

            // The value is 1 − (the number of flips that it takes to reach the face).
            uncovered.ExceptWith(face);
            yield return new(CutKind.Feasibility, 1 - slopes.Count(slope => slope > 0), slopes.ToArr());
        }
    }
}
