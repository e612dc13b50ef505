using FdDas.Numerics;

namespace FdDas.Problem.Receivers;

/// <summary>
/// How each user hears the beams of one selection: through h_k for a downlink user, and through the leak path
/// a_j = Hᴴv_j for an uplink user. Users are numbered downlink first. Entries of idle antennas are not zeroed.
/// </summary>
internal readonly ref struct SignalPaths
{
    private readonly ScaledProblem problem;
    private readonly Workspace workspace;

    private SignalPaths(ScaledProblem problem, Workspace workspace)
    {
        this.problem = problem;
        this.workspace = workspace;
    }

    public bool HasErrors => problem.Errors is not null;

    public ComplexSpan this[int user]
    {
        [MethodImpl(Inline)]
        get => user < problem.DownlinkUsers ? problem.Downlink[user] : workspace.Paths[user - problem.DownlinkUsers];
    }

    [MethodImpl(Hot)]
    public static SignalPaths Of(
        ScaledProblem problem, scoped ReadOnlySpan<bool> selection, scoped in Reception reception, Workspace workspace)
    {
        // Sizes are multiplied by at least four roundings, so this much more size covers the uncertainty.
        var extraSize = reception.Uncertainty / (4 * Tolerances.Ulp);
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var sizes = workspace.Sizes[problem.DownlinkUsers + j];
            SumLeakPath(problem, selection, reception.Receivers[j], extraSize, workspace.Paths[j], sizes);
        }

        if (problem.Errors is { } errors)
            SumLeakErrors(problem, errors, selection, reception, workspace);
        return new(problem, workspace);
    }

    /// <summary>path = HᴴSv, and sizes_l = Σ_m s_m (|v_m| + extraSize) |H_ml| or up to twice that.</summary>
    [MethodImpl(Hot)]
    public static void SumLeakPath(
        ScaledProblem problem,
        ReadOnlySpan<bool> selection,
        ComplexSpan receiver,
        double extraSize,
        ComplexSpan path,
        Span<Lanes> sizes)
    {
        path.Clear();
        sizes.Clear();
        for (var m = 0; m < selection.Length; m++)
        {
            var weight = receiver[m];
            var size = SizeOf(weight) + extraSize;
            if (!selection[m] || size == 0)
                continue;
            var row = problem.Leak[m];
            path.AddScaled(weight, row);
            for (var i = 0; i < sizes.Length; i++)
                sizes[i] = Fma(All(size), row.Size(i), sizes[i]);
        }
    }

    /// <summary>For each entry of a path, the sum of the sizes of its terms, from which its error follows.</summary>
    [MethodImpl(Inline)]
    public Span<Lanes> Sizes(int user) => workspace.Sizes[user];

    /// <summary>At most b_tl, the noise that channel errors give user t for each watt of antenna l.</summary>
    [MethodImpl(Inline)]
    public Span<Lanes> LeastErrorNoise(int user) => ErrorNoise(user, workspace.LeastNoise);

    /// <summary>At least b_tl.</summary>
    [MethodImpl(Inline)]
    public Span<Lanes> MostErrorNoise(int user) => ErrorNoise(user, workspace.MostNoise);

    /// <summary>b_jl = Σ_m |v_jm|² e_ml.</summary>
    [MethodImpl(Hot)]
    private static void SumLeakErrors(
        ScaledProblem problem,
        ScaledErrors errors,
        ReadOnlySpan<bool> selection,
        scoped in Reception reception,
        Workspace workspace)
    {
        var mask = workspace.Mask.SetTo(selection);
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var weights = ErrorWeights.Of(reception.Receivers[j], mask, reception.Uncertainty, workspace.Weights);
            workspace.LeastNoise[j].Clear();
            workspace.MostNoise[j].Clear();
            for (var m = 0; m < selection.Length; m++)
            {
                if (weights.Most.Scalars()[m] == 0)
                    continue;
                workspace.LeastNoise[j].AddScaled(weights.Least.Scalars()[m], errors.Leak[m]);
                workspace.MostNoise[j].AddScaled(weights.Most.Scalars()[m], errors.Leak[m]);
            }
        }
    }

    [MethodImpl(Inline)]
    private Span<Lanes> ErrorNoise(int user, in Rows ofUplink) =>
        user < problem.DownlinkUsers ? workspace.DownlinkNoise[user] : ofUplink[user - problem.DownlinkUsers];

    internal sealed class Workspace
    {
        public readonly ComplexRows Paths;
        public readonly Rows Sizes;
        public readonly Rows DownlinkNoise;
        public readonly Rows LeastNoise;
        public readonly Rows MostNoise;
        public readonly Row Mask;

        public Workspace(ScaledProblem problem)
        {
            Paths = new(problem.UplinkUsers, problem.Antennas);
            Sizes = new(problem.Users, problem.Antennas);
            for (var k = 0; k < problem.DownlinkUsers; k++)
            {
                for (var i = 0; i < Sizes.Vectors; i++)
                    Sizes[k][i] = problem.Downlink[k].Size(i);
            }

            if (problem.Errors is null)
                return;
            DownlinkNoise = problem.Errors.Downlink;
            LeastNoise = new(problem.UplinkUsers, problem.Antennas);
            MostNoise = new(problem.UplinkUsers, problem.Antennas);
            Mask = new(problem.Antennas);
        }

        public ErrorWeights.Workspace Weights => field ??= new(Mask.Values.Length);
    }
}
