using System.Text;
using FdDas.Experiments;
using FdDas.Running;
using FdDas.Tests;

namespace FdDas.Properties;

public sealed class StudyFileTests
{
    private const string Clean = """
        schemes = ["sca", "fd-das"] # été
        drops = 5
        [network]
        layout = "co-located"
        [sweep]
        dl-weight = [0.1, 0.2, 0.3]
        """;

    private static readonly Study Meant = (PaperNetwork.Default with { Layout = SiteLayout.CoLocated })
        .Sweep(Axis.Named("dl-weight"), 0.1, 0.2, 0.3).Drops(5).Compare(Scheme.Sca, Baseline.FullDuplexDistributed);

    [Theory]
    [InlineData("utf-8", "\n", "\r\n")]
    [InlineData("utf-16", "\n", "\r")]
    [InlineData("iso-8859-1", "drops = 5", "Drops = \"5\"")]
    [InlineData("utf-8", "dl-weight", "DL_Weight")]
    [InlineData("utf-8", "fd-das\"", "FD_DAS\",")]
    [InlineData("utf-8", " = ", "\u00A0=\t")]
    [InlineData("utf-8", "[0.1, 0.2, 0.3]", "{ from = 0.1, to = 0.3, step = 0.1 }")]
    [InlineData("utf-8", "drops = 5", "format = \"fddas-study/1\"\ndrops = 5.0\nseed = 1")]
    public void OrdinaryVariantsGiveTheSameStudy(string encoding, string old, string changed)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["study.toml"], Clean.Replace(old, changed, StringComparison.Ordinal), Encoding.GetEncoding(encoding));
        Assert.Equal(Manifest.Of(Meant, "1").Text, Manifest.Of(StudyFile.Read(folder["study.toml"]).Succeed(), "1").Text);
    }

    [Theory]
    [InlineData("drops", "dorps", "dorps: unknown key; did you mean 'drops'?")]
    [InlineData("dl-weight", "dl-wieght", "sweep.dl-wieght: unknown key; did you mean 'dl-weight'?")]
    [InlineData("fd-das", "fd-dass", "schemes[1]: 'fd-dass' is unknown; did you mean 'fd-das'?")]
    [InlineData("[network]", "", "layout: belongs under [network] or [sweep]")]
    [InlineData("[sweep]", "seed = 2\n[sweep]", "network.seed: belongs at the top of the file")]
    [InlineData("[sweep]", "dl_weight = 1\n[sweep]", "sweep.dl-weight: is also set under [network]")]
    [InlineData("drops = 5", "drops = 5\nDROPS = 6", "DROPS: gives drops a second time")]
    [InlineData("drops = 5", "drops = 5\ndrops = 6", "line 3: is not valid TOML")]
    [InlineData("drops = 5", "drops = 5.5", "drops: must be a whole number")]
    [InlineData("drops = 5", "format = \"fddas-study/3\"", "needs a newer fddas")]
    [InlineData("drops = 5", "scenarios = \"nowhere\"", "no such file or folder")]
    [InlineData("drops = 5", "scenarios = \"study.toml\"", "layout: shapes the channels")]
    [InlineData("0.2", "\"0,2\"", "sweep.dl-weight[1]: must be a number")]
    [InlineData("0.2", "nan", "sweep.dl-weight[1]: must be a number")]
    [InlineData("[0.1, 0.2, 0.3]", "{ from = 0, to = 1, step = 1e-9 }", "more than the limit")]
    [InlineData("[0.1, 0.2, 0.3]", "{ from = 0, to = 1, step = 0 }", "a step above zero")]
    [InlineData("\"co-located\"", "“co-located”", "line 4: is not valid TOML (use straight quotes")]
    public void SlipsAreNamed(string old, string changed, string message)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["study.toml"], Clean.Replace(old, changed, StringComparison.Ordinal));
        Assert.Contains(message, StudyFile.Read(folder["study.toml"]).Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void DeepNestingIsAnErrorAndNotACrash()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["study.toml"], "drops = " + new string('[', 200_000));
        Assert.Contains("line 1: is not valid TOML", StudyFile.Read(folder["study.toml"]).Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void AFolderOfScenariosIsTakenInNaturalOrder()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["data"]);
        foreach (var name in new[] { "drop-10.json", "drop-2.json", "notes.txt" })
            File.WriteAllText(folder[$"data/{name}"], "");
        File.WriteAllText(folder["study.toml"], "schemes = \"sca\"\nscenarios = \"data\"");
        var files = StudyFile.Read(folder["study.toml"]).Succeed().Files.Single();
        Assert.Equal(["drop-2.json", "drop-10.json"], files.Select(path => Path.GetFileName(path)).ToArray());
    }
}
