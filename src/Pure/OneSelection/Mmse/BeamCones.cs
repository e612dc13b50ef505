using FdDas.Model.Physics;
using FdDas.Numerics;

namespace FdDas.OneSelection.Mmse;

/// <summary>
/// SINR constraints on beams b_t, in their cone form: |c_tᴴb_t|² ≥ Γ_t (n_t + Σ_{i≠t} |c_tᴴb_i|² + Σ_l e_tl p_l).
/// They are the downlink's C1, and by duality also those of the uplink's receivers.
/// </summary>
/// <param name="Channels">c_t.</param>
/// <param name="Targets">Γ_t.</param>
/// <param name="Errors">e_tl, if there are any.</param>
internal readonly record struct BeamCones(ComplexRows Channels, ImmutableArray<double> Targets, Rows? Errors)
{
    /// <summary>
    /// Cauchy–Schwarz at any anchor beams and noises n̂. With each beam's phase turned to suit, all feasible beams have
    /// Re Σ_i x_iᴴb_i ≥ Σ_t m_t √(n̂_t n_t), for any m ≥ 0. Fills scale · x, and returns a bound on the norm of its
    /// terms.
    /// </summary>
    [MethodImpl(Hot)]
    public double FillTangent(
        in ComplexRows anchor,
        ReadOnlySpan<double> noise,
        ReadOnlySpan<double> multipliers,
        Span<Lanes> scale,
        in ComplexRows x,
        Workspace workspace)
    {
        var radiated = workspace.Radiated.Vectors;
        var errorPrices = workspace.ErrorPrices.Vectors;
        radiated.Clear();
        errorPrices.Clear();
        x.All.Clear();
        for (var t = 0; t < Targets.Length; t++)
            anchor[t].AddAbsSquaredTo(radiated);

        var size = 0.0;
        for (var t = 0; t < Targets.Length; t++)
        {
            var channel = workspace.Channel[0];
            channel.SetScaled(multipliers[t], scale, Channels[t]);
            var heard = noise[t];
            if (Errors is { } errors)
            {
                heard += Dot(errors[t], radiated);
                errorPrices.AddScaled(multipliers[t], errors[t]);
            }

            size += AddUser(t, anchor, heard, channel, x) * Math.Sqrt(channel.NormSquared());
        }

        for (var i = 0; Errors is not null && i < Targets.Length; i++)
        {
            var term = workspace.Channel[0];
            term.SetScaled(1, errorPrices, anchor[i]);
            term.SetScaled(1, scale, term);
            x[i].AddScaled(-1, term);
            size += Math.Sqrt(term.NormSquared());
        }

        return size;
    }

    /// <summary>Adds user t's channel to each x_i, and returns the sum of the sizes of its weights.</summary>
    [MethodImpl(Hot)]
    private double AddUser(int t, in ComplexRows anchor, double heard, ComplexSpan channel, in ComplexRows x)
    {
        var size = 0.0;
        for (var i = 0; i < Targets.Length; i++)
        {
            if (i == t)
                continue;
            var amplitude = Channels[t].Inner(anchor[i]);
            x[i].AddScaled(-amplitude, channel);
            heard += amplitude.AbsSquared();
            size += SizeOf(amplitude);
        }

        var own = Channels[t].Inner(anchor[t]);
        var needed = Math.Sqrt(heard / Targets[t]);
        x[t].AddScaled(Times(needed / own.Magnitude, own), channel);
        return size + needed;
    }

    internal sealed class Workspace(int antennas)
    {
        public readonly Row Radiated = new(antennas);
        public readonly Row ErrorPrices = new(antennas);
        public readonly ComplexRows Channel = new(1, antennas);
    }
}
