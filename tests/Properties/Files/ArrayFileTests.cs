using System.Text;
using FdDas.Files;
using FdDas.Tests;

namespace FdDas.Properties.Files;

public sealed class ArrayFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("v5.mat")]
    [InlineData("v7.mat")]
    [InlineData("v73.mat")]
    [InlineData("big-endian.mat")]
    [InlineData("z.npy")]
    [InlineData("z.npz")]
    [InlineData("records.npy", "")]
    [InlineData("octave.txt")]
    [InlineData("octave.h5")]
    [InlineData("layouts.h5", "room")]
    [InlineData("layouts.h5", "firstGrows")]
    [InlineData("layouts.h5", "lastGrows")]
    [InlineData("layouts.h5", "twoGrow")]
    [InlineData("layouts.h5", "lzf")]
    [InlineData("layouts.h5", "lzfSkipped")]
    [InlineData("layouts.h5", "bigEndian")]
    [InlineData("layouts.h5", "capitals")]
    [InlineData("links-earliest.h5", "through")]
    [InlineData("links-latest.h5", "through")]
    public void EveryFormatGivesTheSameArray(string file, string name = "z")
    {
        var z = Read(file, name).ThrowIfFail();
        Assert.Equal([2, 3, 4], z.Shape.ToArray());
        Assert.All(Enumerable.Range(0, 24), n => Assert.Equal(new Complex(n, -n), z[n / 12, n / 4 % 3, n % 4]));
    }

    [Theory]
    [InlineData("v5.mat", "s.inner.z")]
    [InlineData("v7.mat", "s.inner.z")]
    [InlineData("v7.mat", "sparse")]
    public void FieldsAndSparseMatricesRead(string file, string name) => Assert.Equal("0 4 8; 12 16 20", Show(Read(file, name).ThrowIfFail().ToMatrix()));

    [Theory]
    [InlineData("[row, column, 1]", "1 5 9; 13 17 21")]
    [InlineData("[column, row=1:, 0]", "4 16; 8 20")]
    [InlineData("[1, row=[2,0], column=::2]", "20 22; 12 14")]
    [InlineData("[row, column=0:2, column=0:2, 0]", "0 1 4 5; 12 13 16 17")]
    [InlineData("[0, 1, column]", "4 5 6 7")]
    public void AxesChooseAMatrix(string axes, string expected)
    {
        Assert.Equal(expected, Show(Read("v5.mat", "z").ThrowIfFail().ToMatrix(axes)));
        Assert.Equal(expected, Show(Read("z.npz", "z").ThrowIfFail().ToMatrix(axes)));
    }

    [Theory]
    [InlineData("[row, column]", "each of its 3 axes")]
    [InlineData("[row, column, 4]", "outside axis 2")]
    [InlineData("[row=0:3, column, 0]", "outside axis 0")]
    [InlineData("[row, colum, 0]", "did you mean 'column'?")]
    [InlineData("[row, column, -1]", "is not an index")]
    public void WrongAxesAreExplained(string axes, string cause) => Samples.AssertRefused(cause, Read("z.npy", "z").ThrowIfFail().ToMatrix(axes));

    [Theory]
    [InlineData("links-earliest.h5")]
    [InlineData("links-latest.h5")]
    public void LinksThatLeadNowhereOrInCirclesAreListedAsSuch(string file)
    {
        var listed = ArrayFile.List(Samples.PathOf($"arrays/{file}")).Run().ThrowIfFail().ToArray();
        string[] Called(string kind) =>
            [.. listed.Where(info => info.Kind.Contains(kind, StringComparison.Ordinal)).Select(info => info.Name).Order()];
        Assert.Equal(["g.absolute", "g.relative", "through", "z"], Called("complex"));
        Assert.Equal(["a", "b", "belowData", "g.self", "longer", "lost", "self"], Called("in a circle"));
        Assert.Equal(["g.hard", "g.root"], Called("a group that holds it"));
    }

    [Fact]
    public void ALinkToAFileIsNotFollowed() => Samples.AssertRefused("another file", Read("links-external.h5", "self"));

    [Fact]
    public void DeepNestingIsRefused()
    {
        var cell = "# type: cell\n# rows: 1\n# columns: 1\n# name: <cell-element>\n";
        File.WriteAllText(folder["a.txt"], "# Created by Octave\n# name: a\n" + string.Concat(Enumerable.Repeat(cell, 50_000)));
        Samples.AssertRefused("deeper than the limit", ArrayFile.Read(folder["a.txt"]).Run());

        var header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': (1,), 'x': {new string('[', 9000)}";
        byte[] length = [(byte)header.Length, (byte)(header.Length >> 8)];
        File.WriteAllBytes(folder["a.npy"], [0x93, .. "NUMPY"u8, 1, 0, .. length, .. Encoding.ASCII.GetBytes(header)]);
        Samples.AssertRefused("nests too deeply", ArrayFile.Read(folder["a.npy"]).Run());
    }

    [Theory]
    [InlineData("(100000, 100000)", "more than the limit")]
    [InlineData("(10000, 10000)", "cut short")]
    public void AHugeShapeIsRefusedBeforeItIsAllocated(string shape, string cause)
    {
        var header = $"{{'descr': '<c16', 'fortran_order': False, 'shape': {shape}, }}\n";
        File.WriteAllBytes(folder["a.npy"], [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Samples.AssertRefused(cause, ArrayFile.Read(folder["a.npy"]).Run());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 << 20);
    }

    [Fact]
    public void WhatCannotBeReadIsNamed()
    {
        Samples.AssertRefused("choose from it in braces", Read("v7.mat", "cells"));
        Samples.AssertRefused("did you mean 'sparse'?", Read("v7.mat", "sprase"));
        Samples.AssertRefused("name one of: z, s.inner.z, sparse, cells", ArrayFile.Read(Samples.PathOf("arrays/v7.mat")).Run());
    }

    [Fact]
    public void AUserBlockMayBeAddedAfterwards()
    {
        File.WriteAllBytes(
            folder["a.h5"], [.. new byte[2048], .. File.ReadAllBytes(Samples.PathOf("arrays/octave.h5"))]);
        Assert.Equal(new Complex(23, -23), ArrayFile.Read(folder["a.h5"], "z").Run().ThrowIfFail()[1, 2, 3]);
    }

    [Fact]
    public void AShortageOfMemoryIsNotCalledDamage() => Samples.AssertRefused(
        "needs more memory",
        ArrayFile.Open(
            Samples.PathOf("arrays/z.npy"), _ => Library.Guard("NumPy", () => FinSucc(new long[int.MaxValue]))).Run());

    private static Fin<NumericArray> Read(string file, string name) => ArrayFile.Read(Samples.PathOf($"arrays/{file}"), name).Run();

    private static string Show(Fin<Arr<Arr<Complex>>> matrix) =>
        string.Join("; ", matrix.ThrowIfFail().AsEnumerable().Select(row => string.Join(' ', row.AsEnumerable().Select(z => z.Real))));
}
