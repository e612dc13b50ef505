namespace FdDas.Benchmarks;

/// <summary>How far each method passes a time limit of 1 s on the largest networks that it accepts. Prints Markdown.</summary>
internal static class LimitTimes
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(1);

    public static void Run()
    {
        var largest = PaperNetwork.Default with
        {
            Sites = 4,
            AntennasPerSite = 256,
            DownlinkUsers = 96,
            UplinkUsers = 32,
            DownlinkSinr = new(0),
            UplinkSinr = new(-15),
        };
        var uplink = largest with { DownlinkUsers = 1, UplinkUsers = 127 };
        var few = largest with { AntennasPerSite = 128, DownlinkUsers = 4, UplinkUsers = 2 };
        SolveOptions[] searches = [new(), new() { Method = Method.Bnb }, new() { Method = Method.Fixed }];
        (PaperNetwork Network, SolveOptions[] Methods)[] rows =
        [
            (largest, [.. searches, new() { Method = Method.Gbd }]),
            (largest with { Receiver = UplinkReceiver.Zf }, searches),
            (largest with { Receiver = UplinkReceiver.Mmse, SelfInterferenceError = new(-30) }, searches),
            (uplink with { Receiver = UplinkReceiver.Zf }, searches),
            (uplink with { Receiver = UplinkReceiver.Mmse }, searches),
            (largest with { AntennasPerSite = 8, Receiver = UplinkReceiver.Mmse, DownlinkUsers = 12, UplinkUsers = 12 }, [new() { Method = Method.Exhaustive }]),
            (few, [.. searches.Select(options => options with { Solver = SelectionSolver.Sdp }), new() { Method = Method.Gbd, Formulation = Formulation.Paper }]),
        ];
        Console.WriteLine("| network | least power, s over | other goals, s over |\n|---|---|---|");
        foreach (var (network, methods) in rows)
        {
            var scenario = network.Draw(1).ThrowIfFail();
            var solving = methods.Max(options => ProofTimes.Solve(scenario, options with { TimeLimit = Limit }).SolveTime);
            var maximising = Enum.GetValues<Goal>().Max(goal =>
                Solver.Maximise(scenario, new(goal) { TimeLimit = Limit, KeepsTargets = goal != Goal.Rate }).Run().ThrowIfFail().SolveTime);
            Console.WriteLine($"| {scenario} | {(solving - Limit).TotalSeconds:F2} | {(maximising - Limit).TotalSeconds:F2} |");
        }
    }
}
