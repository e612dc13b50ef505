namespace FdDas.Studies;

/// <summary>How a baseline changes the problem.</summary>
internal sealed record Architecture(bool IsHalfDuplex, SiteLayout Layout)
{
    /// <summary>In the paper's order.</summary>
    public static IReadOnlyList<Architecture> All { get; } =
        [new(false, SiteLayout.Distributed), new(true, SiteLayout.Distributed), new(false, SiteLayout.CoLocated), new(true, SiteLayout.CoLocated)];

    public string Name => $"{(IsHalfDuplex ? "hd" : "fd")}-{(Layout == SiteLayout.CoLocated ? "cas" : "das")}";

    public Airtime Airtime => IsHalfDuplex ? Airtime.Half : Airtime.Whole;

    public static bool HasOneSite(Scenario scenario) => scenario.Antennas.Site.AsEnumerable().Distinct().Count() == 1;

    /// <summary>The baseline's problem, to be solved with every antenna on. Channels cannot be moved, so they must already be of its layout.</summary>
    public Fin<Scenario> Apply(Scenario scenario) =>
        Layout == SiteLayout.CoLocated && !HasOneSite(scenario)
            ? new InputError(Name, "needs channels of antennas at one site, but $.antennas.site does not put them all at one; "
                + "'fddas generate --layout co-located' draws the same users for such a site")
            : (IsHalfDuplex ? HalfDuplex(Uncapped(scenario)) : Uncapped(scenario)).Validated();

    /// <summary>
    /// What to tell a user who set caps on sites or on the downlink, and may expect them to hold; otherwise empty.
    /// </summary>
    public static string NoteOnCaps(Scenario given) => SharedCap.Of(given).IsEmpty
        ? ""
        : "a baseline has no caps, so those on sites and on the downlink do not apply";

    private static Scenario Uncapped(Scenario s) => s with
    {
        Antennas = s.Antennas with
        {
            MaxPower = s.Antennas.MaxPower.Map(_ => Watts.Unlimited),
            SiteMaxPower = Arr<Watts>.Empty,
            MaxActive = None,
        },
        Downlink = s.Downlink with { MaxPower = None },
        Uplink = s.Uplink with { Users = s.Uplink.Users.Map(user => user with { MaxPower = Watts.Unlimited }) },
    };

    /// <summary>Each direction has half of the time: it needs twice the rate, spends half the energy and never hears the other.</summary>
    public static Scenario HalfDuplex(Scenario s) => s with
    {
        Downlink = s.Downlink with
        {
            Weight = s.Downlink.Weight / 2,
            Users = s.Downlink.Users.Map(user => user with { MinSinr = ForTwiceTheRate(user.MinSinr) }),
        },
        Uplink = s.Uplink with
        {
            Users = s.Uplink.Users.Map(user => user with { MinSinr = ForTwiceTheRate(user.MinSinr), Weight = user.Weight / 2 }),
        },
        CrossChannel = Silenced(s.CrossChannel),
        SelfInterference = Silenced(s.SelfInterference),
        SelfInterferenceErrorVariance = Arr<Arr<double>>.Empty,
    };

    /// <summary>(1 + Γ)² − 1 = Γ (Γ + 2).</summary>
    public static Decibels ForTwiceTheRate(Decibels target) => Decibels.FromRatio(target.ToRatio() * (target.ToRatio() + 2));

    private static Arr<Arr<Complex>> Silenced(Arr<Arr<Complex>> matrix) => matrix.Map(row => row.Map(_ => Complex.Zero));
}
