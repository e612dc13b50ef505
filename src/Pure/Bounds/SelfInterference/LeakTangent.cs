using System.Runtime.InteropServices;
using FdDas.Numerics;

namespace FdDas.Bounds.SelfInterference;

/// <summary>
/// Bounds the cost of self-interference over a whole branch of flips. With a walk's fixed <see cref="LeakWeights"/>,
/// the flips' costs and the leak's together are a quadratic q₀ + Σ q_m f_m + Σ_{n&lt;m} q_nm f_n f_m in the further
/// flips. All is in units of the slack.
/// </summary>
internal readonly ref struct LeakTangent
{
    private readonly LeakPolynomial polynomial;
    private readonly AffineTerms affine;
    private readonly Workspace workspace;

    [MethodImpl(Hot)]
    public LeakTangent(
        LeakPolynomial polynomial,
        AffineTerms affine,
        scoped ReadOnlySpan<double> costs,
        double perSlack,
        Workspace workspace)
    {
        this.polynomial = polynomial;
        this.affine = affine;
        this.workspace = workspace;
        var shares = MemoryMarshal.Cast<Floats, float>(workspace.Costs[0]);
        for (var rank = 0; rank < shares.Length; rank++)
            shares[rank] = rank < costs.Length ? (float)(costs[rank] * perSlack) : float.MaxValue;
    }

    /// <summary>What each flip of a part costs.</summary>
    [MethodImpl(Inline)]
    public Floats Costs(int part) => workspace.Costs[0][part];

    /// <summary>Those of the flips that the slack may allow.</summary>
    [MethodImpl(Inline)]
    public RankSet Affordable(RankSet flips, float slack)
    {
        var costs = workspace.Costs[0][..flips.EndPart];
        var room = Vector512.Create(Room(slack));
        var affordable = default(RankSet);
        for (var part = 0; part < costs.Length; part++)
            affordable |= RankSet.OfPart(part, Vector512.LessThanOrEqual(costs[part], room));
        return flips & affordable;
    }

    /// <summary>
    /// Some of the flips, such that the quadratic stays above the slack with any of the others; q₀ is above it by the
    /// excess. Flips are set aside by rank, each if the excess still covers its slope and its negative pairs with
    /// those before it. Positive pairs are dropped, and so are pairs that the slack does not allow.
    /// </summary>
    [MethodImpl(Hot)]
    public RankSet Decisive(
        float excess,
        float slack,
        RankSet flips,
        ReadOnlySpan<float> weightColumn,
        in Grid<Floats> singles,
        int firstRow)
    {
        var all = workspace.Weights.AsSpan(0, polynomial.Layout.Count + affine.Count);
        for (var d = 0; d < all.Length; d++)
            all[d] = weightColumn[d * FloatWidth];
        var weights = all[..polynomial.Layout.Count];
        var costs = workspace.Costs[0];
        var slopes = workspace.Slopes[0][..flips.EndPart];
        for (var part = 0; part < slopes.Length; part++)
        {
            var ofLeaks = WeightedSum.Of(weights, singles[firstRow + part]);
            slopes[part] = costs[part] + (ofLeaks + WeightedSum.Of(all[weights.Length..], affine.Singles(part)));
        }

        var slope = MemoryMarshal.Cast<Floats, float>(slopes);
        var cost = MemoryMarshal.Cast<Floats, float>(costs);
        var decisive = default(RankSet);
        while (!flips.IsEmpty)
        {
            var rank = flips.First;
            flips = flips.Rest;
            var lowered = excess + NegativePart(slope[rank]);
            if (!(lowered > 0))
            {
                decisive = decisive.With(rank);
                continue;
            }

            excess = lowered;
            AddNegativePairs(rank, Room(slack) - cost[rank], flips, weights, slopes);
        }

        return decisive;
    }

    /// <summary>Charges a flip's negative pairs to those of the later flips that cost no more than the room.</summary>
    [MethodImpl(Hot)]
    private void AddNegativePairs(int rank, float room, RankSet later, ReadOnlySpan<float> weights, Span<Floats> slopes)
    {
        for (var part = (rank + 1) / FloatWidth; part < slopes.Length; part++)
        {
            var isAllowed = Vector512.LessThanOrEqual(Costs(part), Vector512.Create(room));
            if ((RankSet.OfPart(part, isAllowed) & later).IsEmpty)
                continue;
            var pairs = WeightedSum.Of(weights, polynomial.Pairs(rank, part));
            slopes[part] += Vector512.AndNot(isAllowed & pairs, Vector512.GreaterThan(pairs, Floats.Zero));
        }
    }

    /// <summary>The slack, and what rounding may have taken off it.</summary>
    [MethodImpl(Inline)]
    private static float Room(float slack) => slack + Tolerances.Margin.OfFloatSum(0);

    /// <summary>min(0, x), without a branch.</summary>
    [MethodImpl(Inline)]
    private static float NegativePart(float x) => 0.5f * (x - Math.Abs(x));

    internal sealed class Workspace(int parts, int quantities)
    {
        public readonly float[] Weights = new float[quantities];
        public readonly Grid<Floats> Costs = new(1, parts);
        public readonly Grid<Floats> Slopes = new(1, parts);
    }
}
