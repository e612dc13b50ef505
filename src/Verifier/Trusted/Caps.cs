namespace FdDas.Verifier.Trusted;

/// <summary>The caps on radiated power, and what a bound pays for their multipliers.</summary>
internal sealed class Caps
{
    private readonly (string Name, int[] Antennas, double Watts)[] sites;
    private readonly double total;

    public Caps(Scenario scenario)
    {
        var antennas = scenario.Antennas;
        int[] all = [.. Enumerable.Range(0, antennas.Count)];
        total = scenario.Downlink.MaxPower.Match(cap => cap.Value, double.PositiveInfinity);
        sites =
        [
            .. from l in all
               group l by antennas.Site.IsEmpty ? 0 : antennas.Site[l] into site
               orderby site.Key
               select ($"site {site.Key}", site.ToArray(), OfSite(antennas, site.Key)),
        ];
        Shared = [.. sites.Append((Name: "the downlink", Antennas: all, Watts: total)).Where(cap => double.IsFinite(cap.Watts))];
        Holding = [.. all.Select(l => Enumerable.Range(0, Shared.Length).Where(a => Shared[a].Antennas.Contains(l)).ToArray())];
        Antenna = [.. all.Select(l => Holding[l].Select(a => Shared[a].Watts).Append(antennas.MaxPower[l].Value).Min())];
    }

    /// <summary>The finite caps of the sites that have an antenna, by site, and then the whole downlink's.</summary>
    public (string Name, int[] Antennas, double Watts)[] Shared { get; }

    /// <summary>For each antenna, the places in <see cref="Shared"/> of the caps that hold it.</summary>
    public int[][] Holding { get; }

    /// <summary>The least of each antenna's own cap and the shared caps that hold it.</summary>
    public double[] Antenna { get; }

    /// <summary>No policy radiates more from the antennas that count. It may be infinite.</summary>
    public double MostRadiated(Func<int, bool> counts)
    {
        var bySite = sites.Select(site => Math.Min(site.Watts, Sum(site.Antennas.Where(counts).Select(l => Antenna[l]))));
        return Math.Min(total, Sum(bySite));
    }

    /// <summary>What antenna l is charged while it is on: its cap times max(0, ρ_l − Σ_{g∋l} σ_g).</summary>
    public Ball OwnCharge(int l, CapHints hints)
    {
        var own = Ball.NotNegative(hints.Rho[l]);
        if (own.IsZero)
            return own;
        foreach (var a in Holding[l])
            own -= Ball.NotNegative(hints.Shared[a]);
        return (Ball)Math.Max(0, own.High) * Antenna[l];
    }

    /// <summary>1/d_l for this price of antenna l's watt; zero for an antenna that may not radiate.</summary>
    public Ball InversePrice(int l, Ball price) => Antenna[l] == 0 ? Ball.Zero : 1 / price;

    /// <summary>Σ_g σ_g Pmax_g.</summary>
    public Ball SharedCharge(CapHints hints)
    {
        var charge = Ball.Zero;
        for (var a = 0; a < Shared.Length; a++)
            charge += Ball.NotNegative(hints.Shared[a]) * Shared[a].Watts;
        return charge;
    }

    private static double OfSite(Antennas antennas, int site) => antennas.SiteMaxPower.Count switch
    {
        0 => double.PositiveInfinity,
        1 => antennas.SiteMaxPower[0].Value,
        _ => antennas.SiteMaxPower[site].Value,
    };

    private static double Sum(IEnumerable<double> watts) =>
        double.MinNumber(Ball.Sum(watts.Select(term => (Ball)term)).High, double.PositiveInfinity);
}
