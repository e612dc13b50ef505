using FdDas.Bounds;
using FdDas.Problem;
using FdDas.Search;
using FdDas.Search.NodeBounds;
using FdDas.Search.Tree;
using Xunit.Abstractions;
using static FdDas.Properties.BruteForce;

namespace FdDas.Properties.Wider;

/// <summary>The search over sites that can sleep.</summary>
public sealed class SiteProperties(ITestOutputHelper output)
{
    /// <summary>Follows one policy down the tree. Exactly one child holds it, and no bound on the way is above its power.</summary>
    [Fact]
    public void NoPolicyBelowTheCutoffIsLost() => Trials.Run(output, 200, RandomScenarios.Extended(6, 9, Extras.Zf | Extras.Budget | Extras.Caps), instance =>
    {
        var problem = new ScaledProblem(WithManySites(instance.Build(), new(instance.Seed)));
        var leaves = All(problem).Where(leaf => leaf.Value.HasPolicy).OrderBy(leaf => leaf.Value.Power).ToArray();
        if (leaves.Length == 0)
            return [];
        var (selection, verdict) = leaves[instance.Seed % Math.Min(leaves.Length, 30)];
        var workspace = new SearchWorkspace(problem);
        var incumbent = new Incumbent([.. selection], (instance.Seed % 2 == 0 ? 1.2 : 1.001) * verdict.Power);
        var node = RootNode.Of(problem, RootRelaxation.Of(problem), incumbent, BoundRules.All, workspace);
        var labels = new List<string>();
        while (true)
        {
            AssertAtMost(node.Bound, verdict.Power, 1e-6);
            AssertAtMost(problem.Costs.CircuitCutOn(node.Region).At(selection), problem.Costs.Circuits(selection), 1e-12);
            Assert.All(problem.SideConstraints.RowsOn(node.Region), row => Assert.True(row.At(selection) < 1e-12));
            var expansion = Expanding.Expand(problem, node, incumbent, new(0), workspace);
            if (expansion.Children.SingleOrDefault(child => Contains(problem, child.Region, selection)) is not { } child)
            {
                AssertAtMost(expansion.Best.Power, verdict.Power, 1e-6);
                return labels;
            }

            labels.Add(child.Region.Sites.Awake.Length > node.Region.Sites.Awake.Length ? "woken" : "not woken");
            labels.Add(child.Region.Sites.Fewest > node.Region.Sites.Fewest ? "more sites" : "no more");
            labels.Add(child.Region.Sites.Most < node.Region.Sites.Most ? "fewer sites" : "no fewer");
            node = child;
        }
    }, "woken", "more sites", "fewer sites");

    [Fact]
    public void SixteenSmallCellsAreProven()
    {
        var network = PaperNetwork.Default with
        {
            Sites = 16,
            AntennasPerSite = 4,
            SitePower = new(5),
            DownlinkUsers = 6,
            DownlinkSinr = new(5),
            UplinkSinr = new(0),
            Receiver = UplinkReceiver.Zf,
        };
        Assert.Equal(SolveStatus.Optimal, network.Draw(2).ThrowIfFail().Solve(Method.Bnb, o => o with { NodeLimit = 20_000 }).Status);
    }

    /// <summary>Up to five sites of uneven size and power, some of them free.</summary>
    private static Scenario WithManySites(Scenario scenario, Random random)
    {
        var sites = Enumerable.Range(0, scenario.Antennas.Count).Select(l => l < 5 ? l : random.Next(5)).ToArr();
        var powers = Enumerable.Range(0, random.Next(2) == 0 ? 1 : 5).Select(site => new Watts(site == 4 && random.Next(2) == 0 ? 0 : 0.5 + (8 * random.NextDouble())));
        var antennas = scenario.Antennas with { Site = sites, SitePower = powers.ToArr(), SiteMaxPower = scenario.Antennas.SiteMaxPower.Take(1).ToArr() };
        return scenario.With(antennas: antennas).ThrowIfFail();
    }
}
