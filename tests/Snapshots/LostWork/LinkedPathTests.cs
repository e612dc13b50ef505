using FdDas.Tests;
using static FdDas.Snapshots.CommandLine;

namespace FdDas.Snapshots;

/// <summary>"link/.." is the parent of where the link leads: here the folder "far", and not the link's own.</summary>
public sealed class LinkedPathTests : IDisposable
{
    private const string Unrelated = "an unrelated file";
    private const string Study = "schemes = \"sca\"\nscenarios = [\"g.json\", \"../link/../more\"]";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [LinuxFact]
    public void EveryCommandReadsAndWritesWhereTheSystemDoes()
    {
        string[] names =
            ["g.json", "g.mat", "r.json", "p", "p.svg", "i.json", "new.json", "s.toml", "out", "part", "claims", "more"];
        Lay(names);
        File.WriteAllText(folder["far/s.toml"], Study);
        Directory.CreateDirectory(folder["far/more"]);
        File.Copy(Case("small/uneven"), folder["far/more/0.json"]);
        string[] sweep = ["sweep", Far("s.toml"), "--out"];
        string[][] commands =
        [
            ["solve", Far("g.json"), "--method", "bnb", "--out", Far("r.json"), "--proof", Far("p"), "--plot", Far("p.svg")],
            ["check", Far("g.json"), Far("r.json")],
            ["verify", Far("g.json"), Far("p")],
            ["export", Far("g.json"), "--out", Far("g.mat")],
            ["import", Far("g.mat"), "--convention", "paper", "--out", Far("i.json")],
            ["generate", "--out", Far("new.json")],
            [.. sweep, Far("part"), "--shard", "1/2"],
            [.. sweep, Far("out"), "--shard", "2/2"],
            [.. sweep, Far("out"), "--merge", Far("part")],
            [.. sweep, Far("out"), "--extend"],
            [.. sweep, Far("out"), "--slurm", "2"],
            ["claims", "--quick", "--only", "rank-one", "--out", Far("claims")],
        ];
        Assert.All(commands.Select(Run), run => Assert.True(run.ExitCode == 0, run.ToString()));
        Assert.All(names, name => Assert.True(Path.Exists(folder[$"far/{name}"]), name));
        Assert.All(names, name => Assert.Equal(Unrelated, File.ReadAllText(folder[name])));
        Assert.Contains("/far/s.toml", File.ReadAllText(folder["far/out/merge.sbatch"]), StringComparison.Ordinal);
    }

    [LinuxFact]
    public void TheSameFileIsKnownThroughALinkAndAnotherIsNot()
    {
        Lay("g.json");
        Assert.Contains("would overwrite", Run("solve", folder["far/g.json"], "--out", Far("g.json")).Error, StringComparison.Ordinal);
        Assert.Equal(0, Run("solve", Far("g.json"), "--out", folder["g.json"]).ExitCode);
    }

    [LinuxFact]
    public void TheParentOfWhatIsNoFolderDoesNotExist()
    {
        Lay("x.json");
        File.CreateSymbolicLink(folder["dangling"], "far/missing");
        File.CreateSymbolicLink(folder["astray.json"], "missing/../x.json");
        foreach (var name in new[] { "missing/../x.json", "dangling/../x.json", "x.json/../x.json", "astray.json" })
        {
            Assert.Contains("no such file", Run("solve", folder[name]).Error, StringComparison.Ordinal);
            Assert.Contains("cannot be written", Run("generate", "--out", folder[name]).Error, StringComparison.Ordinal);
        }

        Assert.Equal(Unrelated, File.ReadAllText(folder["x.json"]));
    }

    /// <summary>Makes the link and a scenario beyond it, and puts unrelated files where the text would lead.</summary>
    private void Lay(params string[] unrelated)
    {
        Directory.CreateDirectory(folder["far/below"]);
        Directory.CreateSymbolicLink(folder["link"], "far/below");
        File.Copy(Case("small/plain"), folder["far/g.json"]);
        foreach (var name in unrelated)
            File.WriteAllText(folder[name], Unrelated);
    }

    private string Far(string name) => folder[$"link/../{name}"];
}
