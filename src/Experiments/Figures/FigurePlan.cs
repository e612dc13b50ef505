using FdDas.Experiments;

namespace FdDas.Figures;

/// <summary>The sizes of the figures. Their points overlap on purpose, since a shared point is solved once.</summary>
internal sealed record FigurePlan(string Name)
{
    public static FigurePlan Full { get; } = new("full");

    public static FigurePlan Quick { get; } = new("quick")
    {
        Drops = 10,
        Optimal = Scheme.BranchAndBound(1_000),
        Targets = Decibels.Range(12, 30, step: 9),
        UserCounts = [2, 4, 6],
        CurveUserCounts = [2, 4],
        CircuitPowers = [new(20), new(30), new(40)],
        CurveTargets = [new(12), new(21)],
        AntennasPerSite = [4, 5, 10, 20],
        ExhaustivePerSite = [4, 5],
        GbdIterations = 50,
        PaperGbdIterations = 50,
        ReferenceNodes = 100_000,
        UplinkUserCounts = [2, 4],
        DuplexTargets = [new(3), new(12)],
        LeakErrors = [new(-40), new(-20)],
        Cancellations = [new(30), new(110)],
        GoalNodes = 300,
    };

    public PaperNetwork Network { get; init; } = PaperNetwork.Default;

    public int Drops { get; init; } = 100;

    public long Seed { get; init; } = 1;

    /// <summary>What stands for the paper's optimal algorithm in figures 2 to 6.</summary>
    public Scheme Optimal { get; init; } = Scheme.BranchAndBound(30_000);

    /// <summary>Across figures 3 and 5.</summary>
    public IReadOnlyList<Decibels> Targets { get; init; } = Decibels.Range(6, 30, step: 3);

    /// <summary>Across figure 4.</summary>
    public IReadOnlyList<int> UserCounts { get; init; } = [1, 2, 3, 4, 5, 6];

    /// <summary>The curves of figure 5.</summary>
    public IReadOnlyList<int> CurveUserCounts { get; init; } = [2, 4, 6];

    /// <summary>Across figure 6.</summary>
    public IReadOnlyList<Dbm> CircuitPowers { get; init; } = [new(20), new(25), new(30), new(35), new(40)];

    /// <summary>The curves of figures 1 and 6.</summary>
    public IReadOnlyList<Decibels> CurveTargets { get; init; } = [new(12), new(21), new(30)];

    /// <summary>Across figure 2.</summary>
    public IReadOnlyList<int> AntennasPerSite { get; init; } = [4, 5, 6, 8, 12, 16, 20];

    /// <summary>Where figure 2 runs exhaustive search.</summary>
    public IReadOnlyList<int> ExhaustivePerSite { get; init; } = [4, 5, 6];

    /// <summary>How far figure 1 follows tight GBD. Its master problems take minutes beyond that, for little change.</summary>
    public int GbdIterations { get; init; } = 80;

    /// <summary>How far it follows the paper's own formulation: as far as the paper needed.</summary>
    public int PaperGbdIterations { get; init; } = 350;

    /// <summary>Across the first row of figure 7.</summary>
    public IReadOnlyList<int> UplinkUserCounts { get; init; } = [1, 2, 3, 4, 6, 8];

    /// <summary>Across its comparison of full and half duplex.</summary>
    public IReadOnlyList<Decibels> DuplexTargets { get; init; } = [new(3), new(12), new(21)];

    /// <summary>Across its last row.</summary>
    public IReadOnlyList<Decibels> LeakErrors { get; init; } = [new(-40), new(-30), new(-25), new(-20), new(-15)];

    /// <summary>The downlink target there.</summary>
    public Decibels ErrorTarget { get; init; } = new(12);

    /// <summary>Across figure 8.</summary>
    public IReadOnlyList<Decibels> Cancellations { get; init; } = Decibels.Range(30, 110, step: 20);

    /// <summary>The most that its downlink radiates.</summary>
    public Dbm DownlinkCap { get; init; } = new(46);

    /// <summary>The error in the self-interference channel, in its second row.</summary>
    public Decibels DuplexLeakError { get; init; } = new(-30);

    /// <summary>Where each of its searches stops.</summary>
    public long GoalNodes { get; init; } = 1_000;

    /// <summary>The one figure to make, from 1; none for the paper's six and their page.</summary>
    public Option<int> Only { get; init; }

    /// <summary>The nodes that figure 1 spends on finding the optimum that it draws.</summary>
    public long ReferenceNodes { get; init; } = 5_000_000;

    /// <summary>The plan's drops of its network, with the metrics that every figure records so that they can share rows.</summary>
    public Study Study => Network.Drops(Drops, Seed).Measure(Metric.Subproblems);
}
