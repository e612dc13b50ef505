using System.Collections.Concurrent;

namespace FdDas.Verifier.Trusted;

/// <summary>
/// Follows a tree's steps. At all times the open nodes cover every feasible policy that costs less than the goal. A node
/// that has been shown to hold none stays open until a step names it, but is marked.
/// </summary>
internal sealed class Coverage
{
    /// <summary>What the open nodes may take: several times what a search keeps.</summary>
    private const long MostBytes = 256L << 20;

    /// <summary>By each node's region, followed by its sides.</summary>
    private readonly Dictionary<string, (Ranges Ranges, bool IsMarked)> open = [];
    private readonly Network network;
    private readonly Ranges whole;
    private readonly double goal;
    private long bytes;

    private Coverage(Network network, int[] groups, double goal)
    {
        this.network = network;
        this.goal = goal;
        whole = Ranges.Whole(new(network, groups));
    }

    /// <summary>Returns only if no feasible policy of the region costs less than the claim.</summary>
    public static void Check(Network network, string region, double claim, Tree tree, IAdviser adviser, ParallelOptions options)
    {
        if (!(claim >= 0))
            throw new ProofFailure("the claimed bound is negative or not a number");
        var coverage = new Coverage(network, tree.Groups, network.Needs.Goal(claim));
        var isClosed = claim == 0 || coverage.Closes(new Cut(network, tree.Root, region, coverage.whole), region, coverage.whole);
        coverage.Open(region, coverage.whole, isClosed);

        // One thread at a time follows the steps, and then closes the next enumeration while the others go on.
        var enumerations = tree.Steps.Select((step, i) => At(i + 1, () => coverage.Follow(step, i + 1))).OfType<Pending>();
        Parallel.ForEach(Partitioner.Create(enumerations, EnumerablePartitionerOptions.NoBuffering), options, pending =>
            At(pending.Number, () =>
            {
                Enumeration.Close(pending.Bound, pending.Step, coverage.goal, adviser, options.CancellationToken);
                return pending;
            }));
        if (coverage.open.FirstOrDefault(entry => !entry.Value.IsMarked).Key is { } left)
            throw new ProofFailure($"the region {left} is left open below the claimed bound");
    }

    private static Pending? At(long number, Func<Pending?> check)
    {
        try
        {
            return check();
        }
        catch (ProofFailure failure)
        {
            throw new ProofFailure(failure.Message, number);
        }
    }

    private static string With(string region, int antenna, char decision) =>
        $"{region[..antenna]}{decision}{region[(antenna + 1)..]}";

    /// <summary>Decides one antenna after another, and closes the other half each time.</summary>
    private static void Narrow(string region, string narrowed, Func<string, bool> isClosed)
    {
        for (var l = 0; l < region.Length; l++)
        {
            if (narrowed[l] == region[l])
                continue;
            if (region[l] != '-' || narrowed[l] is not ('0' or '1'))
                throw new ProofFailure($"antenna {l} is not free to be decided");
            if (!isClosed(With(region, l, narrowed[l] == '0' ? '1' : '0')))
                throw new ProofFailure($"its cut does not justify deciding antenna {l}");
            region = With(region, l, narrowed[l]);
        }
    }

    /// <summary>Returns the enumeration that the step still owes, if any.</summary>
    private Pending? Follow(Step step, long number)
    {
        if (!open.Remove(step.Region + step.Sides, out var node))
            throw new ProofFailure($"its region {step.Region}{step.Sides} is not open");
        bytes -= Bytes(step.Region + step.Sides, node.Ranges);
        RegionBound? bound = node.IsMarked ? null : step.Bound switch
        {
            CutHints cut => new Cut(network, cut, step.Region, node.Ranges),
            CellHints cell => new Cell(network, cell, step.Region, node.Ranges, goal),
            _ => null,
        };
        var ranges = bound?.Ranges ?? node.Ranges;
        bool IsClosed(string part) => node.IsMarked || Closes(bound, part, ranges);
        switch (step)
        {
            case Step.Split split:
                Narrow(step.Region, split.Narrowed, IsClosed);
                if (split.Antenna >= network.Antennas || split.Narrowed[split.Antenna] != '-')
                    throw new ProofFailure($"antenna {split.Antenna} is not free to be split on");
                foreach (var half in new[] { With(split.Narrowed, split.Antenna, '0'), With(split.Narrowed, split.Antenna, '1') })
                    Open(half + step.Sides, ranges, IsClosed(half));
                return null;
            case Step.SplitRange split:
                Narrow(step.Region, split.Narrowed, IsClosed);
                foreach (var (side, part) in ranges.Split(split.Quantity, split.At))
                {
                    var region = split.Quantity < ranges.Of.FirstReal ? Sites.Settle(network, split.Narrowed, part) : split.Narrowed;
                    Open(region + step.Sides + side, part, node.IsMarked || Closes(bound, region, part));
                }

                return null;
            case Step.Enumerate enumerate:
                var isClosed = IsClosed(step.Region);
                foreach (var selection in enumerate.SetAside)
                    Open(selection + step.Sides + '=', whole, isClosed);
                return isClosed ? null : new(number, enumerate, bound!);
            default:
                return IsClosed(step.Region) ? null : throw new ProofFailure("its cut does not reach the claim");
        }
    }

    private void Open(string name, Ranges ranges, bool isMarked)
    {
        if (!open.TryAdd(name, (ranges, isMarked)))
            throw new ProofFailure($"it opens the region {name} a second time");
        bytes += Bytes(name, ranges);
        if (bytes > MostBytes)
            throw new ProofFailure($"it leaves {open.Count} regions open at once, which is more than the limit");
    }

    private long Bytes(string name, Ranges ranges) => 100 + (2L * name.Length) + (ReferenceEquals(ranges, whole) ? 0 : 16L * ranges.Low.Length);

    private bool Closes(RegionBound? bound, string part, Ranges ranges) =>
        bound?.Closes(part, goal) == true
        || network.Needs.IsHopeless(Vectors.Allowed(part), part.AsSpan().Count('1'))
        || (!ReferenceEquals(ranges, whole) && (ranges.IsEmpty || !new Sites(network, part, ranges).IsPossible));

    private sealed record Pending(long Number, Step.Enumerate Step, RegionBound Bound);
}
