using FdDas.Numerics;
using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;
using MathNet.Numerics.LinearAlgebra;

namespace FdDas.Paper.Literal;

/// <summary>The paper's big-M problem with one of its objectives: its semidefinite programs, and what their solutions mean.</summary>
internal sealed class BigMProblem
{
    private readonly BigMData data;
    private readonly BigMVariables variables;
    private readonly Inequalities inequalities;
    private readonly Arr<SdpBlock> box;
    private readonly double costUnit;

    public BigMProblem(BigMData data, BigMGoal goal)
    {
        (this.data, variables) = (data, new(data, goal));
        var constraints = new BigMConstraints(data, variables);
        var costs = new double[variables.Reach.Count];
        foreach (var (variable, cost) in Objective(goal))
            costs[variable.Index] = cost * variable.Unit;
        (inequalities, box) = (new(costs.ToArr(), constraints.All().ToArr()), constraints.C5a().ToArr());
        costUnit = goal == BigMGoal.Power ? data.CostUnit : 1;
    }

    private int FirstS => variables.S[0].Index;

    /// <summary>The program at a given s, which need not be binary.</summary>
    public SdpProgram At(Arr<double> s) => inequalities.Fixing(s, costUnit);

    /// <summary>The program over s in the box C5a, with these costs of s in watts.</summary>
    public SdpProgram OverBox(Arr<double> slopes) =>
        new Inequalities(inequalities.Costs.Take(FirstS).Concat(slopes).ToArr(), inequalities.Blocks.AddRange(box))
            .Fixing([], Math.Max(costUnit, Tolerances.Literal.LeastCostUnit * slopes.Max(Math.Abs)));

    /// <summary>The objective at a point, without the circuits' power.</summary>
    public double Value(SdpPoint point) => Enumerable.Range(0, FirstS).Sum(i => inequalities.Costs[i] * point.Y[i]);

    /// <summary>The s of a point of <see cref="OverBox"/>.</summary>
    public Arr<double> Selection(SdpPoint point) => point.Y.Skip(FirstS).Select(s => Math.Clamp(s, 0, 1)).ToArr();

    /// <summary>λ₂/λ₁ of each W_k.</summary>
    public Arr<double> EigenvalueRatios(SdpPoint point) =>
        variables.Beam.Select(w => BeamRecovery.Principal(Matrix<Complex>.Build.Dense(w.Order, w.Order, (row, column) => w.Value(point.Y, row, column))).Ratio)
            .ToArr();

    /// <summary>The paper's ξ(Φ, s), from multipliers of a program whose costs were in watts per <see cref="BigMData.CostUnit"/>.</summary>
    public Cut OptimalityCut(SdpPoint multipliers)
    {
        var (circuits, amplifiers) = (Cut.CircuitPower(data.Scenario), Lagrangian(multipliers, CutKind.Optimality));
        return new(CutKind.Optimality, circuits.Constant + amplifiers.Constant, amplifiers.Slopes.Select((slope, l) => slope + circuits.Slopes[l]).ToArr());
    }

    /// <summary>The paper's ξ̄(Φ̄, s), from multipliers of the ℓ1 problem or from a ray.</summary>
    public Cut FeasibilityCut(SdpPoint multipliers) => Lagrangian(multipliers, CutKind.Feasibility);

    /// <summary>
    /// The Lagrangian's least value over all variables but s. Exact multipliers would make it independent of them; what they miss is
    /// charged against each variable's reach, so the cut holds for any X ⪰ 0, however inaccurate.
    /// </summary>
    private Cut Lagrangian(SdpPoint multipliers, CutKind kind)
    {
        var sums = inequalities.Against(multipliers);
        var constant = -costUnit * (sums[0].Value + (Tolerances.Literal.SumRounding * sums[0].Size));
        for (var i = 0; i < variables.Reach.Count; i++)
        {
            var missed = i < FirstS ? (kind == CutKind.Optimality ? inequalities.Costs[i] : 0) - (costUnit * sums[i + 1].Value) : 0;
            constant -= (Math.Abs(missed) + (Tolerances.Literal.SumRounding * costUnit * sums[i + 1].Size)) * variables.Reach[i];
        }

        return new(kind, constant, variables.S.Select(s => -costUnit * sums[s.Index + 1].Value).ToArr());
    }

    private IEnumerable<(Scalar Variable, double Cost)> Objective(BigMGoal goal) => goal switch
    {
        BigMGoal.Power => variables.Beam.SelectMany(w => Enumerable.Range(0, w.Order).Select(l => (w.Diagonal(l), data.Model.BeamCost)))
            .Concat(variables.Uplink.Select((p, j) => (p, data.Model.UplinkCost(j)))),
        BigMGoal.Violation => variables.CapViolation.Select(nu => (nu, 1.0))
            .Concat(variables.PairViolation.SelectMany((three, pair) => three.Select(nu => (nu, (double)variables.Copies(pair))))),
        _ => variables.Margin.Select(margin => (margin, -1.0)),
    };
}
