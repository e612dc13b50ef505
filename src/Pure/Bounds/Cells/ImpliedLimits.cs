using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>The limits that every policy of a region keeps, if it spends no more than a cutoff.</summary>
internal readonly ref struct ImpliedLimits
{
    private readonly LiftedModel model;
    private readonly double[] lower;
    private readonly double[] upper;

    private ImpliedLimits(LiftedModel model, Limits known)
    {
        this.model = model;
        lower = known.Lower.AsSpan().ToArray();
        upper = known.Upper.AsSpan().ToArray();
    }

    public static Limits None(LiftedModel model) => new(
        Frozen(new double[model.Variables]), [.. Enumerable.Repeat(double.PositiveInfinity, model.Variables)]);

    /// <summary>Null where a limit is so large or small that a product of a few could leave the doubles.</summary>
    [MethodImpl(Hot)]
    public static Limits? Of(LiftedModel model, Region region, Limits known, double cutoff)
    {
        var limits = new ImpliedLimits(model, known);
        var problem = model.Problem;
        var spare = (cutoff * (1 + Tolerances.Margin.Cut)) - problem.Costs.CircuitCutOn(region).LeastOn(region);
        limits.OfSelection(region);
        for (var g = 0; g < model.Groups; g++)
            limits.Narrow(model.Load(g), 0, Math.Min(model.MostLoad[g], Math.Max(0, spare) / problem.Costs.Downlink));
        for (var j = 0; j < problem.UplinkUsers; j++)
            limits.OfUplinkUser(j, Math.Min(problem.UplinkCap[j], spare / problem.Costs.Uplink[j]));
        for (var k = 0; k < problem.DownlinkUsers; k++)
        {
            var quietest = model.DownlinkNoise(k, limits.lower);
            limits.Narrow(model.Amplitude(k), Math.Sqrt(quietest), Math.Sqrt(model.DownlinkNoise(k, limits.upper)));
        }

        var implied = new Limits(Frozen(limits.lower), Frozen(limits.upper));
        return limits.IsInRange() ? implied : null;
    }

    [MethodImpl(Hot)]
    private void OfSelection(Region region)
    {
        for (var l = 0; l < region.Decisions.Length; l++)
        {
            lower[l] = region.Decisions[l] == Decision.On ? 1 : 0;
            upper[l] = region.Allows(l) ? 1 : 0;
        }

        foreach (var (variable, weights) in model.Sums)
        {
            var least = 0.0;
            var most = 0.0;
            for (var l = 0; l < weights.Length; l++)
            {
                least += weights[l] * lower[l];
                most += weights[l] * upper[l];
            }

            Narrow(variable, least, most);
        }
    }

    /// <summary>By C2, P_j A_j² ≥ γ_j (A_j + Σ_g B_jg L_g), and no term on its left exceeds the right.</summary>
    [MethodImpl(Hot)]
    private void OfUplinkUser(int j, double mostPower)
    {
        var target = model.Problem.UplinkTarget[j];
        var power = model.Power(j);
        var strength = model.Strength(j);
        var noise = 0.0;
        for (var g = 0; g < model.Groups; g++)
        {
            var exposure = model.Exposure(j, g);
            Narrow(model.Noise(j, g), lower[exposure] * lower[model.Load(g)], upper[exposure] * upper[model.Load(g)]);
            noise += lower[model.Noise(j, g)];
        }

        Narrow(power, target * (1 + (noise / upper[strength])) / upper[strength], Math.Max(0, mostPower));
        Narrow(strength, target * (1 + (noise / upper[strength])) / upper[power], upper[strength]);
        var most = upper[power] * Square(upper[strength]) / target;
        var room = Math.Max(0, (most * (1 + Tolerances.Margin.Cut)) - upper[strength] - noise);
        for (var g = 0; g < model.Groups; g++)
            OfFactors(model.Exposure(j, g), model.Load(g), room + lower[model.Noise(j, g)]);
        Narrow(model.InversePower(j), 1 / upper[power], 1 / lower[power]);
        for (var r = 0; r < model.Problem.UplinkUsers; r++)
        {
            if (r != j)
                Narrow(model.Interference(j, r), 0, most);
        }
    }

    /// <summary>Of two variables whose product is at most this.</summary>
    private void OfFactors(int first, int second, double most)
    {
        if (lower[first] > 0)
            Narrow(second, 0, most / lower[first]);
        if (lower[second] > 0)
            Narrow(first, 0, most / lower[second]);
    }

    [MethodImpl(Inline)]
    private void Narrow(int variable, double least, double most)
    {
        lower[variable] = Math.Max(lower[variable], least * (1 - Tolerances.Margin.SumOverAntennas));
        upper[variable] = Math.Min(upper[variable], most * (1 + Tolerances.Margin.SumOverAntennas));
    }

    [MethodImpl(Hot)]
    private bool IsInRange()
    {
        const double Least = Tolerances.Margin.LiftedRange;
        var isInRange = true;
        for (var v = 0; v < upper.Length; v++)
            isInRange &= upper[v] is 0 or (> Least and < 1 / Least) && lower[v] >= 0;
        return isInRange;
    }
}
