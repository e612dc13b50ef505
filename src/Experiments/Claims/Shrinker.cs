using System.Diagnostics;

namespace FdDas.Claims;

/// <summary>
/// Removes antennas, users and extensions of the model from a counterexample while it still refutes. It keeps two
/// antennas, and the last user of each side.
/// </summary>
internal static class Shrinker
{
    private const int MostAttempts = 200;
    private const int FewestAntennas = 2;

    /// <summary>The last thing that <paramref name="refuting"/> made of a smaller scenario. It gives null for one that does not refute.</summary>
    public static T Shrink<T>(T found, Func<T, Scenario> scenarioOf, Func<Scenario, T?> refuting, CancellationToken cancellation)
        where T : class
    {
        var attempts = 0;
        while (Step(found) is { } smaller)
            found = smaller;
        return found;

        T? Step(T current) => Smaller(scenarioOf(current))
            .TakeWhile(_ => attempts++ < MostAttempts && !cancellation.IsCancellationRequested)
            .Select(refuting)
            .FirstOrDefault(candidate => candidate is not null);
    }

    private static IEnumerable<Scenario> Smaller(Scenario scenario)
    {
        int[] antennas = [.. Enumerable.Range(0, scenario.Antennas.Count)];
        int[] downlink = [.. Enumerable.Range(0, scenario.Downlink.Users.Count)];
        int[] uplink = [.. Enumerable.Range(0, scenario.Uplink.Users.Count)];
        return Subsets(downlink, 1).Select(kept => scenario.OnlyUsers(kept, uplink).Validated())
            .Concat(Subsets(uplink, 1).Select(kept => scenario.OnlyUsers(downlink, kept).Validated()))
            .Concat(Subsets(antennas, FewestAntennas).Select(kept => OnlyAntennas(scenario, kept)))
            .Concat(Plainer(scenario).Select(plainer => plainer.Validated()))
            .Where(part => part.IsSucc)
            .Select(part => (Scenario)part);
    }

    /// <summary>Without a half, then without a quarter, and so on down to single items.</summary>
    private static IEnumerable<int[]> Subsets(int[] items, int fewest)
    {
        for (var size = Math.Min(items.Length / 2, items.Length - fewest); size >= 1; size /= 2)
        {
            foreach (var removed in items.Chunk(size))
                yield return [.. items.Except(removed)];
        }
    }

    /// <summary>The scenario with each extension of the paper's model taken away in turn.</summary>
    private static IEnumerable<Scenario> Plainer(Scenario s) => Extensions.Of(s).Select(one => one.Kind switch
    {
        ExtensionKind.Receiver => s with { Uplink = s.Uplink with { Receiver = UplinkReceiver.Mrc } },
        ExtensionKind.Budget => s with { Antennas = s.Antennas with { MaxActive = None } },
        ExtensionKind.SitePower => s with { Antennas = s.Antennas with { SitePower = Arr<Watts>.Empty } },
        ExtensionKind.SharedCaps when one.Place.StartsWith("$.downlink", StringComparison.Ordinal) =>
            s with { Downlink = s.Downlink with { MaxPower = None } },
        ExtensionKind.SharedCaps => s with { Antennas = s.Antennas with { SiteMaxPower = Arr<Watts>.Empty } },
        ExtensionKind.Errors => EachChannel(s, channel => channel, _ => Arr<double>.Empty) with
        {
            SelfInterferenceErrorVariance = Arr<Arr<double>>.Empty,
        },
        _ => throw new UnreachableException($"{one.Kind} cannot be taken away"),
    });

    /// <summary>Sites keep their numbers and positions, even those left without an antenna.</summary>
    private static Fin<Scenario> OnlyAntennas(Scenario whole, int[] kept)
    {
        var antennas = whole.Antennas with
        {
            MaxPower = Pick(whole.Antennas.MaxPower, kept),
            Site = Pick(whole.Antennas.Site, kept),
        };
        Arr<Watts> OfSitesLeft(Arr<Watts> bySite) => bySite.ToArray().Take((int)antennas.SiteCount).ToArr();
        return (EachChannel(whole, channel => Pick(channel, kept), errors => Pick(errors, kept)) with
        {
            Antennas = antennas with
            {
                SitePower = OfSitesLeft(antennas.SitePower),
                SiteMaxPower = OfSitesLeft(antennas.SiteMaxPower),
            },
            SelfInterference = Pick(whole.SelfInterference, kept).Map(row => Pick(row, kept)),
            SelfInterferenceErrorVariance = Pick(whole.SelfInterferenceErrorVariance, kept).Map(row => Pick(row, kept)),
        }).Validated();
    }

    private static Scenario EachChannel(
        Scenario s, Func<Arr<Complex>, Arr<Complex>> channel, Func<Arr<double>, Arr<double>> errors) => s with
        {
            Downlink = s.Downlink with
            {
                Users = s.Downlink.Users.Map(user =>
                    user with { Channel = channel(user.Channel), ErrorVariance = errors(user.ErrorVariance) }),
            },
            Uplink = s.Uplink with
            {
                Users = s.Uplink.Users.Map(user =>
                    user with { Channel = channel(user.Channel), ErrorVariance = errors(user.ErrorVariance) }),
            },
        };

    /// <summary>A list that is empty, or has one value for all antennas, stays as it is.</summary>
    private static Arr<T> Pick<T>(Arr<T> items, int[] kept) =>
        items.Count <= 1 ? items : kept.Select(i => items[i]).ToArr();
}
