using FdDas.Numerics;
using FdDas.OneSelection.Duality;
using FdDas.Problem;
using FdDas.Problem.ChannelErrors;
using FdDas.Problem.Prices;

namespace FdDas.Bounds.Perspective;

/// <summary>F and the constraints at one s, with the prices at which they were evaluated.</summary>
internal readonly ref struct RelaxedPoint(
    ScaledProblem problem,
    PerspectiveBound function,
    ConstraintRows rows,
    AntennaPrices prices,
    AugmentedLagrangian sides)
{
    public readonly PerspectiveBound Function = function;
    public readonly ConstraintRows Rows = rows;

    public AntennaPrices Prices { get; } = prices;

    public AugmentedLagrangian Sides { get; } = sides;

    /// <summary>What this point's cut is computed from.</summary>
    [MethodImpl(Hot)]
    public CutMultipliers Multipliers()
    {
        var lambda = Sides.Multipliers.AsSpan();
        var gainPrices = Rows.GainPrices(lambda);
        var uplink = new UplinkMultipliers[problem.UplinkUsers];
        for (var j = 0; j < uplink.Length; j++)
        {
            var sizes = Lanes.Zero;
            foreach (var size in Function.Gains.Sizes(j))
                sizes += size;
            uplink[j] = new(Function.UplinkPowers[j], gainPrices[j], Frozen(Function.Gains.Rivals(j).ToArray()))
            {
                Gain = Frozen(Function.Gains.Tangent(j).Scalars()[..problem.Antennas].ToArray()),
                GainSize = Vector512.Sum(sizes),
            };
        }

        var downlink = Function.Downlink.IsSolved
            ? Function.Downlink.Multipliers()
            : DownlinkMultipliers.Zero(problem.DownlinkUsers);
        return new(Prices, downlink, Frozen(uplink), Rows.SideMultipliers(lambda), Rows.JointMultipliers(lambda))
        {
            AwakeSites = Rows.SiteMultiplier(lambda),
        };
    }

    /// <summary>For each antenna, about how far the cut falls short after its flip.</summary>
    public ImmutableArray<double> Curvatures(Row s)
    {
        var curvatures = Function.Curvatures(problem, Rows.GainPrices(Sides.Multipliers.AsSpan()));
        if (Prices.Errors is not { } charges || !Function.Downlink.IsSolved)
            return curvatures;
        var radiated = new Lanes[s.Vectors.Length].AsSpan();
        for (var l = 0; l < problem.Antennas; l++)
            radiated.Scalars()[l] = s[l] * Function.Downlink.Saving[l] * Prices.Inverse[l];
        return ErrorMultipliers.WithShortfalls(problem, charges, s, radiated, curvatures);
    }

    /// <summary>The Newton step of F + tilt·s within the box, and the multipliers that go with it.</summary>
    [MethodImpl(Hot)]
    public NewtonStep Step(in Box box, Row s, Row tilt, BoxModel model, BoxQuadratic.Workspace workspace)
    {
        model.Gradient.Vectors.Clear();
        for (var l = 0; l < problem.Antennas; l++)
        {
            model.Gradient[l] = Function.Tangent.Slope.Scalars()[l] + tilt[l];
            model.Lower[l] = box.Lower[l] - s[l];
            model.Upper[l] = box.Upper[l] - s[l];
            model.Damping[l] = Tolerances.Relaxing.Damping * problem.PowerScale;
        }

        Sides.AddTo(model, problem, Rows);
        var minimum = BoxQuadratic.Minimise(model, new Hessian(problem, this), workspace, problem.Deadline);
        return new(minimum.Step[..problem.Antennas].ToArray(), Sides.After(problem, model, minimum));
    }

    private readonly ref struct Hessian(ScaledProblem problem, RelaxedPoint point) : IColumns
    {
        private readonly RelaxedPoint point = point;
        private readonly double[] gainPrices = point.Rows.GainPrices(point.Sides.Multipliers.AsSpan());

        private readonly BeamCurvature beams =
            point.Function.Downlink.IsSolved ? point.Function.Downlink.Curvature(problem) : default;

        [MethodImpl(Hot)]
        public void Fill(int index, Span<Lanes> column)
        {
            column.Clear();
            if (index < problem.Antennas)
            {
                var antennaPart = column[..VectorsFor(problem.Antennas)];
                point.Function.FillCurvature(problem, index, beams, gainPrices, antennaPart);
                point.Rows.AddCurvature(index, point.Sides.Multipliers.AsSpan(), antennaPart);
                if (point.Prices.Errors is { } charges)
                    ErrorMultipliers.AddCurvature(problem, charges, index, antennaPart);
            }

            point.Sides.AddCurvature(index, problem.Antennas, point.Rows, column);
        }
    }
}

/// <summary>A change of s, and the pricing of the constraints after it.</summary>
internal readonly record struct NewtonStep(double[] Change, AugmentedLagrangian Sides);
