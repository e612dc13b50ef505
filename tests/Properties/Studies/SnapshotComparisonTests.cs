using FdDas.Experiments;
using FdDas.Tests;

namespace FdDas.Properties;

public sealed class SnapshotComparisonTests
{
    [Theory]
    [InlineData("1.23449999", "1.23450001", true)]
    [InlineData("3", "3.0000001", true)]
    [InlineData("1E-05", "1.0001e-5", true)]
    [InlineData("1.0", "1.002", false)]
    [InlineData("100000", "100001", false)]
    [InlineData("0", "1E-12", false)]
    [InlineData("", "0", false)]
    [InlineData("inf", "inf", true)]
    [InlineData("1.5", "Infinity", false)]
    [InlineData("sca", "SCA", false)]
    [InlineData("100000.0", "100001", false)]
    [InlineData("9007199254740993", "9007199254740992", false)]
    [InlineData("NaN", "", true)]
    [InlineData("NaN", "0", false)]
    [InlineData("-Inf", "inf", false)]
    [InlineData("TRUE", "false", false)]
    [InlineData("'=a", "=a", true)]
    [InlineData("'a", "a", false)]
    [InlineData("\"1,5\"", "1.5", false)]
    [InlineData("\"a,\"\"b\"\"\"", "\"a,\"\"b\"\"\"", true)]
    public void CellsAgreeWithinTheTolerance(string received, string stored, bool agree) =>
        Assert.Equal(agree, Snapshot.Compare($"a,b\nx,{received}\n", $"\uFEFFa,b\r\nx,{stored}", 1e-3).IsSucc);

    [Fact]
    public void AnAbsoluteToleranceServesValuesNearZero() =>
        Assert.True(Snapshot.Compare("a\n1E-12", "a\n0", 1e-3, absoluteTolerance: 1e-9).IsSucc);

    [Fact]
    public void TheCellsThatMovedAreNamed() => Assert.Equal(
        """
        snapshot: 2 cells moved
          line 3 (db 10, scheme sca), failed: was 0, is 1
          line 3 (db 10, scheme sca), mean: was 2.5, is 2.75 (a relative change of 0.1)
        """,
        Refusal("db,scheme,failed,mean\n5,sca,0,1.5\n10,sca,1,2.75\n",
            "db,scheme,failed,mean\n5,sca,0,1.5001\n10,sca,0,2.5\n"));

    [Theory]
    [InlineData("a,c\n1,2", "snapshot: the columns were a, c, and are a, b")]
    [InlineData("a,b\n1,2\n3,4", "snapshot: there were 2 rows, and there are 1")]
    [InlineData("a,b\n1", "the stored table: has 1 cells in line 2, but 2 columns")]
    [InlineData("", "the stored table: is empty")]
    public void AnotherShapeIsExplained(string stored, string message) =>
        Assert.Equal(message, Refusal("a,b\n1,2", stored));

    [Fact]
    public void AToleranceThatWouldPassAnythingIsRefused() =>
        Assert.All(
            [double.NaN, double.PositiveInfinity, 1, -1], bad => Assert.True(Snapshot.Compare("a", "a", bad).IsFail));

    [Fact]
    public void ATableIsComparedWithAFile()
    {
        using var folder = new ScratchFolder();
        Assert.EndsWith("no such file", Of(1.5).CompareWith(folder["t.csv"], 1e-3).Refusal(), StringComparison.Ordinal);
        Of(1.5).WriteCsv(folder["t.csv"]).Succeed();
        Of(1.5001).CompareWith(folder["t.csv"], 1e-3).Succeed();
        Assert.Contains(
            "was 1.5, is 1.6", Of(1.6).CompareWith(folder["t.csv"], 1e-3).Refusal(), StringComparison.Ordinal);

        static Table Of(double mean) => new(["scheme", "mean"], [["=a,\"b\"", mean]]);
    }

    private static string Refusal(string received, string stored) =>
        Snapshot.Compare(received, stored, 1e-3).ToEff().Refusal();
}
