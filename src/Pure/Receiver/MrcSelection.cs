using FdDas.Numerics;
using FdDas.Physics;
using FdDas.Scaling;

namespace FdDas.Receiver;

/// <summary>G_jr = |v_jᴴu_r|² for unit-norm receivers v_j, between the limits that rounding leaves.</summary>
internal readonly ref struct UplinkGains(double[,] least, double[,] most)
{
    /// <summary>G_jj.</summary>
    [MethodImpl(Inline)]
    public double Own(int j) => least[j, j];

    /// <summary>At most G_jr: for bounds.</summary>
    [MethodImpl(Inline)]
    public double Least(int j, int r) => least[j, r];

    /// <summary>At least G_jr: for policies.</summary>
    [MethodImpl(Inline)]
    public double Most(int j, int r) => most[j, r];
}

/// <summary>
/// How each user hears the beams of one selection: through h_k for a downlink user, and through the leak path
/// a_j = Hᴴv_j for an uplink user. Users are numbered downlink first. Entries of idle antennas are not zeroed.
/// </summary>
internal readonly ref struct SignalPaths(ScaledProblem problem, MrcSelection.Workspace workspace)
{
    public ComplexSpan this[int user]
    {
        [MethodImpl(Inline)]
        get => user < problem.DownlinkUsers ? problem.Downlink[user] : workspace.Paths[user - problem.DownlinkUsers];
    }

    /// <summary>For each entry of a path, the sum of the sizes of its terms, from which its error follows.</summary>
    [MethodImpl(Inline)]
    public Span<Lanes> Sizes(int user) => workspace.Sizes[user];
}

/// <summary>Maximum-ratio combining on one selection: v_j = S u_j/‖S u_j‖.</summary>
internal static class MrcSelection
{
    [MethodImpl(Hot)]
    public static UplinkGains Gains(ScaledProblem problem, ReadOnlySpan<bool> selection, Workspace workspace)
    {
        var mask = workspace.Mask;
        for (var l = 0; l < selection.Length; l++)
            mask[l] = selection[l] ? 1 : 0;
        var least = workspace.Least;
        var most = workspace.Most;
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            least[j, j] = problem.Uplink[j].Inner(mask.Vectors, problem.Uplink[j]).Real;
            for (var r = 0; r < j; r++)
            {
                // Gains go through the cosine of the channels' angle, so that no product of two of them underflows.
                var overlap = problem.Uplink[j].Inner(mask.Vectors, problem.Uplink[r]);
                var norms = Math.Sqrt(least[j, j]) * Math.Sqrt(least[r, r]);
                var cosine = Math.Sqrt(Times(1 / norms, overlap).AbsSquared());
                var error = Tolerances.Margin.OfSum(selection.Length);
                var low = Math.Max(0, cosine - error);
                var high = cosine + error;
                least[j, r] = low * low * least[r, r];
                least[r, j] = low * low * least[j, j];
                most[j, r] = high * high * least[r, r];
                most[r, j] = high * high * least[j, j];
            }
        }

        return new(least, most);
    }

    /// <summary>Needs every G_jj to be above zero.</summary>
    [MethodImpl(Hot)]
    public static SignalPaths Paths(
        ScaledProblem problem, ReadOnlySpan<bool> selection, scoped UplinkGains gains, Workspace workspace)
    {
        for (var k = 0; k < problem.DownlinkUsers; k++)
        {
            var sizes = workspace.Sizes[k];
            for (var i = 0; i < sizes.Length; i++)
                sizes[i] = problem.Downlink[k].Size(i);
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var sizes = workspace.Sizes[problem.DownlinkUsers + j];
            SumLeakPath(problem, selection, j, 1 / Math.Sqrt(gains.Own(j)), workspace.Paths[j], sizes);
        }

        return new(problem, workspace);
    }

    /// <summary>path = scale · HᴴSu_j, and sizes_l = scale · Σ_m s_m |u_jm| |H_ml| or up to twice that.</summary>
    [MethodImpl(Hot)]
    public static void SumLeakPath(
        ScaledProblem problem, ReadOnlySpan<bool> selection, int j, double scale, ComplexSpan path, Span<Lanes> sizes)
    {
        path.Clear();
        sizes.Clear();
        for (var m = 0; m < selection.Length; m++)
        {
            if (!selection[m])
                continue;
            var weight = Times(scale, problem.Uplink[j, m]);
            var row = problem.Leak[m];
            path.AddScaled(weight, row);
            var size = All(SizeOf(weight));
            for (var i = 0; i < sizes.Length; i++)
                sizes[i] = Fma(size, row.Size(i), sizes[i]);
        }
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly Row Mask = new(problem.Antennas);
        public readonly double[,] Least = new double[problem.UplinkUsers, problem.UplinkUsers];
        public readonly double[,] Most = new double[problem.UplinkUsers, problem.UplinkUsers];
        public readonly ComplexRows Paths = new(problem.UplinkUsers, problem.Antennas);
        public readonly Rows Sizes = new(problem.Users, problem.Antennas);
    }
}
