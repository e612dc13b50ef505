using FdDas.Experiments;
using FdDas.Literal;
using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;
using FdDas.Paper.Literal;

namespace FdDas.Claims;

/// <summary>Theorem 1, and its edges.</summary>
internal sealed class RankClaims(Lab lab)
{
    public const string Ratio = "The largest λ₂/λ₁ of a W_k";

    private const string Pinned = $"{Ratio} at the best selection, with the variables that s pins substituted";

    /// <summary>An eigenvalue ratio is less accurate than an objective, so only one that is far from zero refutes.</summary>
    public static Criterion RankOne { get; } = Criterion.AtMost(1e-4, margin: 1e-2);

    public IEnumerable<Claim> All() =>
    [
        lab.Tiny.Claim(Subject.Paper, "rank-one", "With independent downlink channels, each W_k of the relaxed primal problem has rank one.",
            $"{Ratio} of the big-M problem at the best selection, solved on the face that s pins, "
                + "and also in full wherever that solve is accurate", RankOne, OfBigM),
        lab.Large.Claim(Subject.Ours, "rank-one-60", "Each W_k has rank one at the paper's size, in the SDP without big-M variables.",
            Pinned, RankOne, OfPinned),
        lab.Small.Changed("with η = 0", s => s.With(downlink: s.Downlink with { Weight = 0 })).Claim(
            Subject.Edge, "rank-one-zero-weight", "Every optimal W_k has rank one with η = 0, which the paper allows but does not simulate.",
            Pinned, RankOne, OfPinned),
        lab.Small.Changed("but with parallel downlink channels at −5 dB", Parallel).Claim(
            Subject.Edge, "rank-one-dependent", "Each W_k has rank one with dependent channels too, which Theorem 1 does not claim.",
            Pinned, RankOne, s => s.Downlink.Users.Count < 2 ? Reading.Vacuous("there is one downlink user") : OfPinned(s)),
    ];

    /// <summary>The big-M problem at a selection. A solve that is not accurate gives no reading.</summary>
    public static Reading AtSelection(Lab lab, Scenario scenario, Arr<int> active, Func<double, Arr<double>, Reading> measure)
    {
        if (!FullProgram.Fits(scenario))
            return Lab.FullProgramNotRun(scenario);
        var problem = new BigMProblem(Lab.Literal(scenario), BigMGoal.Power);
        var answer = lab.Once(scenario, "primal", () => lab.Sdp(problem.At(Cut.Indicator(active, scenario.Antennas.Count))));
        return answer is { Status: SdpStatus.Solved or SdpStatus.Inaccurate, Error: <= 1e-5 }
            ? measure(Cut.CircuitPower(scenario).At(active) + problem.Value(answer.Point), problem.EigenvalueRatios(answer.Point))
            : Reading.Trouble("the big-M problem, which has no interior point, was not solved to 1e-5");
    }

    private static Fin<Scenario> Parallel(Scenario scenario) => scenario.With(downlink: scenario.Downlink with
    {
        Users = scenario.Downlink.Users
            .Select((user, k) => user with { MinSinr = new(-5), Channel = scenario.Downlink.Users[0].Channel.Map(h => h * new Complex(1, k)) })
            .ToArr(),
    });

    /// <summary>
    /// The full program has no interior point, which is why its solve may stall. A binary s forces W̃ = qW, and on that
    /// face it has one. The answer there counts if it is a point of D whose power meets a cut of the full problem.
    /// </summary>
    private Reading OfBigM(Scenario scenario) => lab.IfFeasible(scenario, (best, _) =>
    {
        var data = Lab.Literal(scenario);
        var s = Cut.Indicator(best.Active, data.Antennas).ToArray();
        var (findings, cut) = new EliminatedPrimal(data, lab.Sdp, SelectionSolver.Sdp).WithCut(best.Active);
        var isCertified = findings.Policy.Bind(policy => Completion.Of(data, Transmission.Of(policy), s))
            .Exists(point => cut.Exists(bound =>
                bound.Value >= BigMPoint.Power(data, point.Sent, s) * (1 - SolveOptions.Default.Gap)));
        if (!isCertified)
            return Reading.Trouble("the big-M problem was not solved to a certified optimum");

        var onFace = findings.EigenvalueRatios.Max();
        var inFull = AtSelection(lab, scenario, best.Active, (_, ratios) => Reading.Of(ratios.Max()));
        return Reading.Of(inFull.IsBlank ? onFace : Math.Max(onFace, inFull.High));
    });

    private Reading OfPinned(Scenario scenario) => lab.IfFeasible(scenario, (best, _) =>
        lab.Solve(scenario, new() { Method = Method.Fixed, Active = best.Active, Solver = SelectionSolver.Sdp }) is { Status: SolveStatus.Optimal } solution
            ? Reading.Of(solution.EigenvalueRatios.Max()) with { Note = $"beams of rank one reach the optimum, {PowerBand.Of(solution)}" }
            : Reading.Trouble("the SDP was not solved to a certified optimum"));
}
