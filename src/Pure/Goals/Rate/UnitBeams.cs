using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.OneSelection.Duality;

namespace FdDas.Goals.Rate;

/// <summary>
/// What a unit of SINR costs each user, at given prices of the transmitters' watts and multipliers y of the users'
/// noise: a_t(y) = n_t + Σ_r M_tr y_r, along the cheapest beam of unit gain. n_t is that beam's priced power, and M_tr
/// what user r hears of it. a is concave and increasing, and SINRs γ need a priced power of Σy, where y = γ a(y).
/// </summary>
internal readonly ref struct UnitBeams
{
    private readonly Links links;
    private readonly double[] gains;
    private readonly Workspace workspace;

    private UnitBeams(Links links, double[] gains, Workspace workspace)
    {
        this.links = links;
        this.gains = gains;
        this.workspace = workspace;
    }

    /// <summary>At most a_t(y), whatever rounding did; infinite for a user whom nothing reaches.</summary>
    public ReadOnlySpan<double> Least => workspace.Least;

    /// <summary>At most a_t(0).</summary>
    public ReadOnlySpan<double> Alone => workspace.Alone;

    /// <summary>M.</summary>
    public Rows Coupling => workspace.Coupling;

    /// <param name="links">The channels.</param>
    /// <param name="gains">Of the uplink users.</param>
    /// <param name="prices">Of each antenna, infinite if it may not radiate; then of each uplink user.</param>
    /// <param name="y">Finite, and not negative.</param>
    /// <param name="workspace">Holds the result.</param>
    [MethodImpl(Hot)]
    public static UnitBeams At(Links links, double[] gains, double[] prices, double[] y, Workspace workspace)
    {
        var beams = new UnitBeams(links, gains, workspace);
        beams.Invert(prices, y);
        for (var k = 0; k < links.Beams; k++)
            beams.FillDownlink(k, y);
        for (var j = 0; j < gains.Length; j++)
            beams.FillUplink(j, prices[workspace.Antennas + j], y);
        return beams;
    }

    /// <summary>n_t at any prices of the antennas and the uplink users. Idle antennas must have a finite one.</summary>
    [MethodImpl(Hot)]
    public double[] PricedPowers(ReadOnlySpan<double> prices)
    {
        var powers = new double[links.Users];
        prices[..workspace.Antennas].CopyTo(workspace.Scratch.Values);
        for (var k = 0; k < links.Beams; k++)
            powers[k] = Dot(workspace.Loads[k], workspace.Scratch.Vectors);
        for (var j = 0; j < gains.Length; j++)
            powers[links.Beams + j] = prices[workspace.Antennas + j] * Sent(j);
        return powers;
    }

    /// <summary>The power of each antenna and then each uplink user, where the users receive these signal powers.</summary>
    [MethodImpl(Hot)]
    public double[] Usage(ReadOnlySpan<double> received)
    {
        var usage = new double[workspace.Antennas + gains.Length];
        var loads = workspace.Scratch.Vectors;
        loads.Clear();
        for (var k = 0; k < links.Beams; k++)
            loads.AddScaled(received[k], workspace.Loads[k]);
        workspace.Scratch.Values.CopyTo(usage);
        for (var j = 0; j < gains.Length; j++)
            usage[workspace.Antennas + j] = received[links.Beams + j] * Sent(j);
        return usage;
    }

    /// <summary>The SINRs at these received signal powers.</summary>
    [MethodImpl(Hot)]
    public double[] Sinrs(ReadOnlySpan<double> received)
    {
        var sinrs = new double[received.Length];
        for (var t = 0; t < sinrs.Length; t++)
        {
            var noise = 1.0;
            for (var r = 0; r < sinrs.Length; r++)
                noise += workspace.Coupling[r, t] * received[r];
            sinrs[t] = workspace.IsReached[t] ? received[t] / noise : 0;
        }

        return sinrs;
    }

    public Policy Policy(ReadOnlySpan<bool> selection, ReadOnlySpan<double> received) =>
        Policies.Of(selection, workspace.Beams, received[..links.Beams], Usage(received).AsSpan(workspace.Antennas));

    /// <summary>The watts that uplink user j sends for a received power of 1.</summary>
    private double Sent(int j) => workspace.IsReached[links.Beams + j] ? 1 / gains[j] : 0;

    /// <summary>Fills 1/d with what errors add, and T = (1 + Y½ VᴴD⁻¹V Y½)⁻¹. T only steers.</summary>
    [MethodImpl(Hot)]
    private void Invert(double[] prices, double[] y)
    {
        var users = links.Users;
        var inverse = workspace.InversePrices.Vectors;
        var errorFree = workspace.ErrorFree.Vectors;
        for (var l = 0; l < workspace.Antennas; l++)
            workspace.ErrorFree[l] = 1 / prices[l];
        inverse.Clear();
        for (var t = 0; t < users; t++)
            inverse.AddScaled(y[t], links.ErrorNoise[t]);
        for (var i = 0; i < inverse.Length; i++)
            inverse[i] = errorFree[i] / Fma(errorFree[i], inverse[i], Lanes.One);

        for (var t = 0; t < users; t++)
        {
            var sizes = Lanes.Zero;
            for (var i = 0; i < inverse.Length; i++)
                sizes = Fma(inverse[i] * links.Sizes[t][i], links.Sizes[t][i], sizes);
            workspace.SizeNorms[t] = Math.Sqrt(Vector512.Sum(sizes));

            // A user whose multiplier is zero keeps a trace of one, so that T still gives its beam.
            var strength = links.Paths[t].Inner(inverse, links.Paths[t]).Real;
            workspace.Roots[t] = strength > 0 ? Math.Sqrt(Math.Max(y[t], Tolerances.Rates.Whisper / strength)) : 0;
            workspace.Inverse[(t * users) + t] = 1 + (Square(workspace.Roots[t]) * strength);
            for (var r = 0; r < t; r++)
            {
                var entry = Times(workspace.Roots[t] * workspace.Roots[r], links.Paths[t].Inner(inverse, links.Paths[r]));
                workspace.Inverse[(t * users) + r] = entry;
                workspace.Inverse[(r * users) + t] = Complex.Conjugate(entry);
            }
        }

        HermitianInverse.InPlace(workspace.Inverse, users, leastPivot: 1);
    }

    /// <summary>
    /// 1/a_k is the least of ‖h_k + Σ_{t≠k} c_t v_t‖²_{1/d} + Σ |c_t|²/y_t. So any c gives a bound, and the sum that
    /// remains is the beam.
    /// </summary>
    [MethodImpl(Hot)]
    private void FillDownlink(int k, double[] y)
    {
        var users = links.Users;
        var inverse = workspace.InversePrices.Vectors;
        var beam = workspace.Beams[k];
        beam.SetScaled(1, links.Paths[k]);
        var penalty = 0.0;
        var size = workspace.SizeNorms[k];
        for (var t = 0; t < users; t++)
        {
            var c = Times(workspace.Roots[t] / (workspace.Roots[k] * workspace.Inverse[(k * users) + k].Real), workspace.Inverse[(t * users) + k]);
            if (t == k || !(y[t] >= Square(workspace.Roots[t]) / 2 && y[t] > 0 && double.IsFinite(SizeOf(c))))
                continue;
            beam.AddScaled(c, links.Paths[t]);
            penalty += c.AbsSquared() / y[t];
            size += SizeOf(c) * workspace.SizeNorms[t];
        }

        var rest = Math.Sqrt(beam.Inner(inverse, beam).Real) + (Tolerances.Margin.OfSum(workspace.Antennas + users) * size);
        workspace.Alone[k] = (1 - Tolerances.Margin.Cut) / links.Paths[k].Inner(workspace.ErrorFree.Vectors, links.Paths[k]).Real;
        workspace.Least[k] = double.MaxNumber(workspace.Alone[k], (1 - Tolerances.Margin.Cut) / (Square(rest) + penalty));

        beam.SetScaled(1, inverse, beam);
        var scale = 1 / links.Paths[k].Inner(beam).Magnitude;
        workspace.IsReached[k] = double.IsFinite(scale) && scale > 0;
        if (workspace.IsReached[k])
            beam.SetScaled(scale, beam);
        else
            beam.Clear();
        workspace.Loads[k].Clear();
        beam.AddAbsSquaredTo(workspace.Loads[k]);
        for (var t = 0; t < users; t++)
            workspace.Coupling[k, t] = (t == k ? 0 : links.Paths[t].Inner(beam).AbsSquared()) + Dot(links.ErrorNoise[t], workspace.Loads[k]);
    }

    [MethodImpl(Hot)]
    private void FillUplink(int j, double price, double[] y)
    {
        var own = links.Beams + j;
        var isHeard = workspace.IsReached[own] = gains[j] > 0 && double.IsFinite(price);
        var cost = workspace.Alone[own] = isHeard ? (1 - Tolerances.Margin.SumOverUsers) * price / gains[j] : double.PositiveInfinity;
        for (var t = 0; t < links.Users; t++)
        {
            workspace.Coupling[own, t] = isHeard ? links.Heard(t, j) / gains[j] : 0;
            cost += workspace.Coupling[own, t] * y[t] * (1 - Tolerances.Margin.SumOverUsers);
        }

        workspace.Least[own] = cost;
    }

    internal sealed class Workspace(int antennas, Links links)
    {
        public readonly int Antennas = antennas;
        public readonly Row InversePrices = new(antennas);
        public readonly Row ErrorFree = new(antennas);
        public readonly Row Scratch = new(antennas);
        public readonly ComplexRows Beams = new(links.Beams, antennas);
        public readonly Rows Loads = new(links.Beams, antennas);
        public readonly Rows Coupling = new(links.Users, links.Users);
        public readonly Complex[] Inverse = new Complex[links.Users * links.Users];
        public readonly bool[] IsReached = new bool[links.Users];
        public readonly double[] Roots = new double[links.Users];
        public readonly double[] SizeNorms = new double[links.Users];
        public readonly double[] Least = new double[links.Users];
        public readonly double[] Alone = new double[links.Users];
    }
}
