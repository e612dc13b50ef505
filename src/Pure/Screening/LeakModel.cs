using FdDas.Beamforming;
using FdDas.Numerics;
using FdDas.Physics;
using FdDas.Relaxation;

namespace FdDas.Screening;

/// <summary>Leaks r_jk (user j in lanes 4j to 4j + 3) and, in Gram's first lanes, G_11, G_22, Re G_12 and Im G_12.</summary>
internal readonly struct LeakTerm(LaneComplex leaks, Lanes gram)
{
    public const int Vectors = 3;
    public const int Reals = (2 * Width) + 4;

    public LaneComplex Leaks { get; } = leaks;

    public Lanes Gram { get; } = gram;

    [MethodImpl(Inline)]
    public static LeakTerm operator +(LeakTerm a, LeakTerm b) => new(new(a.Leaks.Re + b.Leaks.Re, a.Leaks.Im + b.Leaks.Im), a.Gram + b.Gram);

    [MethodImpl(Inline)]
    public static LeakTerm operator *(double scale, LeakTerm a) => new(All(scale) * a.Leaks, scale * a.Gram);
}

/// <summary>
/// What self-interference adds to a cut. Let w_k = S D⁻¹x_k be the cut's beams, a_j = HᴴSu_j and r_jk = a_jᴴw_k.
/// Leakage costs uplink user j at least c_j γ_j |a_jᴴw|²/A_j², so moving x_k by −Σ_j z_j a_j and choosing the best z gives
/// <code>power(s) ≥ cut(s) + Σ_k r_kᴴ G⁻¹ r_k   for any G ⪰ [a_iᴴ S D⁻¹ a_j] + diag(A_j²/(c_j γ_j)).</code>
/// r is quadratic in s, and so is a G that sums over every antenna that the region allows. This class gives their coefficients
/// in the flips from a centre. Leaving users out keeps the bound valid, so it takes the two weakest uplink users and one group of four
/// beams, strongest first; the costs of different groups add up.
/// </summary>
internal sealed class LeakModel(ScaledProblem problem, int group)
{
    private const int Beams = 4;
    private const int MostGroups = 4;

    private readonly ComplexRows paths = new(2, problem.Antennas);
    private readonly ComplexRows weighted = new(Beams + 2, problem.Antennas);
    private readonly Rows masks = new(3, problem.Antennas);
    private readonly Complex[] receive = new Complex[2 * problem.Antennas];
    private readonly LaneComplex[] receiveLanes = new LaneComplex[problem.Antennas];
    private readonly LaneComplex[] beamLanes = new LaneComplex[problem.Antennas];
    private readonly double[] signs = new double[problem.Antennas];
    private readonly double[] strengths = new double[problem.DownlinkUsers];
    private readonly int[] beams = new int[problem.DownlinkUsers];
    private readonly int[] users =
        [.. Enumerable.Range(0, problem.UplinkUsers).Where(j => problem.UplinkCost[j] > 0).OrderBy(j => problem.Uplink[j].NormSquared()).Take(2)];

    private ComplexRows leakGram;
    private double largestInversePrice;

    public int MostFlips => Math.Min(problem.Antennas, LeakFilter.MostFlips);

    /// <summary>r and G at the centre.</summary>
    public LeakTerm Constant { get; private set; }

    /// <summary>How many groups are worth modelling; none where leakage costs nothing.</summary>
    public static int Groups(ScaledProblem problem) =>
        problem.UplinkCost.Any(cost => cost > 0) ? Math.Min(MostGroups, (problem.DownlinkUsers + Beams - 1) / Beams) : 0;

    /// <summary>Finds <see cref="Constant"/>.</summary>
    /// <param name="region">The antennas that it rules out are left out of G.</param>
    /// <param name="centre">The selection from which flips are counted.</param>
    /// <param name="cutBeams">x_lk/√d_l of the cut.</param>
    /// <param name="prices">D of the cut.</param>
    [MethodImpl(Hot)]
    public void Load(Region region, ReadOnlySpan<bool> centre, ComplexRows cutBeams, AntennaPrices prices)
    {
        leakGram = problem.LeakGram;
        LoadMasks(region, centre, prices);
        RankBeams(cutBeams);
        for (var j = 0; j < 2; j++)
        {
            paths[j].Clear();
            for (var m = 0; m < centre.Length && j < users.Length; m++)
            {
                if (centre[m])
                    paths[j].AddScaled(problem.Uplink[users[j], m], problem.Leak[m]);
            }

            weighted[Beams + j].SetScaled(1, masks[1], paths[j]);
        }

        Span<double> re = stackalloc double[Width], im = stackalloc double[Width];
        for (var lane = 0; lane < Width; lane++)
        {
            var leak = paths[lane / Beams].Inner(weighted[lane % Beams]);
            (re[lane], im[lane]) = (leak.Real, leak.Imaginary);
        }

        var cross = paths[0].Inner(weighted[Beams + 1]);
        Constant = new(new(Vector512.Create<double>(re), Vector512.Create<double>(im)), Gram(Diagonal(0, region), Diagonal(1, region), cross));
    }

    /// <summary>The change from flipping antenna m alone. Call it for both antennas before <see cref="Pair"/>.</summary>
    [MethodImpl(Hot)]
    public LeakTerm Single(int m, ComplexRows cutBeams)
    {
        var (u1, u2) = (receive[2 * m], receive[(2 * m) + 1]) = (Receive(0, m), Receive(1, m));
        Span<Complex> heard = stackalloc Complex[Beams + 2], beam = stackalloc Complex[Beams];
        for (var i = 0; i < heard.Length; i++)
            heard[i] = problem.Leak[m].Inner(weighted[i]);
        for (var k = 0; k < Beams; k++)
            beam[k] = (group * Beams) + k < beams.Length ? masks[2, m] * cutBeams[beams[(group * Beams) + k], m] : Complex.Zero;
        (receiveLanes[m], beamLanes[m]) = (ByUser(u1, u2), ByBeam(beam));

        var leaks = default(LaneComplex).PlusInner(receiveLanes[m], ByBeam(heard)).PlusInner(ByUser(paths[0, m], paths[1, m]), beamLanes[m]);
        var gram = Gram(
            2 * (Complex.Conjugate(u1) * heard[Beams]).Real,
            2 * (Complex.Conjugate(u2) * heard[Beams + 1]).Real,
            (Complex.Conjugate(u1) * heard[Beams + 1]) + (Complex.Conjugate(heard[Beams]) * u2));
        return (signs[m] * new LeakTerm(leaks, gram)) + Product(m, m);
    }

    /// <summary>What flipping both antennas adds to their single changes.</summary>
    [MethodImpl(Inline)]
    public LeakTerm Pair(int m, int l) => signs[m] * signs[l] * (Product(m, l) + Product(l, m));

    [MethodImpl(Inline)]
    private static Lanes Gram(double g11, double g22, Complex g12) => Vector512.Create(g11, g22, g12.Real, g12.Imaginary, 0, 0, 0, 0);

    [MethodImpl(Inline)]
    private static LaneComplex ByUser(Complex first, Complex second) => new(
        Vector512.Create(Vector256.Create(first.Real), Vector256.Create(second.Real)),
        Vector512.Create(Vector256.Create(first.Imaginary), Vector256.Create(second.Imaginary)));

    [MethodImpl(Inline)]
    private static LaneComplex ByBeam(Span<Complex> z) => new(
        Vector512.Create(Vector256.Create(z[0].Real, z[1].Real, z[2].Real, z[3].Real)),
        Vector512.Create(Vector256.Create(z[0].Imaginary, z[1].Imaginary, z[2].Imaginary, z[3].Imaginary)));

    /// <summary>The coefficient of s_m s_l. In G it sums over all antennas at the largest 1/d_l, which can only make G larger.</summary>
    [MethodImpl(Inline)]
    private LeakTerm Product(int m, int l)
    {
        var leaks = default(LaneComplex).PlusInner(LaneComplex.Of(problem.Leak[m, l]), default(LaneComplex).PlusInner(receiveLanes[m], beamLanes[l]));
        var overlap = Times(largestInversePrice, leakGram[m, l]);
        Complex first = Complex.Conjugate(receive[2 * m]) * overlap, second = Complex.Conjugate(receive[(2 * m) + 1]) * overlap;
        return new(leaks, Gram((first * receive[2 * l]).Real, (second * receive[(2 * l) + 1]).Real, first * receive[(2 * l) + 1]));
    }

    [MethodImpl(Inline)]
    private Complex Receive(int j, int m) => j < users.Length ? problem.Uplink[users[j], m] : Complex.Zero;

    /// <summary>Rows of masks: √(1/d_l) on the centre, 1/d_l on the allowed antennas, and √(1/d_l).</summary>
    [MethodImpl(Hot)]
    private void LoadMasks(Region region, ReadOnlySpan<bool> centre, AntennaPrices prices)
    {
        largestInversePrice = 0;
        for (var l = 0; l < centre.Length; l++)
        {
            (masks[2, l], signs[l]) = (Math.Sqrt(prices.Inverse[l]), centre[l] ? -1 : 1);
            (masks[0, l], masks[1, l]) = (centre[l] ? masks[2, l] : 0, region.Decisions[l] == Decision.Off ? 0 : prices.Inverse[l]);
            largestInversePrice = Math.Max(largestInversePrice, masks[1, l]);
        }
    }

    [MethodImpl(Hot)]
    private void RankBeams(ComplexRows cutBeams)
    {
        for (var k = 0; k < beams.Length; k++)
            (beams[k], strengths[k]) = (k, -cutBeams[k].NormSquared());
        if (beams.Length > Beams)
            strengths.AsSpan(0, beams.Length).Sort(beams.AsSpan());
        for (var k = 0; k < Math.Min(Beams, beams.Length - (group * Beams)); k++)
            weighted[k].SetScaled(1, masks[0], cutBeams[beams[(group * Beams) + k]]);
    }

    /// <summary>G_jj at the centre, with A_j at its largest, and a margin that covers rounding in every sum that follows.</summary>
    [MethodImpl(Hot)]
    private double Diagonal(int j, Region region)
    {
        if (j >= users.Length)
            return 1;
        var (strength, reach) = (0.0, 0.0);
        for (var m = 0; m < problem.Antennas; m++)
        {
            var gain = region.Decisions[m] == Decision.Off ? 0 : problem.Uplink[users[j], m].AbsSquared();
            (strength, reach) = (strength + gain, reach + (gain * leakGram[m, m].Real));
        }

        return paths[j].Inner(weighted[Beams + j]).Real + (strength * strength / (problem.UplinkCost[users[j]] * problem.UplinkTarget[users[j]]))
            + (1e-6 * largestInversePrice * reach);
    }
}
