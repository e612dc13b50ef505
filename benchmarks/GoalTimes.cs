namespace FdDas.Benchmarks;

/// <summary>The other goals at 60 antennas with a cap of 20 W on the downlink, warm and on one core. Prints Markdown.</summary>
internal static class GoalTimes
{
    private const int Drops = 20;

    /// <summary>No tuning was done on drops with these seeds.</summary>
    private const long FirstSeed = 2000;

    private static readonly GoalOptions Rate = new(Goal.Rate) { KeepsTargets = false, Threads = 1 };

    public static void Run()
    {
        var allOn = Enumerable.Range(0, 60).ToArr();
        (string Name, int Downlink, int Uplink, GoalOptions Options)[] rows =
        [
            ("margin, given selection", 4, 2, new(Goal.Sinr) { Active = allOn }),
            ("margin, antennas chosen for at most 1 s", 4, 2, new(Goal.Sinr) { Threads = 1, TimeLimit = TimeSpan.FromSeconds(1) }),
            ("users, given selection", 8, 4, new(Goal.Users) { Active = allOn }),
            ("efficiency to 1%", 4, 2, Rate with { Goal = Goal.Efficiency }),
            ("rate by WMMSE", 4, 2, Rate with { Method = GoalMethod.Wmmse }),
            ("rate to 1%", 4, 2, Rate),
            ("rate to 1%", 6, 3, Rate),
            ("rate to 1%", 8, 4, Rate),
            ("rate to 0.1%", 4, 2, Rate with { Gap = 1e-3 }),
            ("rate to 0.1%", 6, 3, Rate with { Gap = 1e-3 }),
            ("rate to 0.1%", 8, 4, Rate with { Gap = 1e-3 }),
        ];
        Console.WriteLine($"| goal | users | proven of {Drops} | median, ms | slowest, ms | widest gap |\n|---|---|---|---|---|---|");
        foreach (var (name, downlink, uplink, options) in rows)
        {
            var network = PaperNetwork.Default with { DownlinkUsers = downlink, UplinkUsers = uplink };
            var drops = Enumerable.Range(0, Drops).Select(drop => Capped(network.Draw(FirstSeed + drop).ThrowIfFail())).ToArray();
            WarmUp(Capped(network.Draw(1).ThrowIfFail()), options);
            var runs = drops.Select(drop => Solver.Maximise(drop, options).Run().ThrowIfFail()).OrderBy(run => run.SolveTime).ToArray();
            Console.WriteLine(
                $"| {name} | {downlink} + {uplink} | {runs.Count(run => run.Status == SolveStatus.Optimal)} "
                + $"| {runs[Drops / 2].SolveTime.TotalMilliseconds:F1} | {runs[^1].SolveTime.TotalMilliseconds:F1} "
                + $"| {runs.Max(run => run.Gap.IfNone(double.PositiveInfinity)):G2} |");
        }
    }

    private static Scenario Capped(Scenario drop) => drop.With(downlink: drop.Downlink with { MaxPower = new Watts(20) }).ThrowIfFail();

    /// <summary>The runtime optimises code only after it has run for a while.</summary>
    private static void WarmUp(Scenario scenario, GoalOptions options)
    {
        for (var spent = TimeSpan.Zero; spent < TimeSpan.FromSeconds(1);)
            spent += Solver.Maximise(scenario, options).Run().ThrowIfFail().SolveTime;
    }
}
