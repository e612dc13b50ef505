using System.Runtime.InteropServices;
using FdDas.Numerics;
using FdDas.Receiver;

namespace FdDas.Screening;

/// <summary>
/// The cost of self-interference along a depth-first walk over sets of flips. At each depth it holds the walk's
/// siblings, one to a lane: their r and G, their weights and their costs; and what each further flip would add to the
/// one that is being visited. A walk is named by its depth and the rank of its last flip; the empty one by 0 and 0.
/// </summary>
internal readonly ref struct LeakFilter
{
    private readonly LeakPolynomial polynomial;
    private readonly LeakTangent tangent;
    private readonly double perSlack;
    private readonly int count;
    private readonly int parts;
    private readonly Workspace workspace;

    /// <summary>Starts at the empty walk.</summary>
    [MethodImpl(Hot)]
    public LeakFilter(LeakPolynomial polynomial, scoped ReadOnlySpan<double> costs, double slack, Workspace workspace)
    {
        this.polynomial = polynomial;
        this.workspace = workspace;
        perSlack = 1 / slack;
        count = polynomial.Layout.Count;
        parts = workspace.Parts;
        tangent = new(polynomial, costs, perSlack, workspace.Tangent);
        var quantities = workspace.Quantities[0][..count];
        for (var d = 0; d < count; d++)
            quantities[d] = Vector512.Create(polynomial.Constant[d]);
        workspace.Costs[0][0] = LeakWeights.Fill(polynomial, quantities, workspace.Weights[0], workspace.Solver);
    }

    public bool Exists => polynomial.Exists;

    /// <summary>Whether self-interference alone takes this walk past the slack that it has left.</summary>
    [MethodImpl(Inline)]
    public bool RulesOut(int depth, int rank, double slack) => Cost(depth, rank, best: true) > slack * perSlack;

    /// <summary>
    /// Moves to a walk that may add any of so many flips of the lowest ranks. Returns a count such that it is ruled out
    /// with any of that many added.
    /// </summary>
    [MethodImpl(Inline)]
    public int Enter(int depth, int rank, int lower, double slack)
    {
        for (var part = 0; part * FloatWidth < lower; part++)
        {
            var singles = workspace.Singles[(depth * parts) + part][..count];
            if (depth == 0)
                polynomial.Singles(part).CopyTo(singles);
            else
                Add(workspace.Singles[((depth - 1) * parts) + part], polynomial.Pairs(rank, part), singles);
        }

        var left = (float)(slack * perSlack);
        var excess = Cost(depth, rank, best: false) - left;
        return excess > 0
            ? tangent.FlipsAbove(
                excess, left, lower, Column(workspace.Weights, depth, rank), workspace.Singles, depth * parts)
            : 0;
    }

    /// <summary>Prices the walks that add one flip, of these ranks, to the walk last entered at this depth.</summary>
    [MethodImpl(Inline)]
    public void Branch(int depth, int rank, int firstRank, int endRank)
    {
        var own = Column(workspace.Quantities, depth, rank);
        for (var part = firstRank / FloatWidth; part * FloatWidth < endRank; part++)
        {
            var row = ((depth + 1) * parts) + part;
            var singles = workspace.Singles[row - parts];
            var quantities = workspace.Quantities[row][..count];
            for (var d = 0; d < quantities.Length; d++)
                quantities[d] = singles[d] + Vector512.Create(own[d * FloatWidth]);
            workspace.Costs[row][0] =
                LeakWeights.Fill(polynomial, quantities, workspace.Weights[row], workspace.Solver);
        }
    }

    [MethodImpl(Inline)]
    private static void Add(ReadOnlySpan<Floats> a, ReadOnlySpan<Floats> b, Span<Floats> sum)
    {
        a = a[..sum.Length];
        b = b[..sum.Length];
        for (var d = 0; d < sum.Length; d++)
            sum[d] = a[d] + b[d];
    }

    /// <summary>One walk's lane of a table: entry d stands at d times the number of lanes.</summary>
    [MethodImpl(Inline)]
    private ReadOnlySpan<float> Column<T>(in Grid<T> table, int depth, int rank)
        where T : unmanaged =>
        MemoryMarshal.Cast<T, float>(table[(depth * parts) + (rank / FloatWidth)])[(rank % FloatWidth)..];

    [MethodImpl(Inline)]
    private float Cost(int depth, int rank, bool best) => Column(workspace.Costs, depth, rank)[best ? FloatWidth : 0];

    /// <summary>For so many flips. A table has a row for each part at each depth.</summary>
    internal sealed class Workspace(int users, int room, int quantities)
    {
        public readonly int Parts = room / FloatWidth;
        public readonly Grid<Floats> Quantities = new(RowsFor(room), quantities);
        public readonly Grid<Floats> Weights = new(RowsFor(room), quantities);
        public readonly Grid<Floats> Singles = new(RowsFor(room), quantities);
        public readonly Grid<LeakCosts> Costs = new(RowsFor(room), 1);
        public readonly LeakWeights.Workspace Solver = new(users);
        public readonly LeakTangent.Workspace Tangent = new(room / FloatWidth, quantities);

        private static int RowsFor(int room) => (room + 1) * room / FloatWidth;
    }
}
