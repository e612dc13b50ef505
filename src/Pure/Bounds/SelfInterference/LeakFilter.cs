using System.Runtime.InteropServices;
using FdDas.Numerics;

namespace FdDas.Bounds.SelfInterference;

/// <summary>
/// The cost of self-interference along a depth-first walk over sets of flips. At each depth it holds the walk's
/// siblings, one to a lane: their quantities, their weights and their costs; and what each further flip would add to
/// the one that is being visited. A walk is named by its depth and the rank of its last flip; the empty one by 0 and 0.
/// </summary>
internal readonly ref struct LeakFilter
{
    private readonly LeakPolynomial polynomial;
    private readonly CutRefit refit;
    private readonly LeakTangent tangent;
    private readonly double perSlack;
    private readonly int count;
    private readonly int parts;
    private readonly Workspace workspace;

    /// <summary>Starts at the empty walk.</summary>
    [MethodImpl(Hot)]
    public LeakFilter(
        LeakPolynomial polynomial, CutRefit refit, scoped ReadOnlySpan<double> costs, double slack, Workspace workspace)
    {
        this.polynomial = polynomial;
        this.refit = refit;
        this.workspace = workspace;
        perSlack = 1 / slack;
        count = polynomial.Layout.Count;
        parts = workspace.Parts;
        tangent = new(polynomial, refit.Terms, costs, perSlack, workspace.Tangent);
        var quantities = workspace.Quantities[0][..(count + refit.Terms.Count)];
        for (var d = 0; d < quantities.Length; d++)
            quantities[d] = Vector512.Create(d < count ? polynomial.Constant[d] : refit.Terms.Constant[d - count]);
        Price(0, Floats.One);
    }

    /// <summary>Whether self-interference alone takes this walk past the slack that it has left.</summary>
    [MethodImpl(Inline)]
    public bool RulesOut(int depth, int rank, double slack) => Cost(depth, rank, best: true) > slack * perSlack;

    /// <summary>Those of the flips that the slack may allow.</summary>
    [MethodImpl(Inline)]
    public RankSet Affordable(RankSet flips, double slack) => tangent.Affordable(flips, (float)(slack * perSlack));

    /// <summary>
    /// Moves to a walk that may add any of these flips. Returns some of them: it is ruled out with any of the others.
    /// </summary>
    [MethodImpl(Inline)]
    public RankSet Enter(int depth, int rank, RankSet flips, double slack)
    {
        if (depth > 0)
            polynomial.CompleteRow(rank);
        for (var part = 0; part < flips.EndPart; part++)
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
            ? tangent.Decisive(
                excess, left, flips, Column(workspace.Weights, depth, rank), workspace.Singles, depth * parts)
            : flips;
    }

    /// <summary>Prices the walks that add one of these flips to the walk last entered at this depth.</summary>
    [MethodImpl(Inline)]
    public void Branch(int depth, int rank, RankSet flips, double slack)
    {
        var own = Column(workspace.Quantities, depth, rank);
        var left = Vector512.Create((float)(slack * perSlack));
        for (var part = 0; part < flips.EndPart; part++)
        {
            if (!flips.Meets(part))
                continue;
            var row = ((depth + 1) * parts) + part;
            var quantities = workspace.Quantities[row];
            Spread(own, workspace.Singles[row - parts][..count], quantities);
            Spread(own[(count * FloatWidth)..], refit.Terms.Singles(part), quantities[count..]);
            Price(row, left - tangent.Costs(part));
        }
    }

    /// <summary>Adds one walk's column to every lane.</summary>
    [MethodImpl(Inline)]
    private static void Spread(ReadOnlySpan<float> column, ReadOnlySpan<Floats> singles, Span<Floats> sum)
    {
        sum = sum[..singles.Length];
        for (var d = 0; d < singles.Length; d++)
            sum[d] = singles[d] + Vector512.Create(column[d * FloatWidth]);
    }

    [MethodImpl(Inline)]
    private static void Add(ReadOnlySpan<Floats> a, ReadOnlySpan<Floats> b, Span<Floats> sum)
    {
        a = a[..sum.Length];
        b = b[..sum.Length];
        for (var d = 0; d < sum.Length; d++)
            sum[d] = a[d] + b[d];
    }

    /// <summary>Fills the weights and costs of a row of walks, which have this much of the slack left.</summary>
    [MethodImpl(Inline)]
    private void Price(int row, Floats left) => workspace.Costs[row][0] =
        LeakWeights.Fill(polynomial, refit, left, workspace.Quantities[row], workspace.Weights[row], workspace.Solver);

    /// <summary>One walk's lane of a table: entry d stands at d times the number of lanes.</summary>
    [MethodImpl(Inline)]
    private ReadOnlySpan<float> Column<T>(in Grid<T> table, int depth, int rank)
        where T : unmanaged =>
        MemoryMarshal.Cast<T, float>(table[(depth * parts) + (rank / FloatWidth)])[(rank % FloatWidth)..];

    [MethodImpl(Inline)]
    private float Cost(int depth, int rank, bool best) => Column(workspace.Costs, depth, rank)[best ? FloatWidth : 0];

    /// <summary>For so many flips. A table has a row for each part at each depth.</summary>
    internal sealed class Workspace(LeakLayout most, int room, int quantities)
    {
        public readonly int Parts = room / FloatWidth;
        public readonly Grid<Floats> Quantities = new(RowsFor(room), quantities);
        public readonly Grid<Floats> Weights = new(RowsFor(room), quantities);
        public readonly Grid<Floats> Singles = new(RowsFor(room), quantities);
        public readonly Grid<LeakCosts> Costs = new(RowsFor(room), 1);
        public readonly LeakWeights.Workspace Solver = new(most);
        public readonly LeakTangent.Workspace Tangent = new(room / FloatWidth, quantities);

        private static int RowsFor(int room) => (room + 1) * room / FloatWidth;
    }
}
