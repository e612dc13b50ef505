using FdDas.Numerics;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>
/// Minimises cost·x within limits, under rows Constant + Slope·x ≤ 0 that may be added between solves. It only proposes
/// multipliers; no bound rests on its accuracy. Each variable is scaled to [0, 1] and each row's slack to a largest
/// entry of 1. The tableau gives each basic quantity in terms of the others, which stand at zero.
/// </summary>
internal ref struct DualSimplex
{
    public const int MostRows = 400;

    private const int MostPivots = 1000;

    private readonly Limits limits;
    private readonly Workspace workspace;
    private readonly int columns;
    private int rows;

    /// <summary>The limits must be finite.</summary>
    [MethodImpl(Hot)]
    public DualSimplex(LinearBound cost, Limits limits, Workspace workspace)
    {
        this.limits = limits;
        this.workspace = workspace;
        columns = cost.Slope.Length;
        Value = cost.Constant;
        workspace.Costs.Vectors.Clear();
        for (var v = 0; v < columns; v++)
        {
            var isFromTop = workspace.IsFromTop[v] = cost.Slope[v] < 0;
            Value += cost.Slope[v] * (isFromTop ? limits.Upper[v] : limits.Lower[v]);
            workspace.Costs[v] = Math.Abs(cost.Slope[v]) * limits.Width(v);
            workspace.InColumn[v] = v;
            workspace.Places[v] = ~v;
        }
    }

    /// <summary>The cost at <see cref="Point"/>, which rises with each pivot.</summary>
    public double Value { get; private set; }

    /// <summary>A row that is not finite is counted, and never binds.</summary>
    [MethodImpl(Hot)]
    public void Add(LinearBound row)
    {
        var scaled = workspace.Scaled.Values;
        scaled.Clear();
        var largest = 0.0;
        var slack = -row.Constant;
        for (var v = 0; v < scaled.Length; v++)
        {
            if (row.Slope[v] == 0)
                continue;
            scaled[v] = row.Slope[v] * (workspace.IsFromTop[v] ? limits.Width(v) : -limits.Width(v));
            largest = double.MaxNative(largest, Math.Abs(scaled[v]));
            slack -= row.Slope[v] * (workspace.IsFromTop[v] ? limits.Upper[v] : limits.Lower[v]);
        }

        largest = Math.Max(largest, Tolerances.Simplex.Pivot * Math.Abs(slack));
        var scale = double.IsFinite(slack) && double.IsNormal(largest) ? 1 / largest : 0;
        var entries = workspace.Tableau[rows];
        var value = scale > 0 ? scale * slack : 0;
        entries.Clear();
        for (var v = 0; v < scaled.Length && scale > 0; v++)
        {
            if (scaled[v] == 0)
                continue;
            var place = workspace.Places[v];
            if (place < 0)
            {
                entries.Scalars()[~place] += scale * scaled[v];
                continue;
            }

            entries.AddScaled(scale * scaled[v], workspace.Tableau[place]);
            value += scale * scaled[v] * workspace.Values[place];
        }

        workspace.Values[rows] = value;
        workspace.Scales[rows] = scale;
        workspace.InRow[rows] = columns + rows;
        workspace.Places[columns + rows] = rows++;
    }

    /// <summary>Pivots until the rows are met, or the value passes the cutoff. Returns each row's multiplier.</summary>
    [MethodImpl(Hot)]
    public double[] Solve(double cutoff)
    {
        var aim = cutoff + (Tolerances.Simplex.Overshoot * Math.Abs(cutoff));
        var multipliers = new double[rows];
        for (var pivots = 0; pivots < MostPivots && Value < aim && WorstRow() is >= 0 and var row; pivots++)
        {
            // Past the aim, the basis stays as it is, and the broken row itself gets the last step as its multiplier.
            var column = EnteringColumn(row);
            var enough = (aim - Value) / -workspace.Values[row];
            if (column >= 0 && workspace.Costs[column] / workspace.Tableau[row, column] < enough)
            {
                Pivot(row, column);
                continue;
            }

            workspace.Costs.Vectors.AddScaled(-enough, workspace.Tableau[row]);
            Value = aim;
            if (workspace.InRow[row] - columns is >= 0 and var broken)
                multipliers[broken] = enough * workspace.Scales[broken];
        }

        for (var i = 0; i < rows; i++)
        {
            if (workspace.Places[columns + i] is < 0 and var place)
                multipliers[i] = Math.Max(0, workspace.Costs[~place]) * workspace.Scales[i];
        }

        return multipliers;
    }

    /// <summary>The current x, moved within the limits.</summary>
    [MethodImpl(Hot)]
    public readonly ImmutableArray<double> Point()
    {
        var point = new double[columns];
        for (var v = 0; v < columns; v++)
        {
            var share = workspace.Places[v] < 0 ? 0 : Math.Clamp(workspace.Values[workspace.Places[v]], 0, 1);
            point[v] = limits.Lower[v] + (limits.Width(v) * (workspace.IsFromTop[v] ? 1 - share : share));
        }

        return Frozen(point);
    }

    /// <summary>The most broken row for its norm, turned so that its value is negative; −1 if none is broken.</summary>
    [MethodImpl(Hot)]
    private readonly int WorstRow()
    {
        var worst = -1;
        var most = 0.0;
        for (var i = 0; i < rows; i++)
        {
            var value = workspace.Values[i];
            var excess = value > 1 && workspace.InRow[i] < columns ? value - 1 : -value;
            if (!(excess > Tolerances.Simplex.Feasible))
                continue;
            var score = excess * excess / (1 + Dot(workspace.Tableau[i], workspace.Tableau[i]));
            (worst, most) = score > most ? (i, score) : (worst, most);
        }

        if (worst < 0 || workspace.Values[worst] < 0)
            return worst;
        workspace.IsFromTop[workspace.InRow[worst]] ^= true;
        workspace.Values[worst] = 1 - workspace.Values[worst];
        foreach (ref var entries in workspace.Tableau[worst])
            entries = -entries;
        return worst;
    }

    /// <summary>Harris's test: the largest entry among those whose ratio is about the least.</summary>
    [MethodImpl(Hot)]
    private readonly int EnteringColumn(int row)
    {
        var entries = workspace.Tableau[row];
        var costs = workspace.Costs.Vectors;
        var leeway = All(Tolerances.Simplex.Feasible * Math.Abs(Value));
        var ratios = All(double.PositiveInfinity);
        for (var i = 0; i < entries.Length; i++)
        {
            var ratio = (Vector512.MaxNative(costs[i], Lanes.Zero) + leeway) / entries[i];
            var isUsable = Vector512.GreaterThan(entries[i], All(Tolerances.Simplex.Pivot));
            ratios = Vector512.ConditionalSelect(isUsable & Vector512.LessThan(ratio, ratios), ratio, ratios);
        }

        var most = double.PositiveInfinity;
        for (var lane = 0; lane < Width; lane++)
            most = ratios[lane] < most ? ratios[lane] : most;
        var chosen = -1;
        var largest = Tolerances.Simplex.Pivot;
        var scalarEntries = entries.Scalars();
        var scalarCosts = costs.Scalars();
        for (var c = 0; c < columns; c++)
        {
            if (scalarCosts[c] <= most * scalarEntries[c] && scalarEntries[c] > largest)
                (chosen, largest) = (c, scalarEntries[c]);
        }

        return chosen;
    }

    /// <summary>Solves the row for the column's quantity, and substitutes that everywhere else.</summary>
    [MethodImpl(Hot)]
    private void Pivot(int row, int column)
    {
        var own = workspace.Tableau[row];
        var inverse = 1 / own.Scalars()[column];
        foreach (ref var entries in own)
            entries *= -inverse;
        own.Scalars()[column] = inverse;
        var step = workspace.Values[row] *= -inverse;
        for (var i = 0; i < rows; i++)
        {
            var factor = workspace.Tableau[i, column];
            if (i == row || factor == 0)
                continue;
            workspace.Tableau[i].AddScaled(factor, own);
            workspace.Tableau[i, column] = factor * inverse;
            workspace.Values[i] += factor * step;
        }

        var cost = Math.Max(0, workspace.Costs[column]);
        workspace.Costs.Vectors.AddScaled(cost, own);
        workspace.Costs[column] = cost * inverse;
        Value += cost * step;
        (workspace.InRow[row], workspace.InColumn[column]) = (workspace.InColumn[column], workspace.InRow[row]);
        workspace.Places[workspace.InRow[row]] = row;
        workspace.Places[workspace.InColumn[column]] = ~column;
    }

    /// <summary>Quantities are numbered with the variables first, and then each row's slack.</summary>
    internal sealed class Workspace(int variables)
    {
        public readonly Rows Tableau = new(MostRows, variables);
        public readonly Row Scaled = new(variables);
        public readonly Row Costs = new(variables);
        public readonly double[] Values = new double[MostRows];
        public readonly double[] Scales = new double[MostRows];
        public readonly int[] InRow = new int[MostRows];
        public readonly int[] InColumn = new int[variables];

        /// <summary>Each quantity's row, or the complement of its column.</summary>
        public readonly int[] Places = new int[variables + MostRows];

        /// <summary>Whether a variable is measured down from its upper limit.</summary>
        public readonly bool[] IsFromTop = new bool[variables];
    }
}
