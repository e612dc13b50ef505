namespace FdDas.Verifier.Trusted;

/// <summary>How a goal's proof changes the scenario before it asks for the least power.</summary>
/// <param name="Users">Who is present, downlink first; everyone if null.</param>
/// <param name="Margin">By how many dB every target is raised.</param>
/// <param name="Costs">c_D and each c_j, beside circuits that cost nothing; the scenario's own costs if null.</param>
internal sealed record Variant(bool[]? Users = null, double Margin = 0, double[]? Costs = null);

/// <summary>The user's scenario in balls, with each channel and error divided by its receiver's noise.</summary>
internal sealed class Network
{
    private readonly Ball staticPower;
    private readonly Ball activePower;
    private readonly Ball idlePower;

    public Network(Scenario scenario, Variant? variant = null)
    {
        var (present, margin, costs) = variant ?? new();
        var antennas = scenario.Antennas;
        int[] ks = [.. Enumerable.Range(0, scenario.Downlink.Users.Count).Where(k => present?[k] ?? true)];
        int[] js = [.. Enumerable.Range(0, scenario.Uplink.Users.Count).Where(j => present?[scenario.Downlink.Users.Count + j] ?? true)];
        DownlinkUser[] downlink = [.. ks.Select(k => scenario.Downlink.Users[k])];
        UplinkUser[] uplink = [.. js.Select(j => scenario.Uplink.Users[j])];
        Caps = new(scenario);
        UplinkCaps = [.. uplink.Select(user => user.MaxPower.Value)];
        MostActive = Math.Min(Antennas, antennas.MaxActive.IfNone(Antennas));
        Receiver = js.Length > 0 ? scenario.Uplink.Receiver : UplinkReceiver.Mrc;

        Downlink = [.. downlink.Select(user => Scaled(user.Channel, user.Noise))];
        Uplink = [.. uplink.Select(user => Scaled(user.Channel, antennas.Noise))];
        Strengths = [.. Uplink.Select(channel => channel.Select(u => u.AbsSquared).ToArray())];
        Leak = [.. scenario.SelfInterference.ToArray().Select(row => Scaled(row, antennas.Noise))];
        Ball CrossGain(int j, int k) => ((Ball)scenario.CrossChannel[j][k]).AbsSquared / scenario.Downlink.Users[k].Noise.Value;
        Cross = [.. js.Select(j => ks.Select(k => CrossGain(j, k)).ToArray())];

        var ofLeak = scenario.SelfInterferenceErrorVariance;
        DownlinkErrors = [.. downlink.Select(user => Scaled(user.ErrorVariance, user.Noise))];
        UplinkErrors = [.. uplink.Select(user => Scaled(user.ErrorVariance, antennas.Noise))];
        Ball[][] rows = [.. ofLeak.ToArray().DefaultIfEmpty(Arr<double>.Empty).Select(row => Scaled(row, antennas.Noise))];
        LeakErrors = [.. Leak.Select((_, m) => rows[rows.Length > 1 ? m : 0])];
        HasErrors = DownlinkErrors.Concat(UplinkErrors).Concat(rows).Any(row => row.Any(variance => !variance.IsZero));

        // Each half of the margin is within the range of the series.
        var raise = margin == 0 ? 1 : Ball.FromDecibels(margin / 2).AbsSquared;
        var targets = downlink.Select(user => user.MinSinr).Concat(uplink.Select(user => user.MinSinr));
        Targets = [.. targets.Select(target => raise * Ball.FromDecibels(target.Value))];

        if (costs is null)
        {
            DownlinkCost = (Ball)scenario.Downlink.Weight / scenario.Downlink.AmplifierEfficiency;
            UplinkCosts = [.. uplink.Select(user => (Ball)user.Weight / scenario.Uplink.AmplifierEfficiency)];
            (staticPower, activePower, idlePower) = (scenario.StaticPower.Value, antennas.ActivePower.Value, antennas.IdlePower.Value);
            Sites = [.. PayingSites(antennas)];
        }
        else
        {
            DownlinkCost = Ball.NotNegative(costs[0]);
            UplinkCosts = [.. js.Select((_, j) => Ball.NotNegative(costs[1 + j]))];
        }
    }

    public int Antennas => Caps.Antenna.Length;

    public UplinkReceiver Receiver { get; }

    /// <summary>h_k.</summary>
    public Ball[][] Downlink { get; }

    /// <summary>u_j.</summary>
    public Ball[][] Uplink { get; }

    /// <summary>|u_jl|².</summary>
    public Ball[][] Strengths { get; }

    /// <summary>H by rows; a row is a receiving antenna.</summary>
    public Ball[][] Leak { get; }

    /// <summary>|g_jk|².</summary>
    public Ball[][] Cross { get; }

    /// <summary>The variance of each entry of h_k.</summary>
    public Ball[][] DownlinkErrors { get; }

    /// <summary>The variance of each entry of u_j.</summary>
    public Ball[][] UplinkErrors { get; }

    /// <summary>The variance of each entry of H.</summary>
    public Ball[][] LeakErrors { get; }

    public bool HasErrors { get; }

    /// <summary>Γ_k, then γ_j.</summary>
    public Ball[] Targets { get; }

    public Ball DownlinkCost { get; }

    public Ball[] UplinkCosts { get; }

    public Caps Caps { get; }

    public double[] UplinkCaps { get; }

    /// <summary>The budget.</summary>
    public int MostActive { get; }

    /// <summary>The sites that cost power while any of their antennas is on, in the order of their first antennas.</summary>
    public (int[] Antennas, double Power)[] Sites { get; } = [];

    /// <summary>What switching an antenna on costs.</summary>
    public Ball SwitchCost => activePower - idlePower;

    /// <summary>What the targets imply for every feasible policy.</summary>
    public Needs Needs => field ??= new(this);

    public Ball UplinkTarget(int j) => Targets[Downlink.Length + j];

    public Ball Circuits(int[] active)
    {
        var power = staticPower + (active.Length * activePower) + ((Antennas - active.Length) * idlePower);
        foreach (var site in Sites)
            power += site.Antennas.AsSpan().ContainsAny(active) ? site.Power : 0;
        return power;
    }

    private static IEnumerable<(int[], double)> PayingSites(Antennas antennas) =>
        from l in Enumerable.Range(0, antennas.SitePower.IsEmpty ? 0 : antennas.Count)
        group l by antennas.Site.IsEmpty ? 0 : antennas.Site[l] into site
        let power = antennas.SitePower[antennas.SitePower.Count > 1 ? site.Key : 0].Value
        where power > 0
        select (site.ToArray(), power);

    private static Ball[] Scaled(Arr<Complex> channel, Watts noise)
    {
        var scale = 1 / Ball.Sqrt(noise.Value);
        return System.Array.ConvertAll(channel.ToArray(), entry => scale * (Ball)entry);
    }

    /// <summary>A scenario gives variances not at all, once for all antennas, or for each.</summary>
    private Ball[] Scaled(Arr<double> variances, Watts noise) =>
    [
        .. Enumerable.Range(0, Antennas)
            .Select(l => variances.IsEmpty ? Ball.Zero : (Ball)variances[variances.Count > 1 ? l : 0] / noise.Value),
    ];
}
