using FdDas.OneSelection;
using FdDas.Problem;
using FdDas.Verifier.Hints;
using FdDas.Verifier.Trusted;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;
using static FdDas.Properties.Proofs.ProofSamples;

namespace FdDas.Properties.Proofs;

/// <summary>Nodes with ranges: the cells of channel errors, and the counts of awake sites.</summary>
public sealed class CellProofs(ITestOutputHelper output)
{
    /// <summary>
    /// A true policy is a point of the cell's variables. Within any ranges around it, and for any hints, the bound must
    /// stay below its power and the narrowed ranges must still hold it.
    /// </summary>
    [Fact]
    public void ACellNeverCutsOffAPolicyWithinItsRanges() => Trials.Run(output, 300, RandomScenarios.Extended(3, 6, Extras.Any, Kind.Plain, Kind.TightUplinkCaps, Kind.ManyUplinkUsers), instance =>
    {
        var scenario = (instance with { Extras = instance.Extras | Extras.Errors }).Build();
        var (problem, network, random) = (new ScaledProblem(scenario), new Network(scenario), new Random(instance.Seed));
        var proof = ReadProof.Of(scenario, Deep(scenario, nodeLimit: 12, mostToEnumerate: 2).Proof);
        var selection = Selection(instance.Antennas, random.Next(1 << instance.Antennas) | random.Next(1 << instance.Antennas));
        if (ExactSolver.Findings(problem, selection, new(problem)).Policy.Case is not Policy policy)
            return [];
        var (power, of) = (Evaluation.Of(scenario, policy).ThrowIfFail().Power.Total.Value, new Quantities(network, proof.Groups));
        var point = PointOf(network, of, policy);
        var labels = new List<string>();
        foreach (var honest in proof.Steps.Select(step => step.Bound).OfType<CellHints>())
        {
            var width = Math.Pow(10, -4 * random.NextDouble());
            var ranges = new Ranges(of, [.. point.Select((x, v) => v < of.FirstReal ? 0 : x * (1 - (width * random.NextDouble()) - 1e-5))],
                [.. point.Select((x, v) => v < of.FirstReal ? double.PositiveInfinity : x * (1 + (width * random.NextDouble()) + 1e-5))]);

            // One quantity may be far from the lower end of its range, and from no other.
            ranges.Low[random.Next(of.FirstReal, of.Count)] *= random.NextDouble();
            var region = string.Concat(Text(selection).Select(decision => random.Next(3) == 0 ? '-' : decision));
            var goal = power * (1 + 1e-6 + (width * random.NextDouble()));
            var hints = random.Next(2) == 0 ? honest : new Shaking(random).Of(honest);
            Cell? cell = null;
            if (Refusal(() => cell = new(network, hints, region, ranges, goal)) is not null)
                continue;
            Assert.False(cell!.Closes(Text(selection), power * (1 + 1e-6)));
            Assert.All(point.Index(), one => Assert.InRange(one.Item, cell.Ranges.Low[one.Index] * (1 - 1e-5), (cell.Ranges.High[one.Index] * (1 + 1e-5)) + 1e-12));
            var met = new List<string>();
            Enumeration.Visit(cell, region, power * (1 + 1e-6), Adviser.Instance, left => met.Add(Text(left)));
            Assert.Contains(Text(selection), met);
            labels.Add(cell.Power.Least(Text(selection)) > 0.98 * power ? $"{network.Receiver} close" : "loose");
        }

        return labels;
    }, "Mrc close", "Zf close", "Mmse close");

    /// <summary>Each row for C2 must hold at a true policy, also where the other rows' slack would hide that it does not.</summary>
    [Fact]
    public void TheUplinksRowsHoldAtEveryPolicy() => Trials.Run(output, 300, RandomScenarios.Extended(3, 6, Extras.Any, Kind.Plain, Kind.ManyUplinkUsers), instance =>
    {
        var scenario = (instance with { Extras = instance.Extras | Extras.Errors }).Build();
        var (problem, network, random) = (new ScaledProblem(scenario), new Network(scenario), new Random(instance.Seed));
        var selection = Selection(instance.Antennas, random.Next(1 << instance.Antennas) | random.Next(1 << instance.Antennas));
        if (network.Uplink.Length == 0 || ExactSolver.Findings(problem, selection, new(problem)).Policy.Case is not Policy policy)
            return [];
        var of = new Quantities(network, [.. Enumerable.Range(0, instance.Antennas)]);
        var (point, whole) = (PointOf(network, of, policy), new string('-', instance.Antennas));
        double Some() => random.Next(2) * random.NextDouble();
        var users = Enumerable.Range(0, network.Uplink.Length).ToArray();
        UplinkRows rows = network.Receiver == UplinkReceiver.Mrc
            ? new MatchedRows([.. users.Select(_ => new MatchedUser(
                [Some(), Some()], 0, 0, [.. of.GroupOf.Select(_ => (0.0, 0.0, 0.0))], [.. users[1..].Select(_ => (0.0, Complex.Zero))]))])
            : new WhitenedRows(new double[of.Groups], [.. users.Select(j => new GainTangent(
                j, Some(), point[of.Power(j)], [.. users.Select(_ => System.Array.Empty<RivalHint>())], [.. selection.Select(_ => random.Next(2) == 0)]))]);
        var ranges = new Ranges(of, [.. point.Select(x => x * Math.Exp(-1e-5 - (5 * Some())))], [.. point.Select(x => x * Math.Exp(1e-5 + (5 * Some())))]);
        rows.Narrow(network, whole, ranges);
        Assert.All(point.Index(), one => Assert.InRange(one.Item, ranges.Low[one.Index] * (1 - 1e-5), (ranges.High[one.Index] * (1 + 1e-5)) + 1e-12));
        var sum = new CellSum(ranges, new(instance.Antennas), new Ball[of.Count]);
        rows.Add(network, whole, sum);
        double[] terms = [sum.OfSelection.Below(whole).Least(Text(selection)), .. point.Select((x, v) => x * sum.Slopes[v].Re)];
        Assert.True(terms.Sum() <= 1e-6 * terms.Sum(Math.Abs));
        return [$"{network.Receiver}"];
    }, "Mrc", "Zf", "Mmse");

    [Fact]
    public void ATreeOfCellsVerifiesAndShowsNoMoreThanIsTrue() => Trials.Run(output, 150, RandomScenarios.Extended(2, 6, Extras.Any, Kind.Plain, Kind.TightUplinkCaps, Kind.HighTargets), instance =>
    {
        var scenario = (instance with { Extras = instance.Extras | Extras.LeakErrors }).Build();
        var (solution, bytes) = Deep(scenario, nodeLimit: 200, mostToEnumerate: 2);
        var proof = ReadProof.Of(scenario, bytes);
        Assert.Null(proof.Refusal(scenario));
        if (solution.Policy.IsSome)
            Assert.NotNull((proof with { Claim = solution.Power() * (1 + 1e-6) }).Refusal(scenario));

        // What an enumeration sets aside is owed by later steps.
        var without = proof with { Steps = [.. proof.Steps.Where(step => !step.Sides.Contains('='))] };
        var isOwed = without.Refusal(scenario)?.Contains("= is left open") == true;
        return [isOwed ? "set aside" : "none aside", proof.Steps.OfType<Step.SplitRange>().Any() ? $"{new Network(scenario).Receiver} split" : "no split"];
    }, "Mrc split", "Zf split", "Mmse split", "set aside");

    /// <summary>Splits on sites at random, and follows the part that holds one selection.</summary>
    [Fact]
    public void SplitsOnSitesKeepEachSelectionAndNeverOverchargeIt() => Trials.Run(output, 600, RandomScenarios.Extended(3, 9, Extras.Sites, Kind.NoUplink), instance =>
    {
        var (network, random) = (new Network(instance.Build()), new Random(instance.Seed));
        var selection = Text(Selection(instance.Antennas, random.Next(1 << instance.Antennas) & random.Next(1 << instance.Antennas)));
        int[] awake = [.. network.Sites.Select(site => site.Antennas.Any(l => selection[l] == '1') ? 1 : 0)];
        var (region, ranges) = (string.Concat(selection.Select(s => random.Next(6) == 0 ? s : '-')), Ranges.Whole(new(network, new int[instance.Antennas])));
        var (circuits, labels) = (network.Circuits(Vectors.Allowed(selection)).Re, new List<string>());
        for (var split = 0; split < 5; split++)
        {
            var quantity = random.Next(2) * random.Next(1 + awake.Length);
            var (value, at) = quantity == 0 ? (awake.Sum(), random.Next(awake.Length)) : (awake[quantity - 1], 0);
            ranges = ranges.Split(quantity, at).Single(part => part.Part.Low[quantity] <= value && value <= part.Part.High[quantity]).Part;
            region = Sites.Settle(network, region, ranges);
            Assert.DoesNotContain(region.Index(), one => one.Item != '-' && one.Item != selection[one.Index]);
            Assert.All(awake.Index(), site => Assert.True(ranges.Low[Quantities.Site(site.Index)] <= site.Item));
            var sites = new Sites(network, region, ranges);
            var sum = sites.Circuits();
            sites.AddExcess(random.Next(2) * 10 * random.NextDouble(), sum);
            Assert.True(sites.IsPossible);
            AssertAtMost(sum.Below(region).Least(selection), circuits, 1e-12);
            labels.Add(sum.Below(region).Least(selection) > circuits * (1 - 1e-9) ? "exact" : "less");
        }

        Assert.Throws<ProofFailure>(() => ranges.Split(0, 0.5));
        return labels;
    }, "exact", "less");

    private static double[] PointOf(Network network, Quantities of, Policy policy)
    {
        var (point, users, groups) = (new double[of.Count], Enumerable.Range(0, network.Uplink.Length).ToArray(), Enumerable.Range(0, of.Groups).ToArray());
        double Power(int j) => policy.UplinkPower[j].Value;
        double Load(int g) => policy.Active.Where(l => of.GroupOf[l] == g).Sum(l => Model.Physics.Formulas.Radiated(policy, l));
        double Least(Func<int, double> error, int g) => Enumerable.Range(0, network.Antennas).Where(l => of.GroupOf[l] == g).Min(error);
        foreach (var g in groups)
            point[of.Load(g)] = Load(g);
        for (var k = 0; k < network.Downlink.Length; k++)
            point[of.Amplitude(k)] = Math.Sqrt(1 + users.Sum(j => network.Cross[j][k].Re * Power(j)) + groups.Sum(g => Least(l => network.DownlinkErrors[k][l].Re, g) * Load(g)));
        foreach (var g in network.Receiver == UplinkReceiver.Mrc ? [] : groups)
        {
            var fromBeams = groups.Sum(h => Least(m => Least(l => network.LeakErrors[m][l].Re, h), g) * Load(h));
            point[of.Clarity(g)] = 1 / (1 + fromBeams + users.Sum(j => Least(m => network.UplinkErrors[j][m].Re, g) * Power(j)));
        }

        foreach (var j in users)
            point[of.Power(j)] = Power(j);
        foreach (var j in network.Receiver == UplinkReceiver.Mrc ? users : [])
        {
            (point[of.Strength(j)], point[of.InversePower(j)]) = (policy.Active.Sum(m => network.Strengths[j][m].Re), 1 / Power(j));
            foreach (var g in groups)
            {
                point[of.Exposure(j, g)] = policy.Active.Sum(m => network.Strengths[j][m].Re * Least(l => network.LeakErrors[m][l].Re, g));
                point[of.Noise(j, g)] = point[of.Exposure(j, g)] * Load(g);
            }

            foreach (var r in users.Where(r => r != j))
                point[of.Interference(j, r)] = Power(r) * Ball.Inner(Vectors.On(network.Uplink[j], [.. policy.Active]), Vectors.On(network.Uplink[r], [.. policy.Active])).AbsSquared.Re;
        }

        return point;
    }
}
