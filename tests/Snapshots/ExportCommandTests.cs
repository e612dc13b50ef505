using System.Text.Json.Nodes;
using FdDas.OneSelection.Semidefinite;
using FdDas.Tests;

namespace FdDas.Snapshots;

public sealed class ExportCommandTests : IDisposable
{
    private static readonly string Plain = CommandLine.Case("small/plain");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ASelectionGoesOutAsSdpaOrCbf()
    {
        var scenario = ScenarioFile.Read(Plain).Run().ThrowIfFail();
        CommandLine.Run("export", Plain, "--format", "sdpa", "--active", "0,3,5", "--out", folder["p.txt"]);
        CommandLine.Run("export", Plain, "--out", folder["p.cbf"]);
        Assert.Equal(SelectionExport.Sdpa(scenario, Array(0, 3, 5)).ThrowIfFail(), File.ReadAllText(folder["p.txt"]));
        Assert.Equal(SelectionExport.Cbf(scenario, Enumerable.Range(0, 9).ToArr()).ThrowIfFail(), File.ReadAllText(folder["p.cbf"]));
    }

    [Theory]
    [InlineData("result-1.json")]
    [InlineData("result-1.mat")]
    [InlineData("result-2.npz")]
    public void AResultIsCopiedAsItStands(string name)
    {
        var stored = Path.Combine(AppContext.BaseDirectory, "Cases", "stored", name);
        Assert.Equal(0, CommandLine.Run("export", stored, "--result", "--out", folder["r.mat"]).ExitCode);
        var copy = JsonNode.Parse(CommandLine.Run("export", folder["r.mat"], "--result").Out);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(stored, "json"))), copy));
    }

    [Theory]
    [InlineData("p.txt", "", "--format: is missing")]
    [InlineData("p.txt", "--format spda", "did you mean 'sdpa'?")]
    [InlineData("p.npz", "--format mat", "is named like a npz file")]
    [InlineData("p.mat", "--active 1", "applies only to sdpa and cbf")]
    [InlineData("p.cbf", "--active 9", "--active")]
    [InlineData("p.cbf", "--active true,false", "has 2 entries, but needs 9")]
    [InlineData("p.cbf", "--result", "cannot be combined")]
    [InlineData("p.mat", "--result", "is this the right file?")]
    public void BadUsageWritesNothing(string name, string options, string cause)
    {
        var run = CommandLine.Run(["export", Plain, "--out", folder[name], .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }
}
