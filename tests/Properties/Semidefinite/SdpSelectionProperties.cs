using FdDas.Numerics;
using FdDas.OneSelection;
using FdDas.OneSelection.Semidefinite;
using FdDas.Semidefinite;
using FdDas.Solving;
using Xunit.Abstractions;

namespace FdDas.Properties.Semidefinite;

public sealed class SdpSelectionProperties(ITestOutputHelper output)
{
    [Fact]
    public void AgreesWithDualityAndIsRankOne() => Trials.Run(output, 600, RandomScenarios.Instances(1, 10), instance =>
    {
        var (scenario, active) = (instance.Build(), Selection(instance));
        var (sdp, duality) = (Checked(scenario, SdpSelection.Solve(scenario, active)), Checked(scenario, ExactSolver.Solve(scenario, active)));
        if (duality.Policy.IsNone)
        {
            Assert.Equal(SolveStatus.Infeasible, sdp.Status);
            return ["infeasible"];
        }

        var power = duality.TotalPower.Single();
        Assert.Equal(power.Value, sdp.TotalPower.Single().Value, 1e-6 * power.Value);
        Assert.InRange(sdp.Gap.Single(), 0, 1e-6);
        Assert.Equal(power.Value, Certificate.LowerBound(scenario, active, sdp.Multipliers.Single()).ThrowIfFail().Value, 1e-6 * power.Value);
        Assert.Equal(scenario.Downlink.Users.Count, sdp.EigenvalueRatios.Count);
        if (scenario.Downlink.Weight > 0)
            Assert.All(sdp.EigenvalueRatios, ratio => Assert.InRange(ratio, 0, 1e-6));
        var higherRank = sdp.EigenvalueRatios.Count(ratio => ratio > Tolerances.Sdp.RankOneRatio);
        Assert.Equal(higherRank, sdp.Notes.Count(note => note.Contains("not rank one", StringComparison.Ordinal)));
        return [$"{instance.Kind}", higherRank > 0 ? "higher rank" : "rank one"];
    }, [.. Enum.GetNames<Kind>(), "infeasible", "rank one", "higher rank"]);

    [Fact]
    public void ZeroTinyAndUnlimitedCapsMix() => Trials.Run(output, 100, RandomScenarios.Instances(4, 10, Kind.Plain), instance =>
    {
        var plain = instance.Build();
        double[] caps = [0, 1e-9, double.PositiveInfinity, 20, 20];
        var antennas = plain.Antennas with { MaxPower = plain.Antennas.MaxPower.Select((_, l) => new Watts(caps[(instance.Seed + l) % caps.Length])).ToArr() };
        var (scenario, active) = (plain.With(antennas: antennas).ThrowIfFail(), Enumerable.Range(0, instance.Antennas).ToArr());
        var sdp = Checked(scenario, SdpSelection.Solve(scenario, active));
        if (sdp.Status == SolveStatus.Infeasible)
        {
            Assert.True(ExactSolver.Solve(scenario, active).Policy.IsNone);
            return ["infeasible"];
        }

        Assert.InRange(Certificate.LowerBound(scenario, active, sdp.Multipliers.Single()).ThrowIfFail() / sdp.TotalPower.Single(), 1 - 1e-6, 1 + 1e-6);
        return ["feasible"];
    }, "feasible");

    /// <summary>The solver claims success or infeasibility with wrong multipliers; the bound must still be true.</summary>
    [Fact]
    public void ALyingSolverProvesNothingFalse() => Trials.Run(output, 100, RandomScenarios.Instances(3, 8), instance =>
    {
        var (scenario, active, random) = (instance.Build(), Selection(instance), new Random(instance.Seed));
        SdpAnswer Lying(SdpProgram program, Func<SdpPoint, double>? loss)
        {
            var answer = InteriorPoint.Solve(program, loss);
            var inflated = answer.Point with { Y = answer.Point.Y.Select(y => y * (1 + random.NextDouble())).ToArr() };
            return answer with { Status = instance.Seed % 2 == 0 ? SdpStatus.Solved : SdpStatus.PrimalInfeasible, Point = inflated };
        }

        if (Checked(scenario, ExactSolver.Solve(scenario, active)).TotalPower.Case is not Watts power)
            return [];
        Assert.InRange(SdpSelection.Solve(new SelectionModel(scenario, active), Lying).LowerBound.Value, 0, power.Value * (1 + 1e-7));
        return ["feasible"];
    }, "feasible");

    [Fact]
    public void AnEmptySelectionServesNobody()
    {
        var scenario = new Instance(Kind.Plain, 4, 1).Build();
        Assert.Equal(SolveStatus.Infeasible, Checked(scenario, SdpSelection.Solve(scenario, [])).Status);
        Assert.True(SelectionExport.Sdpa(scenario, []).IsSucc);
        Assert.True(SelectionExport.Cbf(scenario, Array(4)).IsFail);
    }

    private static Arr<int> Selection(Instance instance)
    {
        var random = new Random(instance.Seed + 1);
        return Enumerable.Range(0, instance.Antennas).Where(_ => random.Next(5) > 0).ToArr();
    }

    private static Solution Checked(Scenario scenario, Findings findings) => Conclusion.Draw(scenario, SolveOptions.Default, findings).ThrowIfFail();
}
