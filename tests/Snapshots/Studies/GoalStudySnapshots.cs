using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using FdDas.Experiments;
using FdDas.Tests;

namespace FdDas.Snapshots;

public sealed class GoalStudySnapshots : IDisposable
{
    /// <summary>A value is only within the gap of 1% of its optimum, and another processor may end elsewhere in that gap.</summary>
    private const double Tolerance = 0.015;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public Task QuickDuplexFigure()
    {
        Assert.Equal(0, CommandLine.Run("figures", "--quick", "--only", "8", "--out", folder.Root).ExitCode);
        var text = string.Join(' ', XDocument.Load(folder["8-duplex.svg"]).Descendants().Where(one => one.Name.LocalName == "text").Select(one => one.Value));
        Assert.Contains("full-beats-half-rate: Full duplex leads; median lead. 30 dB: held", text, StringComparison.Ordinal);
        Assert.Contains("full-beats-assisted-rate-errors: Full duplex leads; median lead. 30 dB: refuted", text, StringComparison.Ordinal);

        string[] lasting = ["goal", "si_error_db", "si_cancellation_db", "scheme", "drops", "failed", "mean_value"];
        var lines = Rows(folder["8-duplex.csv"]).Select(row => lasting.Select(column => row[column])).Prepend(lasting);
        return Verify(string.Join('\n', lines.Select(cells => string.Join(',', cells))), extension: "csv")
            .UseStringComparer((received, stored, _) => Task.FromResult(
                Snapshot.Compare(received, stored, Tolerance).Match(_ => CompareResult.Equal, moved => CompareResult.NotEqual(moved.Message))));
    }

    /// <summary>The rows are those of bnb, wmmse, tdd-all-on and nafd-all-on.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    [InlineData(4, 1)]
    public void AReplayedRowGivesItsValueAgain(int row, double times)
    {
        var study = Path.Combine(AppContext.BaseDirectory, "Cases", "stored", "study-2.toml");
        Assert.Equal(0, CommandLine.Run("sweep", study, "--out", folder["out"]).ExitCode);
        var printed = CommandLine.Run("sweep", study, "--replay", $"{row}", "--out", folder["row.json"]).Out;
        var options = printed[printed.IndexOf("--goal", StringComparison.Ordinal)..].Trim().Split(' ');

        using var answer = JsonDocument.Parse(CommandLine.Run(["maximise", folder["row.json"], "--json", .. options]).Out);
        var value = double.Parse(Rows(folder["out/drops.csv"]).ElementAt(row - 1)["value"], CultureInfo.InvariantCulture);
        Assert.Equal(times * value, answer.RootElement.GetProperty("value").GetDouble(), 1e-6);
    }

    private static IEnumerable<Dictionary<string, string>> Rows(string path)
    {
        var lines = File.ReadAllLines(path).Select(line => line.Split(',')).ToArray();
        return lines.Skip(1).Select(cells => lines[0].Zip(cells, KeyValuePair.Create).ToDictionary());
    }
}
