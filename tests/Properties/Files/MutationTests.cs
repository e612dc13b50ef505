using System.Text;
using FdDas.Tests;
using FsCheck.Fluent;
using Xunit.Abstractions;

namespace FdDas.Properties.Files;

/// <summary>A damaged file gives a value or an input error: never a crash, a hang or a large allocation.</summary>
public sealed class MutationTests(ITestOutputHelper output) : IDisposable
{
    private static readonly byte[][] Splices =
    [
        [0, 0, 0, 0], [0xFF, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 4], [0x80], [1], [14],
        .. "[|]|{|}|\"|,|:|;|-|\n|null|[]|{}|1e999|NaN|999999999|\\ud800|i|=".Split('|').Select(Encoding.UTF8.GetBytes),
    ];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("v5.mat")]
    [InlineData("v7.mat")]
    [InlineData("big-endian.mat")]
    [InlineData("z.npy")]
    [InlineData("z.npz")]
    [InlineData("table.csv")]
    public void ArrayFiles(string name) => Survives($"arrays/{name}", path => ArrayFile.List(path).Run().Match(
        arrays => [.. arrays.ToArray().Where(array => array.Name != "cells").SelectMany(array => Samples.Faults(ArrayFile.Read(path, array.Name).Run()))],
        fault => Samples.Faults(FinFail<Unit>(fault))));

    [Theory]
    [InlineData("scenario-1.json")]
    [InlineData("scenario-1.mat")]
    public void Scenarios(string name) => Survives($"stored/{name}", path => Samples.Faults(ScenarioFile.Read(path, _ => { }).Run()));

    [Theory]
    [InlineData("result-1.json")]
    [InlineData("result-1.mat")]
    public void Results(string name)
    {
        var scenario = Samples.StoredScenario();
        Survives(
            $"stored/{name}",
            path => [.. Samples.Faults(ResultFile.Read(path, scenario).Run()), .. Samples.Faults(ResultFile.ReadPolicy(path, scenario).Run())]);
    }

    [Fact]
    public void Axes()
    {
        var array = ArrayFile.Read(Samples.PathOf("arrays/z.npy")).Run().ThrowIfFail();
        Survives("[row=[1,0:1], column=0:3:2, 3]"u8.ToArray(), bytes => Samples.Faults(array.ToMatrix(Encoding.UTF8.GetString(bytes))));
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            var (at, splice, kind) = (random.Next(bytes.Count), Splices[random.Next(Splices.Length)], random.Next(10));
            var (removed, inserted) = kind switch
            {
                0 => (bytes.Count, []),
                1 => (random.Next(1, 20), []),
                2 => (0, splice),
                < 6 => (splice.Length, splice),
                _ => (1, new[] { (byte)(bytes[at] ^ (1 << random.Next(8))) }),
            };
            bytes.RemoveRange(at, Math.Min(removed, bytes.Count - at));
            bytes.InsertRange(at, inserted);
        }

        return [.. bytes];
    }

    private void Survives(string sample, Func<string, InputError[]> read) => Survives(File.ReadAllBytes(Samples.PathOf(sample)), bytes =>
    {
        var path = folder[Path.GetFileName(sample)];
        File.WriteAllBytes(path, bytes);
        return read(path);
    });

    private void Survives(byte[] original, Func<byte[], InputError[]> read)
    {
        Assert.Empty(read(original));
        Trials.Run(output, 400, Arb.From(Gen.Choose(0, int.MaxValue - 1)), seed =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            var faults = read(Mutate(original, new Random(seed)));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200 << 20);
            return [faults.Length > 0 ? "refused" : "read"];
        }, "refused", "read");
    }
}
