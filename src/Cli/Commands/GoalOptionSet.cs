using System.CommandLine;
using static FdDas.Cli.OptionText;

namespace FdDas.Cli;

/// <summary>The command-line form of <see cref="GoalOptions"/>.</summary>
internal sealed class GoalOptionSet
{
    private readonly System.CommandLine.Option<string>
        goal = Text("--goal", Names<Goal>(),
            "What to maximise: the least SINR over its target in dB, the users served at their targets, the sum rate, or that rate for each watt."),
        totalPower = Text("--total-power-w", "watts", "A limit on the total power, circuits included."),
        active = Text("--active", "all|0,3,5",
            "The active antennas: indices, or true or false for each. [default: chosen for sinr and users, or under a budget; otherwise all]"),
        downlinkWeights = Text("--dl-weights", "w0,w1,...", "For rate and efficiency: the weight of each downlink user's rate. [default: ones]"),
        uplinkWeights = Text("--ul-weights", "w0,w1,...", "The same for each uplink user. [default: ones]"),
        method = Text("--method", Names<GoalMethod>(), "bnb proves the optimum. wmmse finds a local one, with --no-targets. [default: bnb]"),
        gap = Text("--gap", "gap",
            "The gap at which a policy is called optimal: in dB for sinr, in users for users, and otherwise relative. [default: 0.01; 0 for users]"),
        timeLimit = Text("--time-limit", "seconds", "Return the best policy and bound after this long. Ctrl-C does so at once."),
        nodeLimit = Text("--node-limit", "count",
            "Stop after this many nodes, with the same answer for any --threads. [default, without --time-limit: 50000 for rate and efficiency, otherwise 5000]"),
        threads = Text("--threads", "count", "Threads to use in choosing antennas. [default: one for each core]");

    private readonly System.CommandLine.Option<bool> noTargets =
        new("--no-targets") { Description = "For rate and efficiency: users need not reach their targets." };

    public GoalOptionSet(Command command)
    {
        goal.Required = true;
        System.CommandLine.Option[] all =
            [goal, totalPower, noTargets, active, downlinkWeights, uplinkWeights, method, gap, timeLimit, nodeLimit, threads];
        foreach (var option in all)
            command.Options.Add(option);
    }

    public Fin<GoalOptions> Read(ParseResult parsed)
    {
        var read = new OptionReader(parsed);
        return read.Unless(new GoalOptions(read.Choice(goal, default(Goal)))
        {
            Method = read.Choice(method, GoalMethod.Bnb),
            Active = read.Selection(active),
            TotalPower = read.Power(totalPower),
            KeepsTargets = !parsed.GetValue(noTargets),
            DownlinkWeights = read.Numbers(downlinkWeights).IfNone(Arr<double>.Empty),
            UplinkWeights = read.Numbers(uplinkWeights).IfNone(Arr<double>.Empty),
            Gap = read.Number(gap),
            TimeLimit = read.Seconds(timeLimit),
            NodeLimit = read.Whole<long>(nodeLimit),
            Threads = read.Whole<int>(threads),
        });
    }

    public Fin<Scenario> CheckMask(ParseResult parsed, Scenario scenario) => OptionText.CheckMask(parsed.GetValue(active), scenario);

    /// <summary>Spells out "--active all", since no list at all means that the antennas are chosen.</summary>
    public GoalOptions WithAllListed(ParseResult parsed, GoalOptions options, Scenario scenario) =>
        parsed.GetValue(active) is null ? options : options with { Active = options.Active.IfNone(scenario.Antennas.AllOn) };
}
