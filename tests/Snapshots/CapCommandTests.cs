using System.Text.Json.Nodes;
using FdDas.Tests;
using static FdDas.Snapshots.CommandLine;

namespace FdDas.Snapshots;

/// <summary>Caps on sites and on the whole downlink, from the options to the verdict on a policy.</summary>
public sealed class CapCommandTests : IDisposable
{
    private static readonly string[] Small = ["generate", "--antennas-per-site", "3", "--dl-sinr-db", "0", "--uplink-users", "0"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void InfiniteCapsLeaveTheFileAsItIs() =>
        Assert.Equal(Run(Small), Run([.. Small, "--site-max-power-dbm", "inf", "--dl-total-power-dbm", "inf"]));

    [Fact]
    public void ImportTakesBothCaps()
    {
        var file = Path.Combine(AppContext.BaseDirectory, "Cases", "faults", "antenna-user-site.mat");
        Run("import", file, "--convention", "paper", "--hd", "H[antenna,user,site]", "--hu", "none", "--hsi", "zero",
            "--site-max-power-dbm", "30", "--dl-total-power-dbm", "40", "--out", folder["s.mat"]);
        var written = JsonNode.Parse(Run("export", folder["s.mat"]).Out)!;
        Assert.Equal("fddas-scenario/3", (string)written["format"]!);
        Assert.Equal(1, (double)written["antennas"]!["siteMaxPowerW"]!, 12);
        Assert.Equal(10, (double)written["downlink"]!["maxPowerW"]!, 12);
    }

    [Fact]
    public void CheckNamesTheCapThatIsBroken()
    {
        var result = JsonNode.Parse(File.ReadAllText(Case("stored/result-3")))!;
        Assert.Contains("ok    Caps on sites", Run("check", Case("stored/scenario-3"), Case("stored/result-3")).Out);

        var scenario = JsonNode.Parse(File.ReadAllText(Case("stored/scenario-3")))!;
        var last = result["capLoads"]!.AsArray().Single(cap => (int?)cap!["site"] == 2)!;
        scenario["antennas"]!["siteMaxPowerW"]![2] = 0.9 * (double)last["loadW"]!;
        File.WriteAllText(folder["s.json"], scenario.ToJsonString());
        var run = Run("check", folder["s.json"], Case("stored/result-3"));
        Assert.Equal(1, run.ExitCode);
        Assert.Matches(@"FAIL  Caps on sites[^;]*; site 2 radiates [^;]* with a cap of [^;\n]*\n", run.Out);
    }

    [Fact]
    public void ACopiedResultKeepsItsLoads()
    {
        var stored = JsonNode.Parse(File.ReadAllText(Case("stored/result-3")));
        var copied = Run("export", "--result", Path.ChangeExtension(Case("stored/result-3"), "mat"));
        Assert.True(JsonNode.DeepEquals(stored, JsonNode.Parse(copied.Out)));
    }

    [Fact]
    public void ABaselineDropsTheCapsAndSaysSo()
    {
        Run([.. Small, "--out", folder["free.json"]]);
        Run([.. Small, "--site-max-power-dbm", "-30", "--dl-total-power-dbm", "-30", "--out", folder["capped.json"]]);
        var free = JsonNode.Parse(Run("solve", folder["free.json"], "--baseline", "fd-das", "--json").Out)!;
        var capped = JsonNode.Parse(Run("solve", folder["capped.json"], "--baseline", "fd-das", "--json").Out)!;
        Assert.Equal((double)free["totalPowerW"]!, (double)capped["totalPowerW"]!);
        Assert.Contains("no power caps", (string)capped["notes"]![0]!);
    }
}
