using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>
/// MRC with channel errors, in variables that leave only products of two of them. The first N are s. Antennas are
/// grouped by site, and an antenna's errors count as the least of its group's. C2 then reads
/// <code>A_j + Σ_g B_jg L_g + Σ_{r≠j} P_r |C_jr|² + Σ_r P_r Σ_m s_m |u_jm|² e_rm ≤ P_j A_j²/γ_j.</code>
/// </summary>
internal sealed class LiftedModel
{
    private const int MostGroups = 6;
    private const int MostUplinkUsers = 6;
    private const int MostDownlinkUsers = 32;

    private readonly int users;

    public LiftedModel(ScaledProblem problem)
    {
        Problem = problem;
        users = problem.UplinkUsers;
        var errors = Errors = problem.Errors ?? throw new ArgumentException("cells need channel errors", nameof(problem));
        var antennas = Enumerable.Range(0, problem.Antennas).ToArray();
        var sites = antennas.Select(problem.Scenario.Antennas.SiteOf).ToArray();
        var distinct = sites.Distinct().ToList();
        Groups = Math.Min(distinct.Count, MostGroups);
        GroupOf = [.. sites.Select(site => distinct.IndexOf(site) * Groups / distinct.Count)];
        var members = antennas.ToLookup(l => GroupOf[l]);
        MostLoad = [.. Enumerable.Range(0, Groups).Select(g => problem.Caps.MostRadiated(members[g]))];
        ImmutableArray<double> LeastOfRow(Rows rows, int i) =>
            [.. Enumerable.Range(0, Groups).Select(g => members[g].Min(l => rows[i, l]))];

        DownlinkErrors = [.. Enumerable.Range(0, problem.DownlinkUsers).Select(k => LeastOfRow(errors.Downlink, k))];
        var leakErrors = System.Array.ConvertAll(antennas, m => LeastOfRow(errors.Leak, m));
        ImmutableArray<double> Weighted(int j, Func<int, double> weight) =>
            [.. antennas.Select(m => problem.Uplink[j, m].AbsSquared() * weight(m))];
        Sums = [.. Enumerable.Range(0, users).SelectMany(j => Enumerable.Range(0, Groups)
            .Select(g => new WeightedSum(Exposure(j, g), Weighted(j, m => leakErrors[m][g])))
            .Prepend(new(Strength(j), Weighted(j, _ => 1))))];
    }

    public ScaledProblem Problem { get; }

    public ScaledErrors Errors { get; }

    public int Groups { get; }

    public ImmutableArray<int> GroupOf { get; }

    /// <summary>What the caps let each group radiate.</summary>
    public ImmutableArray<double> MostLoad { get; }

    /// <summary>The least e_kl of each group, by downlink users.</summary>
    public ImmutableArray<ImmutableArray<double>> DownlinkErrors { get; }

    /// <summary>The definitions of each A_j and B_jg.</summary>
    public ImmutableArray<WeightedSum> Sums { get; }

    public int Variables => Amplitude(Problem.DownlinkUsers);

    /// <summary>Every watt must cost something, so that a cutoff limits it.</summary>
    public static bool Applies(ScaledProblem problem) =>
        problem.HasOnly(ExtensionKind.Errors | ExtensionKind.Budget | ExtensionKind.SitePower | ExtensionKind.SharedCaps)
        && problem is { Errors: not null, Costs.Downlink: > 0 }
        && problem is { UplinkUsers: <= MostUplinkUsers, DownlinkUsers: > 0 and <= MostDownlinkUsers }
        && !problem.Costs.Uplink.Contains(0);

    /// <summary>L_g, the power that group g radiates.</summary>
    public int Load(int g) => Problem.Antennas + g;

    /// <summary>P_j.</summary>
    public int Power(int j) => Load(Groups) + j;

    /// <summary>A_j = Σ_m s_m |u_jm|².</summary>
    public int Strength(int j) => Power(users) + j;

    /// <summary>B_jg = Σ_m s_m |u_jm|² e_mg.</summary>
    public int Exposure(int j, int g) => Strength(users) + (j * Groups) + g;

    /// <summary>B_jg L_g.</summary>
    public int Noise(int j, int g) => Exposure(users, 0) + (j * Groups) + g;

    /// <summary>P_r |C_jr|², for r ≠ j.</summary>
    public int Interference(int j, int r) => Noise(users, 0) + (j * (users - 1)) + (r > j ? r - 1 : r);

    /// <summary>1/P_j.</summary>
    public int InversePower(int j) => Interference(users, 0) + j;

    /// <summary>σ_k, with σ_k² = 1 + Σ_j |g_jk|² P_j + Σ_g e_kg L_g.</summary>
    public int Amplitude(int k) => InversePower(users) + k;

    /// <summary>The total power in a region.</summary>
    public LinearBound Cost(Region region)
    {
        var circuits = Problem.Costs.CircuitCutOn(region);
        var slope = new double[Variables];
        circuits.Slope.CopyTo(slope);
        slope.AsSpan(Load(0), Groups).Fill(Problem.Costs.Downlink);
        Problem.Costs.Uplink.CopyTo(slope, Power(0));
        return new(circuits.Constant, Frozen(slope));
    }

    /// <summary>1/d_l from each group's price; zero for an antenna that may not radiate.</summary>
    [MethodImpl(Hot)]
    public double[] InversePrices(ImmutableArray<double> prices)
    {
        var inverse = new double[Problem.Antennas];
        for (var l = 0; l < inverse.Length; l++)
            inverse[l] = Problem.Caps.Antenna[l] > 0 ? 1 / prices[GroupOf[l]] : 0;
        return inverse;
    }

    /// <summary>σ_k² at these values of the variables.</summary>
    [MethodImpl(Hot)]
    public double DownlinkNoise(int k, ReadOnlySpan<double> values)
    {
        var noise = 1.0;
        for (var j = 0; j < users; j++)
            noise += Problem.Cross(j, k) * values[Power(j)];
        for (var g = 0; g < Groups; g++)
            noise += DownlinkErrors[k][g] * values[Load(g)];
        return noise;
    }

    /// <summary>C_jr at these values of the variables.</summary>
    [MethodImpl(Hot)]
    public Complex Overlap(int j, int r, ReadOnlySpan<double> values)
    {
        var overlap = Complex.Zero;
        for (var m = 0; m < Problem.Antennas; m++)
        {
            if (values[m] > 0)
                overlap += Times(values[m], ConjugateTimes(Problem.Uplink[j, m], Problem.Uplink[r, m]));
        }

        return overlap;
    }
}

/// <summary>A variable that equals Σ_m weight_m s_m. No weight is negative.</summary>
internal sealed record WeightedSum(int Variable, ImmutableArray<double> Weights);
