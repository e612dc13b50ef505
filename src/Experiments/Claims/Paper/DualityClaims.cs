using FdDas.Experiments;

namespace FdDas.Claims;

/// <summary>Remark 3. It names two published methods; what can be tried is whether its two obstacles stop duality as such.</summary>
internal sealed class DualityClaims(Lab lab)
{
    public IEnumerable<Claim> All() =>
    [
        lab.Small.Changed("with each antenna's cap at 90% of the greatest load of the best policy", s => BigMClaims.CapsAt(lab, s, 0.9)).Claim(
            Subject.Edge, "no-duality", "Read broadly: no uplink–downlink duality solves a selection whose powers are coupled and capped.",
            "The relative excess of duality's checked policy over the SDP's proven bound, where a cap binds", Criterion.AtLeast(1e-3, margin: 9.9e-4), Excess),
    ];

    private Reading Excess(Scenario scenario) => lab.IfFeasible(scenario, (best, _) =>
    {
        var duality = lab.Fixed(scenario, best.Active);
        var isCapped = duality.Evaluation.Exists(policy => policy.Residuals.C3.Concat(policy.Residuals.C4).Any(residual => residual > -1e-4));
        if (!isCapped || scenario.Uplink.Users.IsEmpty || scenario.Downlink.Users.IsEmpty)
            return Reading.Vacuous("no cap binds, or nothing is coupled");
        var sdp = lab.Solve(scenario, new() { Method = Method.Fixed, Active = best.Active, Solver = SelectionSolver.Sdp });
        return PowerBand.Exactly(PowerBand.Of(duality).High).ExcessOver(PowerBand.Of(sdp));
    });
}
