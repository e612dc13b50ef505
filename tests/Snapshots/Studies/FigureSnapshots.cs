using System.Globalization;
using System.Xml.Linq;
using FdDas.Experiments;
using FdDas.Figures;
using FdDas.Tests;

namespace FdDas.Snapshots;

/// <summary>The six figures on nine antennas, where every optimum is proven.</summary>
public sealed class SmallFigures : IDisposable
{
    internal static readonly FigurePlan Plan = new("small")
    {
        Network = PaperNetwork.Default with { AntennasPerSite = 3, DownlinkUsers = 2, Radius = 250, DownlinkSinr = new(15), UplinkSinr = new(5) },
        Drops = 8,
        Optimal = Scheme.Solving("bnb", new() { Method = Method.Bnb, NodeLimit = 100_000, Gap = 1e-7 }),
        Targets = [new(5), new(15)],
        UserCounts = [1, 2, 3],
        CurveUserCounts = [1, 2],
        CircuitPowers = [new(20), new(30)],
        CurveTargets = [new(5), new(15)],
        AntennasPerSite = [2, 3],
        ExhaustivePerSite = [2, 3],
        GbdIterations = 600,
        PaperGbdIterations = 12,
    };

    private readonly ScratchFolder folder = new();

    public SmallFigures() => Figures = FigureRun.In(folder.Root, Plan, new(), (_, _) => { }).Run().ThrowIfFail();

    public string Root => folder.Root;

    internal IReadOnlyList<Figure> Figures { get; }

    public void Dispose() => folder.Dispose();
}

public sealed class FigureSnapshots(SmallFigures small) : IClassFixture<SmallFigures>
{
    /// <summary>Rows that depend on the path that a search takes vary between processors. The tests below bound those instead.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public Task Table(int figure)
    {
        var lines = small.Figures[figure - 1].Table.ToCsv(significantDigits: 4).Split('\n');
        var lasting = lines.Skip(1).Where(line => figure switch
        {
            1 => line.Contains(",final_power,", StringComparison.Ordinal) && line.Split(',')[1] is "gbd" or "bnb",
            2 => line.Contains(",formula_operations,", StringComparison.Ordinal) || line.Contains(",exhaustive,", StringComparison.Ordinal),
            _ => !line.Contains(",sca,", StringComparison.Ordinal),
        });
        return Verify(string.Join('\n', lasting.Prepend(lines[0])), extension: "csv").UseParameters(figure);
    }

    [Fact]
    public void TheConvergenceTableClosesOnTheOptimum() => Assert.All(Rows(1).GroupBy(row => row["dl_sinr_db"]), rows =>
    {
        var optimum = Powers("bnb", "final_power").Single();
        Assert.All(Powers("gbd", "lower_bound"), bound => Assert.InRange(bound, 0, optimum * 1.0001));
        Assert.All(Powers("gbd", "upper_bound"), power => Assert.InRange(power, optimum * 0.9999, double.MaxValue));
        Assert.Equal(1, Powers("gbd", "lower_bound").Last() / optimum, 2e-4);
        Assert.NotEmpty(Powers("sca", "objective"));
        Assert.Equal(12, Powers("gbd-paper", "lower_bound").Count(bound => bound <= optimum));
        Assert.All(Powers("gbd-paper", "upper_bound"), power =>
            Assert.InRange(power, optimum * 0.9999, double.MaxValue));
        Assert.NotEmpty(Powers("sca-paper", "objective"));
        Assert.NotEmpty(Powers("sca-paper-all-on", "objective"));

        IEnumerable<double> Powers(string scheme, string quantity) =>
            rows.Where(row => row["scheme"] == scheme && row["quantity"] == quantity).Select(row => Number(row["power_w"]));
    });

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void ScaIsNeverBelowTheOptimumAndNearIt(int figure)
    {
        var means = Rows(figure).Where(row => row["averaged_over"] == "common").ToLookup(row => row["scheme"], row => Number(row["mean"]));
        Assert.NotEmpty(means["sca"]);
        Assert.All(means["sca"].Zip(means["bnb"], (sca, optimum) => sca / optimum), ratio => Assert.InRange(ratio, 1 - 1e-6, 1.05));
    }

    [Fact]
    public void TheFolderHoldsSixPicturesSixTablesAndAPageThatNeedsNoOtherFile()
    {
        Assert.All(small.Figures, figure => Assert.Null(figure.Failure));
        Assert.Equal(6, Directory.GetFiles(small.Root, "*.csv", SearchOption.AllDirectories).Length);
        var pictures = Directory.GetFiles(small.Root, "*.svg", SearchOption.AllDirectories);
        Assert.Equal(6, pictures.Length);
        Assert.All(pictures, path => Assert.Contains(XDocument.Load(path).Descendants(), element => element.Name.LocalName == "polyline"));
        Assert.All(pictures, path => Assert.DoesNotContain("NaN", File.ReadAllText(path), StringComparison.Ordinal));
        var page = File.ReadAllText(Path.Combine(small.Root, "index.html"));
        Assert.Equal(6, page.AsSpan().Count("<img src=\"data:image/svg+xml"));
        Assert.DoesNotMatch("(src|href)=\"(?!data:|#)", page);
    }

    /// <summary>Version 1.0 saved other studies under these names.</summary>
    [Fact]
    public void TheProgressOfAnEarlierReleaseIsKeptAndNoObstacle()
    {
        using var folder = new ScratchFolder();
        var earlier = Path.Combine(Directory.CreateDirectory(folder["progress/small-8/6-1"]).FullName, "study.json");
        var stored = Path.Combine(AppContext.BaseDirectory, "Cases", "stored", "study-1", "study.json");
        File.Copy(stored, earlier);
        var figures = FigureRun.In(folder.Root, SmallFigures.Plan with { Only = 6 }, new(), (_, _) => { }).Run().ThrowIfFail();
        Assert.Equal(small.Figures[5].Svg, figures[0].Svg);
        Assert.Equal(File.ReadAllText(stored), File.ReadAllText(earlier));
    }

    [Fact]
    public void OneFigureCanBeMadeAlone()
    {
        using var folder = new ScratchFolder();
        FigureRun.In(folder.Root, SmallFigures.Plan with { Only = 6 }, new(), (_, _) => { }).Run().ThrowIfFail();
        var name = small.Figures[5].Name;
        Assert.Equal([$"{name}.csv", $"{name}.svg"], Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
        Assert.Equal(small.Figures[5].Svg, File.ReadAllText(folder[$"{name}.svg"]));
        Assert.Equal(2, CommandLine.Run("figures", "--only", "9", "--out", folder.Root).ExitCode);
    }

    [Fact]
    public void TheReceiversFigureHasItsVerdictsAndMmseServesMost()
    {
        using var folder = new ScratchFolder();
        var plan = FigurePlan.Quick with { Network = SmallFigures.Plan.Network, Drops = 4, Only = 7 };
        var figure = Assert.Single(FigureRun.In(folder.Root, plan, new(), (_, _) => { }).Run().ThrowIfFail());
        Assert.All(["mmse-saves:", "mmse-serves-more:", "full-beats-half-mmse:", "full-beats-half-errors:"], id => Assert.Contains(id, figure.Svg));
        var served = figure.Table.ToCsv().Split('\n').Select(line => line.Split(',')).Where(cells => cells is ["uplink-users", "4", ..])
            .ToDictionary(cells => cells[2], cells => Number(cells[4]));
        Assert.True(served["MMSE"] > served["MRC"] && served["MMSE"] >= served["ZF"]);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private IEnumerable<Dictionary<string, string>> Rows(int figure)
    {
        var lines = File.ReadAllLines(Path.Combine(small.Root, small.Figures[figure - 1].Name + ".csv")).Select(line => line.Split(',')).ToArray();
        return lines.Skip(1).Select(cells => lines[0].Zip(cells, KeyValuePair.Create).ToDictionary());
    }
}
