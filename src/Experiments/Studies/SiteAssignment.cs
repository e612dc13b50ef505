namespace FdDas.Studies;

/// <summary>Which sites receive. The others transmit.</summary>
/// <param name="Sites">The sites that have an antenna, in increasing order.</param>
/// <param name="Receiving">Bit i is set where the i-th of them receives.</param>
internal sealed record SiteAssignment(int[] Sites, System.Numerics.BigInteger Receiving)
{
    public static SiteAssignment AllTransmit(Scenario scenario) =>
        new([.. scenario.Antennas.AllOn().AsEnumerable().Select(scenario.Antennas.SiteOf).Distinct().Order()], 0);

    public SiteAssignment Flipped(int site) => this with { Receiving = Receiving ^ Bit(site) };

    /// <summary>A receiving site's antennas have a cap of zero, and a transmitting site's antennas hear nothing.</summary>
    public Scenario Apply(Scenario s)
    {
        var antennas = s.Antennas.AllOn();
        var hears = antennas.Map(l => Receives(s.Antennas.SiteOf(l)));
        Arr<T> Heard<T>(Func<int, T> entry, T nothing) => antennas.Map(m => hears[m] ? entry(m) : nothing);
        Arr<double> LeakErrors(int m) => antennas.Map(l => Variances.At(s.SelfInterferenceErrorVariance, m, l));
        UplinkUser AsHeard(UplinkUser user) => user with
        {
            Channel = Heard(m => user.Channel[m], Complex.Zero),
            ErrorVariance = user.ErrorVariance.IsEmpty ? user.ErrorVariance : Heard(m => Variances.At(user.ErrorVariance, m), 0),
        };

        return s with
        {
            Antennas = s.Antennas with { MaxPower = antennas.Map(l => hears[l] ? default : s.Antennas.MaxPower[l]) },
            Uplink = s.Uplink with { Users = s.Uplink.Users.Map(AsHeard) },
            SelfInterference = Heard(m => s.SelfInterference[m], antennas.Map(_ => Complex.Zero)),
            SelfInterferenceErrorVariance = s.SelfInterferenceErrorVariance.IsEmpty
                ? s.SelfInterferenceErrorVariance
                : Heard(LeakErrors, antennas.Map(_ => 0.0)),
        };
    }

    public override string ToString() =>
        $"receiving sites: {(Receiving.IsZero ? "none" : string.Join(' ', Sites.Where(Receives)))}";

    private bool Receives(int site) => !(Receiving & Bit(site)).IsZero;

    private System.Numerics.BigInteger Bit(int site) => System.Numerics.BigInteger.One << System.Array.BinarySearch(Sites, site);
}
