using FdDas.Plots;
using FdDas.Tests;
using OxyPlot;
using PdfSharp.Drawing;

namespace FdDas.Properties.Plots;

public sealed class LayoutTests
{
    private static readonly string[] Vocabulary =
        ["a", "sca", "WWWWWW", "Γ_{DL}", "x^{2}", "<b>&", "贪心算法", "Мощность", "self-interference", "0.000125", new('m', 150)];

    [Fact]
    public void NoWordLeavesThePageOrTouchesAnother()
    {
        using var folder = new ScratchFolder();
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            Panel[] row = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => AnyPanel(random))];
            Assert.Empty(new DrawnSvg(ChartSvg.Render(new(Phrase(random, 20), [row, row[..1]], [Phrase(random, 80)]))).Faults());

            new PaperPlot(row[0] with { Title = "" }, new(random.Next(60, 182), None, 8)).WriteSvg(folder["p.svg"]).Succeed();
            Assert.Empty(new DrawnSvg(File.ReadAllText(folder["p.svg"])).Faults());
        }
    }

    /// <summary>The test above trusts the ruler. This one holds it against the font that is installed, which on Debian is DejaVu Sans.</summary>
    [Fact]
    public void TheRulerLeavesRoomForEachLetterOfAnInstalledFont()
    {
        using var graphics = XGraphics.CreateMeasureContext(new(1, 1), XGraphicsUnit.Point, XPageDirection.Downwards);
        var real = new Lettering(new PdfPage(graphics, PdfFonts.Find(None).Succeed()));
        string[] texts = ["The baselines have no power caps", "Branch and bound", "HD-CAS", "−0.0125", "Γ ≥ ε", "Мощность", "Größe"];
        Assert.All(texts, text => Assert.InRange(new Lettering(new SvgRuler()).Width(text) / real.Width(text), 1, 1.6));
    }

    [Theory]
    [InlineData(3, 4, 500)]
    [InlineData(19, 12, 600)]
    [InlineData(3, 8, 15)]
    public void EverySiteAndUserOfAMapHasALabelOfItsOwn(int sites, int users, double radius)
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var network = PaperNetwork.Default with { Sites = sites, AntennasPerSite = 2, DownlinkUsers = users, Radius = radius };
            var drawn = new DrawnSvg(ChartSvg.Render(new("", NetworkPanels.Rows(network.Draw(seed).ThrowIfFail(), None, None, []), [])));
            Assert.Empty(drawn.Faults());
            Assert.Contains(drawn.Words, word => word.Text == $"D{users - 1}");
            Assert.Equal(sites, drawn.Words.Count(word => word.Text.EndsWith(": 0 of 2", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public void WordsAreNeverMarkup()
    {
        const string name = "a_{b}^{c}<&>é";
        Panel panel = new(name, new(name) { Categories = [name] }, new(name), [new(name, Pen.Number(0), [new(0, 1, Label: name)])]);
        var words = new DrawnSvg(ChartSvg.Render(new(name, [[panel]], [name, "\u0001\uD800\uFFFF"]))).Words;
        Assert.Equal(8, words.Count(word => word.Text == name));
        Assert.Equal("?\uFFFD?", words[^1].Text);
    }

    [Fact]
    public void OnlyTheFirstPenIsSolidAndTheNextFiveDiffer()
    {
        Pen[] pens = [.. Enumerable.Range(0, 24).Select(Pen.Number)];
        Assert.Equal([pens[0]], pens.Where(pen => Ink.Dashes(pen) is null));
        Assert.Distinct(pens[1..6].Select(pen => string.Join(',', Ink.Dashes(pen)!)));
        Assert.Distinct(pens.Select(pen => (pen.Stroke, pen.Mark)));
    }

    [Theory]
    [InlineData(38, false)]
    [InlineData(-20, true)]
    [InlineData(double.NegativeInfinity, true)]
    public void AWhiskerEndsAboveTheAxisAndInAnArrowIfItIsCut(double low, bool isCut)
    {
        Panel panel = new("", new(""), new("dBm"), [new("", Pen.Number(0), [new(0, 40, low, 43), new(1, 45, 44, 46)])]);
        var drawn = new DrawnSvg(ChartSvg.Render(new("", [[panel]], [])));
        var axis = drawn.Lines.Where(line => line.Style.Contains("rgb(228,228,228)", StringComparison.Ordinal))
            .Max(line => Math.Max(line.Coordinates[1], line.Coordinates[3]));
        var whiskers = drawn.Lines.Where(line => line.Style.Contains("stroke-opacity", StringComparison.Ordinal)).ToArray();
        Assert.Equal(isCut ? [4, 6, 4] : [4, 4], whiskers.Select(line => line.Coordinates.Length));
        Assert.All(whiskers, line => Assert.True(Math.Max(line.Coordinates[1], line.Coordinates[3]) < axis - 1));
        Assert.Equal(isCut, drawn.Words.Any(word => word.Text == PanelModel.ArrowNote));
    }

    [Fact]
    public void ATicksLabelStandsLevelWithItsValue()
    {
        Panel panel = new("Title", new("x"), new("y"), [new("", Pen.Number(0), [new(100, 10), new(200, 30)])]);
        var drawn = new DrawnSvg(ChartSvg.Render(new("", [[panel]], [])));
        var curve = drawn.Lines.Single(line => line.Style.Contains("stroke-width:1.6", StringComparison.Ordinal)).Coordinates;
        ScreenPoint Middle(string label) => drawn.Words.Single(word => word.Text == label).Box.Center;
        double[] labelled = [Middle("100").X, Middle("10").Y, Middle("200").X, Middle("30").Y];
        Assert.All(Enumerable.Zip(curve, labelled), pair => Assert.Equal(pair.First, pair.Second, tolerance: 1.0));
    }

    private static string Phrase(Random random, int mostWords) => string.Join(' ', random.GetItems(Vocabulary, random.Next(1, mostWords + 1)));

    private static Panel AnyPanel(Random random)
    {
        var (points, across, up) = (random.Next(1, 30), Math.Pow(10, random.Next(-7, 9)), Math.Pow(10, random.Next(-7, 9)));
        var (isNamed, offset) = (random.Next(2) == 0, random.Next(-1, 2) * 1000);
        Curve AnyCurve(int n) => new(Phrase(random, 3), Pen.Number(n),
            [.. Enumerable.Range(0, points).Select(i => new ChartPoint(isNamed ? i : across * (offset + i), up * (offset + random.NextDouble())))]);
        return new(
            Phrase(random, 5),
            new(Phrase(random, 5)) { Categories = isNamed ? [.. Enumerable.Range(0, points).Select(_ => Phrase(random, 2))] : null },
            new(Phrase(random, 5)),
            [.. Enumerable.Range(0, random.Next(1, 8)).Select(AnyCurve)]);
    }
}
