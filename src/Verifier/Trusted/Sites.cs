namespace FdDas.Verifier.Trusted;

/// <summary>
/// The paying sites as a node leaves them: awake, asleep or undecided. For an undecided site, y is the mean of s over
/// its free antennas. That is at most 1 if the site wakes, and otherwise 0.
/// </summary>
internal sealed class Sites
{
    private readonly Network network;
    private readonly string region;
    private readonly List<int> awake = [];
    private readonly List<int> undecided = [];

    public Sites(Network network, string region, Ranges ranges)
    {
        this.network = network;
        this.region = region;
        foreach (var (i, (antennas, _)) in network.Sites.Index())
        {
            if (ranges.Low[Quantities.Site(i)] > 0 || antennas.Any(l => region[l] == '1'))
                awake.Add(i);
            else if (antennas.Any(l => region[l] != '0'))
                undecided.Add(i);
        }

        FewestToWake = Math.Max(0, ranges.Low[Quantities.AwakeSites] - awake.Count);
        MostToWake = Math.Min(undecided.Count, ranges.High[Quantities.AwakeSites] - awake.Count);
    }

    /// <summary>False only if the node has no selection.</summary>
    public bool IsPossible => FewestToWake <= MostToWake;

    private double FewestToWake { get; }

    private double MostToWake { get; }

    /// <summary>
    /// The region without the antennas of the sites that must sleep. Where the count leaves the undecided no choice,
    /// they sleep too, or else the ranges are changed to have them awake.
    /// </summary>
    public static string Settle(Network network, string region, Ranges ranges)
    {
        string Without(string from, IEnumerable<int> sites)
        {
            var off = sites.SelectMany(i => network.Sites[i].Antennas).ToHashSet();
            return string.Concat(from.Select((decision, l) => decision == '-' && off.Contains(l) ? '0' : decision));
        }

        region = Without(region, Enumerable.Range(0, network.Sites.Length).Where(i => ranges.High[Quantities.Site(i)] < 1));
        var tally = new Sites(network, region, ranges);
        if (tally.MostToWake == 0)
            return Without(region, tally.undecided);
        foreach (var i in tally.FewestToWake == tally.undecided.Count ? tally.undecided : [])
            ranges.Low[Quantities.Site(i)] = 1;
        return region;
    }

    /// <summary>
    /// At most the circuits' power. Each site that must still wake costs at least the cheapest one's power, and what a
    /// site costs beyond that is charged on its y.
    /// </summary>
    public LinearSum Circuits()
    {
        var cheapest = FewestToWake > 0 ? undecided.Select(i => network.Sites[i].Power).DefaultIfEmpty().Min() : 0;
        var sum = new LinearSum(network.Antennas);
        sum.Constant = network.Circuits([]) + ((Ball)cheapest * FewestToWake) + Ball.Sum(awake.Select(i => (Ball)network.Sites[i].Power));
        System.Array.Fill(sum.Slope, network.SwitchCost);
        foreach (var i in undecided)
            AddMean(i, (Ball)network.Sites[i].Power - cheapest, sum);
        return sum;
    }

    /// <summary>Adds a multiple of Σ y less the most that may wake, which is at most zero.</summary>
    public void AddExcess(double multiplier, LinearSum sum)
    {
        sum.Constant -= Ball.NotNegative(multiplier) * MostToWake;
        foreach (var i in undecided)
            AddMean(i, multiplier, sum);
    }

    private void AddMean(int site, Ball weight, LinearSum sum)
    {
        int[] free = [.. network.Sites[site].Antennas.Where(l => region[l] != '0')];
        foreach (var l in free)
            sum.Slope[l] += weight / free.Length;
    }
}
