namespace FdDas.Problem.Selections;

/// <summary>A list of selections, each given by the few antennas in which it differs from a centre.</summary>
/// <param name="Centre">The selection from which flips are counted.</param>
/// <param name="Flips">The flipped antennas of one selection after another.</param>
/// <param name="Ends">Where each selection's stretch of <paramref name="Flips"/> ends.</param>
internal sealed record FlipSets(ImmutableArray<bool> Centre, ImmutableArray<short> Flips, ImmutableArray<int> Ends)
{
    public int Count => Ends.Length;

    public ReadOnlySpan<short> this[int index]
    {
        [MethodImpl(Inline)]
        get => Flips.AsSpan()[(index == 0 ? 0 : Ends[index - 1])..Ends[index]];
    }

    public FlipSets Take(int count) => this with { Ends = Ends.Slice(0, Math.Min(count, Count)) };

    /// <summary>Writes one selection into a buffer, and returns it.</summary>
    [MethodImpl(Inline)]
    public ReadOnlySpan<bool> Selection(int index, Span<bool> buffer)
    {
        Centre.AsSpan().CopyTo(buffer);
        foreach (var antenna in this[index])
            buffer[antenna] ^= true;
        return buffer;
    }

    /// <summary>Collects sets in reused lists, so that only the finished list is allocated.</summary>
    internal readonly ref struct Builder
    {
        private readonly Workspace workspace;

        public Builder(Workspace workspace)
        {
            this.workspace = workspace;
            workspace.Flips.Clear();
            workspace.Ends.Clear();
        }

        public int Count => workspace.Ends.Count;

        [MethodImpl(Inline)]
        public void Add(scoped ReadOnlySpan<short> flips)
        {
            foreach (var antenna in flips)
                workspace.Flips.Add(antenna);
            workspace.Ends.Add(workspace.Flips.Count);
        }

        public FlipSets Around(ImmutableArray<bool> centre) =>
            new(centre, Frozen(workspace.Flips.ToArray()), Frozen(workspace.Ends.ToArray()));
    }

    internal sealed class Workspace
    {
        public readonly List<short> Flips = [];
        public readonly List<int> Ends = [];
    }
}
