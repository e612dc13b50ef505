namespace FdDas.Problem.Selections;

/// <summary>The affine function Constant + Slope·s.</summary>
internal sealed record LinearBound(double Constant, ImmutableArray<double> Slope)
{
    [MethodImpl(Hot)]
    public double At(ReadOnlySpan<bool> selection)
    {
        var value = Constant;
        for (var l = 0; l < selection.Length; l++)
            value += selection[l] ? Slope[l] : 0;
        return value;
    }

    [MethodImpl(Hot)]
    public double At(ReadOnlySpan<double> point)
    {
        var value = Constant;
        for (var l = 0; l < point.Length; l++)
            value += Slope[l] * point[l];
        return value;
    }

    /// <summary>The selection of a region at which this is least: each free antenna follows its slope's sign.</summary>
    [MethodImpl(Hot)]
    public ImmutableArray<bool> Centre(Region region)
    {
        var centre = new bool[Slope.Length];
        for (var l = 0; l < centre.Length; l++)
            centre[l] = region.IsFree(l) ? Slope[l] < 0 : region.Allows(l);
        return Frozen(centre);
    }

    public double LeastOn(Region region) => At(Centre(region).AsSpan());

    /// <summary>Reduced-cost fixing: an antenna whose flip alone costs more than the slack stays as it is.</summary>
    [MethodImpl(Hot)]
    public Region WithoutFlipsDearerThan(double slack, Region region)
    {
        var decisions = region.Decisions.AsSpan().ToArray();
        for (var l = 0; l < decisions.Length; l++)
        {
            if (region.IsFree(l) && Math.Abs(Slope[l]) > slack)
                decisions[l] = Slope[l] < 0 ? Decision.On : Decision.Off;
        }

        return region with { Decisions = Frozen(decisions) };
    }
}
