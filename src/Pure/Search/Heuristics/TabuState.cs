using FdDas.Problem;

namespace FdDas.Search.Heuristics;

/// <summary>Tabu search between two steps.</summary>
/// <param name="Current">Where it stands.</param>
/// <param name="FrozenUntil">For each antenna, the last step in which it may not be flipped.</param>
/// <param name="Best">The best selection that it has evaluated.</param>
internal sealed record TabuState(ImmutableArray<bool> Current, ImmutableArray<long> FrozenUntil, Incumbent Best)
{
    private const int LongestTenure = 6;

    public bool IsFeasible { get; init; }

    public long Steps { get; init; }

    /// <summary>Selections screened or solved.</summary>
    public long Selections { get; init; }

    /// <summary>Iterations of the exact solver.</summary>
    public long Iterations { get; init; }

    /// <summary>A fixed xorshift sequence.</summary>
    private ulong Random { get; init; } = 0x9E3779B97F4A7C15;

    public static TabuState Start(ScaledProblem problem) =>
        new(Frozen(new bool[problem.Antennas]), Frozen(new long[problem.Antennas]), Incumbent.None);

    [MethodImpl(Inline)]
    public bool MayFlip(int antenna) => FrozenUntil[antenna] < Steps;

    /// <summary>Makes a move of one or two flips. Their tenures vary, so that the search does not cycle.</summary>
    public TabuState After(ReadOnlySpan<short> move)
    {
        var current = Current.AsSpan().ToArray();
        var frozenUntil = FrozenUntil.AsSpan().ToArray();
        var longest = (ulong)Math.Clamp(current.Length / 4, 1, LongestTenure);
        var random = Random;
        for (var i = 0; i < 2; i++)
        {
            random ^= random << 13;
            random ^= random >> 7;
            random ^= random << 17;
            if (i >= move.Length)
                continue;
            current[move[i]] ^= true;
            frozenUntil[move[i]] = Steps + 1 + (long)(random % longest);
        }

        return this with { Current = Frozen(current), FrozenUntil = Frozen(frozenUntil), Random = random };
    }
}
