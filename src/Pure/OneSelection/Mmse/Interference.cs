using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;

namespace FdDas.OneSelection.Mmse;

/// <summary>
/// What the active antennas hear at an operating point. Uplink user j contends with the covariance
/// R_j = diag n + Σ_{r≠j} P_r u_r u_rᴴ + Σ_k b_k b_kᴴ, where n is noise with the channels' errors and b_k = S H w_k.
/// </summary>
internal readonly ref struct Interference
{
    private readonly ScaledProblem problem;
    private readonly OperatingPoint point;
    private readonly Workspace workspace;

    private Interference(ScaledProblem problem, OperatingPoint point, Workspace workspace)
    {
        this.problem = problem;
        this.point = point;
        this.workspace = workspace;
    }

    /// <summary>n; zero on idle antennas.</summary>
    public Span<Lanes> Floor => workspace.Floor.Vectors;

    /// <summary>The number of signals.</summary>
    public int Count => problem.Users;

    /// <summary>√P_r S u_r for each uplink user, then each b_k.</summary>
    public ComplexSpan this[int signal] => workspace.Signals[signal];

    [MethodImpl(Hot)]
    public static Interference At(
        ScaledProblem problem, scoped ReadOnlySpan<bool> selection, OperatingPoint point, Workspace workspace)
    {
        var floor = workspace.Floor.SetTo(selection);
        for (var r = 0; r < problem.UplinkUsers; r++)
            workspace.Signals[r].SetScaled(Math.Sqrt(point.UplinkPowers[r]), floor, problem.Uplink[r]);
        for (var k = 0; k < problem.DownlinkUsers; k++)
            LeakMatrix.Times(problem, selection, point.Beams[k], workspace.Signals[problem.UplinkUsers + k]);
        if (problem.Errors is not { } errors)
            return new(problem, point, workspace);

        point.Usage[..problem.Antennas].CopyTo(workspace.Radiated.Values);
        for (var m = 0; m < selection.Length; m++)
        {
            if (!selection[m])
                continue;
            workspace.Floor[m] += Dot(errors.Leak[m], workspace.Radiated.Vectors);
            for (var r = 0; r < problem.UplinkUsers; r++)
                workspace.Floor[m] += point.UplinkPowers[r] * errors.Uplink[r, m];
        }

        return new(problem, point, workspace);
    }

    /// <summary>
    /// Half the gradient of the least power in v_j. By the envelope theorem that is ψ_j times C2's:
    /// ψ_j (R_j − P_j u_j u_jᴴ/γ_j) v_j, here times a scale.
    /// </summary>
    [MethodImpl(Hot)]
    public void FillGradient(int j, double scale, ComplexSpan gradient)
    {
        var receiver = point.Receivers[j];
        var weight = scale * point.Psi[j];
        gradient.SetScaled(weight, Floor, receiver);
        for (var signal = 0; signal < Count; signal++)
        {
            var sign = signal == j ? -1 / problem.UplinkTarget[j] : 1;
            gradient.AddScaled(Times(sign * weight, this[signal].Inner(receiver)), this[signal]);
        }
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly Row Floor = new(problem.Antennas);
        public readonly Row Radiated = new(problem.Antennas);
        public readonly ComplexRows Signals = new(problem.Users, problem.Antennas);
    }
}
