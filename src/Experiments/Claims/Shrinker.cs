using FdDas.Experiments;

namespace FdDas.Claims;

/// <summary>Removes antennas and users from a counterexample while it still refutes. It keeps two antennas, and the last user of each side.</summary>
internal static class Shrinker
{
    private const int MostAttempts = 200;
    private const int FewestAntennas = 2;

    public static Counterexample Shrink(Claim claim, Counterexample found, CancellationToken cancellation)
    {
        var attempts = 0;
        while (Step(found) is { } smaller)
            found = smaller;
        return found;

        Counterexample? Step(Counterexample current) => Smaller(current.Scenario)
            .TakeWhile(_ => attempts++ < MostAttempts && !cancellation.IsCancellationRequested)
            .Select(scenario => current with { Scenario = scenario, Reading = claim.Replay(scenario) })
            .FirstOrDefault(candidate => claim.Criterion.Judge(candidate.Reading) == Verdict.Refuted);
    }

    private static IEnumerable<Scenario> Smaller(Scenario scenario)
    {
        int[] antennas = [.. Enumerable.Range(0, scenario.Antennas.Count)];
        int[] downlink = [.. Enumerable.Range(0, scenario.Downlink.Users.Count)];
        int[] uplink = [.. Enumerable.Range(0, scenario.Uplink.Users.Count)];
        return Subsets(downlink, 1).Select(kept => scenario.OnlyUsers(kept, uplink).Validated())
            .Concat(Subsets(uplink, 1).Select(kept => scenario.OnlyUsers(downlink, kept).Validated()))
            .Concat(Subsets(antennas, FewestAntennas).Select(kept => OnlyAntennas(scenario, kept)))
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

    /// <summary>Sites keep their numbers and positions, even those left without an antenna.</summary>
    private static Fin<Scenario> OnlyAntennas(Scenario whole, int[] kept) => (whole with
    {
        Antennas = whole.Antennas with
        {
            MaxPower = Pick(whole.Antennas.MaxPower, kept),
            Site = whole.Antennas.Site.IsEmpty ? whole.Antennas.Site : Pick(whole.Antennas.Site, kept),
        },
        Downlink = whole.Downlink with
        {
            Users = whole.Downlink.Users.Map(user => user with { Channel = Pick(user.Channel, kept) }),
        },
        Uplink = whole.Uplink with
        {
            Users = whole.Uplink.Users.Map(user => user with { Channel = Pick(user.Channel, kept) }),
        },
        SelfInterference = Pick(whole.SelfInterference, kept).Map(row => Pick(row, kept)),
    }).Validated();

    private static Arr<T> Pick<T>(Arr<T> items, int[] kept) => kept.Select(i => items[i]).ToArr();
}
