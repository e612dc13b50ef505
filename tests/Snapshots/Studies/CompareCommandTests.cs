using System.Text;
using System.Text.Json.Nodes;
using FdDas.Tests;

namespace FdDas.Snapshots;

public sealed class CompareCommandTests : IDisposable
{
    private const string Ours = "cap,on,scheme,antennas,power,note\ninf,true,glouton é,3,1.25E-05,\"a, b; c\"\n40,false,'=x,,,\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", ",cap,on,scheme,antennas,power,note\n0,inf,True,glouton é,3.0,1.25e-05,\"a, b; c\"\n1,40.0,False,'=x,,,\n")]
    [InlineData("utf-8", ",Unnamed: 0,cap,on,scheme,antennas,power,note\n0,0,inf,True,glouton é,3.0,1.25e-05,\"a, b; c\"\n1,1,40.0,False,=x,,,\n")]
    [InlineData("latin1", "cap;on;scheme;antennas;power;note\r\ninf;TRUE;glouton é;3;1,25E-05;\"a, b; c\"\r\n40;FALSE;'=x;;;\r\n;;;;;\r\n")]
    [InlineData("utf-8", "\uFEFFsep=;\r\ncap;on;scheme;antennas;power;note\r\ninf;TRUE;glouton é;3;0,0000125;\"a, b; c\"\r\n40;FALSE;'=x;;;\r\n")]
    [InlineData("utf-16", "\uFEFFcap\ton\tscheme\tantennas\tpower\tnote\r\ninf\tTRUE\tglouton é\t3\t1.25E-05\ta, b; c\r\n40\tFALSE\t'=x\t\t\t\r\n")]
    [InlineData("utf-8", "cap,on,scheme,antennas,power,note\nInf,true,\"glouton é\",3,1.25e-05,\"a, b; c\"\n40,false,\"'=x\",NaN,NaN,\"\"\n")]
    public void ATableThatWasSavedAgainAgreesUntilACellMoves(string encoding, string saved)
    {
        File.WriteAllText(folder["old.csv"], Ours);
        File.WriteAllBytes(folder["new.csv"], Encoding.GetEncoding(encoding).GetBytes(saved));
        Assert.Equal(new(0, "no cell moved\n", ""), Compare("--tolerance", "0"));

        File.WriteAllText(folder["old.csv"], Ours.Replace("1.25E", "1.26E", StringComparison.Ordinal));
        var moved = Compare();
        Assert.Equal(1, moved.ExitCode);
        Assert.StartsWith("1 cell moved\n  line 2 (cap inf, on true, scheme glouton é), power: was 1.26E-05, is ", moved.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2.5002", 0)]
    [InlineData("2.5003", 1)]
    [InlineData("2.52", 0, "--tolerance", "0.01")]
    [InlineData("2.53", 1, "--tolerance", "0.01")]
    [InlineData("2.53", 0, "--tolerance", "0.01", "--absolute-tolerance", "0.01")]
    public void TheTolerancesDecide(string now, int exitCode, params string[] options) =>
        Assert.Equal(exitCode, CompareTexts("mean\n2.5\n", $"mean\n{now}\n", options).ExitCode);

    [Fact]
    public void TheJsonNamesEachCell()
    {
        var run = CompareTexts("scheme,metric,mean\nsca,gap,2.5\n", "scheme,metric,mean\nsca,gap,3.125\n", "--json");
        var expected = """
            {
              "agree": false,
              "message": "1 cell moved\n  line 2 (scheme sca, metric gap), mean: was 2.5, is 3.125 (a relative change of 0.25)",
              "moved": 1,
              "cells": [{ "line": 2, "row": "scheme sca, metric gap", "column": "mean", "old": "2.5", "new": "3.125", "relativeChange": 0.25 }]
            }
            """;
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), JsonNode.Parse(run.Out)), run.Out);
    }

    [Theory]
    [InlineData("a,c\n1,2\n", "the columns were a, b, and are a, c\n")]
    [InlineData(",a,b\n7,1,2\n", "the columns were a, b, and are , a, b\n")]
    [InlineData("a,b\n", "there were 1 rows, and there are 0\n")]
    public void AnotherShapeIsAChange(string now, string message) => Assert.Equal(new(1, message, ""), CompareTexts("a,b\n1,2\n", now));

    [Theory]
    [InlineData("", "new.csv: is empty")]
    [InlineData("a,b\n1\n", "new.csv: has 1 cells in line 2, but 2 columns")]
    [InlineData("a,b\n1,\"2\n3,4\n", "new.csv: has a quote that is not closed")]
    [InlineData("PK\u0003\u0004\0\0", "new.csv: is not a text file")]
    [InlineData("a,b\n1,2\n", "--tolerance: must be at least 0 and below 1, such as 0.01 for 1%, but is '1%'", "--tolerance", "1%")]
    [InlineData("a,b\n1,2\n", "--absolute-tolerance: must be a number that is at least 0, but is '-1'", "--absolute-tolerance", "-1")]
    public void BadInputExitsWithTwo(string now, string message, params string[] options)
    {
        var run = CompareTexts("a,b\n1,2\n", now, options);
        Assert.Equal(2, run.ExitCode);
        Assert.EndsWith(message + "\n", run.Error, StringComparison.Ordinal);
    }

    private CommandLine CompareTexts(string before, string now, params string[] options)
    {
        File.WriteAllText(folder["old.csv"], before);
        File.WriteAllText(folder["new.csv"], now);
        return Compare(options);
    }

    private CommandLine Compare(params string[] options) => CommandLine.Run(["compare", folder["old.csv"], folder["new.csv"], .. options]);
}
