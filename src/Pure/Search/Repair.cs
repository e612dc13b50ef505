using FdDas.Beamforming;
using FdDas.Relaxation;

namespace FdDas.Search;

/// <summary>Turns a fractional s into selections worth trying.</summary>
internal static class Repair
{
    /// <summary>
    /// s rounded, then with more and more of the other antennas, best first, until all are on. Each is priced exactly, since
    /// the relaxation knows nothing of self-interference and an extra antenna can also break feasibility.
    /// </summary>
    public static IEnumerable<bool[]> Roundings(ScaledProblem problem, IReadOnlyList<double> point, LinearBound guide)
    {
        var ranked = Enumerable.Range(0, problem.Antennas).OrderByDescending(l => Math.Round(point[l], 6)).ThenBy(l => guide.Slope[l]).ToArray();
        var rounded = point.Count(s => s >= 0.5);
        for (var extra = 0; rounded + extra < ranked.Length; extra += 1 + (extra / 4))
            yield return problem.Mask(ranked.Take(rounded + extra));
        yield return problem.Mask(ranked);
    }
}
