using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Selections;

namespace FdDas.Search;

/// <summary>
/// Every selection, in blocks that share their highest antennas. It uses no relaxation, and so is the tree's witness.
/// </summary>
internal sealed class Exhaustion(ScaledProblem problem)
{
    /// <summary>2³² selections take a few minutes on a desktop; each further antenna doubles that.</summary>
    public const int MostAntennas = 32;

    private const int BlockBits = 10;

    private readonly AntennaPrices prices = AntennaPrices.Lowest(problem);
    private readonly FlipSets patterns = Patterns(Math.Min(BlockBits, problem.Antennas));

    public long Selections => 1L << problem.Antennas;

    public int Blocks => 1 << Math.Max(0, problem.Antennas - BlockBits);

    /// <summary>Block 0 has all of the highest antennas on.</summary>
    public Evaluated Evaluate(int block, Incumbent incumbent, Aim aim, SearchWorkspace workspace)
    {
        var centre = new bool[problem.Antennas];
        for (var l = BlockBits; l < centre.Length; l++)
            centre[l] = ((block >> (l - BlockBits)) & 1) == 0;
        var selections = patterns with { Centre = Frozen(centre) };
        return Evaluating.Run(problem, selections, prices, incumbent, aim, int.MaxValue, workspace);
    }

    /// <summary>Every subset of the lowest antennas, from all of them downwards.</summary>
    private static FlipSets Patterns(int bits)
    {
        var patterns = new FlipSets.Builder(new());
        Span<short> flips = stackalloc short[BlockBits];
        for (var pattern = (1 << bits) - 1; pattern >= 0; pattern--)
        {
            var count = 0;
            for (var rest = pattern; rest != 0; rest &= rest - 1)
                flips[count++] = (short)int.TrailingZeroCount(rest);
            patterns.Add(flips[..count]);
        }

        return patterns.Around([]);
    }
}
