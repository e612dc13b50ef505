using FdDas.Beamforming;
using FdDas.Relaxation;

namespace FdDas.Search;

/// <summary>Every selection, in blocks that share their highest antennas. It uses no relaxation, and so is branch and bound's witness.</summary>
internal sealed class Exhaustion(ScaledProblem problem)
{
    /// <summary>2³² selections take a few minutes on a desktop; each further antenna doubles that.</summary>
    public const int MostAntennas = 32;

    private const int BlockBits = 10;

    private readonly LeafJudge judge = new(problem);
    private readonly AntennaPrices prices = AntennaPrices.Lowest(problem);
    private readonly bool[] centre = new bool[problem.Antennas];

    public static int Blocks(ScaledProblem problem) => 1 << Math.Max(0, problem.Antennas - BlockBits);

    /// <summary>The best of a block and the incumbent, and a lower bound on the block. Block 0 has all of the highest antennas on.</summary>
    [MethodImpl(Hot)]
    public Expansion Search(int block, Incumbent incumbent)
    {
        var bits = Math.Min(BlockBits, problem.Antennas);
        for (var l = 0; l < centre.Length; l++)
            centre[l] = l >= bits && ((block >> (l - bits)) & 1) == 0;
        judge.Begin(incumbent);
        judge.SetBase(centre, prices);
        Span<int> flips = stackalloc int[BlockBits];
        for (var pattern = (1 << bits) - 1; pattern >= 0; pattern--)
        {
            var count = 0;
            for (var rest = pattern; rest != 0; rest &= rest - 1)
                flips[count++] = int.TrailingZeroCount(rest);
            judge.Add(flips[..count]);
        }

        judge.Flush();
        return new([], judge.LeastBound, judge.Best, judge.Judged, 0);
    }
}
