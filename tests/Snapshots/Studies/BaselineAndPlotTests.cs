using System.Xml.Linq;
using FdDas.Tests;

namespace FdDas.Snapshots;

public sealed class BaselineAndPlotTests
{
    [Theory]
    [InlineData("fd-das")]
    [InlineData("hd-das")]
    [InlineData("fd-cas")]
    [InlineData("hd-cas")]
    public void ABaselinesResultPassesTheCheckOfItsSavedScenario(string baseline)
    {
        using var folder = new ScratchFolder();
        var layout = baseline.EndsWith("cas", StringComparison.Ordinal) ? "co-located" : "distributed";
        CommandLine.Run("generate", "--layout", layout, "--uplink-users", "1", "--ul-max-power-dbm", "-20", "--out", folder["drop.json"]);
        var solved = CommandLine.Run(
            "solve", folder["drop.json"], "--baseline", baseline, "--save-scenario", folder["problem.json"], "--out", folder["result.json"]);
        Assert.Contains($"Baseline {baseline}", solved.Out, StringComparison.Ordinal);
        Assert.Contains("60 of 60", solved.Out, StringComparison.Ordinal);
        Assert.Equal(0, CommandLine.Run("check", folder["problem.json"], folder["result.json"]).ExitCode);
        Assert.Equal(1, CommandLine.Run("check", folder["drop.json"], folder["result.json"]).ExitCode);
    }

    [Fact]
    public Task Refusals()
    {
        string[][] slips = [["--baseline", "fd-cas"], ["--baseline", "hddas", "--plot", "a.png"], ["--baseline", "fd-das", "--method", "sca"]];
        return Verify(string.Concat(slips.Select(slip => CommandLine.Run(["solve", CommandLine.Case("paper/dl21-0"), .. slip]))));
    }

    [Fact]
    public void ThePlotMapsEachSiteWithItsActiveAntennas()
    {
        using var folder = new ScratchFolder();
        CommandLine.Run("generate", "--uplink-users", "0", "--out", folder["drop.json"]);
        CommandLine.Run("solve", folder["drop.json"], "--method", "fixed", "--active", "0,1,2,3,4,20,21,22,23,24,25,40", "--plot", folder["map.svg"]);
        Assert.Superset(new System.Collections.Generic.HashSet<string> { "0: 5 of 20", "1: 6 of 20", "2: 1 of 20", "D3" }, Texts(folder["map.svg"]));
    }

    [Theory]
    [InlineData("small/plain", "sca", "SCA")]
    [InlineData("small/plain", "gbd", "GBD")]
    [InlineData("small/no-downlink", "exhaustive", "Antennas")]
    [InlineData("small/infeasible", "bnb", "Infeasible: no policy")]
    public void AnyOutcomePlotsWithoutPositions(string name, string method, string text)
    {
        using var folder = new ScratchFolder();
        CommandLine.Run("solve", CommandLine.Case(name), "--method", method, "--plot", folder["plot.svg"]);
        Assert.Contains(text, Texts(folder["plot.svg"]));
    }

    private static System.Collections.Generic.HashSet<string> Texts(string path) =>
        [.. XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];
}
