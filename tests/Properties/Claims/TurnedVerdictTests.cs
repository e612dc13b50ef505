using FdDas.Claims;
using FdDas.Experiments;
using static FdDas.Experiments.Verdict;

namespace FdDas.Properties.Claims;

/// <summary>No verdict is fixed in advance: for every claim, a planted fault or another instance turns it.</summary>
public sealed class TurnedVerdictTests
{
    /// <summary>Enough repeats of one instance for an interval to decide a share of 90%.</summary>
    private const int Repeats = 40;

    private static readonly PaperNetwork Three = PaperNetwork.Default with
    {
        Sites = 1,
        AntennasPerSite = 3,
        DownlinkUsers = 1,
        UplinkUsers = 1,
        Radius = 250,
        DownlinkSinr = new(20),
        UplinkSinr = new(0),
    };

    private static readonly PaperNetwork Six =
        Three with { Sites = 3, AntennasPerSite = 2, DownlinkUsers = 2, DownlinkSinr = new(10) };

    private static readonly PaperNetwork Nine = Six with { AntennasPerSite = 3 };

    private static readonly Dictionary<Fault, Lab> Labs =
        Enum.GetValues<Fault>().ToDictionary(fault => fault, Lab (fault) => new BrokenLab(fault));

    private static readonly Dictionary<Fault, Claim[]> ClaimsWith =
        Labs.ToDictionary(lab => lab.Key, lab => PaperClaims.In(lab.Value));

    /// <summary>Each is made once, so that claims share what is solved on it.</summary>
    private static readonly Dictionary<string, Scenario> Instances = new()
    {
        ["three"] = Draw(Three),
        ["three, tight caps"] = BigMClaims.CapsAt(Labs[Fault.None], Draw(Three with { DownlinkSinr = new(35) }), 1.05)
            .ThrowIfFail(),
        ["three, no downlink"] = Draw(Three).OnlyUsers([], [0]),
        ["six"] = Draw(Six),
        ["six, η = 0"] = Unweighted(Draw(Six)),
        ["six, binding caps"] = BigMClaims.CapsAt(Labs[Fault.None], Draw(Six), 0.9).ThrowIfFail(),
        ["nine"] = Draw(Nine),
        ["nine, all on"] = Draw(Nine with { UplinkUsers = 0, ActivePower = new(-10) }),
        ["fifteen, dear uplink"] = DearUplink(Draw(Nine with { AntennasPerSite = 5 })),
        ["twenty-four"] = Draw(BrokenLab.TwentyFour),
    };

    /// <summary>
    /// The claim, an instance and its verdict there; then a fault, an instance and the verdict with those.
    /// </summary>
    public static TheoryData<string, string, Verdict, Fault, string, Verdict> Turns { get; } = new()
    {
        { "rank-one", "three", Held, Fault.None, "six, η = 0", Refuted },
        { "rank-one-60", "six", Held, Fault.None, "six, η = 0", Refuted },
        { "rank-one-zero-weight", "six, η = 0", Refuted, Fault.None, "six", Held },
        { "rank-one-dependent", "six", Held, Fault.None, "six, η = 0", Refuted },
        { "rank-one-dependent", "six", Held, Fault.GivesUp, "six", Undecided },
        { "big-m-printed", "three, tight caps", Refuted, Fault.None, "three", Held },
        { "big-m-printed-60", "three", Held, Fault.None, "three, tight caps", Refuted },
        { "big-m-valid", "three", Held, Fault.MisreadsTargets, "three", Undecided },
        { "big-m-empty", "three, no downlink", Refuted, Fault.None, "three", Held },
        { "slater", "three", Refuted, Fault.None, "three, no downlink", Held },
        { "cuts-valid", "three", Held, Fault.OverstatedCuts, "three", Refuted },
        { "cuts-valid", "three", Held, Fault.NoCuts, "three", Undecided },
        { "cuts-tight", "three", Held, Fault.UnderstatedCuts, "three", Refuted },
        { "cuts-tight", "three", Held, Fault.NoCuts, "three", Undecided },
        { "cuts-prune", "six", Refuted, Fault.OverstatedCuts, "six", Held },
        { "cuts-prune-sdp", "three", Refuted, Fault.OverstatedCuts, "three", Held },
        { "cuts-valid-ours", "six", Held, Fault.OverstatedCuts, "six", Refuted },
        { "cuts-tight-ours", "six", Refuted, Fault.OverstatedCuts, "six", Held },
        { "cuts-prune-ours", "six", Held, Fault.NoCuts, "six", Refuted },
        { "gbd-monotone", "three", Held, Fault.NoCuts, "three", Undecided },
        { "gbd-optimal", "six", Held, Fault.OverstatedCuts, "six", Refuted },
        { "gbd-optimal", "six", Held, Fault.NoCuts, "six", Undecided },
        { "gbd-iterations", "three", Held, Fault.GbdStalls, "three", Refuted },
        { "gbd-iterations-any", "fifteen, dear uplink", Refuted, Fault.None, "six", Undecided },
        { "gbd-monotone-ours", "six", Held, Fault.NoCuts, "six", Undecided },
        { "gbd-optimal-ours", "six", Held, Fault.OverstatedCuts, "six", Refuted },
        { "gbd-optimal-ours", "six", Held, Fault.GivesUp, "six", Undecided },
        { "gbd-iterations-ours", "three", Held, Fault.GbdStalls, "three", Refuted },
        { "penalty-large", "six", Refuted, Fault.None, "nine, all on", Undecided },
        { "penalty-ten-pmax", "six", Refuted, Fault.None, "nine, all on", Undecided },
        { "penalty-ten-pmax-60", "nine", Refuted, Fault.None, "nine, all on", Undecided },
        { "sca-descends", "three", Held, Fault.ScaWanders, "three", Refuted },
        { "sca-rank-one", "three", Held, Fault.ScaWanders, "three", Refuted },
        { "sca-iterations", "three", Held, Fault.ScaWanders, "three", Refuted },
        { "sca-binary", "three", Refuted, Fault.ScaKnows, "three", Held },
        { "sca-optimal", "three", Refuted, Fault.ScaKnows, "three", Held },
        { "sca-optimal-all-on", "three", Refuted, Fault.ScaKnows, "three", Held },
        { "sca-descends-ours", "nine", Held, Fault.TightScaWanders, "nine", Refuted },
        { "sca-binary-ours", "nine, all on", Held, Fault.TightScaWanders, "nine, all on", Refuted },
        { "sca-optimal-ours-alone", "nine, all on", Held, Fault.TightScaWanders, "nine, all on", Refuted },
        { "sca-optimal-ours-search", "nine, all on", Held, Fault.TightScaWanders, "nine, all on", Refuted },
        { "sca-iterations-60", "twenty-four", Held, Fault.ScaWanders, "nine", Refuted },
        { "sca-iterations-60-random", "nine, all on", Held, Fault.ScaWanders, "nine", Refuted },
        { "sca-optimal-60", "twenty-four", Refuted, Fault.ScaKnows, "nine", Held },
        { "sca-optimal-60-half", "twenty-four", Refuted, Fault.ScaKnows, "nine", Held },
        { "sca-optimal-60-all-on", "twenty-four", Refuted, Fault.ScaKnows, "nine", Held },
        { "sca-optimal-60-random", "twenty-four", Refuted, Fault.ScaKnows, "nine", Held },
        { "sca-optimal-60-relaxed", "twenty-four", Refuted, Fault.ScaKnows, "nine", Held },
        { "sca-optimal-60-optimum", "nine", Held, Fault.ScaWanders, "nine", Refuted },
        { "no-duality", "six, binding caps", Refuted, Fault.GivesUp, "six, binding caps", Undecided },
    };

    public static TheoryData<string> Comparisons { get; } =
        new(ClaimsWith[Fault.None].Where(claim => claim.Comparison is not null).Select(claim => claim.Id));

    [Theory]
    [MemberData(nameof(Turns))]
    public void AFaultOrAnInstanceTurnsTheVerdict(
        string id, string instance, Verdict before, Fault fault, string other, Verdict after)
    {
        Assert.NotEqual(before, after);
        Assert.Equal((before, after), (Result(id, Fault.None, instance).Verdict, Result(id, fault, other).Verdict));
    }

    [Theory]
    [MemberData(nameof(Comparisons))]
    public void MirroredStudiesTurnAComparison(string id)
    {
        Verdict With(Fault fault) =>
            ClaimsWith[fault].Single(claim => claim.Id == id).Test().Run().ThrowIfFail().Verdict;
        Assert.Equal((Held, Refuted), (With(Fault.None), With(Fault.MirrorsStudies)));
    }

    [Fact]
    public void EveryClaimIsTurned() => Assert.Equal(
        ClaimsWith[Fault.None].Where(claim => claim.Comparison is null).Select(claim => claim.Id).Order(),
        ((IEnumerable<object[]>)Turns).Select(row => (string)row[0]).Distinct().Order());

    [Theory]
    [InlineData("slater")]
    [InlineData("cuts-prune")]
    [InlineData("sca-optimal")]
    public void WhatWasNotRunSaysSoAndHasNoTrials(string id)
    {
        var result = Result(id, Fault.None, "twenty-four");
        Assert.Equal((Undecided, 0, true), (result.Verdict, result.Trials, result.Interval.IsNone));
        Assert.Contains("trials: none: it was not run", result.ToString(), StringComparison.Ordinal);
    }

    private static Scenario Draw(PaperNetwork network) => network.Draw(2).ThrowIfFail();

    private static Scenario Unweighted(Scenario scenario) =>
        scenario.With(downlink: scenario.Downlink with { Weight = 0 }).ThrowIfFail();

    private static Scenario DearUplink(Scenario scenario) => scenario.With(uplink: scenario.Uplink with
    {
        Users = scenario.Uplink.Users.Map(user => user with { Weight = 1e6 }),
    }).ThrowIfFail();

    private static ClaimResult Result(string id, Fault fault, string instance)
    {
        var claim = ClaimsWith[fault].Single(claim => claim.Id == id);
        var fixedInstance = claim with
        {
            Generator = _ => Instances[instance],
            Trials = claim.Criterion.IsStatistical ? Repeats : 1,
            Shrinks = false,
        };
        return fixedInstance.Test(new() { Threads = 1 }).Run().ThrowIfFail();
    }
}
