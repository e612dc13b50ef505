namespace FdDas.Claims;

/// <summary>How much work a run of the paper's claims does. It counts trials, nodes and iterations, never seconds. Criteria do not depend on it.</summary>
internal sealed record ClaimPlan
{
    private static readonly (string, PaperNetwork)
        Near = ("d0 = 50 m", PaperNetwork.Default with { ReferenceDistance = 50 }),
        Far = ("d0 = 200 m", PaperNetwork.Default with { ReferenceDistance = 200 }),
        Rician = ("Rician SI", PaperNetwork.Default with { RicianFactor = 10 }),
        Uncancelled = ("no cancellation between sites", PaperNetwork.Default with { CancelsBetweenSites = false });

    public static ClaimPlan Full { get; } = new() { Settings = [Near, Far, Rician, Uncancelled] };

    public static ClaimPlan Quick { get; } = new()
    {
        LiteralGbdTrials = 3,
        SmallTrials = 6,
        LargeTrials = 8,
        Drops = 16,
        PaperGbdTrials = 1,
        HidingSetTrials = 1,
        TightGbdTrials = 1,
        TightGbdIterations = 5,
        Targets = [12, 21, 30],
        Settings = [Far],
    };

    public long Seed { get; init; } = 1;

    public int LiteralGbdTrials { get; init; } = 30;

    public int SmallTrials { get; init; } = 40;

    /// <summary>Drops of the paper's network that are searched for their optimum.</summary>
    public int LargeTrials { get; init; } = 100;

    /// <summary>Drops at each point of a simulation.</summary>
    public int Drops { get; init; } = 100;

    /// <summary>Drops of the paper's network on which its GBD is run for 349 iterations.</summary>
    public int PaperGbdTrials { get; init; } = 4;

    /// <summary>Drops of the paper's network on which GBD's iterations are bounded for any multipliers.</summary>
    public int HidingSetTrials { get; init; } = 10;

    public int TightGbdTrials { get; init; } = 2;

    public int TightGbdIterations { get; init; } = GbdClaims.MostIterations;

    /// <summary>Downlink targets in dB.</summary>
    public IReadOnlyList<double> Targets { get; init; } = [3, 12, 21, 30];

    /// <summary>Other values of the parameters that the paper leaves open.</summary>
    public IReadOnlyList<(string Name, PaperNetwork Network)> Settings { get; init; } = [];
}
