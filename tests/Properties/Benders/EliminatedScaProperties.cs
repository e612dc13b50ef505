using FdDas.Literal;
using FdDas.Paper.Literal;
using FdDas.Scheduling;
using FdDas.Semidefinite;
using Xunit.Abstractions;

namespace FdDas.Properties.Benders;

/// <summary>SCA with W̃ and P̃ eliminated, against the full semidefinite program.</summary>
public sealed class EliminatedScaProperties(ITestOutputHelper output)
{
    private static readonly Kind[] Capped = [.. Enum.GetValues<Kind>().Where(kind => kind != Kind.NoCaps)];
    private static readonly SolveOptions Paper = new() { Formulation = Formulation.Paper };

    [Fact]
    public void EveryIterateIsInDAndTheObjectiveFalls() => Trials.Run(output, 40, UpTo(6), instance =>
    {
        var data = Data(instance);
        var options = Paper with { Start = Start(instance), IterationLimit = 3 };
        var steps = Eliminated(data);
        var (iterates, _) = new LiteralSca(data, steps).Iterate(options, new Budget(options));
        foreach (var bracket in iterates.Map(iterate => iterate.Bracket.Single()))
        {
            MatrixInequalities.AssertHold(data, bracket.Point);
            Assert.InRange(bracket.Bound, double.MinValue, (bracket.Reached * (1 + 1e-6)) + 1e-9);
        }

        Assert.All(iterates.Skip(1).Select((next, i) => next.Objective / iterates[i].Objective), ratio =>
            Assert.InRange(ratio, 0, 1 + 1e-6));
        Assert.InRange(steps.Bound(), 0, new BendersChecks(data.Scenario).Optimum * (1 + 1e-6));
        return iterates.IsEmpty ? ["no point"]
            : iterates.AsEnumerable().Select(iterate => iterate.IsExact ? "exact" : "bracketed");
    }, "exact", "bracketed", "no point");

    [Fact]
    public void TheFullProgramsStepLiesInTheBracket() => Trials.Run(output, 20, UpTo(4), instance =>
    {
        var data = Data(instance);
        var s = Start(instance);
        var penalty = 10 * data.AntennaCap.Max(cap => cap);
        if (Eliminated(data).Step(s, penalty, None).Case is not PenaltyIterate ours)
            return ["no point"];
        var step = ScaSteps.Full(data, InteriorPoint.Solve).Step(s, penalty, None);
        if (step.Case is not PenaltyIterate { IsExact: true } full)
            return ["inaccurate"];

        var bracket = ours.Bracket.Single();
        var value = full.Objective + (penalty * full.S.Select((on, l) => Math.Pow(on - s[l], 2)).Sum());
        var slack = 1e-5 * (value + penalty);
        Assert.InRange(value, bracket.Bound - slack, bracket.Reached + slack);
        return [ours.IsExact ? "exact" : "bracketed"];
    }, "exact", "bracketed");

    [Fact]
    public void TheFullProgramsIteratesStayWithinTheProvenReach() =>
        Trials.Run(output, 6, RandomScenarios.Instances(3, 3, Kind.Plain), instance =>
        {
            var data = Data(instance);
            var options = Paper with { Start = Array(1.0), Penalty = new Watts(30), IterationLimit = 3 };
            var steps = Eliminated(data);
            if (new LiteralSca(data, steps).Reach(options, steps.Bound()).Case is not double radius)
                return ["no proof"];
            var (iterates, _) = new LiteralSca(data, ScaSteps.Full(data, InteriorPoint.Solve))
                .Iterate(options, new Budget(options));
            Assert.NotEmpty(iterates.AsEnumerable());
            Assert.All(iterates.AsEnumerable(), iterate => Assert.InRange(iterate.S.Min(s => s), 1 - radius, 1));
            return ["confined"];
        }, "confined");

    [Fact]
    public void ConfinementNeedsAQuarterOfThePenalty()
    {
        Assert.Equal(0.1, Confinement.Radius(startPower: 19, boundOverD: 10, penalty: 100).Single(), 1e-12);
        Assert.True(Confinement.Radius(startPower: 35, boundOverD: 10, penalty: 100).IsNone);
        Assert.True(Confinement.Radius(startPower: 10, boundOverD: 10, penalty: 0).IsNone);
    }

    [Fact]
    public void BothChecksRefuseAPointOutsideD()
    {
        var data = new BigMData(new Instance(Kind.Plain, 3, 2).Build(), BigM.Valid);
        var policy = new EliminatedPrimal(data, InteriorPoint.Solve)
            .Solve(data.Scenario, data.Model.Active).Policy.Single();
        var point = Completion.Of(data, Transmission.Of(policy), [1, 1, 1]).Single();
        MatrixInequalities.AssertHold(data, point);
        Complex[][] weakerBeams = [.. point.Sent.Beams.Select(beam => beam.Select(w => 0.9 * w).ToArray())];
        BigMPoint[] outside =
        [
            point with { Sent = point.Sent with { Uplink = [.. point.Sent.Uplink.Select(power => 0.9 * power)] } },
            point with { Sent = point.Sent with { Beams = weakerBeams } },
            point with { Shares = [0, .. point.Shares[1..]] },
            point with { Q = [0.9, .. point.Q[1..]] },
            point with { S = [0.9, 1, 1] },
        ];
        Assert.All(outside, spoilt => Assert.False(SetD.Contains(data, spoilt)));
        Assert.All(outside, spoilt => Assert.True(MatrixInequalities.WorstViolation(data, spoilt) > 3e-6));
    }

    [Theory]
    [InlineData(BigM.Valid)]
    [InlineData(BigM.Printed)]
    public void AtThePapersSizeTheResultSaysWhatEachStepRestsOn(BigM constant)
    {
        var scenario = PaperNetwork.Default.Draw(1).ThrowIfFail();
        var fromHalf = Solver.Solve(scenario, Paper with { BigM = constant }).Run().ThrowIfFail();
        Assert.Equal((SolveStatus.Unknown, StopReason.Completed), (fromHalf.Status, fromHalf.StopReason));
        var steps = fromHalf.Trace.Count;
        Assert.Contains(fromHalf.Notes.AsEnumerable(), note =>
            note.StartsWith($"Solved exactly: {steps} of {steps}", StringComparison.Ordinal));

        var fromAllOn = Solver.Solve(scenario, Paper with { BigM = constant, Start = Array(1.0) }).Run().ThrowIfFail();
        Assert.Contains(fromAllOn.Notes.AsEnumerable(), note =>
            note.StartsWith("Step 1 is bracketed", StringComparison.Ordinal));
        Assert.Contains(fromAllOn.Notes.AsEnumerable(), note =>
            note.EndsWith("rounds to the starting selection.", StringComparison.Ordinal));
        Assert.NotEqual(SolveStatus.Optimal, fromAllOn.Status);
    }

    private static FsCheck.Arbitrary<Instance> UpTo(int antennas) => RandomScenarios.Instances(2, antennas, Capped);

    private static BigMData Data(Instance instance) =>
        new(instance.Build(), instance.Seed % 2 == 0 ? BigM.Valid : BigM.Printed);

    private static ScaSteps Eliminated(BigMData data) => ScaSteps.Eliminated(data, new(data, InteriorPoint.Solve));

    /// <summary>½, all on, a random selection or a random point of the box.</summary>
    private static Arr<double> Start(Instance instance)
    {
        var random = new Random(instance.Seed);
        var kind = random.Next(4);
        return Enumerable.Range(0, instance.Antennas)
            .Select(_ => kind switch { 0 => 0.5, 1 => 1, 2 => random.Next(2), _ => random.NextDouble() })
            .ToArr();
    }
}
