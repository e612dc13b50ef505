namespace FdDas.Verifier.Trusted;

/// <summary>Numbers the quantities of a policy that a node may confine. None of them is negative.</summary>
internal sealed class Quantities(Network network, int[] groups)
{
    /// <summary>How many paying sites are awake.</summary>
    public const int AwakeSites = 0;

    private readonly int users = network.Uplink.Length;

    /// <summary>The group of each antenna.</summary>
    public int[] GroupOf => groups;

    public int Groups { get; } = groups.Max() + 1;

    /// <summary>The quantities before this one are whole numbers.</summary>
    public int FirstReal { get; } = Site(network.Sites.Length);

    public int Count => network.Receiver == UplinkReceiver.Mrc ? InversePower(users) : Clarity(Groups);

    /// <summary>What the caps let each group radiate, and last all together.</summary>
    public double[] MostLoads => field ??= [.. Enumerable.Range(0, Groups + 1).Select(g => network.Caps.MostRadiated(l => g == Groups || groups[l] == g))];

    /// <summary>ě_kg: at most the error of downlink user k's channel at each antenna of a group.</summary>
    public double[][] DownlinkErrors => field ??= [.. network.DownlinkErrors.Select(LeastOfGroups)];

    /// <summary>ě_jg: the same for each uplink user.</summary>
    public double[][] UplinkErrors => field ??= [.. network.UplinkErrors.Select(LeastOfGroups)];

    /// <summary>ě_mg: at most the error from each antenna of a group to antenna m.</summary>
    public double[][] LeakErrors => field ??= [.. network.LeakErrors.Select(LeastOfGroups)];

    /// <summary>ě_gh, by h: the least ě_mh of the antennas m of group g.</summary>
    public double[][] GroupErrors => field ??= [.. Enumerable.Range(0, Groups).Select(h => LeastOfGroups([.. LeakErrors.Select(row => (Ball)row[h])]))];

    /// <summary>The slopes of each B_jg.</summary>
    public Ball[][][] Exposures => field ??=
        [.. network.Strengths.Select(u => Enumerable.Range(0, Groups).Select(g => u.Select((x, m) => x * LeakErrors[m][g]).ToArray()).ToArray())];

    /// <summary>1 if that paying site is awake, and otherwise 0.</summary>
    public static int Site(int i) => 1 + i;

    /// <summary>L_g, the power that group g radiates.</summary>
    public int Load(int g) => FirstReal + g;

    /// <summary>P_j.</summary>
    public int Power(int j) => Load(Groups) + j;

    /// <summary>√(1 + Σ_j |g_jk|² P_j + Σ_g ě_kg L_g).</summary>
    public int Amplitude(int k) => Power(users) + k;

    /// <summary>Under ZF and MMSE: 1/(1 + Σ_h ě_gh L_h + Σ_j ě_jg P_j).</summary>
    public int Clarity(int g) => Amplitude(network.Downlink.Length) + g;

    /// <summary>Under MRC, as are all that follow: A_j.</summary>
    public int Strength(int j) => Amplitude(network.Downlink.Length) + j;

    /// <summary>B_jg = Σ_m s_m |u_jm|² ě_mg.</summary>
    public int Exposure(int j, int g) => Strength(users) + (j * Groups) + g;

    /// <summary>B_jg L_g.</summary>
    public int Noise(int j, int g) => Exposure(users, 0) + (j * Groups) + g;

    /// <summary>P_r |C_jr|², for r ≠ j.</summary>
    public int Interference(int j, int r) => Noise(users, 0) + (j * (users - 1)) + (r > j ? r - 1 : r);

    /// <summary>1/P_j.</summary>
    public int InversePower(int j) => Interference(users, 0) + j;

    private double[] LeastOfGroups(Ball[] errors) =>
        [.. Enumerable.Range(0, Groups).Select(g => errors.Where((_, l) => groups[l] == g).Select(e => e.Floor).DefaultIfEmpty().Min())];
}

/// <summary>A range for each of the <see cref="Quantities"/>.</summary>
internal sealed record Ranges(Quantities Of, double[] Low, double[] High)
{
    public bool IsEmpty => Low.Where((low, v) => low > High[v]).Any();

    public static Ranges Whole(Quantities of) => new(of, new double[of.Count], [.. Enumerable.Repeat(double.PositiveInfinity, of.Count)]);

    public Ranges Copy() => new(Of, [.. Low], [.. High]);

    /// <summary>The parts up to a value and from there. For a whole number, the second starts at the next one.</summary>
    public (char Side, Ranges Part)[] Split(int quantity, double at)
    {
        var isWhole = quantity < Of.FirstReal;
        if (quantity >= Low.Length || !(at >= 0) || (isWhole && !(double.IsInteger(at) && at < int.MaxValue)))
            throw new ProofFailure($"quantity {quantity} cannot be split at that value");
        var (below, above) = (Copy(), Copy());
        below.High[quantity] = Math.Min(High[quantity], at);
        above.Low[quantity] = Math.Max(Low[quantity], isWhole ? at + 1 : at);
        return [('<', below), ('>', above)];
    }

    /// <summary>Changes these ranges. A limit without a finite value is ignored.</summary>
    public void Narrow(int quantity, Ball least, Ball most)
    {
        Low[quantity] = double.MaxNumber(Low[quantity], least.Low);
        High[quantity] = double.MinNumber(High[quantity], most.High);
    }
}
