using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Prices;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.SelfInterference;

/// <summary>
/// The leak paths and beams of a region's centre, for the users and beams that a <see cref="LeakModel"/> keeps: the
/// weakest users that pay, and the strongest beams. Each user is scaled so that G_jj is 1 there.
/// </summary>
internal readonly ref struct LeakCentre
{
    private readonly ScaledProblem problem;
    private readonly RankedFlips flips;
    private readonly LeakPricing pricing;
    private readonly Workspace workspace;

    /// <summary>Beams are divided by the root of the slack. θ is <see cref="LeakModel"/>'s.</summary>
    [MethodImpl(Hot)]
    public LeakCentre(
        ScaledProblem problem, RankedFlips flips, LeakPricing pricing, LeakShape shape, Workspace workspace)
    {
        this.problem = problem;
        this.flips = flips;
        this.pricing = pricing;
        this.workspace = workspace;
        Shape = shape;
        for (var l = 0; l < problem.Antennas; l++)
        {
            var weight = flips.Region.Allows(l) ? pricing.InversePrices[l] : 0;
            workspace.InversePrice[l] = weight;
            workspace.Centre[l] = flips.Centre[l] ? 1 : 0;
            workspace.ConstantWeight[l] = flips.Centre[l] ? weight : weight * Square(1 - shape.Theta);
            workspace.LinearWeight[l] = flips.Centre[l] ? weight : weight * (1 - shape.Theta);
        }
    }

    public LeakShape Shape { get; }

    /// <summary>1/d_l on the antennas that the region allows.</summary>
    public Row InversePrice => workspace.InversePrice;

    /// <summary>The centre as zeros and ones.</summary>
    public Row Mask => workspace.Centre;

    /// <summary>The weight of antenna l in the terms of G that are linear in the change of the paths.</summary>
    public Row LinearWeight => workspace.LinearWeight;

    /// <summary>The scale of user j.</summary>
    public double Scale(int j) => workspace.Scales[j];

    /// <summary>u_j, not scaled.</summary>
    public ComplexSpan Channel(int j) => problem.Uplink[workspace.Weakest[j]];

    /// <summary>a_j.</summary>
    public ComplexSpan Path(int j) => workspace.Paths[j];

    /// <summary>D⁻¹x_k on all allowed antennas.</summary>
    public ComplexSpan Beam(int k) => workspace.Beams[workspace.Order[k]];

    /// <summary>r_jk at the centre.</summary>
    public Complex Leak(int j, int k) => Path(j).Inner(workspace.Centre.Vectors, Beam(k));

    /// <summary>G_ij at the centre.</summary>
    public Complex Gram(int i, int j) => i == j ? 1 : Path(i).Inner(workspace.ConstantWeight.Vectors, Path(j));

    /// <summary>False if a product of the terms could overflow.</summary>
    [MethodImpl(Hot)]
    public bool TryFill(double slack)
    {
        const double Least = Tolerances.Margin.LeakRange;
        var isInRange = slack > Least;
        var users = problem.DownlinkUsers;
        for (var k = 0; k < users; k++)
        {
            var beam = workspace.Beams[k];
            beam.Clear();
            for (var t = 0; t < users; t++)
                beam.AddScaled(pricing.Z[(t * users) + k], problem.Downlink[t]);
            workspace.Order[k] = k;
            workspace.MinusStrengths[k] = -beam.Inner(InversePrice.Vectors, beam).Real;
            isInRange &= -workspace.MinusStrengths[k] < 1 / Least;
            beam.SetScaled(1 / Math.Sqrt(slack), InversePrice.Vectors, beam);
        }

        if (users > Shape.Layout.Beams)
            workspace.MinusStrengths.AsSpan().Sort(workspace.Order.AsSpan());
        for (var j = 0; j < Shape.Layout.Users; j++)
        {
            var path = Path(j);
            LeakMatrix.AdjointTimes(problem, flips.Centre.AsSpan(), Channel(j), path);
            var diagonal = path.Inner(workspace.ConstantWeight.Vectors, path).Real + Tolerated(j) + Margin(j);
            isInRange &= diagonal is > Least and < 1 / Least;
            workspace.Scales[j] = 1 / Math.Sqrt(diagonal);
            path.SetScaled(Scale(j), path);
        }

        return isInRange;
    }

    /// <summary>
    /// For each flip, about how far it moves r, whatever the phases: its antenna hears the centre's beams, and the
    /// centre's receivers hear it.
    /// </summary>
    [MethodImpl(Hot)]
    public double[] Impacts()
    {
        var radiated = workspace.Sums[0];
        var received = workspace.Sums[1];
        var sending = workspace.Sums[2];
        var heard = workspace.Sums[3];
        workspace.Sums.All.Clear();
        for (var k = 0; k < Shape.Layout.Beams; k++)
            Beam(k).AddAbsSquaredTo(radiated);
        for (var i = 0; i < radiated.Length; i++)
        {
            sending[i] = radiated[i] * Mask.Vectors[i];
            for (var j = 0; j < Shape.Layout.Users; j++)
                received[i] = Fma(All(Square(Scale(j))), Channel(j).AbsSquared(i), received[i]);
        }

        for (var m = 0; m < problem.Antennas; m++)
        {
            for (var i = 0; flips.Centre[m] && i < heard.Length; i++)
                heard[i] = Fma(All(received.Scalars()[m]), problem.Leak[m].AbsSquared(i), heard[i]);
        }

        var impacts = new double[flips.Count];
        for (var rank = 0; rank < impacts.Length; rank++)
        {
            var m = flips.Antennas[rank];
            var hears = received.Scalars()[m] * problem.Leak[m].Inner(sending, problem.Leak[m]).Real;
            impacts[rank] = Math.Sqrt(hears + (radiated.Scalars()[m] * heard.Scalars()[m]));
        }

        return impacts;
    }

    /// <summary>The squared leak that costs user j a watt, at the most.</summary>
    private double Tolerated(int j) => pricing.LeakPrices.IsEmpty
        ? ReceiverModel.Of(problem).LeakPerWatt(problem, flips.Region, workspace.Weakest[j], Shape.Layout.Users, problem.Costs.Uplink)
        : 1 / pricing.LeakPrices[workspace.Weakest[j]];

    /// <summary>
    /// It goes with the size of every term that a flip can add or take away, so it covers whatever rounding in double
    /// precision they leave behind in r and G.
    /// </summary>
    [MethodImpl(Hot)]
    private double Margin(int j)
    {
        var norms = problem.LeakNorms;
        var size = 0.0;
        var largestInversePrice = 0.0;
        for (var m = 0; m < problem.Antennas; m++)
        {
            size += flips.Region.Allows(m) ? Channel(j)[m].AbsSquared() * Square(norms[m]) : 0;
            largestInversePrice = Math.Max(largestInversePrice, InversePrice[m]);
        }

        return Tolerances.Margin.Leak * largestInversePrice * size;
    }

    internal sealed class Workspace(ScaledProblem problem, int users)
    {
        public readonly int[] Weakest = WeakestThatPay(problem);
        public readonly Row Centre = new(problem.Antennas);
        public readonly Row InversePrice = new(problem.Antennas);
        public readonly Row ConstantWeight = new(problem.Antennas);
        public readonly Row LinearWeight = new(problem.Antennas);
        public readonly Rows Sums = new(4, problem.Antennas);
        public readonly ComplexRows Paths = new(users, problem.Antennas);
        public readonly ComplexRows Beams = new(problem.DownlinkUsers, problem.Antennas);
        public readonly double[] Scales = new double[users];
        public readonly int[] Order = new int[problem.DownlinkUsers];
        public readonly double[] MinusStrengths = new double[problem.DownlinkUsers];

        private static int[] WeakestThatPay(ScaledProblem problem)
        {
            int[] paying = [.. Enumerable.Range(0, problem.UplinkUsers).Where(j => problem.Costs.Uplink[j] > 0)];
            System.Array.Sort(System.Array.ConvertAll(paying, j => problem.UplinkStrength[j]), paying);
            return paying;
        }
    }
}

/// <summary>Which form of the leak model to use.</summary>
/// <param name="Layout">Its users and beams.</param>
/// <param name="Theta">θ, from 0 to 1.</param>
internal readonly record struct LeakShape(LeakLayout Layout, double Theta)
{
    /// <summary>About how much of a centre's leak path is left in the selections around it.</summary>
    private const double Persistence = 0.9;

    public static LeakShape For(ScaledProblem problem) => new(LeakLayout.For(problem), Persistence);
}
