using FdDas.Bounds.Perspective;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.SelfInterference;

/// <summary>
/// Fits a cut's terms for two MRC users to one selection. The cut holds (c_j P_j + λ)(−e_j·s) + λ E_min, with gains in
/// units of γ_j/P_j. The true gain is e_j·s − δ, with δ = κ|ζ|²/A_r and ζ = C_jr − t A_r. So for any λ′ ≥ 0 and any y,
/// <code>power(s) ≥ cut(s) + (λ′ − λ)(E_min − e_j·s) + (c_j P_j + λ′) κ (2 Re(conj(y) ζ) − |y|² A_r).</code>
/// The default value changes nothing.
/// </summary>
internal readonly ref struct UplinkRepricing
{
    /// <summary>The quantities of both users.</summary>
    public const int MostQuantities = Pair * PerUser;

    private const int Pair = 2;

    /// <summary>Where a user's E_min − e_j·s, ζ and A_r stand. ζ is scaled so that δ = |ζ|²/A_r.</summary>
    private const int Shortfall = 0, BendRe = 1, BendIm = 2, RivalStrength = 3, PerUser = 4;

    /// <summary>The weights use this share of the best y; the whole would overreact to each further flip.</summary>
    private const float Share = 0.6f;

    /// <summary>A gain that is short by one typical flip makes such a flip worth this share of the slack more.</summary>
    private const double Stiffness = 0.08;

    /// <summary>No shortfall makes it worth a larger share.</summary>
    private const double MostRise = 0.1;

    private readonly Workspace workspace;

    private UplinkRepricing(Workspace workspace)
    {
        this.workspace = workspace;
        Count = MostQuantities;
    }

    public int Count { get; }

    /// <summary>With more users, each gain averages several rivals and bends little.</summary>
    public static UplinkRepricing Of(ScaledProblem problem, CutMultipliers cut, Workspace workspace) =>
        ReceiverModel.Of(problem).IsMatched && problem.UplinkUsers == Pair && !cut.Uplink[0].Gain.IsEmpty
            ? new(workspace)
            : default;

    /// <summary>Writes its quantities, from this index.</summary>
    [MethodImpl(Hot)]
    public void FillTerms(
        ScaledProblem problem, CutMultipliers cut, RankedFlips flips, double slack, AffineTerms terms, int first)
    {
        for (var j = 0; j * PerUser < Count; j++)
        {
            var user = cut.Uplink[j];
            var perGain = user.Power / problem.UplinkTarget[j];
            var slope = workspace.Slopes[Shortfall];
            for (var l = 0; l < problem.Antennas; l++)
                slope.Scalars()[l] = -perGain * user.Gain[l];
            var own = first + (PerUser * j);
            terms.Set(own + Shortfall, flips, perGain * problem.LeastGain(j), slope, perGain * user.GainSize);
            FillBend(problem, j, user.Rivals[0], perGain, flips, terms, own);

            var squares = 0.0;
            foreach (var l in flips.Antennas)
                squares += Square(slope.Scalars()[l]);
            var typicalFlip = Math.Sqrt(squares / flips.Count);
            workspace.Prices[j] = new(
                Cost: (float)(problem.Costs.Uplink[j] * user.Power / slack),
                Cap: (float)(user.CapMultiplier / perGain / slack) * (1 - Tolerances.Margin.OfFloatSum(0)),
                Rise: (float)(Stiffness / Square(typicalFlip)),
                MostRise: (float)(MostRise / typicalFlip));
        }
    }

    /// <summary>Chooses λ′ and y in sixteen selections, and fills their weights.</summary>
    [MethodImpl(Inline)]
    public void FillWeights(ReadOnlySpan<Floats> quantities, Span<Floats> weights)
    {
        for (var j = 0; j * PerUser < Count; j++)
        {
            var own = quantities.Slice(PerUser * j, PerUser);
            var weight = weights.Slice(PerUser * j, PerUser);
            var (cost, cap, rise, mostRise) = workspace.Prices[j];
            var inverse = Floats.One / own[RivalStrength];
            var best = new FloatComplex(own[BendRe] * inverse, own[BendIm] * inverse);
            var shortfall = Fma(best.Re, own[BendRe], Fma(best.Im, own[BendIm], own[Shortfall]));
            var change = Clamp(rise * shortfall, -cap, mostRise);
            var price = Share * (Vector512.Create(cap) + change + Vector512.Create(cost));
            weight[Shortfall] = change;
            weight[BendRe] = (price + price) * best.Re;
            weight[BendIm] = (price + price) * best.Im;
            weight[RivalStrength] = -Share * price * Fma(best.Re, best.Re, best.Im * best.Im);
        }
    }

    /// <summary>Writes ζ, and A_r as a share of its largest value.</summary>
    [MethodImpl(Hot)]
    private void FillBend(
        ScaledProblem problem, int j, Rival rival, double perGain, RankedFlips flips, AffineTerms terms, int own)
    {
        var slopes = workspace.Slopes;
        var other = problem.Uplink[rival.User];
        var largest = problem.UplinkStrength[rival.User];
        var scale = rival.User == j ? 0 : Math.Sqrt(MrcGains.Kappa(problem, j, rival.User) * perGain / largest);
        for (var i = 0; i < other.Re.Length; i++)
        {
            var overlap = problem.Uplink[j].ConjugateTimes(other, i);
            var strength = other.AbsSquared(i);
            slopes[BendRe][i] = scale * (overlap.Re - (rival.Ratio.Real * strength));
            slopes[BendIm][i] = scale * (overlap.Im - (rival.Ratio.Imaginary * strength));
            slopes[RivalStrength][i] = strength / largest;
        }

        var largestOverlap = Math.Sqrt(problem.UplinkStrength[j]) * Math.Sqrt(largest);
        var size = scale * (largestOverlap + (SizeOf(rival.Ratio) * largest));
        terms.Set(own + BendRe, flips, 0, slopes[BendRe], size);
        terms.Set(own + BendIm, flips, 0, slopes[BendIm], size);
        terms.Set(own + RivalStrength, flips, 0, slopes[RivalStrength], 1);
    }

    /// <summary>One user's prices for a unit of gain, in units of the slack.</summary>
    /// <param name="Cost">c_j P_j.</param>
    /// <param name="Cap">λ, rounded down.</param>
    /// <param name="Rise">λ′ − λ for each unit of shortfall.</param>
    /// <param name="MostRise">The largest λ′ − λ.</param>
    internal readonly record struct GainPrices(float Cost, float Cap, float Rise, float MostRise);

    internal sealed class Workspace(int antennas)
    {
        public readonly Rows Slopes = new(PerUser, antennas);
        public readonly GainPrices[] Prices = new GainPrices[Pair];
    }
}
