using FdDas.Files;

namespace FdDas.Cli;

/// <summary>
/// A short solve is mostly the runtime preparing code. So while the main thread reads the options and the scenario,
/// another core solves a tiny network and throws the answer away.
/// </summary>
internal static class Rehearsal
{
    private const int AntennasPerSite = 6;
    private const int Nodes = 8;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Run) { IsBackground = true }.Start();
    }

    private static void Run()
    {
        var network = PaperNetwork.Default with
        {
            AntennasPerSite = AntennasPerSite,
            DownlinkSinr = new(10),
            UplinkSinr = new(0),
        };
        var options = new SolveOptions { Method = Method.Bnb, NodeLimit = Nodes, Threads = 1 };
        _ = network.Draw(1).Bind(scenario => Solver.Solve(scenario, options).Run())
            .Map(solution => JsonOutput.ToText(ResultDocument.From(solution)));
    }
}
