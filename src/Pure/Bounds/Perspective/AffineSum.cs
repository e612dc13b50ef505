using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Perspective;

/// <summary>A region as a box.</summary>
/// <param name="Region">The region.</param>
/// <param name="Circuits">Its bound on the circuits.</param>
/// <param name="Sides">The <see cref="SideConstraints"/> there.</param>
/// <param name="Lower">The least s.</param>
/// <param name="Upper">The greatest.</param>
internal readonly record struct Box(Region Region, LinearBound Circuits, ImmutableArray<LinearBound> Sides, Row Lower, Row Upper)
{
    [MethodImpl(Hot)]
    public static Box Of(ScaledProblem problem, Region region, Row lower, Row upper)
    {
        for (var l = 0; l < region.Decisions.Length; l++)
        {
            lower[l] = region.Decisions[l] == Decision.On ? 1 : 0;
            upper[l] = region.Allows(l) ? 1 : 0;
        }

        return new(region, problem.Costs.CircuitCutOn(region), problem.SideConstraints.RowsOn(region), lower, upper);
    }

    /// <summary>The least value of slope·s.</summary>
    [MethodImpl(Hot)]
    public double Least(Span<Lanes> slope)
    {
        var sum = Lanes.Zero;
        for (var i = 0; i < slope.Length; i++)
            sum += Vector512.Min(slope[i] * Lower.Vectors[i], slope[i] * Upper.Vectors[i]);
        return Vector512.Sum(sum);
    }
}

/// <summary>
/// Constant + Slope·s, with the sizes of the terms that were summed to each, which bound its rounding.
/// </summary>
internal readonly ref struct AffineSum(double constant, double constantSize, Span<Lanes> slope, Span<Lanes> sizes)
{
    public double Constant { get; } = constant;

    public double ConstantSize { get; } = constantSize;

    public Span<Lanes> Slope { get; } = slope;

    public Span<Lanes> Sizes { get; } = sizes;

    /// <summary>The constant, lowered by more than rounding can have lifted the function anywhere in the box.</summary>
    [MethodImpl(Inline)]
    public double SafeConstant(in Box box) =>
        Constant - (Tolerances.Margin.Cut * (ConstantSize + Dot(Sizes, box.Upper.Vectors)));

    /// <summary>Adds another sum in this one's storage.</summary>
    [MethodImpl(Hot)]
    public AffineSum Absorb(scoped in AffineSum other)
    {
        Slope.AddScaled(1, other.Slope);
        Sizes.AddScaled(1, other.Sizes);
        return new(Constant + other.Constant, ConstantSize + other.ConstantSize, Slope, Sizes);
    }

    /// <summary>An affine function that is at most the exact one throughout the box.</summary>
    public LinearBound Safe(in Box box) =>
        new(SafeConstant(box), Frozen(Slope.Scalars()[..box.Upper.Values.Length].ToArray()));
}
