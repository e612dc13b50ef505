using FdDas.Tests;

namespace FdDas.Properties.Files;

public sealed class TextTableTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("1.5+2i,-3\n0.25i,1e-3-2E+1i\n")]
    [InlineData("(1.5+2j),(-3+0j)\r\n.25j,(1e-3+-20j)\r\n")]
    [InlineData("\uFEFFsep=;\r\nChannels;\r\na;b\r\n1,5+2i;-3;\r\n;;\r\n0,25i;0,001-20i;\r\n")]
    [InlineData("\"1,5+2i\",\"-3\"\n\"0,25i\",\"0,001-20i\"")]
    [InlineData("# from savetxt\n (1.5+2j)  (-3+0j)\n (0+0.25j)  (0.001-20j)\n")]
    [InlineData("   1.5 + 2i   -3 + 0i\r   0 + 0.25i   0.001 - 20i\r")]
    [InlineData(",0,1\n0,(1.5+2j),(-3+0j)\n1,0.25j,(0.001-20j)\n")]
    [InlineData(",4,9\n17,(1.5+2j),(-3+0j)\n203,0.25j,(0.001-20j)\n")]
    [InlineData("ue,4,9\n17,(1.5+2j),(-3+0j)\n203,0.25j,(0.001-20j)\n")]
    [InlineData(",a,b\n17,(1.5+2j),(-3+0j)\n203,0.25j,(0.001-20j)\n")]
    [InlineData("user\ta\tb\nAnn\t1.5+2im\t−3\nBo\t0.25*I\t0.001-20i\n")]
    [InlineData("(1.5,2) (-3,0)\n(0,0.25) (0.001,-20)\n")]
    [InlineData("```\n（1.5,2） （-3,0）\n(0,0.25) (0.001,-20)\n```\n")]
    [InlineData("(1.5,2),(-3,0)\n(0,0.25),(1e-03,-20)\n")]
    [InlineData("(1.5,2)(-3,0)\n(0,0.25)(0.001,-20)\n")]
    [InlineData("\"(1.5, 2.0)\";\"(-3.0, 0.0)\"\n\"(0.0, 0.25)\";\"(0.001, -20.0)\"\n")]
    [InlineData("  ( 1.5000, 2.0000)   (-3.0000, 0.0000)\n  ( 0.0000, 0.2500)   ( 0.1D-02,-0.2D+02)\n")]
    [InlineData("1.5\t2i\t-3\t0i\n0\t0.25i\t1e-3\t-2e+1i\n")]
    [InlineData("1.5 +2j -3 +0j\n0 +0.25j 0.001 -20j\n")]
    [InlineData("re;im;re;im\n1,5;2i;-3;0i\n0;0,25i;0,001;-20i\n")]
    public void TablesAsPeopleSaveThemGiveTheSameMatrix(string text) =>
        Assert.Equal([new(1.5, 2), new(-3, 0), new(0, 0.25), new Complex(0.001, -20)], Entries(ArrayFile.Read(Saved(text))));

    [Theory]
    [InlineData("1,2,3\n4,5,6", 6)]
    [InlineData("1,0.5\n1,0.7\n1,0.2", 6)]
    [InlineData("0,0.5\n0,0.7", 4)]
    [InlineData("1,0,0\n0.5,0.2,0.1", 6)]
    [InlineData("2,3\n4,5.5", 4)]
    [InlineData("2,0.5", 2)]
    [InlineData("1,1i\n1,-1i", 4)]
    [InlineData("1.5,2.5,3i", 3)]
    [InlineData("1.5,2i\n2.5,1+2i", 4)]
    public void PlainDataKeepsEveryCell(string text, int count) =>
        Assert.Equal(count, Entries(ArrayFile.Read(Saved(text))).Length);

    [Theory]
    [InlineData("0,1,2\n1.5,2.5,3.5", "line 1 has only whole numbers", 6)]
    [InlineData("# chosen\n0,4,9\n1.5,2.5,3.5", "line 2 has only whole numbers", 6)]
    [InlineData("user,4,9\nAnn,1.5,2.5", "may be column numbers", 4)]
    [InlineData("id,a\n1,0.5\n2,0.7", "column 1 has only whole numbers", 4)]
    [InlineData("0,0.5\n1,0.7", "may be row numbers", 4)]
    [InlineData("ue_id,a\n17,0.5", "may be row numbers", 2)]
    [InlineData("user,a\n17,5\n3,7", "may be row numbers", 4)]
    [InlineData("0.5,17\n0.7,3", "column 2 has only whole numbers", 4)]
    [InlineData("1.0e+00 0.5\n2.0e+00 0.7\n3.0e+00 0.1", "may be row numbers", 6)]
    [InlineData("1+0i,0.5+1i\n2+0i,0.7+1i\n3+0i,0.1+1i", "may be row numbers", 6)]
    [InlineData("1\t0.5\t2i\n2\t0.7\t3i", "may be row numbers", 6)]
    public void WhatMayBeLabelsIsReadOnlyOnRequest(string text, string cause, int cells)
    {
        Samples.AssertRefused(cause, ArrayFile.Read(Saved(text)).Run());
        Assert.Equal(cells, Entries(ArrayFile.ReadEveryCell(Saved(text))).Length);
    }

    [Theory]
    [InlineData("1.5,2\n3", "line 2 has 1 values, but line 1 has 2")]
    [InlineData("1.o\n2.5", "line 1, column 1: '1.o' is not a number")]
    [InlineData("\n# note\n1.5,,2", "line 3, column 2: the cell is empty")]
    [InlineData("#N/A,1.5\n2.5,3.5", "'#N/A' is not a number")]
    [InlineData("(0.5),1.5", "'(0.5)' is not a number")]
    [InlineData("(0,5);1,5", "'(0,5)' is not a number")]
    [InlineData("a,b,c\n0.1,0.5,\n0.2,0.7,", "more columns than have values")]
    [InlineData("1,234;2.5", "one decimal mark")]
    public void AnUnclearTableIsRefusedWithItsCause(string text, string cause) =>
        Samples.AssertRefused(cause, ArrayFile.Read(Saved(text)).Run());

    private static Complex[] Entries(Eff<NumericArray> read) =>
        [.. read.Run().Bind(array => array.ToMatrix()).ThrowIfFail().AsEnumerable().SelectMany(row => row)];

    private string Saved(string text)
    {
        File.WriteAllText(folder["t.csv"], text);
        return folder["t.csv"];
    }
}
