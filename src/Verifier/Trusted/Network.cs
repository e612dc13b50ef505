namespace FdDas.Verifier.Trusted;

/// <summary>The user's scenario in balls, with each channel divided by its receiver's noise amplitude.</summary>
internal sealed class Network
{
    private readonly Scenario scenario;

    /// <summary>By user and antenna, |h_kl| √(Pmax_l/Γ_k) or |u_jl|² Pmax_j/γ_j. A user needs a sum of 1.</summary>
    private readonly Ball[][] reach;

    public Network(Scenario scenario)
    {
        if (Unsupported(scenario).FirstOrDefault() is { } fault)
            throw new ProofFailure(fault.Message);
        this.scenario = scenario;
        var downlink = scenario.Downlink.Users.ToArray();
        var uplink = scenario.Uplink.Users.ToArray();
        var noise = scenario.Antennas.Noise;
        Downlink = [.. downlink.Select(user => Scaled(user.Channel, user.Noise))];
        Uplink = [.. uplink.Select(user => Scaled(user.Channel, noise))];
        Leak = [.. scenario.SelfInterference.ToArray().Select(row => Scaled(row, noise))];
        Cross = [.. uplink.Select((_, j) => downlink.Select((user, k) => CrossGain(j, k, user.Noise)).ToArray())];
        Targets =
        [
            .. downlink.Select(user => Ball.FromDecibels(user.MinSinr.Value)),
            .. uplink.Select(user => Ball.FromDecibels(user.MinSinr.Value)),
        ];
        DownlinkCost = (Ball)scenario.Downlink.Weight / scenario.Downlink.AmplifierEfficiency;
        UplinkCosts = [.. uplink.Select(user => (Ball)user.Weight / scenario.Uplink.AmplifierEfficiency)];
        Caps = new(scenario);
        UplinkCaps = [.. uplink.Select(user => user.MaxPower.Value)];
        reach =
        [
            .. Downlink.Select((h, k) =>
                h.Select((x, l) => Ball.Sqrt(x.AbsSquared * Caps.Antenna[l] / Targets[k])).ToArray()),
            .. Uplink.Select((u, j) => u.Select(x => x.AbsSquared * UplinkCaps[j] / UplinkTarget(j)).ToArray()),
        ];
        UplinkLimits = [.. UplinkCaps.Select((cap, j) => double.IsFinite(cap) ? cap : MostBearable(j))];
        MostActive = scenario.Antennas.MaxActive.IfNone(Antennas);
        Sites = [.. PayingSites(scenario.Antennas)];
        FewestActive = Math.Max(Fewest(Targets[..downlink.Length]), Fewest(Targets[downlink.Length..]));
    }

    public int Antennas => Caps.Antenna.Length;

    /// <summary>h_k.</summary>
    public Ball[][] Downlink { get; }

    /// <summary>u_j.</summary>
    public Ball[][] Uplink { get; }

    /// <summary>H by rows; a row is a receiving antenna.</summary>
    public Ball[][] Leak { get; }

    /// <summary>|g_jk|².</summary>
    public Ball[][] Cross { get; }

    /// <summary>Γ_k, then γ_j.</summary>
    public Ball[] Targets { get; }

    public Ball DownlinkCost { get; }

    public Ball[] UplinkCosts { get; }

    public Caps Caps { get; }

    public double[] UplinkCaps { get; }

    /// <summary>No feasible P_j is larger. It may be infinite.</summary>
    public double[] UplinkLimits { get; }

    /// <summary>No selection with fewer antennas is feasible.</summary>
    public int FewestActive { get; }

    /// <summary>The budget.</summary>
    public int MostActive { get; }

    /// <summary>The sites that cost power while any of their antennas is on.</summary>
    public (int[] Antennas, double Power)[] Sites { get; }

    /// <summary>What switching an antenna on costs.</summary>
    public Ball SwitchCost => (Ball)scenario.Antennas.ActivePower.Value - scenario.Antennas.IdlePower.Value;

    public static Ball Sum(IEnumerable<Ball> terms) => terms.Aggregate(Ball.Zero, (sum, term) => sum + term);

    public Ball UplinkTarget(int j) => Targets[Downlink.Length + j];

    public Ball Circuits(int[] active)
    {
        var power = scenario.StaticPower.Value + ((Ball)active.Length * scenario.Antennas.ActivePower.Value)
            + ((Ball)(Antennas - active.Length) * scenario.Antennas.IdlePower.Value);
        foreach (var site in Sites)
            power += site.Antennas.Any(active.Contains) ? site.Power : 0;
        return power;
    }

    /// <summary>The bound that a region must reach: the claim, or a power beyond what the caps allow.</summary>
    public double Goal(double claim)
    {
        var allIdle = Circuits([]) + Sum(Sites.Select(site => (Ball)site.Power));
        var circuits = Math.Max(allIdle.High, Circuits([.. Enumerable.Range(0, Antennas)]).High);
        var most = circuits + (DownlinkCost * Caps.MostRadiated)
            + Sum(UplinkLimits.Select((limit, j) => UplinkCosts[j] * limit));
        return most.High < claim ? Math.BitIncrement(most.High) : claim;
    }

    /// <summary>
    /// Whether too many antennas must be on, too few may be, or some user cannot reach its target even alone.
    /// </summary>
    public bool IsHopeless(int[] allowed, int fixedOn)
    {
        if (Math.Max(fixedOn, FewestActive) > MostActive)
            return true;
        foreach (var shares in reach)
        {
            var sum = Ball.Zero;
            foreach (var l in allowed)
                sum += shares[l];
            if (sum.High < 1)
                return true;
        }

        return allowed.Length < FewestActive;
    }

    /// <summary>1/d_l = 1/(c_D + ρ_l); zero for an antenna that may not radiate.</summary>
    public Ball InversePrice(int l, double rho) =>
        Caps.Antenna[l] == 0 ? Ball.Zero : 1 / (DownlinkCost + Ball.NotNegative(rho));

    private static IEnumerable<(int[], double)> PayingSites(Antennas antennas) =>
        from l in Enumerable.Range(0, antennas.SitePower.IsEmpty ? 0 : antennas.Count)
        group l by antennas.Site.IsEmpty ? 0 : antennas.Site[l] into site
        select (site.ToArray(), antennas.SitePower[antennas.SitePower.Count > 1 ? site.Key : 0].Value);

    /// <summary>The rules hold for MRC and exact channels, so any other scenario must be refused.</summary>
    public static IEnumerable<InputError> Unsupported(Scenario scenario)
    {
        if (scenario.Uplink.Receiver != UplinkReceiver.Mrc && !scenario.Uplink.Users.IsEmpty)
            yield return new("$.uplink.receiver", "proofs cover only MRC receivers");
        (string Place, Arr<double> Variances)[] errors =
        [
            .. scenario.Downlink.Users
                .Select((user, k) => ($"$.downlink.users[{k}].errorVariance", user.ErrorVariance)),
            .. scenario.Uplink.Users.Select((user, j) => ($"$.uplink.users[{j}].errorVariance", user.ErrorVariance)),
            .. scenario.SelfInterferenceErrorVariance.ToArray().Select(row => ("$.selfInterferenceErrorVariance", row)),
        ];
        foreach (var (place, _) in errors.Where(error => error.Variances.Exists(variance => variance != 0)).Take(1))
            yield return new(place, "proofs do not cover channel errors");
    }

    private static Ball[] Scaled(Arr<Complex> channel, Watts noise)
    {
        var scale = 1 / Ball.Sqrt(noise.Value);
        return [.. channel.ToArray().Select(entry => scale * (Ball)entry)];
    }

    /// <summary>The number of active antennas is above Σ Γ/(1 + Γ), in either direction.</summary>
    private static int Fewest(Ball[] targets) =>
        targets.Length == 0 ? 0 : (int)Math.Floor(Sum(targets.Select(target => target / (1 + target))).Low) + 1;

    private Ball CrossGain(int j, int k, Watts noise) => ((Ball)scenario.CrossChannel[j][k]).AbsSquared / noise.Value;

    /// <summary>C1 needs |g_jk|² P_j ≤ (Σ_l |h_kl| √Pmax_l)²/Γ_k.</summary>
    private double MostBearable(int j) => Cross[j].Select((gain, k) => (Sum(reach[k]).AbsSquared / gain).High)
        .Where(double.IsFinite).Append(double.PositiveInfinity).Min();
}
