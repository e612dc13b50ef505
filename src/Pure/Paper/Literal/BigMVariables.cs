namespace FdDas.Paper.Literal;

/// <summary>What is asked of the big-M set.</summary>
internal enum BigMGoal
{
    /// <summary>The least power.</summary>
    Power,

    /// <summary>The least total violation of C3 and C8 to C10: the paper's ℓ1 problem.</summary>
    Violation,

    /// <summary>
    /// The widest margin on every matrix inequality at once, which is positive exactly where there is a Slater point.
    /// </summary>
    Margin,
}

/// <summary>
/// The variables of the big-M problem, numbered so that the Schur complement stays sparse, with s last.
/// The problem is convex and symmetric in (m, n), so one set of variables stands for both orders of a pair.
/// </summary>
internal sealed class BigMVariables
{
    private readonly List<double> reach = [];

    public BigMVariables(BigMData data, BigMGoal goal)
    {
        var (model, n) = (data.Model, data.Antennas);
        Pairs = [.. Enumerable.Range(0, n).SelectMany(m => Enumerable.Range(m, n - m), (m, other) => (m, other))];
        T[][] ByPair<T>(int count, Func<int, int, T> make) => [.. Pairs.Select((_, p) => Enumerable.Range(0, count).Select(i => make(p, i)).ToArray())];

        var slack = goal == BigMGoal.Violation;
        PairViolation = ByPair(slack ? 3 : 0, (_, _) => Next(1, 0));
        CapViolation = [.. Enumerable.Range(0, slack ? n : 0).Select(_ => Next(data.BeamUnit, 0))];
        BeamProduct = ByPair(model.Beams, (_, _) => NextMatrix(data));
        UplinkProduct = ByPair(model.UplinkUsers, (_, j) => Next(data.UplinkUnit(j), model.UplinkCap(j)));
        Leak = ByPair(model.UplinkUsers * model.Beams, (p, i) =>
            data.LeakSize(i / model.Beams, Pairs[p]) is > 0 and var size ? Next(size * data.BeamUnit, size * data.BigM) : Next(1, 0));
        Q = [.. Pairs.Select(_ => Next(1, 1))];
        Beam = [.. Enumerable.Range(0, model.Beams).Select(_ => NextMatrix(data))];
        Uplink = [.. Enumerable.Range(0, model.UplinkUsers).Select(j => Next(data.UplinkUnit(j), model.UplinkCap(j)))];
        Margin = goal == BigMGoal.Margin ? [Next(1, 0)] : [];
        S = [.. Enumerable.Range(0, n).Select(_ => Next(1, 1))];
    }

    /// <summary>The pairs m ≤ n.</summary>
    public (int M, int N)[] Pairs { get; }

    /// <summary>ν of C8, C9 and C10, by pair; empty except in the ℓ1 problem.</summary>
    public Scalar[][] PairViolation { get; }

    /// <summary>ν of C3; empty except in the ℓ1 problem.</summary>
    public Scalar[] CapViolation { get; }

    /// <summary>W̃_k^{m,n}, by pair.</summary>
    public Hermitian[][] BeamProduct { get; }

    /// <summary>P̃_{j,m,n}, by pair.</summary>
    public Scalar[][] UplinkProduct { get; }

    /// <summary>By pair, at j·K_D + k: a name for the term of W̃_k^{m,n} in C2 of user j, so that C2 does not couple all the matrices.</summary>
    public Scalar[][] Leak { get; }

    public Scalar[] Q { get; }

    /// <summary>W_k.</summary>
    public Hermitian[] Beam { get; }

    /// <summary>P_j.</summary>
    public Scalar[] Uplink { get; }

    /// <summary>The common margin; empty unless that is the goal.</summary>
    public Scalar[] Margin { get; }

    public Scalar[] S { get; }

    /// <summary>A bound on each |y_i| at every policy of the original problem.</summary>
    public IReadOnlyList<double> Reach => reach;

    /// <summary>How many of the paper's ordered pairs this one stands for.</summary>
    public int Copies(int pair) => Pairs[pair].M == Pairs[pair].N ? 1 : 2;

    private Scalar Next(double unit, double most)
    {
        reach.Add(most / unit);
        return new(reach.Count - 1, unit);
    }

    private Hermitian NextMatrix(BigMData data)
    {
        var (first, caps) = (reach.Count, data.AntennaCap.ToArray());
        reach.AddRange(caps.SelectMany(row => caps.Select(column => Math.Sqrt(row * column) / data.BeamUnit)));
        return new(first, data.Antennas, data.BeamUnit);
    }
}
