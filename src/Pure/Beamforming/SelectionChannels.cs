using FdDas.Numerics;
using FdDas.Physics;

namespace FdDas.Beamforming;

/// <summary>What the MRC receivers v_j = u_j/‖u_j‖ of one selection make of the channels, and what the uplink alone then needs.</summary>
internal sealed class SelectionChannels(ScaledProblem problem)
{
    private readonly ComplexRows leakPaths = new(problem.UplinkUsers, problem.Antennas);
    private readonly MMatrix powerControl = new(problem.UplinkUsers);
    private readonly double[] leastPowers = new double[problem.UplinkUsers];

    /// <summary>s, as zeros and ones.</summary>
    public Row Mask { get; } = new(problem.Antennas);

    /// <summary>G_jr = |v_jᴴu_r|².</summary>
    public double[,] UplinkGain { get; } = new double[problem.UplinkUsers, problem.UplinkUsers];

    /// <summary>Column t of V: h_k, then a_j = Hᴴv_j. Entries of idle antennas are not zeroed.</summary>
    public ComplexSpan this[int t]
    {
        [MethodImpl(Inline)]
        get => t < problem.DownlinkUsers ? problem.Downlink[t] : leakPaths[t - problem.DownlinkUsers];
    }

    /// <summary>Takes a selection. False if that proves it infeasible: a receiver hears nothing, or the uplink fails even with a silent downlink.</summary>
    [MethodImpl(Hot)]
    public bool TrySelect(ReadOnlySpan<bool> active)
    {
        for (var l = 0; l < active.Length; l++)
            Mask[l] = active[l] ? 1 : 0;
        var uplink = problem.UplinkUsers;
        for (var j = 0; j < uplink; j++)
        {
            UplinkGain[j, j] = problem.Uplink[j].Inner(Mask.Vectors, problem.Uplink[j]).Real;
            if (!(UplinkGain[j, j] > 0))
                return false;
            for (var r = 0; r < j; r++)
            {
                var overlap = problem.Uplink[j].Inner(Mask.Vectors, problem.Uplink[r]).AbsSquared();
                (UplinkGain[j, r], UplinkGain[r, j]) = (overlap / UplinkGain[j, j], overlap / UplinkGain[r, r]);
            }
        }

        if (!FactorPowerControl(transposed: false))
            return false;
        leastPowers.AsSpan().Fill(1);
        powerControl.Solve(leastPowers);
        for (var j = 0; j < uplink; j++)
        {
            if (leastPowers[j] > problem.UplinkCap[j])
                return false;
        }

        return true;
    }

    /// <summary>Fills ψ of the uplink alone, which is dual feasible with α = 0, and returns Σψ.</summary>
    public double UplinkAloneBound(Span<double> psi)
    {
        FactorPowerControl(transposed: true);
        problem.UplinkCost.CopyTo(psi);
        powerControl.Solve(psi);
        var sum = 0.0;
        foreach (var value in psi)
            sum += value;
        return sum;
    }

    [MethodImpl(Hot)]
    public void FindLeakPaths(ReadOnlySpan<bool> active)
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var path = leakPaths[j];
            var scale = 1 / Math.Sqrt(UplinkGain[j, j]);
            path.Clear();
            for (var m = 0; m < active.Length; m++)
            {
                if (active[m])
                    path.AddScaled(Times(scale, problem.Uplink[j, m]), problem.Leak[m]);
            }
        }
    }

    /// <summary>Targets are eased by more than rounding can move them, so that a refusal is a proof.</summary>
    [MethodImpl(Hot)]
    private bool FactorPowerControl(bool transposed)
    {
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            for (var r = 0; r < problem.UplinkUsers; r++)
                powerControl[j, r] = j == r ? UplinkGain[j, j] / problem.UplinkTarget[j] * (1 + 1e-11) : -(transposed ? UplinkGain[r, j] : UplinkGain[j, r]);
        }

        return powerControl.TryFactor();
    }
}
