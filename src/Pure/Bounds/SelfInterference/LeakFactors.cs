using System.Runtime.InteropServices;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.SelfInterference;

/// <summary>
/// Scratch space that lays out by rank what a <see cref="LeakModel"/> needs of each flip: its factors, with the sign of
/// the flip, and its row of H. It serves any layout within this one, and so many flips.
/// </summary>
internal sealed class LeakFactors(ScaledProblem problem, LeakLayout most, int room)
{
    private readonly ComplexRows factors = new((3 * most.Users) + most.Beams, room);
    private readonly int[] allowed = new int[problem.Antennas + 1];
    private readonly int[] places = new int[problem.Antennas];

    /// <summary>By vectors of flips m, conj(H_ml) for each allowed antenna l.</summary>
    private readonly Grid<LaneComplex> columns = new(room / Width, problem.Antennas);

    private int count;

    [MethodImpl(Inline)]
    public static LaneComplex At(ComplexSpan vector, int v) => new(vector.Re[v], vector.Im[v]);

    /// <summary>± u_jm.</summary>
    public ComplexSpan Received(int j) => factors[j];

    /// <summary>The centre's a_jm.</summary>
    public ComplexSpan Paths(int j) => factors[most.Users + j];

    /// <summary>± θ a_jm/d_m.</summary>
    public ComplexSpan Idle(int j) => factors[(2 * most.Users) + j];

    /// <summary>± x_km/d_m.</summary>
    public ComplexSpan Sent(int k) => factors[(3 * most.Users) + k];

    /// <summary>An allowed antenna's place among those.</summary>
    public int PlaceOf(int antenna) => places[antenna];

    /// <summary>conj(H_ml) for a vector of flips m, and the antenna l of this place.</summary>
    [MethodImpl(Inline)]
    public LaneComplex Column(int v, int place) => columns[v][place];

    [MethodImpl(Hot)]
    public void Gather(RankedFlips flips, scoped in LeakCentre centre)
    {
        var antennas = flips.Antennas.AsSpan();
        factors.All.Clear();
        for (var j = 0; j < centre.Shape.Layout.Users; j++)
        {
            Gather(flips, centre.Channel(j), centre.Scale(j), Received(j));
            Gather(flips, centre.Path(j), centre.Shape.Theta, Idle(j));
            ComplexSpan path = centre.Path(j), paths = Paths(j), idle = Idle(j);
            for (var rank = 0; rank < antennas.Length; rank++)
            {
                paths[rank] = path[antennas[rank]];
                idle[rank] = Times(centre.InversePrice[antennas[rank]], idle[rank]);
            }
        }

        for (var k = 0; k < centre.Shape.Layout.Beams; k++)
            Gather(flips, centre.Beam(k), 1, Sent(k));
        GatherColumns(flips);
    }

    /// <summary>Σ_l conj(c_l) · conj(H_ml) over the allowed antennas, for a vector of flips m.</summary>
    [MethodImpl(Hot)]
    public LaneComplex Inner(ComplexSpan coefficients, int v)
    {
        var antennas = allowed.AsSpan(0, count);
        var row = columns[v][..antennas.Length];
        var real = coefficients.Re.Scalars();
        var imaginary = coefficients.Im.Scalars()[..real.Length];
        Lanes reRe = default, imIm = default, reIm = default, imRe = default;
        for (var i = 0; i < antennas.Length; i++)
        {
            ref readonly var column = ref row[i];
            var re = All(real[antennas[i]]);
            var im = All(imaginary[antennas[i]]);
            reRe = Fma(re, column.Re, reRe);
            imIm = Fma(im, column.Im, imIm);
            reIm = Fma(re, column.Im, reIm);
            imRe = Fma(im, column.Re, imRe);
        }

        return new(reRe + imIm, reIm - imRe);
    }

    [MethodImpl(Hot)]
    private static void Gather(RankedFlips flips, ComplexSpan source, double scale, ComplexSpan target)
    {
        for (var rank = 0; rank < flips.Count; rank++)
        {
            var l = flips.Antennas[rank];
            target[rank] = Times(flips.Centre[l] ? -scale : scale, source[l]);
        }
    }

    [MethodImpl(Hot)]
    private void GatherColumns(RankedFlips flips)
    {
        count = 0;
        for (var l = 0; l < problem.Antennas; l++)
        {
            places[l] = count;
            allowed[count] = l;
            count += flips.Region.Allows(l) ? 1 : 0;
        }

        var antennas = allowed.AsSpan(0, count);
        columns[(flips.Count - 1) / Width][..count].Clear();
        for (var rank = 0; rank < flips.Count; rank++)
        {
            var re = problem.Leak[flips.Antennas[rank]].Re.Scalars();
            var im = problem.Leak[flips.Antennas[rank]].Im.Scalars();
            var lane = MemoryMarshal.Cast<LaneComplex, double>(columns[rank / Width])[(rank % Width)..];
            for (var i = 0; i < antennas.Length; i++)
            {
                lane[2 * i * Width] = re[antennas[i]];
                lane[((2 * i) + 1) * Width] = im[antennas[i]];
            }
        }
    }
}
