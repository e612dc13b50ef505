using System.Runtime.InteropServices;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.Bounds.SelfInterference;

/// <summary>
/// Where the real parts of r and G stand in a row of quantities: each leak r_jk, by beams; then G by rows, with the
/// real part of an entry below the diagonal in its own place, and the imaginary part in the mirrored one.
/// </summary>
internal readonly record struct LeakLayout(int Users, int Beams)
{
    private const int MostUsers = 6;
    private const int MostBeams = 16;
    private const int MostLeaks = 48;

    public int Leaks => 2 * Users * Beams;

    public int Count => Leaks + (Users * Users);

    /// <summary>It has no leaks where they may cost nothing, as under MMSE.</summary>
    public static LeakLayout For(ScaledProblem problem)
    {
        var users = Math.Min(ReceiverModel.Of(problem).UsersWhoPayForLeaks(problem), MostUsers);
        return new(users, Math.Min(problem.DownlinkUsers, Math.Min(MostBeams, MostLeaks / Math.Max(1, users))));
    }

    /// <summary>The real part of r_jk; the imaginary part follows it.</summary>
    [MethodImpl(Inline)]
    public int Leak(int j, int k) => 2 * ((k * Users) + j);

    [MethodImpl(Inline)]
    public int Gram(int i, int j) => Leaks + (i * Users) + j;
}

/// <summary>
/// r and G as quadratics in the flips from a centre, in single precision and in units of the slack. Flips go by their
/// ranks, sixteen to a vector: a part. Each term is a row of quantities.
/// </summary>
internal readonly ref struct LeakPolynomial(LeakLayout layout, int flips, LeakPolynomial.Workspace workspace)
{
    /// <summary>The most flips that a polynomial may have.</summary>
    public const int MostFlips = 128;

    public LeakLayout Layout { get; } = layout;

    public int Flips { get; } = flips;

    /// <summary>False where self-interference is not modelled.</summary>
    public bool Exists => workspace is not null;

    /// <summary>The value at the centre.</summary>
    public Span<float> Constant => workspace.Constant.AsSpan(0, Layout.Count);

    /// <summary>No sum of the terms of a part of r has terms that are larger in all.</summary>
    public float LeakSize { get; init; }

    /// <summary>The same for G.</summary>
    public float GramSize { get; init; }

    /// <summary>The flips that a problem's workspaces have room for: whole parts.</summary>
    public static int RoomFor(ScaledProblem problem) =>
        Math.Min(MostFlips, (problem.Antennas + FloatWidth - 1) / FloatWidth * FloatWidth);

    /// <summary>What each flip of a part adds alone.</summary>
    [MethodImpl(Inline)]
    public Span<Floats> Singles(int part) => workspace.Singles[part][..Layout.Count];

    /// <summary>What each flip of a part adds beside this one. Lower ranks need a complete row.</summary>
    [MethodImpl(Inline)]
    public Span<Floats> Pairs(int rank, int part) => workspace.Pairs[(part * workspace.Room) + rank][..Layout.Count];

    /// <summary>Marks every row as holding only its higher ranks.</summary>
    public void BeginRows() => workspace.IsComplete.AsSpan().Clear();

    /// <summary>Most flips are never walked, so a row's lower ranks are copied in at first use.</summary>
    [MethodImpl(Inline)]
    public void CompleteRow(int rank)
    {
        if (!workspace.IsComplete[rank])
            Mirror(rank);
    }

    [MethodImpl(Hot)]
    private void Mirror(int rank)
    {
        workspace.IsComplete[rank] = true;
        for (var lower = 0; lower < rank; lower++)
        {
            var source = MemoryMarshal.Cast<Floats, float>(Pairs(lower, rank / FloatWidth))[(rank % FloatWidth)..];
            var target = MemoryMarshal.Cast<Floats, float>(Pairs(rank, lower / FloatWidth))[(lower % FloatWidth)..];
            for (var i = 0; i < source.Length; i += FloatWidth)
                target[i] = source[i];
        }
    }

    internal sealed class Workspace(int room, int quantities)
    {
        public readonly int Room = room;
        public readonly bool[] IsComplete = new bool[room];
        public readonly float[] Constant = new float[quantities];
        public readonly Grid<Floats> Singles = new(room / FloatWidth, quantities);
        public readonly Grid<Floats> Pairs = new(room * room / FloatWidth, quantities);
    }
}
