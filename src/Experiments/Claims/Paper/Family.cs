using System.Collections.Concurrent;
using FdDas.Experiments;
using static System.FormattableString;

namespace FdDas.Claims;

/// <summary>A family of instances, and how many of them a claim tries.</summary>
internal sealed record Family(string Description, int Trials, Func<long, Fin<Scenario>> Draw)
{
    /// <summary>Whether a claim on it is about this size of network, so that a smaller one is no counterexample.</summary>
    public bool HasFixedSize { get; init; }

    public static Family Of(PaperNetwork n, int trials) => Of(
        Invariant($"drops of {n.Sites} sites of {n.AntennasPerSite} antennas, with users within {n.Radius} m: ")
            + Invariant($"{n.DownlinkUsers} downlink at {n.DownlinkSinr} and {n.UplinkUsers} uplink at {n.UplinkSinr}"),
        trials,
        n.Draw);

    /// <summary>Each instance is made once, so that claims share what is solved on it.</summary>
    public static Family Of(string description, int trials, Func<long, Fin<Scenario>> draw)
    {
        var drawn = new ConcurrentDictionary<long, Fin<Scenario>>();
        return new(description, trials, seed => drawn.GetOrAdd(seed, draw));
    }

    public Family Changed(string how, Func<Scenario, Fin<Scenario>> change) => Of($"{Description}, {how}", Trials, seed => Draw(seed).Bind(change));

    public Claim Claim(Subject subject, string id, string statement, string measured, Criterion criterion, Func<Scenario, Reading> measure) =>
        Experiments.Claim.Create(id, statement, Draw, scenario => measure(scenario), criterion) with
        {
            Subject = subject,
            Method = $"{measured}, on {Description}.",
            Trials = Trials,
            Shrinks = !HasFixedSize,
        };
}
