using FdDas.Numerics;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Perspective;

/// <summary>
/// The convex function F at one s: circuits, the perspective downlink and Σ c_j γ_j/E_j, without self-interference.
/// F is at most the true power at every binary s, and so is its <see cref="Tangent"/>.
/// </summary>
internal readonly ref struct PerspectiveBound
{
    public required RelaxedGains Gains { get; init; }

    /// <summary>Where it has no solution, the tangent leaves the downlink out.</summary>
    public required RelaxedDownlink Downlink { get; init; }

    public required AffineSum Tangent { get; init; }

    /// <summary>F(s).</summary>
    public required double Value { get; init; }

    /// <summary>False where the downlink should have a solution at s, and none was found.</summary>
    public required bool IsWhole { get; init; }

    /// <summary>The P_j = γ_j/E_j at which the tangent is taken.</summary>
    public required ReadOnlySpan<double> UplinkPowers { get; init; }

    /// <summary>−∂F/∂E_j.</summary>
    public required ReadOnlySpan<double> GainPrices { get; init; }

    [MethodImpl(Hot)]
    public static PerspectiveBound At(
        ScaledProblem problem,
        LinearBound circuits,
        scoped Span<Lanes> s,
        AntennaPrices prices,
        scoped ReadOnlySpan<double> alpha,
        Workspace workspace)
    {
        var gains = RelaxedGains.At(problem, s, workspace.Gains);
        var noise = workspace.Noise;
        noise.AsSpan().Fill(1);
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var floor = Tolerances.Relaxing.LeastGain * problem.UplinkStrength[j];
            var gain = Math.Max(gains.Gain(j), Math.Max(problem.LeastGain(j), floor));
            workspace.Powers[j] = problem.UplinkTarget[j] / gain;
            for (var k = 0; k < noise.Length; k++)
                noise[k] += problem.Cross(j, k) * workspace.Powers[j];
        }

        var wantsDownlink = prices.AreValid && problem.DownlinkUsers > 0;
        var downlink = wantsDownlink
            ? RelaxedDownlink.At(problem, s, prices.Inverse.AsSpan(), noise, alpha, workspace.Downlink)
            : default;
        var withoutUplink = DownlinkTangent(problem, circuits, downlink, prices, workspace);
        var tangent = WithUplink(problem, withoutUplink, downlink, gains, workspace);
        var value = tangent.Constant + Dot(tangent.Slope, s);
        for (var j = 0; j < problem.UplinkUsers; j++)
            value += workspace.GainPrices[j] * (Dot(gains.Tangent(j), s) - gains.Gain(j));
        return new()
        {
            Gains = gains,
            Downlink = downlink,
            Tangent = tangent,
            Value = value,
            IsWhole = downlink.IsSolved || !wantsDownlink,
            UplinkPowers = workspace.Powers,
            GainPrices = workspace.GainPrices,
        };
    }

    /// <summary>A cut from the downlink alone, where that has no solution even with every allowed antenna on.</summary>
    public static RelaxationCut? OfDivergingDownlink(
        ScaledProblem problem, in Box box, AntennaPrices prices, double cutoff, Workspace workspace)
    {
        var charges = prices.Charge.Constant + prices.Charge.Slope.Sum();
        var ceiling = Math.Min(cutoff, problem.Ceiling) - problem.Costs.LeastCircuits + charges;
        var downlink = RelaxedDownlink.Diverging(problem, box.Upper.Vectors, prices, ceiling, workspace.Downlink);
        if (!downlink.IsSolved)
            return null;
        workspace.Noise.AsSpan().Fill(1);
        var multipliers = CutMultipliers.Zero(problem, prices) with { Downlink = downlink.Multipliers() };
        return new(DownlinkTangent(problem, box.Circuits, downlink, prices, workspace).Safe(box), multipliers);
    }

    /// <summary>
    /// Column a of the Hessian of F − Σ extraPrice_j E_j, less the small term through which the uplink's noise
    /// bends the downlink.
    /// </summary>
    [MethodImpl(Hot)]
    public void FillCurvature(
        ScaledProblem problem, int a, in BeamCurvature beams, ReadOnlySpan<double> extraPrices, Span<Lanes> column)
    {
        if (Downlink.IsSolved)
            beams.Fill(a, 2, column);
        else
            column.Clear();
        for (var j = 0; j < GainPrices.Length; j++)
        {
            column.AddScaled(GainBend(problem, j) * Gains.Tangent(j).Scalars()[a], Gains.Tangent(j));
            Gains.AddCurvature(j, a, GainPrices[j] + extraPrices[j], column);
        }
    }

    /// <summary>
    /// The leading terms of that Hessian's diagonal: how far the tangent falls short after each flip.
    /// </summary>
    [MethodImpl(Hot)]
    public ImmutableArray<double> Curvatures(ScaledProblem problem, ReadOnlySpan<double> extraPrices)
    {
        var curvatures = new double[problem.Antennas];
        for (var a = 0; a < curvatures.Length; a++)
        {
            curvatures[a] = Downlink.IsSolved ? 2 * Downlink.Saving[a] * Downlink.Leverage(a) : 0;
            for (var j = 0; j < GainPrices.Length; j++)
            {
                var slope = Gains.Tangent(j).Scalars()[a];
                var ofRivals = (GainPrices[j] + extraPrices[j]) * Gains.Curvature(j, a);
                curvatures[a] += (GainBend(problem, j) * slope * slope) + ofRivals;
            }
        }

        return Frozen(curvatures);
    }

    /// <summary>Circuits + 2 Σ ν_k σ_k − Σ s_l saving_l, less the charges for caps and errors.</summary>
    [MethodImpl(Hot)]
    private static AffineSum DownlinkTangent(
        ScaledProblem problem,
        LinearBound circuits,
        scoped in RelaxedDownlink downlink,
        AntennaPrices prices,
        Workspace workspace)
    {
        var errors = downlink.IsSolved ? prices.Errors : null;
        var slope = workspace.Slope.Values;
        var sizes = workspace.Sizes.Values;
        for (var l = 0; l < slope.Length; l++)
        {
            var saving = downlink.IsSolved ? downlink.Saving[l] + prices.Charge.Slope[l] : 0;
            saving -= errors?.Caps.Slope[l] ?? 0;
            slope[l] = circuits.Slope[l] - saving;
            sizes[l] = Math.Abs(circuits.Slope[l]) + saving;
        }

        var constant = circuits.Constant + (errors?.Caps.Constant ?? 0);
        for (var k = 0; downlink.IsSolved && k < problem.DownlinkUsers; k++)
            constant += 2 * downlink.Nu[k] * Math.Sqrt(workspace.Noise[k]);
        var shared = downlink.IsSolved ? prices.Charge.Constant : 0;
        return new(constant - shared, constant + shared, workspace.Slope.Vectors, workspace.Sizes.Vectors);
    }

    /// <summary>2 Σ ν_k σ_k + Σ c_j γ_j/E_j is convex and falling in E: take its tangent, then E_j ≤ e_j·s.</summary>
    [MethodImpl(Hot)]
    private static AffineSum WithUplink(
        ScaledProblem problem,
        AffineSum sum,
        scoped in RelaxedDownlink downlink,
        scoped RelaxedGains gains,
        Workspace workspace)
    {
        var constant = 0.0;
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var power = workspace.Powers[j];
            var price = problem.Costs.Uplink[j];
            for (var k = 0; downlink.IsSolved && k < problem.DownlinkUsers; k++)
                price += downlink.Nu[k] * problem.Cross(j, k) / Math.Sqrt(workspace.Noise[k]);
            workspace.GainPrices[j] = price * power * power / problem.UplinkTarget[j];
            constant += (problem.Costs.Uplink[j] + price) * power;
            sum.Slope.AddScaled(-workspace.GainPrices[j], gains.Tangent(j));
            sum.Sizes.AddScaled(workspace.GainPrices[j], gains.Sizes(j));
        }

        return new(sum.Constant + constant, sum.ConstantSize + constant, sum.Slope, sum.Sizes);
    }

    /// <summary>∂²F/∂E_j².</summary>
    [MethodImpl(Inline)]
    private double GainBend(ScaledProblem problem, int j) =>
        2 * GainPrices[j] * UplinkPowers[j] / problem.UplinkTarget[j];

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly RelaxedGains.Workspace Gains = new(problem);
        public readonly RelaxedDownlink.Workspace Downlink = new(problem);
        public readonly Row Slope = new(problem.Antennas);
        public readonly Row Sizes = new(problem.Antennas);
        public readonly double[] Noise = new double[problem.DownlinkUsers];
        public readonly double[] Powers = new double[problem.UplinkUsers];
        public readonly double[] GainPrices = new double[problem.UplinkUsers];
    }
}
