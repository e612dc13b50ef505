using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FdDas.Verifier.Trusted;

/// <summary>
/// r and Φ of the bound on self-interference, as quadratics in the flips from a centre, and after them the quantities of
/// a <see cref="Refit"/>. A term has a row for each user i: r_ik for each beam, then Φ_ij for each user. Only
/// Re zᴴΦz counts, so Φ need not be Hermitian. All is in plain doubles, whose rounding <see cref="LeakWeights"/> charges.
/// </summary>
internal sealed class LeakTerms
{
    /// <summary>With every input and weight below this, nothing overflows, and underflow stays below 10⁻⁵⁰.</summary>
    public const double Largest = 1e40;

    /// <summary>Complex numbers to a vector.</summary>
    private const int Width = 4;

    /// <summary>â is this share of the centre's a. Any â is valid.</summary>
    private const double Persistence = 0.9;

    private readonly Complex[] singles;
    private readonly Complex[] pairs;

    /// <summary>H, over the allowed antennas as all of these are.</summary>
    private readonly Complex[][] leak;

    /// <summary>HD⁻¹.</summary>
    private readonly Complex[][] pricedLeak;

    /// <summary>For each antenna, u_j.</summary>
    private readonly Complex[][] channels;

    /// <summary>For each antenna, D⁻¹x_k, and then 2D⁻¹â_j.</summary>
    private readonly Complex[][] sources;

    /// <param name="bound">The cut or cell.</param>
    /// <param name="parts">Its users and beams that are covered.</param>
    /// <param name="allowed">The antennas that may be on: first the flips, then those that stay on.</param>
    /// <param name="centre">For each of all antennas, whether it is on.</param>
    /// <param name="flips">How many there are.</param>
    /// <param name="pairs">Room for <see cref="RoomForPairs"/> numbers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LeakTerms(RegionBound bound, (int[] Users, int[] Beams) parts, int[] allowed, bool[] centre, int flips, Complex[] pairs)
    {
        (Users, Beams) = parts;
        if (Users.Distinct().Count() < Users.Length || Beams.Distinct().Count() < Beams.Length)
            throw new ProofFailure("a user or beam is counted twice");
        var network = bound.Network;
        var inverse = Vectors.On(bound.InversePrices, allowed);
        Ball[][] rows = [.. allowed.Select(m => Vectors.On(network.Leak[m], allowed))];
        Ball[][] uplink = [.. Users.Select(j => Vectors.On(network.Uplink[j], allowed))];
        Ball[][] beams = [.. Beams.Select(k => Vectors.On(bound.Beams[k], allowed))];
        Ball[] tolerated = [.. Users.Select(j => bound.Tolerated(j, Users.Length, allowed))];
        Refit = bound is Cut cut ? new(cut) : null;
        BeamNorms = [.. beams.Select(x => Norm([.. x.Select(Size)], inverse, 0))];
        PathNorms = [.. uplink.Select((u, j) => Norm(PathSizes(rows, u), inverse, Size(tolerated[j])))];
        IsInRange = rows.Concat(uplink).Concat(beams).Append(inverse).Append(tolerated).All(IsTame);
        Rounding = Math.ScaleB((allowed.Length + 64.0) * (allowed.Length + 64.0), -48);

        PairLength = Padded(Users.Length * Columns);
        Length = PairLength + Padded(Refit?.Rows.Length ?? 0);
        Constant = new Complex[Length];
        singles = new Complex[flips * Length];
        this.pairs = pairs;
        leak = [.. rows.Select(row => Middles(row, null))];
        pricedLeak = [.. rows.Select(row => Middles(row, inverse))];
        channels = [.. allowed.Select((_, m) => uplink.Select(u => u[m].Middle).ToArray())];
        sources = [.. allowed.Select((_, l) => beams.Select(x => inverse[l].Re * x[l].Middle).Concat(new Complex[Users.Length]).ToArray())];
        bool[] isOn = [.. allowed.Select(l => centre[l])];
        var linear = OfIdleAntennas(isOn, inverse);
        for (var j = 0; j < Users.Length; j++)
            Constant[Gram(j, j)] += tolerated[j].Re;
        foreach (var (i, (constant, slopes)) in (Refit?.Rows ?? []).Index())
        {
            Constant[PairLength + i] = constant.Middle;
            for (var l = 0; l < allowed.Length; l++)
                linear[(l * Length) + PairLength + i] = slopes[allowed[l]].Middle;
        }

        Expand(linear, isOn, flips);
    }

    public int[] Users { get; }

    public int[] Beams { get; }

    public Refit? Refit { get; }

    /// <summary>False if the terms must not be used.</summary>
    public bool IsInRange { get; }

    /// <summary>More than the error of any weighted sum of the terms, as a share of the sizes of all its products.</summary>
    public double Rounding { get; }

    /// <summary>The norm of the sizes of each x_k, weighted by 1/d.</summary>
    public double[] BeamNorms { get; }

    /// <summary>The same for each a_j with every allowed antenna on, and with T_j added to its square.</summary>
    public double[] PathNorms { get; }

    /// <summary>The entries of r and Φ, which are all that a pair's term has.</summary>
    public int PairLength { get; }

    public int Length { get; }

    /// <summary>The values at the centre.</summary>
    public Complex[] Constant { get; }

    /// <summary>What each flip adds alone.</summary>
    public ReadOnlySpan<Complex> Singles => singles;

    private int Columns => Beams.Length + Users.Length;

    public static int RoomForPairs((int[] Users, int[] Beams) parts, int flips) =>
        flips * (flips - 1) / 2 * Padded(parts.Users.Length * (parts.Users.Length + parts.Beams.Length));

    /// <summary>Stands for the modulus of an input. Its radius is at most 2⁻⁴⁵ of this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Size(Ball input) => input.Size + (input.Radius * (1L << 45));

    public static bool IsTame(Ball[] inputs) => System.Array.TrueForAll(inputs, input => Size(input) < Largest);

    /// <summary>Σ Re(conj(weight) · entry), over the entries of the term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weigh(ReadOnlySpan<Complex> weights, ReadOnlySpan<Complex> term)
    {
        var entries = MemoryMarshal.Cast<Complex, Vector512<double>>(term);
        var factors = MemoryMarshal.Cast<Complex, Vector512<double>>(weights)[..entries.Length];
        var sum = Vector512<double>.Zero;
        for (var i = 0; i < entries.Length; i++)
            sum += factors[i] * entries[i];
        return Vector512.Sum(sum);
    }

    /// <summary>Adds a multiple of a term to the first entries of a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<Complex> sum, double factor, ReadOnlySpan<Complex> term)
    {
        var entries = MemoryMarshal.Cast<Complex, Vector512<double>>(term);
        var sums = MemoryMarshal.Cast<Complex, Vector512<double>>(sum)[..entries.Length];
        for (var i = 0; i < entries.Length; i++)
            sums[i] += factor * entries[i];
    }

    public int Leak(int i, int k) => (i * Columns) + k;

    public int Gram(int i, int j) => Leak(i, Beams.Length + j);

    /// <summary>What two flips add beyond their singles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Complex> Pair(int f, int g) => pairs.AsSpan((f > g ? (f * (f - 1) / 2) + g : (g * (g - 1) / 2) + f) * PairLength, PairLength);

    private static int Padded(int count) => (count + Width - 1) / Width * Width;

    private static double Norm(double[] sizes, Ball[] inverse, double more) =>
        Math.Sqrt(more + sizes.Select((size, l) => size * size * Size(inverse[l])).Sum());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] PathSizes(Ball[][] rows, Ball[] channel)
    {
        var sizes = new double[rows.Length];
        for (var m = 0; m < rows.Length; m++)
        {
            for (var l = 0; l < sizes.Length; l++)
                sizes[l] += Size(channel[m]) * Size(rows[m][l]);
        }

        return sizes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex[] Middles(Ball[] row, Ball[]? factors)
    {
        var middles = new Complex[Padded(row.Length)];
        for (var l = 0; l < row.Length; l++)
            middles[l] = (factors?[l].Re ?? 1) * row[l].Middle;
        return middles;
    }

    /// <summary>
    /// Φ_ij loses Σ_l (1 − s_l) (2 conj(a_il) â_jl − conj(â_il) â_jl)/d_l. This fills the sources of its products of two
    /// s, adds its constant, and returns the term of each s_l alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] OfIdleAntennas(bool[] isOn, Ball[] inverse)
    {
        var linear = new Complex[isOn.Length * Length];
        var near = new Complex[Users.Length];
        for (var l = 0; l < isOn.Length; l++)
        {
            System.Array.Clear(near);
            for (var m = 0; m < isOn.Length; m++)
            {
                for (var j = 0; j < near.Length && isOn[m]; j++)
                    near[j] += Complex.Conjugate(leak[m][l]) * channels[m][j] * Persistence;
            }

            for (var j = 0; j < near.Length; j++)
            {
                sources[l][Beams.Length + j] = 2 * inverse[l].Re * near[j];
                for (var i = 0; i < near.Length; i++)
                {
                    var square = Complex.Conjugate(near[i]) * (inverse[l].Re * near[j]);
                    Constant[Gram(i, j)] += square;
                    linear[(l * Length) + Gram(i, j)] -= square;
                }
            }
        }

        for (var m = 0; m < isOn.Length; m++)
        {
            for (var j = 0; j < near.Length; j++)
            {
                var heard = Complex.Zero;
                for (var l = 0; l < isOn.Length; l++)
                    heard += leak[m][l] * sources[l][Beams.Length + j];
                for (var i = 0; i < near.Length; i++)
                    linear[(m * Length) + Gram(i, j)] -= Complex.Conjugate(channels[m][i]) * heard;
            }
        }

        return linear;
    }

    /// <summary>From the terms of each s_m and of each s_m s_l, to those of the flips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(Complex[] linear, bool[] isOn, int flips)
    {
        var product = new Complex[PairLength];
        double Sign(int f) => isOn[f] ? -1 : 1;
        Span<Complex> Single(int f) => singles.AsSpan(f * Length, Length);
        for (var m = 0; m < isOn.Length; m++)
        {
            var own = linear.AsSpan(m * Length, Length);
            var turned = System.Array.ConvertAll(pricedLeak[m], entry => new Complex(entry.Imaginary, -entry.Real));
            AddProduct(own, m, m, Weigh(pricedLeak[m], leak[m]));
            if (isOn[m])
                Add(Constant, 1, own);
            if (m < flips)
                Add(Single(m), Sign(m), own);
            for (var l = 0; l < m; l++)
            {
                // Entry (m, l) of HD⁻¹Hᴴ.
                var gram = new Complex(Weigh(pricedLeak[m], leak[l]), Weigh(turned, leak[l]));
                System.Array.Clear(product);
                AddProduct(product, m, l, gram);
                AddProduct(product, l, m, Complex.Conjugate(gram));
                if (isOn[m] && isOn[l])
                    Add(Constant, 1, product);
                if (l < flips && isOn[m])
                    Add(Single(l), Sign(l), product);
                if (m < flips && isOn[l])
                    Add(Single(m), Sign(m), product);
                if (m >= flips)
                    continue;
                Pair(m, l).Clear();
                Add(Pair(m, l), Sign(m) * Sign(l), product);
            }
        }
    }

    /// <summary>Adds the term of s_m s_l in which antenna m receives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddProduct(Span<Complex> term, int m, int l, Complex gram)
    {
        var (link, source, receiving, sending) = (leak[m][l], sources[l], channels[m], channels[l]);
        for (var t = 0; t < source.Length; t++)
        {
            var heard = t < Beams.Length ? link * source[t] : (link * source[t]) + (gram * sending[t - Beams.Length]);
            for (var i = 0; i < receiving.Length; i++)
                term[(i * source.Length) + t] += Complex.Conjugate(receiving[i]) * heard;
        }
    }
}
