using FdDas.Bounds.Perspective;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.SelfInterference;

/// <summary>
/// What a cut gains when some of its multipliers are chosen anew for one selection: a weighted sum of quantities that
/// are affine in the flips. It adds to the cost of self-interference. The default value changes nothing.
/// </summary>
internal readonly ref struct CutRefit
{
    public readonly AffineTerms Terms;
    private const ExtensionKind Supported =
        ExtensionKind.Receiver | ExtensionKind.Budget | ExtensionKind.SitePower | ExtensionKind.SharedCaps;

    private readonly BeamScaling beams;
    private readonly UplinkRepricing uplink;

    private CutRefit(AffineTerms terms, BeamScaling beams, UplinkRepricing uplink)
    {
        Terms = terms;
        this.beams = beams;
        this.uplink = uplink;
    }

    /// <summary>The most quantities beside a leak model of so many beams.</summary>
    public static int MostQuantities(int beams) => (2 * beams) + UplinkRepricing.MostQuantities;

    /// <summary>Around a centre that has been filled, with the flips in this order.</summary>
    [MethodImpl(Hot)]
    public static CutRefit Of(
        ScaledProblem problem,
        CutMultipliers cut,
        RankedFlips flips,
        scoped in LeakCentre centre,
        double slack,
        Workspace workspace)
    {
        // Errors are priced in step with the other multipliers, and a beam cannot be scaled apart from the rest.
        if (!problem.HasOnly(Supported) || centre.Shape.Layout.Beams < problem.DownlinkUsers)
            return default;
        var beams = BeamScaling.Of(problem, cut.Downlink, workspace.Beams);
        var uplink = UplinkRepricing.Of(problem, cut, workspace.Uplink);
        var terms = new AffineTerms(beams.Count + uplink.Count, workspace.Terms);
        if (beams.Count > 0)
            beams.FillTerms(problem, cut, flips, centre, slack, terms);
        uplink.FillTerms(problem, cut, flips, slack, terms, beams.Count);
        return new(terms, beams, uplink);
    }

    /// <summary>
    /// Fills the weights in sixteen selections, which have this ratio of slack to cost of self-interference. Each
    /// beam's part of that cost is replaced by the factor that it may be multiplied by.
    /// </summary>
    [MethodImpl(Hot)]
    public void FillWeights(
        ReadOnlySpan<Floats> quantities, Floats ratio, Span<Floats> weights, Span<Floats> leaksThenScales)
    {
        beams.FillWeights(quantities, ratio, weights, leaksThenScales);
        uplink.FillWeights(quantities[beams.Count..], weights[beams.Count..]);
    }

    /// <summary>The weighted sum, less this share of the sizes of all terms that any flips may bring.</summary>
    [MethodImpl(Inline)]
    public Floats Gain(ReadOnlySpan<Floats> quantities, ReadOnlySpan<Floats> weights, float rounding)
    {
        var sizes = Terms.Sizes;
        Floats sum = default, size = default;
        for (var d = 0; d < sizes.Length; d++)
        {
            sum = Fma(weights[d], quantities[d], sum);
            size = Fma(Vector512.Abs(weights[d]), Vector512.Create(sizes[d]), size);
        }

        return sum - (rounding * size);
    }

    /// <summary>For so many beams and flips.</summary>
    internal sealed class Workspace(ScaledProblem problem, int beams, int room)
    {
        public readonly AffineTerms.Workspace Terms = new(room, MostQuantities(beams));
        public readonly BeamScaling.Workspace Beams = new(beams, problem.Antennas);
        public readonly UplinkRepricing.Workspace Uplink = new(problem.Antennas);
    }
}
