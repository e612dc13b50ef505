using System.Text.Json.Nodes;
using FdDas.Tests;
using static FdDas.Snapshots.CommandLine;

namespace FdDas.Snapshots;

/// <summary>Files that are easy to take for another problem than the one that the user wrote.</summary>
public sealed class MisreadingTests : IDisposable
{
    private const string DownlinkOnly = " --hu none --hsi zero";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("faults/budget-snake.mat", 13.7677, 4)]
    [InlineData("faults/site-dbm.mat", 24.23, 2)]
    public void OtherSpellingsOfAVariableCount(string file, double watts, int decimals) =>
        Assert.Equal(watts, Optimum(Sample(file)), decimals);

    [Theory]
    [InlineData("arrays/workspace.mat")]
    [InlineData("arrays/workspace.npz")]
    public void AWorkspaceGivesTheStoredScenarioAndNamesWhatIsLeft(string file)
    {
        var run = Run("export", Sample(file));
        AssertClose(JsonNode.Parse(Run("export", Sample("stored/scenario-2.npz")).Out)!, JsonNode.Parse(run.Out)!);
        Assert.Contains("'g' is passed over, since 'G' is given too", run.Error);
        Assert.Contains("'maxActiveAntennas' is not a known key, and is passed over; did you mean 'maxActive'?", run.Error);
        Assert.Contains("'elapsed' is not a known key", run.Error);
    }

    [Fact]
    public void TwoValuesOfOnePowerAreRefused() =>
        AssertRefused("activePowerW are both given", Run("export", Sample("arrays/two-powers.npz")));

    [Fact]
    public void EveryCommandNamesAnUnknownField()
    {
        const string Warning = "'antennas.sitePowr' is not a known key, and is passed over; did you mean 'sitePowerW'?";
        var file = Sample("arrays/workspace.mat");
        File.Copy(file, folder["a.mat"]);
        File.WriteAllText(folder["study.toml"], "scenarios = [\"a.mat\"]\nschemes = [\"all-on\"]\n");
        string[][] commands =
        [
            ["solve", file], ["check", file, Sample("stored/result-2.json")], ["verify", file, folder["none"]],
            ["sweep", folder["study.toml"], "--out", folder["results"]],
        ];
        Assert.All(commands, command => Assert.Contains(Warning, Run(command).Error));
    }

    [Theory]
    [InlineData("index-no-header.csv", "[user,antenna=1:]")]
    [InlineData("user-ids.csv", "[user,antenna=1:]")]
    [InlineData("chosen-columns.csv", "[user=1:,antenna]")]
    public void LabelsAreRefusedUntilTheUserSettlesThem(string name, string axes)
    {
        var refusal = Import($"tables/{name}", "--hd [user,antenna]" + DownlinkOnly);
        AssertRefused($"as in {axes.Trim('[', ']').Split(',').Single(axis => axis.Contains('='))};", refusal);
        Assert.Equal(0, Import($"tables/{name}", $"--hd {axes}" + DownlinkOnly).ExitCode);
        AssertTheTablesMatrix();
        Assert.Equal(0, Import($"tables/{name}", "--hd [user,antenna] --every-cell" + DownlinkOnly).ExitCode);
        Assert.True(DownlinkEntries().Length > 15);
    }

    [Theory]
    [InlineData("cpp-pairs.txt", "--hd [user,antenna]")]
    [InlineData("parts-by-tabs.txt", "--hd [user,antenna]")]
    [InlineData("numbered-rows.csv", "--hd [user,antenna=1::2] --hd-imag [user,antenna=2::2]")]
    public void SplitNumbersAreJoined(string name, string options)
    {
        Assert.Equal(0, Import($"tables/{name}", options + DownlinkOnly).ExitCode);
        AssertTheTablesMatrix();
    }

    [Fact]
    public void ASquareArrayAmongReversedOnesGetsAWarningThatTurnsIt()
    {
        const string Options = "--hd Hd[antenna,user] --hu Hu[antenna,user] --g zero";
        Assert.Contains("give --hsi 'Hsi[tx,rx]'", Import("faults/matlab-h5write.h5", Options).Error);
        var asStored = Imported().SelfInterference;
        Assert.DoesNotContain("square", Import("faults/matlab-h5write.h5", Options + " --hsi Hsi[tx,rx]").Error);
        Assert.NotEqual(asStored[0][1], asStored[1][0]);
        Assert.Equal(asStored[0][1], Imported().SelfInterference[1][0]);
        Assert.DoesNotContain("square", Import("faults/matlab-h5write.h5", "--hd Hd[user,antenna=[0,1,0,1]] --hu none").Error);
    }

    [Theory]
    [InlineData("H[antenna,user,site]")]
    [InlineData("P[site,user,antenna] --sites 4")]
    public void TheSiteAxisGroupsTheAntennasWhereverItStands(string source)
    {
        Import("faults/antenna-user-site.mat", $"--hd {source} --site-power-w 10 --dl-sinr-db 10" + DownlinkOnly);
        Assert.Equal(14.11, Optimum(folder["out.json"]), 2);
    }

    [Fact]
    public void MergedAxesThatMayInterleaveTheSitesGetAWarning() => Assert.Contains(
        "name it 'site'", Import("faults/antenna-user-site.mat", "--hd H[antenna,user,antenna] --sites 4" + DownlinkOnly).Error);

    [Fact]
    public void SitesOfUnequalSizeJoin()
    {
        const string File = "faults/unequal-sites.mat";
        Import(File, "--hd D{site}.user{user}.channel[0,antenna,1]" + DownlinkOnly);
        Assert.Equal([.. Enumerable.Repeat(0, 8), .. Enumerable.Repeat(1, 16)], Imported().Antennas.Site.ToArray());
        var last = ArrayFile.Read(Sample(File), "D{1}.user{2}.channel").Run().ThrowIfFail();
        Assert.Equal(Enumerable.Range(0, 16).Select(l => last[0, l, 1]), Imported().Downlink.Users[2].Channel.Skip(8));
    }

    [Fact]
    public void BlocksOfSelfInterferenceJoinBySite()
    {
        Import("arrays/sites.mat", "--hd columns{user,site}[antenna,0] --hu none --hsi blocks{rx_site,tx_site}[rx,tx]");
        Assert.Equal([0, 1, 1], Imported().Antennas.Site.ToArray());
        Assert.Equal([0.0, 4, 8, 12, 16, 20], DownlinkEntries().Select(z => z.Real));
        Assert.Equal(
            [0.0, 1, 2, 4, 5, 6, 8, 9, 10],
            Imported().SelfInterference.ToArray().SelectMany(row => row.ToArray()).Select(z => z.Real));
    }

    [Theory]
    [InlineData("--hd columns{user,antenna}[antenna,0]" + DownlinkOnly, "name the axis in braces 'site'")]
    [InlineData("--hd columns{site,user}[antenna,0]" + DownlinkOnly, "more antennas in one of its cells")]
    [InlineData("--hd columns{user,site}[antenna,0] --sites 3" + DownlinkOnly, "gives sites of 1, 2 antennas")]
    [InlineData("--hd columns{user,site=[1,0]}[antenna,0] --hu none --hsi blocks{rx_site,tx_site}[rx,tx]", "gives 2, 1")]
    public void SitesThatDoNotFitAreRefused(string options, string cause) =>
        AssertRefused(cause, Import("arrays/sites.mat", options));

    [Theory]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n", "is a Git LFS pointer")]
    [InlineData("\n\n<!DOCTYPE html>\n<html lang=\"en\">1,2</html>", "is an HTML page")]
    [InlineData("<!-- scan -->\r\n<HTML><BODY>Download anyway</BODY></HTML>", "is an HTML page")]
    public void AFileThatOnlyStandsForTheDataIsCalledWhatItIs(string text, string what) =>
        AssertCalled(what, System.Text.Encoding.UTF8.GetBytes(text));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void APickleIsCalledWhatItIs(int protocol) =>
        AssertCalled("is a Python pickle", File.ReadAllBytes(Sample($"arrays/protocol-{protocol}.pkl")));

    [Fact]
    public void APickleInsideANumpyFileIsCalledWhatItIs() =>
        AssertRefused("a pickle of Python objects", Import("arrays/objects.npy", "--hd [user,antenna]" + DownlinkOnly));

    private static string Sample(string name) => Path.Combine(AppContext.BaseDirectory, "Cases", name);

    private static double Optimum(string path) =>
        (double)JsonNode.Parse(Run("solve", path, "--method", "bnb", "--json").Out)!["totalPowerW"]!;

    private static void AssertRefused(string cause, CommandLine run)
    {
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    /// <summary>Powers that went through dBm differ in their last digits.</summary>
    private static void AssertClose(JsonNode expected, JsonNode actual)
    {
        if (expected is JsonObject members)
            Assert.All(members, member => AssertClose(member.Value!, actual[member.Key]!));
        else if (expected is JsonArray items)
            Assert.All(items.Index(), item => AssertClose(item.Item!, actual[item.Index]!));
        else if (expected.AsValue().TryGetValue(out double number))
            Assert.Equal(number, (double)actual, 1e-12 * Math.Abs(number));
        else
            Assert.Equal(expected.ToString(), actual.ToString());
    }

    private void AssertCalled(string what, byte[] content)
    {
        foreach (var name in new[] { "a.json", "a.mat", "a.npz", "a.csv", "a.h5" })
        {
            File.WriteAllBytes(folder[name], content);
            AssertRefused(what, Run("solve", folder[name]));
            AssertRefused(what, Run("import", folder[name], "--list"));
            AssertRefused(what, Run("check", Case("small/plain"), folder[name]));
        }

        AssertRefused(what, Run("sweep", folder["a.csv"], "--out", folder["results"]));
        Assert.Contains(what, Run("verify", Case("small/plain"), folder["a.csv"]).Error);
    }

    private void AssertTheTablesMatrix()
    {
        var expected = JsonNode.Parse(File.ReadAllText(Sample("tables/expected.json")))!["cpp-pairs.txt"]!;
        IEnumerable<double> Part(string key) => expected[key]!.AsArray().SelectMany(row => row!.AsArray().GetValues<double>());
        Assert.Equal(Part("re").Zip(Part("im"), (re, im) => new Complex(re, im)), DownlinkEntries());
    }

    private Complex[] DownlinkEntries() => [.. Imported().Downlink.Users.ToArray().SelectMany(user => user.Channel.ToArray())];

    private Scenario Imported() => ScenarioFile.Read(folder["out.json"]).Run().ThrowIfFail();

    private CommandLine Import(string file, string options) =>
        Run(["import", Sample(file), "--convention", "paper", "--out", folder["out.json"], .. options.Split(' ')]);
}
