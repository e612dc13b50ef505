namespace FdDas.Experiments;

/// <summary>How many drops ended in each <see cref="DropStatus"/>.</summary>
/// <param name="Optimal">With a policy proven optimal.</param>
/// <param name="Feasible">With a policy, but without that proof.</param>
/// <param name="Infeasible">Proven to have no policy.</param>
/// <param name="Undecided">With neither a policy nor a proof.</param>
/// <param name="Failed">With an error.</param>
public readonly record struct Tally(int Optimal, int Feasible, int Infeasible, int Undecided, int Failed)
{
    /// <summary>The drops with a policy.</summary>
    public int Served => Optimal + Feasible;

    /// <summary>All drops.</summary>
    public int Drops => Served + Infeasible + Undecided + Failed;

    internal (string Name, int Drops)[] ByName =>
        [("optimal", Optimal), ("feasible", Feasible), ("infeasible", Infeasible), ("undecided", Undecided), ("failed", Failed)];

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", ByName.Select(count => $"{count.Drops} {count.Name}"));

    internal static Tally Sum(IEnumerable<Tally> tallies) => tallies.Aggregate(default(Tally), (a, b) =>
        new(a.Optimal + b.Optimal, a.Feasible + b.Feasible, a.Infeasible + b.Infeasible, a.Undecided + b.Undecided, a.Failed + b.Failed));

    internal Tally Add(DropStatus status) => status switch
    {
        DropStatus.Optimal => this with { Optimal = Optimal + 1 },
        DropStatus.Feasible => this with { Feasible = Feasible + 1 },
        DropStatus.Infeasible => this with { Infeasible = Infeasible + 1 },
        DropStatus.Undecided => this with { Undecided = Undecided + 1 },
        _ => this with { Failed = Failed + 1 },
    };
}
