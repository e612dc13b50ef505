using FdDas.Numerics;
using FdDas.OneSelection.Duality;
using FdDas.Problem;

namespace FdDas.OneSelection.Mmse;

/// <summary>Room for receivers, with the best beams and powers for them, and the multipliers of those.</summary>
internal sealed class OperatingPoint(ScaledProblem problem)
{
    /// <summary>v_j, of unit norm.</summary>
    public readonly ComplexRows Receivers = new(problem.UplinkUsers, problem.Antennas);

    /// <summary>w_k.</summary>
    public readonly ComplexRows Beams = new(problem.DownlinkUsers, problem.Antennas);

    /// <summary>The power of each antenna, then of each uplink user.</summary>
    private readonly double[] usage = new double[problem.Antennas + problem.UplinkUsers];

    /// <summary>α, then ψ.</summary>
    private readonly double[] y = new double[problem.Users];

    /// <summary>c_D + ρ_l, infinite where antenna l may not radiate; then c_j + λ_j.</summary>
    public double[] Prices { get; } = new double[problem.Antennas + problem.UplinkUsers];

    public ReadOnlySpan<double> Usage => usage;

    public ReadOnlySpan<double> UplinkPowers => usage.AsSpan(problem.Antennas);

    public ReadOnlySpan<double> Alpha => y.AsSpan(0, problem.DownlinkUsers);

    public Span<double> Psi => y.AsSpan(problem.DownlinkUsers);

    [MethodImpl(Hot)]
    public void Set(scoped in PricedSolution solution, in ComplexRows receivers)
    {
        receivers.All.CopyTo(Receivers.All);
        for (var k = 0; k < problem.DownlinkUsers; k++)
            solution.CopyBeam(k, Beams[k]);
        solution.Usage[..usage.Length].CopyTo(usage);
        solution.Dual.Y.CopyTo(y);
        solution.Prices.CopyTo(Prices);
    }

    public void Set(OperatingPoint other)
    {
        other.Receivers.All.CopyTo(Receivers.All);
        other.Beams.All.CopyTo(Beams.All);
        other.usage.CopyTo(usage, 0);
        other.y.CopyTo(y, 0);
        other.Prices.CopyTo(Prices, 0);
    }

    public Policy Policy(ReadOnlySpan<bool> selection) =>
        Policies.Of(selection, Beams, [.. Enumerable.Repeat(1.0, problem.DownlinkUsers)], UplinkPowers);
}
