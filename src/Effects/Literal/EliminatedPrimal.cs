using FdDas.Model.Physics;
using FdDas.OneSelection;
using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;
using FdDas.Semidefinite;

namespace FdDas.Literal;

/// <summary>
/// Lines 4 to 10 of Table I at any N. A binary s pins q, P̃ and W̃, so the primal problem is the fixed selection, and
/// its multipliers give the <see cref="ClosedFormCuts"/>.
/// </summary>
internal sealed class EliminatedPrimal(BigMData data, SdpSolver sdp, SelectionSolver choice = SelectionSolver.Duality)
{
    private readonly Lazy<ClosedFormCuts> cuts = new(() => new(data));

    public Visit Visit(Arr<int> active)
    {
        var (findings, cut) = WithCut(active);
        return new(active, findings, cut.Map(made => made.OnSelections()).AsEnumerable().ToArr());
    }

    /// <summary>
    /// A selection's findings and its cut. It has none where its multipliers could not be made to fit.
    /// </summary>
    public (Findings Findings, Option<LagrangianCut> Cut) WithCut(Arr<int> active)
    {
        var model = new SelectionModel(data.Scenario, active, data.BeamCap);
        var (findings, prices) = WithPrices(model);
        if (!IsInfeasible(findings))
            return (findings, prices.Bind(found => cuts.Value.Optimality(model, found)));

        // A ray without ψ has no big-M terms, and so also excludes every subset of the selection.
        var ray = DownlinkRay(model) || prices;
        var cut = (ray.IsSome ? ray : BySdp(model).Prices).Bind(found => cuts.Value.Feasibility(model, found));
        return (findings, cut);
    }

    /// <summary>One selection of a scenario, within the limit that C15 puts on a beam.</summary>
    public Findings Solve(Scenario scenario, Arr<int> active) =>
        WithPrices(new(scenario, active, data.BeamCap)).Findings;

    private static bool IsInfeasible(Findings findings) => double.IsPositiveInfinity(findings.LowerBound.Value);

    /// <summary>
    /// Duality knows neither the printed C15 nor rays, so the semidefinite solver takes over where it must.
    /// </summary>
    private (Findings Findings, Option<SelectionPrices> Prices) WithPrices(SelectionModel model)
    {
        if (choice == SelectionSolver.Sdp)
            return BySdp(model);
        var findings = ExactSolver.Solve(model.Scenario, model.Active);
        var isAdmitted = findings.Policy.Exists(policy =>
            policy.Beamformers.All(beam => beam.NormSquared() <= data.BeamCap));
        return isAdmitted || IsInfeasible(findings)
            ? (findings, findings.Multipliers.Map(multipliers => SelectionPrices.From(model, multipliers)))
            : BySdp(model);
    }

    /// <summary>
    /// A result has no place for the multipliers of the printed C15, and the others prove nothing without them.
    /// </summary>
    private (Findings Findings, Option<SelectionPrices> Prices) BySdp(SelectionModel model)
    {
        if (SdpMethods.Faults(model.Scenario, model.Active.Count).Any())
            return (new() { StopReason = StopReason.NumericalTrouble }, None);
        var (findings, prices) = SdpSelection.WithPrices(model, sdp);
        return (double.IsFinite(data.BeamCap) ? findings with { Multipliers = None } : findings, prices);
    }

    private Option<SelectionPrices> DownlinkRay(SelectionModel model)
    {
        if (!IsInfeasible(ExactSolver.Solve(data.DownlinkAlone, model.Active)))
            return None;
        var (findings, prices) = BySdp(new(data.DownlinkAlone, model.Active, data.BeamCap));
        var silent = SelectionPrices.Zero(model).Uplink;
        return prices.Filter(_ => IsInfeasible(findings))
            .Map(ray => ray with { Sinr = ray.Sinr.AddRange(silent), Uplink = silent });
    }
}
