using FdDas.Beamforming;
using FdDas.Numerics;

namespace FdDas.Relaxation;

/// <summary>When a minimisation may stop: at a bound above the cutoff, or within Absolute + Share·(cutoff − bound) of the minimum.</summary>
internal readonly record struct Accuracy(double Cutoff, double Absolute, double Share, int MostSteps);

/// <summary>
/// Minimises F(s) + tilt·s over a region by Newton steps, each a box-constrained quadratic program. The side constraints
/// E_j ≥ γ_j/Pmax_j and Σs ≥ Fewest are written row·s = t, with t bounded below, and priced by an augmented Lagrangian.
/// Every iterate gives a valid cut, and the best is kept, so the bound holds wherever the steps stop.
/// An instance is scratch space for one thread.
/// </summary>
internal sealed class RelaxationMinimiser : IColumns
{
    private const int MostHalvings = 10;

    private readonly ScaledProblem problem;
    private readonly PerspectiveBound bound;
    private readonly SideConstraints sides;
    private readonly BoxQuadratic quadratic;
    private readonly Row point, origin, lower, upper, tilt, slope;
    private readonly double[] extraPrices;
    private AntennaPrices prices;

    /// <summary>How far the last tangent falls within the region: a bound on what further steps can gain.</summary>
    private double remainingDescent;

    public RelaxationMinimiser(ScaledProblem problem)
    {
        var n = problem.Antennas;
        (this.problem, bound, prices) = (problem, new(problem), AntennaPrices.Lowest(problem));
        (sides, extraPrices) = (new(problem, bound.Uplink), new double[problem.UplinkUsers]);
        (point, origin, lower, upper, tilt, slope, CutSlope) = (new(n), new(n), new(n), new(n), new(n), new(n), new(n));
        (quadratic, CutBeams, CutPrices) = (new(n + sides.Count), new(problem.DownlinkUsers, n), prices);
    }

    /// <summary>The least value of the cut on the region; infinite if the region is proven to hold no feasible selection.</summary>
    public double Bound { get; private set; }

    public double CutConstant { get; private set; }

    public Row CutSlope { get; }

    /// <summary>x_lk/√d_l behind the cut.</summary>
    public ComplexRows CutBeams { get; }

    public AntennaPrices CutPrices { get; private set; }

    /// <summary>F at the last point, without the tilt.</summary>
    public double Objective => bound.Value;

    public ReadOnlySpan<double> Point => point.Values;

    public long Evaluations { get; private set; }

    public LinearBound Cut => new(CutConstant, [.. CutSlope.Values]);

    public RelaxedState State => new([.. point.Values], [.. sides.Multipliers], [.. bound.Downlink.Y], prices);

    [MethodImpl(Hot)]
    public void Minimise(Region region, RelaxedState start, Accuracy accuracy, ReadOnlySpan<double> linearTerm = default)
    {
        Load(region, start, linearTerm);
        if (region.MostActive < problem.FewestActive || sides.AreHopeless)
        {
            Bound = double.PositiveInfinity;
            return;
        }

        if (!Evaluate() && !Restart(accuracy.Cutoff))
            return;
        for (var step = 0; step < accuracy.MostSteps && Bound <= accuracy.Cutoff && double.IsFinite(Bound); step++)
        {
            var tolerance = accuracy.Absolute + (accuracy.Share > 0 && double.IsFinite(accuracy.Cutoff) ? accuracy.Share * (accuracy.Cutoff - Bound) : 0);
            var refined = prices.Refined(problem, bound.Downlink.Profit.Values, tolerance / 2);
            if (!ReferenceEquals(refined, prices))
            {
                prices = refined;
                if (!Evaluate())
                    return;
            }
            else if (sides.AreSettled(tolerance) && remainingDescent <= tolerance)
            {
                return;
            }

            if (!TryNewtonStep())
                return;
        }
    }

    /// <summary>Roughly, entry (l, l) of the Hessian at the last point: how far the cut falls short when antenna l is flipped.</summary>
    public double Curvature(int l) => bound.Curvature(l, extraPrices);

    [MethodImpl(Hot)]
    void IColumns.Fill(int index, Span<Lanes> column)
    {
        var antennaPart = column[..slope.Vectors.Length];
        column.Clear();
        if (index < problem.Antennas)
            bound.FillCurvature(index, extraPrices, antennaPart);
        sides.AddCurvature(index, column);
    }

    [MethodImpl(Hot)]
    private void Load(Region region, RelaxedState start, ReadOnlySpan<double> linearTerm)
    {
        for (var l = 0; l < problem.Antennas; l++)
        {
            (lower[l], upper[l]) = (region.Decisions[l] == Decision.On ? 1 : 0, region.Decisions[l] == Decision.Off ? 0 : 1);
            (point[l], tilt[l]) = (Math.Clamp(start.Point[l], lower[l], upper[l]), linearTerm.IsEmpty ? 0 : linearTerm[l]);
        }

        sides.Load(start.Multipliers.AsSpan());
        sides.FillGainPrices(extraPrices);
        bound.Downlink.Reset();
        start.Alpha.CopyTo(bound.Downlink.Y);

        // Until something better is found, the cut is the trivial one.
        (prices, CutPrices, Bound, CutConstant) = (start.Prices, start.Prices, double.NegativeInfinity, double.NegativeInfinity);
        ClearCut();
    }

    /// <summary>The downlink only gains from antennas, so it is tried with all that are allowed; what it needs there is a bound.</summary>
    private bool Restart(double cutoff)
    {
        var circuits = problem.AllIdlePower;
        for (var l = 0; l < problem.Antennas; l++)
        {
            var cost = problem.SwitchCost + tilt[l] - prices.Refund[l];
            circuits += Math.Min(cost * lower[l], cost * upper[l]);
        }

        upper.Values.CopyTo(point.Values);
        if (Evaluate())
            return true;
        var alone = bound.DownlinkAloneBound(point.Vectors, prices, Math.Min(Math.Min(cutoff, problem.MostPower) - circuits, double.MaxValue));
        if (circuits + alone > Bound)
        {
            (Bound, CutConstant) = (Proven(circuits + alone), circuits + alone);
            ClearCut();
        }

        return false;
    }

    [MethodImpl(Hot)]
    private bool TryNewtonStep()
    {
        var n = problem.Antennas;
        bound.PrepareCurvature();
        bound.Slope.Values.CopyTo(quadratic.Gradient.Values);
        for (var l = 0; l < n; l++)
        {
            quadratic.Gradient[l] += tilt[l];
            (quadratic.Lower[l], quadratic.Upper[l], quadratic.Damping[l]) = (lower[l] - point[l], upper[l] - point[l], 1e-6 * problem.PowerScale);
        }

        sides.AddModel(quadratic);
        quadratic.Minimise(this);
        sides.TakeMultipliers(quadratic);
        sides.FillGainPrices(extraPrices);

        var before = Lagrangian();
        point.Values.CopyTo(origin.Values);
        for (var (halvings, length) = (0, 1.0); halvings <= MostHalvings; halvings++, length /= 2)
        {
            for (var l = 0; l < n; l++)
                point[l] = Math.Clamp(origin[l] + (length * quadratic.Step[l]), lower[l], upper[l]);
            if (Evaluate() && Lagrangian() <= before + (1e-7 * Math.Abs(before)))
                return true;
        }

        origin.Values.CopyTo(point.Values);
        Evaluate();
        return false;
    }

    [MethodImpl(Inline)]
    private double Lagrangian() => bound.Value + Dot(tilt.Vectors, point.Vectors) + sides.Charge();

    /// <summary>Evaluates F at the point and keeps its cut if that is the best so far.</summary>
    [MethodImpl(Hot)]
    private bool Evaluate()
    {
        Evaluations++;
        var solved = bound.Evaluate(point.Vectors, prices);
        sides.Evaluate(point.Vectors);

        slope.Vectors.Clear();
        var (sideConstant, sideMagnitude) = sides.AddCut(slope.Vectors);
        if (sideConstant + LeastOnBox(slope) > PerspectiveBound.RoundingShare * sideMagnitude)
            Bound = double.PositiveInfinity;
        slope.Vectors.AddScaled(1, bound.Slope.Vectors);
        slope.Vectors.AddScaled(1, tilt.Vectors);
        var constant = bound.Constant + sideConstant - (PerspectiveBound.RoundingShare * (bound.Magnitude + sideMagnitude));
        var least = constant + LeastOnBox(slope);
        remainingDescent = Dot(slope.Vectors, point.Vectors) - LeastOnBox(slope);
        if (least > Bound && double.IsFinite(least))
        {
            (Bound, CutConstant, CutPrices) = (Proven(least), constant, prices);
            slope.Vectors.CopyTo(CutSlope.Vectors);
            for (var k = 0; k < problem.DownlinkUsers; k++)
            {
                if (bound.HasDownlink)
                    CutBeams[k].SetScaled(Math.Sqrt(bound.Downlink.Powers[k]), bound.Downlink.Directions[k]);
                else
                    CutBeams[k].Clear();
            }
        }

        return solved;
    }

    /// <summary>A bound on power that is above the most that the caps allow proves infeasibility.</summary>
    private double Proven(double least) => least > problem.MostPower * (1 + 1e-9) && Dot(tilt.Vectors, tilt.Vectors) == 0 ? double.PositiveInfinity : least;

    private void ClearCut()
    {
        CutSlope.Vectors.Clear();
        for (var k = 0; k < problem.DownlinkUsers; k++)
            CutBeams[k].Clear();
    }

    [MethodImpl(Inline)]
    private double LeastOnBox(Row row)
    {
        var sum = Lanes.Zero;
        for (var i = 0; i < row.Vectors.Length; i++)
            sum += Vector512.MinNative(row.Vectors[i] * lower.Vectors[i], row.Vectors[i] * upper.Vectors[i]);
        return Vector512.Sum(sum);
    }
}
