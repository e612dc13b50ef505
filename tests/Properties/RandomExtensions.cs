using FdDas.Model.Physics;
using FdDas.OneSelection;

namespace FdDas.Properties;

/// <summary>The ways in which a scenario can go past the paper's model.</summary>
[Flags]
public enum Extras
{
    None = 0,
    Zf = 1,
    Mmse = 2,
    Budget = 4,
    Sites = 8,
    UserErrors = 16,
    LeakErrors = 32,
    SiteCaps = 64,
    TotalCap = 128,
    Caps = SiteCaps | TotalCap,
    Provable = Budget | Sites | Caps,
    Errors = UserErrors | LeakErrors,
    Exact = Zf | Provable | Errors,
    Any = Exact | Mmse,
}

internal static class RandomExtensions
{
    /// <summary>At least one of these, if there are any. ZF and MMSE exclude each other.</summary>
    public static Extras Pick(int seed, Extras among)
    {
        var random = new Random(seed ^ 0xE87);
        var caps = new Random(seed ^ 0xCA9);
        var picked = Extras.None;
        while (among != Extras.None && (picked == Extras.None || picked.HasFlag(Extras.Zf | Extras.Mmse)))
            picked = (Extras)(random.Next(64) | (caps.Next(4) * caps.Next(2) * 64)) & among;
        return picked;
    }

    public static Scenario Of(Scenario scenario, Extras extras, int seed)
    {
        var (random, n) = (new Random(seed ^ 0xADD), scenario.Antennas.Count);
        double Spread(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

        // One variance for all entries or one for each, below the channel's mean gain.
        Arr<double> Errors(Arr<Complex> channel, int count, double most) =>
            Enumerable.Range(0, count).Select(_ => channel.Average(h => h.Magnitude * h.Magnitude) * Spread(most / 100, most)).ToArr();
        Arr<double> UserErrors(Arr<Complex> channel) =>
            extras.HasFlag(Extras.UserErrors) ? Errors(channel, random.Next(2) == 0 ? 1 : n, 0.1) : Arr<double>.Empty;

        var sites = Enumerable.Range(0, n).Select(l => l < 3 ? l : random.Next(3)).ToArr();
        var antennas = scenario.Antennas with { MaxActive = extras.HasFlag(Extras.Budget) ? random.Next((n + 2) / 3, n + 1) : None };
        var powers = Enumerable.Range(0, random.Next(2) == 0 ? 1 : Math.Min(n, 3)).Select(_ => new Watts(Spread(0.05, 5))).ToArr();
        var extended = scenario.With(
            antennas: extras.HasFlag(Extras.Sites) ? antennas with { Site = sites, SitePower = powers } : antennas,
            downlink: scenario.Downlink with { Users = scenario.Downlink.Users.Map(user => user with { ErrorVariance = UserErrors(user.Channel) }) },
            uplink: scenario.Uplink with
            {
                Users = scenario.Uplink.Users.Map(user => user with { ErrorVariance = UserErrors(user.Channel) }),
                Receiver = extras.HasFlag(Extras.Mmse) ? UplinkReceiver.Mmse : extras.HasFlag(Extras.Zf) ? UplinkReceiver.Zf : UplinkReceiver.Mrc,
            }).ThrowIfFail();
        if (extras.HasFlag(Extras.LeakErrors))
            extended = extended.WithSelfInterferenceErrors(scenario.SelfInterference.Map(row => Errors(row, n, 0.3))).ThrowIfFail();
        return (extras & Extras.Caps) == Extras.None ? extended : Capped(extended, extras, sites, random);
    }

    /// <summary>Caps near the loads with every antenna on, so that they bind on most selections, and now and then on all.</summary>
    private static Scenario Capped(Scenario scenario, Extras extras, Arr<int> sites, Random random)
    {
        var allOn = ExactSolver.Solve(scenario with { Antennas = scenario.Antennas with { MaxActive = None } }, scenario.Antennas.AllOn()).Policy;
        var loads = sites.Map(l => 1.0).ToArray();
        foreach (var policy in allOn)
            loads = [.. loads.Select((_, l) => Formulas.Radiated(policy, l))];
        Watts Near(double load, double low, double high) => new(Math.Min(1e29, load * low * Math.Pow(high / low, random.NextDouble())));
        var bySite = Enumerable.Range(0, sites.Max() + 1).Select(site => loads.Where((_, l) => sites[l] == site).Sum()).ToArray();
        var siteCaps = random.Next(2) == 0
            ? Array(Near(bySite.Max(), 0.7, 2))
            : bySite.Select(load => random.Next(12) switch { 0 => default, 1 => Watts.Unlimited, _ => Near(load, 0.5, 4) }).ToArr();
        return scenario.With(
            antennas: extras.HasFlag(Extras.SiteCaps) ? scenario.Antennas with { Site = sites, SiteMaxPower = siteCaps } : scenario.Antennas,
            downlink: scenario.Downlink with { MaxPower = extras.HasFlag(Extras.TotalCap) ? Near(loads.Sum(), 0.95, 3) : None }).ThrowIfFail();
    }
}
