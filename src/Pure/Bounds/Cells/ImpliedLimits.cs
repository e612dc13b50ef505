using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>The limits that every policy of a region keeps, if it spends no more than a cutoff.</summary>
internal readonly ref struct ImpliedLimits
{
    private ImpliedLimits(Limits known)
    {
        Lower = known.Lower.AsSpan().ToArray();
        Upper = known.Upper.AsSpan().ToArray();
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public static Limits None(LiftedModel model) => new(
        Frozen(new double[model.Variables]), [.. Enumerable.Repeat(double.PositiveInfinity, model.Variables)]);

    /// <summary>Null where a limit is so large or small that a product of a few could leave the doubles.</summary>
    [MethodImpl(Hot)]
    public static Limits? Of(LiftedModel model, Region region, Limits known, double cutoff)
    {
        var limits = new ImpliedLimits(known);
        var problem = model.Problem;
        var spare = (cutoff * (1 + Tolerances.Margin.Cut)) - problem.Costs.CircuitCutOn(region).LeastOn(region);
        limits.OfSelection(region);
        for (var g = 0; g < model.Groups; g++)
            limits.Narrow(model.Load(g), 0, Math.Min(model.MostLoad[g], Math.Max(0, spare) / problem.Costs.Downlink));
        for (var j = 0; j < problem.UplinkUsers; j++)
            limits.Narrow(model.Power(j), 0, Math.Min(problem.UplinkCap[j], Math.Max(0, spare) / problem.Costs.Uplink[j]));
        model.Uplink.Narrow(limits);
        for (var k = 0; k < problem.DownlinkUsers; k++)
        {
            var quietest = model.DownlinkNoise(k, limits.Lower);
            limits.Narrow(model.Amplitude(k), Math.Sqrt(quietest), Math.Sqrt(model.DownlinkNoise(k, limits.Upper)));
        }

        var implied = new Limits(Frozen(limits.Lower), Frozen(limits.Upper));
        return limits.IsInRange() ? implied : null;
    }

    /// <summary>To these values, with a margin for their rounding.</summary>
    [MethodImpl(Inline)]
    public void Narrow(int variable, double least, double most)
    {
        Lower[variable] = Math.Max(Lower[variable], least * (1 - Tolerances.Margin.SumOverAntennas));
        Upper[variable] = Math.Min(Upper[variable], most * (1 + Tolerances.Margin.SumOverAntennas));
    }

    [MethodImpl(Hot)]
    private void OfSelection(Region region)
    {
        for (var l = 0; l < region.Decisions.Length; l++)
        {
            Lower[l] = region.Decisions[l] == Decision.On ? 1 : 0;
            Upper[l] = region.Allows(l) ? 1 : 0;
        }
    }

    [MethodImpl(Hot)]
    private bool IsInRange()
    {
        const double Least = Tolerances.Margin.LiftedRange;
        var isInRange = true;
        for (var v = 0; v < Upper.Length; v++)
            isInRange &= Upper[v] is 0 or (> Least and < 1 / Least) && Lower[v] >= 0;
        return isInRange;
    }
}
