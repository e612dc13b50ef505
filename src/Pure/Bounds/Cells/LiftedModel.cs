using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>
/// The problem with channel errors, in the variables of a linear program. The first N are s. Antennas are grouped by
/// site, and an antenna's errors count as the least of its group's.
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
        Members = [.. Enumerable.Range(0, Groups).Select(g => antennas.Where(l => GroupOf[l] == g).ToImmutableArray())];
        MostLoad = [.. Members.Select(members => problem.Caps.MostRadiated(members))];
        DownlinkErrors = LeastByGroup(errors.Downlink, problem.DownlinkUsers);
        Uplink = ReceiverModel.Of(problem).IsMatched ? new MatchedUplink(this) : new WhitenedUplink(this);
        Variables = FirstOfUplink + Uplink.Variables;
    }

    public ScaledProblem Problem { get; }

    public ScaledErrors Errors { get; }

    public int Groups { get; }

    public ImmutableArray<int> GroupOf { get; }

    public ImmutableArray<ImmutableArray<int>> Members { get; }

    /// <summary>What the caps let each group radiate.</summary>
    public ImmutableArray<double> MostLoad { get; }

    /// <summary>The least e_kl of each group, by downlink users.</summary>
    public ImmutableArray<ImmutableArray<double>> DownlinkErrors { get; }

    public LiftedUplink Uplink { get; }

    public int Variables { get; }

    /// <summary>The first of the variables that <see cref="Uplink"/> adds.</summary>
    public int FirstOfUplink => Amplitude(Problem.DownlinkUsers);

    /// <summary>Every watt must cost something, so that a cutoff limits it.</summary>
    public static bool Applies(ScaledProblem problem) =>
        problem.HasOnly(ExtensionKind.Errors | ExtensionKind.Budget | ExtensionKind.SitePower | ExtensionKind.SharedCaps | ExtensionKind.Receiver)
        && problem is { Errors: not null, Costs.Downlink: > 0 }
        && problem is { UplinkUsers: <= MostUplinkUsers, DownlinkUsers: > 0 and <= MostDownlinkUsers }
        && !problem.Costs.Uplink.Contains(0);

    /// <summary>L_g, the power that group g radiates.</summary>
    public int Load(int g) => Problem.Antennas + g;

    /// <summary>P_j.</summary>
    public int Power(int j) => Load(Groups) + j;

    /// <summary>σ_k, with σ_k² = 1 + Σ_j |g_jk|² P_j + Σ_g e_kg L_g.</summary>
    public int Amplitude(int k) => Power(users) + k;

    /// <summary>For each of so many rows, the least entry of each group.</summary>
    public ImmutableArray<ImmutableArray<double>> LeastByGroup(Rows rows, int count) =>
        [.. Enumerable.Range(0, count).Select(i => Members.Select(members => members.Min(l => rows[i, l])).ToImmutableArray())];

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
}
