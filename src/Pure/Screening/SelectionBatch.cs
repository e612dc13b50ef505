using System.Runtime.InteropServices;
using FdDas.Beamforming;
using FdDas.Numerics;
using FdDas.Relaxation;

namespace FdDas.Screening;

/// <summary>
/// Eight selections, one to a vector lane, each a few flips away from a common base, and their Gram matrices.
/// Sums over the base are taken once and corrected for the flipped antennas.
/// </summary>
internal sealed class SelectionBatch(ScaledProblem problem)
{
    private readonly Row baseMask = new(problem.Antennas);
    private readonly Row inverseRootPrice = new(problem.Antennas);
    private readonly ComplexRows priced = new(problem.DownlinkUsers, problem.Antennas);
    private readonly ComplexRows basePaths = new(problem.UplinkUsers, problem.Antennas);
    private readonly Complex[] baseGram = new Complex[problem.Users * problem.Users];
    private readonly Rows changes = new(1, problem.Antennas * Width);
    private readonly Rows paths = new(problem.UplinkUsers, 2 * problem.Antennas * Width);
    private readonly Rows grams = new(2, 2 * problem.Users * problem.Users * Width);
    private readonly int[] flipped = new int[problem.Antennas];
    private readonly bool[] isFlipped = new bool[problem.Antennas];
    private readonly int[] support = new int[problem.Antennas];
    private int flippedCount, baseCount;
    private double baseCircuits;

    public AntennaPrices Prices { get; private set; } = AntennaPrices.Lowest(problem);

    /// <summary>The lower triangle of VᴴD⁻¹V by rows, with the unnormalised a_j = HᴴSu_j.</summary>
    public Span<LaneComplex> Gram => MemoryMarshal.Cast<Lanes, LaneComplex>(grams[0]);

    /// <summary>The lower triangle of C_jr = u_jᴴSu_r by rows of length K_U.</summary>
    public Span<LaneComplex> Overlap => MemoryMarshal.Cast<Lanes, LaneComplex>(grams[1]);

    /// <summary>The largest ratio of a sum of squares at the base to that in the lane. Far above 1, the correction has cancelled digits.</summary>
    public Lanes Cancellation { get; private set; }

    /// <summary>Circuit power less the refunds of <see cref="Prices"/>.</summary>
    public Lanes Circuits { get; private set; }

    [MethodImpl(Hot)]
    public void SetBase(ReadOnlySpan<bool> selection, AntennaPrices prices)
    {
        var (downlink, users) = (problem.DownlinkUsers, problem.Users);
        Clear();
        (Prices, baseCount, baseCircuits) = (prices, 0, problem.AllIdlePower);
        for (var l = 0; l < selection.Length; l++)
        {
            (baseMask[l], inverseRootPrice[l]) = (selection[l] ? 1 : 0, Math.Sqrt(prices.Inverse[l]));
            if (selection[l])
                (support[baseCount++], baseCircuits) = (l, baseCircuits + problem.SwitchCost - prices.Refund[l]);
        }

        for (var k = 0; k < downlink; k++)
        {
            priced[k].SetScaled(1, inverseRootPrice.Vectors, problem.Downlink[k]);
            for (var t = 0; t <= k; t++)
                baseGram[(k * users) + t] = priced[k].Inner(baseMask.Vectors, priced[t]);
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            basePaths[j].Clear();
            foreach (var m in support.AsSpan(0, baseCount))
                basePaths[j].AddScaled(problem.Uplink[j, m], problem.Leak[m]);
            for (var r = 0; r <= j; r++)
                baseGram[((downlink + j) * users) + downlink + r] = problem.Uplink[j].Inner(baseMask.Vectors, problem.Uplink[r]);
        }
    }

    [MethodImpl(Inline)]
    public void Flip(int lane, int antenna)
    {
        if (!isFlipped[antenna])
            (flipped[flippedCount++], isFlipped[antenna]) = (antenna, true);
        changes[0, (antenna * Width) + lane] = 1 - (2 * baseMask[antenna]);
    }

    /// <summary>Returns every lane to the base.</summary>
    [MethodImpl(Hot)]
    public void Clear()
    {
        foreach (var antenna in flipped.AsSpan(0, flippedCount))
            (changes[0][antenna], isFlipped[antenna]) = (Lanes.Zero, false);
        flippedCount = 0;
    }

    public void CopyLane(int lane, Span<bool> selection)
    {
        for (var l = 0; l < selection.Length; l++)
            selection[l] = baseMask[l] + changes[0, (l * Width) + lane] > 0;
    }

    /// <summary>Fills <see cref="Circuits"/>, <see cref="Overlap"/> and the downlink block of <see cref="Gram"/>.</summary>
    [MethodImpl(Hot)]
    public void FindLinearSums()
    {
        var circuits = All(baseCircuits);
        foreach (var m in flipped.AsSpan(0, flippedCount))
            circuits = Fma(changes[0][m], All(problem.SwitchCost - Prices.Refund[m]), circuits);
        (Circuits, Cancellation) = (circuits, Lanes.One);
        Correct(priced, problem.DownlinkUsers, 0, Gram, problem.Users);
        Correct(problem.Uplink, problem.UplinkUsers, problem.DownlinkUsers, Overlap, problem.UplinkUsers);
    }

    /// <summary>Fills the rows of <see cref="Gram"/> that hold self-interference.</summary>
    [MethodImpl(Hot)]
    public void FindLeakSums()
    {
        var count = baseCount;
        foreach (var m in flipped.AsSpan(0, flippedCount))
        {
            if (baseMask[m] == 0)
                support[count++] = m;
        }

        var (downlink, users) = (problem.DownlinkUsers, problem.Users);
        var antennas = support.AsSpan(0, count);
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var path = FindPath(j, antennas);
            for (var k = 0; k < downlink; k++)
                Gram[((downlink + j) * users) + k] = Inner(path, priced[k], antennas);
            for (var r = 0; r <= j; r++)
                Gram[((downlink + j) * users) + downlink + r] = Inner(path, Path(r));
        }
    }

    [MethodImpl(Inline)]
    private static LaneComplex Inner(Span<LaneComplex> left, Span<LaneComplex> right)
    {
        Lanes rr = default, ii = default, ri = default, ir = default;
        for (var i = 0; i < left.Length; i++)
        {
            LaneComplex a = left[i], b = right[i];
            (rr, ii, ri, ir) = (Fma(a.Re, b.Re, rr), Fma(a.Im, b.Im, ii), Fma(a.Re, b.Im, ri), Fma(a.Im, b.Re, ir));
        }

        return new(rr + ii, ri - ir);
    }

    [MethodImpl(Inline)]
    private static LaneComplex Inner(Span<LaneComplex> left, ComplexSpan right, Span<int> antennas)
    {
        Lanes rr = default, ii = default, ri = default, ir = default;
        Span<double> rightRe = right.Re.Scalars(), rightIm = right.Im.Scalars();
        for (var i = 0; i < antennas.Length; i++)
        {
            var (a, re, im) = (left[i], All(rightRe[antennas[i]]), All(rightIm[antennas[i]]));
            (rr, ii, ri, ir) = (Fma(a.Re, re, rr), Fma(a.Im, im, ii), Fma(a.Re, im, ri), Fma(a.Im, re, ir));
        }

        return new(rr + ii, ri - ir);
    }

    [MethodImpl(Inline)]
    private Span<LaneComplex> Path(int j) => MemoryMarshal.Cast<Lanes, LaneComplex>(paths[j]);

    /// <summary>D^−½ S a_j on the given antennas.</summary>
    [MethodImpl(Hot)]
    private Span<LaneComplex> FindPath(int j, Span<int> antennas)
    {
        var path = Path(j)[..antennas.Length];
        for (var i = 0; i < antennas.Length; i++)
            path[i] = LaneComplex.Of(basePaths[j, antennas[i]]);
        foreach (var m in flipped.AsSpan(0, flippedCount))
        {
            var weight = changes[0][m] * LaneComplex.Of(problem.Uplink[j, m]);
            var minusIm = -weight.Im;
            Span<double> leakRe = problem.Leak[m].Re.Scalars(), leakIm = problem.Leak[m].Im.Scalars();
            for (var i = 0; i < antennas.Length; i++)
            {
                var (re, im) = (All(leakRe[antennas[i]]), All(leakIm[antennas[i]]));
                ref var entry = ref path[i];
                entry = new(Fma(weight.Re, re, Fma(minusIm, im, entry.Re)), Fma(weight.Re, im, Fma(weight.Im, re, entry.Im)));
            }
        }

        var change = changes[0];
        for (var i = 0; i < antennas.Length; i++)
            path[i] = (All(baseMask[antennas[i]]) + change[antennas[i]]) * inverseRootPrice[antennas[i]] * path[i];
        return path;
    }

    [MethodImpl(Hot)]
    private void Correct(ComplexRows channels, int count, int firstUser, Span<LaneComplex> target, int stride)
    {
        var change = changes[0];
        for (var k = 0; k < count; k++)
        {
            for (var t = 0; t <= k; t++)
            {
                var start = baseGram[((firstUser + k) * problem.Users) + firstUser + t];
                var sum = LaneComplex.Of(start);
                foreach (var m in flipped.AsSpan(0, flippedCount))
                    sum = sum.PlusScaled(change[m], Complex.Conjugate(channels[k, m]) * channels[t, m]);
                target[(k * stride) + t] = sum;
                if (t == k)
                    Cancellation = Vector512.MaxNumber(Cancellation, All(start.Real) / Vector512.Abs(sum.Re));
            }
        }
    }
}
