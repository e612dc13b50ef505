using System.Numerics;

namespace FdDas.Bounds.SelfInterference;

/// <summary>A set of flips, by their ranks below 128. Sixteen ranks make a part.</summary>
internal readonly record struct RankSet(ulong Low, ulong High)
{
    private const int Half = 64;
    private const uint WholePart = (1 << FloatWidth) - 1;

    public bool IsEmpty => (Low | High) == 0;

    public int Count => BitOperations.PopCount(Low) + BitOperations.PopCount(High);

    /// <summary>The lowest rank of a set that is not empty.</summary>
    public int First
    {
        [MethodImpl(Inline)]
        get => Low != 0 ? BitOperations.TrailingZeroCount(Low) : Half + BitOperations.TrailingZeroCount(High);
    }

    /// <summary>The set without its first.</summary>
    public RankSet Rest
    {
        [MethodImpl(Inline)]
        get => Low != 0 ? new(Low & (Low - 1), High) : new(0, High & (High - 1));
    }

    /// <summary>No part from this one on has a member.</summary>
    public int EndPart
    {
        [MethodImpl(Inline)]
        get => (FloatWidth - 1 + (High != 0 ? Half + Length(High) : Length(Low))) / FloatWidth;
    }

    [MethodImpl(Inline)]
    public static RankSet operator &(RankSet a, RankSet b) => new(a.Low & b.Low, a.High & b.High);

    [MethodImpl(Inline)]
    public static RankSet operator |(RankSet a, RankSet b) => new(a.Low | b.Low, a.High | b.High);

    [MethodImpl(Inline)]
    public static RankSet operator -(RankSet a, RankSet b) => new(a.Low & ~b.Low, a.High & ~b.High);

    /// <summary>The ranks of one part whose lanes are set in a mask.</summary>
    [MethodImpl(Inline)]
    public static RankSet OfPart(int part, Floats mask) =>
        Shifted(mask.ExtractMostSignificantBits(), part * FloatWidth);

    [MethodImpl(Inline)]
    public RankSet With(int rank) => this | Shifted(1, rank);

    [MethodImpl(Inline)]
    public bool Meets(int part) =>
        ((uint)((part * FloatWidth < Half ? Low : High) >> (part * FloatWidth)) & WholePart) != 0;

    /// <summary>A shift counts modulo 64.</summary>
    [MethodImpl(Inline)]
    private static RankSet Shifted(ulong bits, int rank) => rank < Half ? new(bits << rank, 0) : new(0, bits << rank);

    [MethodImpl(Inline)]
    private static int Length(ulong bits) => Half - BitOperations.LeadingZeroCount(bits);
}
