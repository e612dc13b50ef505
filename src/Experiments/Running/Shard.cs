using System.Globalization;

namespace FdDas.Running;

/// <summary>Part Index of Count, from 1: every Count-th unit of a study.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const int MostShards = 100_000;

    public static Shard Whole => new(1, 1);

    public static Fin<Shard> Create(string place, int index, int count) => index >= 1 && index <= count && count <= MostShards
        ? new Shard(index, count)
        : new InputError(place, $"must be I/N with I from 1 to N and N at most {MostShards}, but is {index}/{count}");

    public static Fin<Shard> Parse(string place, string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out var index) && int.TryParse(second, CultureInfo.InvariantCulture, out var count)
            ? Create(place, index, count)
            : new InputError(place, $"must be I/N, such as 2/8, but is '{text}'");

    public static Shard Holding(int unit, int count) => new((unit % count) + 1, count);

    public bool Holds(int unit) => Holding(unit, Count) == this;

    public override string ToString() => $"{Index}/{Count}";
}
