namespace FdDas.Paper.Benders;

/// <summary>Minimise ϱ over binary s subject to the cuts and exclusions, with ϱ counted in units of <paramref name="Unit"/> watts.</summary>
internal sealed record MasterProblem(int Antennas, double Unit, Arr<Cut> Cuts, Arr<Cut> Exclusions)
{
    /// <summary>An optimality cut may rise this many units above the floor before it is weakened.</summary>
    private const double Tallest = 1e4;

    /// <summary>What ϱ is already known to be at least.</summary>
    public double Least { get; init; }

    /// <summary>The state's cuts with coefficients that a MILP solver can be trusted with.</summary>
    public static MasterProblem Of(BendersState state)
    {
        var (antennas, floor) = (state.Scenario.Antennas.Count, Cut.CircuitPower(state.Scenario).Least);
        var scale = state.Best.IsSome ? state.UpperBound : state.Cuts.Where(cut => cut.Kind == CutKind.Optimality).Max(cut => Math.Max(cut.Least, 0));
        var unit = new[] { scale, Cut.CircuitPower(state.Scenario).Greatest, 1 }.First(candidate => candidate > 0);
        var cuts = state.Cuts.SelectMany(cut => cut.Kind == CutKind.Optimality ? Optimality(cut, floor, unit) : Feasibility(cut));
        var exclusions = Benders.Exclusions.Of(state.Visits.Select(visit => visit.Active), antennas);
        return new(antennas, unit, cuts.ToArr(), exclusions.ToArr())
        {
            Least = state.CarriesBound ? state.Bound / unit : 0,
        };
    }

    /// <summary>A mixture of a valid cut and the floor is valid too.</summary>
    private static Cut[] Optimality(Cut cut, double floor, double unit)
    {
        var height = cut.Greatest - floor;
        var share = height > Tallest * unit ? Tallest * unit / height : 1;
        return height < 0 ? [] : [Scaled(cut.Flattened(floor), share / unit, (1 - share) * floor / unit)];
    }

    private static Cut[] Feasibility(Cut cut) => cut.Greatest is > 0 and var height ? [Scaled(cut.Flattened(-height), 1 / height, 0)] : [];

    private static Cut Scaled(Cut cut, double factor, double shift) =>
        new(cut.Kind, (factor * cut.Constant) + shift, cut.Slopes.Select(slope => factor * slope).ToArr());
}
