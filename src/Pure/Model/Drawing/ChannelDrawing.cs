namespace FdDas.Model.Drawing;

/// <summary>The paper's channel model: path loss and antenna gains times Rayleigh fading.</summary>
internal static class ChannelDrawing
{
    private const double LightSpeed = 299_792_458;

    /// <summary>The first part of every random key. Changing a number here changes every drop.</summary>
    private enum Quantity
    {
        DownlinkPosition = 0,
        UplinkPosition = 1,
        DownlinkFading = 2,
        UplinkFading = 3,
        CrossFading = 4,
        SelfInterferenceFading = 5,
    }

    public static Channels Draw(PaperNetwork network, long seed)
    {
        var together = network.Layout == SiteLayout.CoLocated;
        var sites = SiteGrid.Hexagonal(together ? 1 : network.Sites, network.SiteDistance);
        var site = Enumerable.Range(0, network.AntennaCount).Select(l => together ? 0 : l / network.AntennasPerSite).ToArr();
        var downlink = Users(network.DownlinkUsers, Quantity.DownlinkPosition);
        var uplink = Users(network.UplinkUsers, Quantity.UplinkPosition);
        return new(
            downlink.Select((user, k) => ToAntennas(user, Key(Quantity.DownlinkFading)[k])).ToArr(),
            uplink.Select((user, j) => ToAntennas(user, Key(Quantity.UplinkFading)[j])).ToArr(),
            uplink.Select((sender, j) => ToDownlinkUsers(sender, Key(Quantity.CrossFading)[j])).ToArr(),
            site.Select((own, m) => FromAntennas(own, AtAntenna(Key(Quantity.SelfInterferenceFading), m))).ToArr())
        {
            Site = site,
            Positions = new Positions(sites, downlink, uplink),
        };

        RandomKey Key(Quantity quantity) => RandomKey.Of(seed)[(int)quantity];

        // Keyed by site and place within it, so that more antennas at each site leave the first ones as they were.
        RandomKey AtAntenna(RandomKey key, int l) => key[l / network.AntennasPerSite][l % network.AntennasPerSite];

        Arr<Position> Users(int count, Quantity quantity) => Enumerable.Range(0, count)
            .Select(i => Key(quantity)[i].InDisc())
            .Select(point => new Position(point.X * network.Radius, point.Y * network.Radius))
            .ToArr();

        Arr<Complex> ToAntennas(Position user, RandomKey key)
        {
            var amplitude = sites.Map(place => Amplitude(UserGainDb(network, place, user)));
            return site.Select((own, l) => amplitude[own] * AtAntenna(key, l).Gaussian()).ToArr();
        }

        Arr<Complex> ToDownlinkUsers(Position sender, RandomKey key) =>
            downlink.Select((user, k) => Amplitude(PathGainDb(network, sender, user) + (2 * network.UserGain.Value)) * key[k].Gaussian()).ToArr();

        Arr<Complex> FromAntennas(int receivingSite, RandomKey key)
        {
            var within = Amplitude(-network.Cancellation.Value);
            var between = sites.Map(place => Amplitude(BetweenSitesDb(network, place, sites[receivingSite])));
            return site.Select((own, l) => own == receivingSite
                ? within * Rician(network.RicianFactor, AtAntenna(key, l))
                : between[own] * AtAntenna(key, l).Gaussian()).ToArr();
        }
    }

    /// <summary>The gains of a drop without its fading.</summary>
    public static MeanGains MeanGains(PaperNetwork network, Channels drawn)
    {
        var where = (Positions)drawn.Positions;
        double ToUser(Position user, int site) =>
            PortableMath.FromDecibels(UserGainDb(network, where.Sites[site], user));
        double BetweenSites(int to, int from) => PortableMath.FromDecibels(
            to == from ? -network.Cancellation.Value : BetweenSitesDb(network, where.Sites[from], where.Sites[to]));
        return new(
            (k, site) => ToUser(where.DownlinkUsers[k], site),
            (j, site) => ToUser(where.UplinkUsers[j], site),
            BetweenSites);
    }

    private static double UserGainDb(PaperNetwork network, Position site, Position user) =>
        PathGainDb(network, site, user) + network.SiteGain.Value + network.UserGain.Value;

    /// <summary>Free space, (λ/4πd)², up to the reference distance d₀, then (d₀/d) to the path-loss exponent.</summary>
    private static double PathGainDb(PaperNetwork network, Position from, Position to)
    {
        var distance = Math.Max(SiteGrid.Distance(from, to), network.MinDistance);
        var free = Math.Min(distance, network.ReferenceDistance);
        var wavelength = LightSpeed / (network.CarrierGHz * 1e9);
        return (20 * PortableMath.Log10(wavelength / (4 * Math.PI * free))) - (10 * network.PathLossExponent * PortableMath.Log10(distance / free));
    }

    private static double BetweenSitesDb(PaperNetwork network, Position from, Position to) =>
        PathGainDb(network, from, to) + (2 * network.SiteGain.Value) - (network.CancelsBetweenSites ? network.Cancellation.Value : 0);

    /// <summary>√(K/(K+1)) + √(1/(K+1)) CN(0, 1), whose mean gain is 1.</summary>
    private static Complex Rician(double factor, RandomKey key) => Math.Sqrt(factor / (factor + 1)) + (Math.Sqrt(1 / (factor + 1)) * key.Gaussian());

    private static double Amplitude(double gainDb) => PortableMath.FromDecibels(gainDb / 2);
}
