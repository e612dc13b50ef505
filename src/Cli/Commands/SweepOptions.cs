using System.CommandLine;
using FdDas.Files;

namespace FdDas.Cli;

/// <summary>The options of fddas sweep, and which of them go together.</summary>
internal sealed class SweepOptions
{
    public const int DefaultCpusPerShard = 4;

    public Argument<string> StudyFile { get; } = new("STUDY") { Description = "The study, a TOML file." };

    public System.CommandLine.Option<string> Output { get; } = new("--out")
    {
        Description = "The folder for results, from which an unfinished run goes on. With --replay, the scenario file to write.",
        HelpName = "folder",
    };

    public System.CommandLine.Option<int?> Threads { get; } = new("--threads")
    {
        Description = $"Threads to use. [default: one for each core; with --slurm, {DefaultCpusPerShard} for each shard]",
        HelpName = "count",
    };

    public System.CommandLine.Option<bool> Extend { get; } = new("--extend")
    {
        Description = "Let --out hold this study with fewer drops, points or schemes, and run only what is new.",
    };

    public System.CommandLine.Option<string> Shard { get; } =
        new("--shard") { Description = "Run only part I of N, counted from 1.", HelpName = "I/N" };

    public System.CommandLine.Option<string[]> Merge { get; } = new("--merge")
    {
        Description = "Run nothing: join the shards in --out, and in any folders named here, or name those that are missing.",
        HelpName = "folders",
        Arity = ArgumentArity.ZeroOrMore,
        AllowMultipleArgumentsPerToken = true,
    };

    public System.CommandLine.Option<int?> Slurm { get; } = new("--slurm")
    {
        Description = "Run nothing: write a Slurm job array of so many shards, and a job that merges them.",
        HelpName = "shards",
    };

    public System.CommandLine.Option<int?> Replay { get; } = new("--replay")
    {
        Description = "Run nothing: write the scenario of this row of drops.csv to --out.",
        HelpName = "row",
    };

    public System.CommandLine.Option<string> WriteDrops { get; } = new("--write-drops")
    {
        Description = "Run nothing: write the scenario of each point and drop to this folder, for an algorithm of your own. It needs no --out.",
        HelpName = "folder",
    };

    public System.CommandLine.Option<string> Format { get; } =
        new("--format") { Description = "The format of --write-drops. [default: json]", HelpName = "json|mat|npz" };

    public System.CommandLine.Option<string> Claim { get; } = new("--claim")
    {
        Description = "Run nothing: judge one more claim on the finished study in --out, such as 'scheme = \"greedy\", within-percent = 1'.",
        HelpName = "keys",
    };

    public System.CommandLine.Option<bool> Json { get; } = new("--json") { Description = "Print only the verdicts on the claims, as JSON." };

    public OutsideOptions Outside { get; } = new();

    public Command Describe() => new("sweep", "Run a Monte Carlo study, with a row for each drop, a summary and verdicts on its claims.")
    {
        StudyFile, Output, Threads, Extend, Shard, Merge, Slurm, Replay, WriteDrops, Format, Outside.Policies, Claim, Json, Outside.Own, Outside.Mailbox,
    };

    public Fin<Unit> Check(ParseResult parsed)
    {
        System.CommandLine.Option[][] exclusive =
        [
            [Shard, Merge, Slurm, Replay, WriteDrops, Claim],
            [Extend, Merge, Replay, WriteDrops, Claim],
            [Json, Shard, Slurm, Replay, WriteDrops],
            [Outside.Own, Shard, Slurm],
            [WriteDrops, Output],
            [WriteDrops, Outside.Policies],
        ];
        if (exclusive.Select(group => group.Where(option => IsGiven(parsed, option)).ToArray()).FirstOrDefault(given => given.Length > 1) is { } clash)
            return new InputError(clash[1].Name, $"cannot be combined with {clash[0].Name}");
        if (IsGiven(parsed, WriteDrops))
            return unit;
        return !IsGiven(parsed, Output) ? new InputError(Output.Name, "is required; name the folder for results")
            : IsGiven(parsed, Format) ? new InputError(Format.Name, $"applies only to {WriteDrops.Name}")
            : unit;
    }

    public Fin<StoredFormat> DropFormat(ParseResult parsed)
    {
        var typed = parsed.GetValue(Format) ?? "json";
        string[] known = [.. Enum.GetNames<StoredFormat>().Select(name => name.ToLowerInvariant())];
        return known.Contains(typed)
            ? Enum.Parse<StoredFormat>(typed, ignoreCase: true)
            : new InputError(Format.Name, $"is '{Spelling.Excerpt(typed)}'; {Spelling.Hint(typed, known)}");
    }

    private static bool IsGiven(ParseResult parsed, System.CommandLine.Option option) => parsed.GetResult(option) is { Implicit: false };
}
