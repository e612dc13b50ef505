using System.Xml.Linq;
using FdDas.Tests;
using PdfSharp.Pdf.IO;

namespace FdDas.Snapshots;

public sealed class PlotCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AnSvgIsAColumnWideAndHasOnlyTheUsersWords()
    {
        var run = CommandLine.Run(
            "plot", Stored("study-1"), "--out", folder["p.svg"], "--label", "exhaustive=最优 <x_{1}>", "--x-label", "Γ (dB)", "--y-label", "");
        Assert.Contains("exhaustive: 4 optimal, 2 infeasible", run.Out, StringComparison.Ordinal);
        Assert.Equal("88.9mm", XDocument.Load(folder["p.svg"]).Root!.Attribute("width")!.Value);
        Assert.Equal(["最优 <x_{1}>", "hd-das", "Γ (dB)"], Words());
    }

    [Theory]
    [InlineData("bnb|wmmse|tdd-all-on|nafd-all-on|Weighted sum rate (bit/s/Hz)", "--width", "page")]
    [InlineData("Averyveryverylongname|wmmse|tdd-all-on|nafd-all-on|Active antennas", "--label", "bnb=Averyveryverylongname", "--metric", "active_antennas")]
    [InlineData("wmmse|bnb|Rate of a user (bit/s/Hz)|CDF", "--cdf", "--metric", "user_rate", "--scheme", "wmmse", "--scheme", "bnb")]
    public void AStudyWithoutASweepNamesEachSchemeOnceAndWhole(string words, params string[] options)
    {
        Assert.Equal(0, CommandLine.Run(["plot", Stored("study-2"), "--out", folder["p.svg"], .. options]).ExitCode);
        Assert.Equal(words.Split('|'), Words());
    }

    [Fact]
    public void APdfHasTheSizeAskedForAndEmbedsItsFont()
    {
        var run = CommandLine.Run("plot", Stored("study-1"), "--out", folder["p.pdf"], "--width", "120", "--height", "70", "--label", "hd-das=Γ ≥ é");
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        using var pdf = PdfReader.Open(folder["p.pdf"], PdfDocumentOpenMode.Import);
        Assert.Equal((120, 70), (Math.Round(pdf.Pages[0].Width.Millimeter, 1), Math.Round(pdf.Pages[0].Height.Millimeter, 1)));
        var text = File.ReadAllText(folder["p.pdf"]);
        Assert.Contains("/FontFile2", text, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"/(CA|ca) 0", text);
    }

    [Theory]
    [InlineData("--metric: 'totl_power' is not in this study; did you mean 'total_power_w'?", "--metric", "totl_power")]
    [InlineData("--scheme: 'hddas' is not in this study; did you mean 'hd-das'?", "--scheme", "hddas")]
    [InlineData("--at: dl-sinr-db was swept over 5, 10, not '7'", "--at", "dl-sinr-db=7")]
    [InlineData("--label: must be a name, an equals sign and a value, but is 'Ours'", "--label", "Ours")]
    [InlineData("--label: two curves would both be called 'hd-das'", "--label", "exhaustive=hd-das")]
    [InlineData("--across: a CDF has the metric across; choose its points with --at", "--cdf", "--across", "dl-sinr-db")]
    [InlineData("--cdf: cannot go with --statistic median", "--cdf", "--statistic", "median")]
    [InlineData("--y-range: must be two numbers, the lower first, such as 40,60, but is '3,1'", "--y-range", "3,1")]
    [InlineData("--width: must be at least 33 mm for this plot in type of 8 points", "--width", "3.5")]
    [InlineData("--watts: is for a power that would be in dBm, which active_antennas is not", "--watts", "--metric", "active_antennas")]
    [InlineData("--font: no font that was found has \u0378 (U+0378); name a .ttf file that does, or write an SVG", "--x-label", "\u0378")]
    public void ASlipIsExplainedAndWritesNothing(string message, params string[] options)
    {
        Assert.Equal(new(2, "", $"error: {message}\n"), CommandLine.Run(["plot", Stored("study-1"), "--out", folder["p.pdf"], .. options]));
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Theory]
    [InlineData("study.json", "\"drops\": \"3\"", "\"drops\": \"4\"", "drops.csv: lacks rows of exhaustive; finish the study")]
    [InlineData("study.json", "scheme.hd-das", "scheme.sca", "drops.csv: lacks rows of sca; finish the study")]
    [InlineData("study.json", "\"5, 10\"", "\"5, ten\"", "study.json: is not the record of a study")]
    [InlineData("study.json", "\"5, 10\"", "\"6, 10\"", "drops.csv: line 2: the study does not sweep dl-sinr-db over '5'")]
    [InlineData("drops.csv", "3,5,1,", "3,5,0,", "drops.csv: line 4: repeats an earlier row")]
    [InlineData("drops.csv", "3,5,1,", "3,5,9,", "drops.csv: line 4: the study has no drop '9'")]
    [InlineData("drops.csv", "4.09840574484", "four", "drops.csv: line 4: 'four' is not a finite number")]
    [InlineData("drops.csv", "optimal", "best", "drops.csv: line 4: 'best' is not a status")]
    [InlineData("drops.csv", "3,5,1,", "", "drops.csv: line 4: has 8 cells, but there are 11 columns")]
    public void AnUnfinishedOrDamagedFolderIsRefused(string file, string before, string after, string message)
    {
        foreach (var path in Directory.GetFiles(Stored("study-1")))
            File.Copy(path, folder[Path.GetFileName(path)]);
        File.WriteAllText(folder[file], File.ReadAllText(folder[file]).Replace(before, after, StringComparison.Ordinal));
        var run = CommandLine.Run("plot", folder.Root, "--out", folder["p.svg"]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    private static string Stored(string name) => Path.Combine(AppContext.BaseDirectory, "Cases", "stored", name);

    /// <summary>The picture's texts, without the numbers on its axes.</summary>
    private IEnumerable<string> Words() => XDocument.Load(folder["p.svg"]).Descendants()
        .Where(element => element.Name.LocalName == "text" && element.Value.Any(char.IsLetter)).Select(element => element.Value);
}
