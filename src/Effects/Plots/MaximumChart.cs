namespace FdDas.Plots;

/// <summary>A goal's answer as a picture: the network, and what each user achieves.</summary>
internal static class MaximumChart
{
    public static Chart Of(Scenario scenario, Maximum maximum) => new(
        GoalText.Headline(maximum),
        NetworkPanels.Rows(scenario, maximum.Policy, maximum.Evaluation, maximum.Evaluation.Map(evaluation => Rates(scenario, evaluation))),
        [NetworkPanels.Caption(scenario), .. GoalText.Bound(maximum), .. maximum.Notes]);

    /// <summary>Rates rather than SINRs, since a silent user has no SINR in dB.</summary>
    private static Panel Rates(Scenario scenario, Evaluation evaluation)
    {
        var (downlink, uplink) = (scenario.Downlink.Users.ToArray(), scenario.Uplink.Users.ToArray());
        string[] names = [.. downlink.Select((_, k) => $"D{k}"), .. uplink.Select((_, j) => $"U{j}")];
        var targets = downlink.Select(user => user.MinSinr).Concat(uplink.Select(user => user.MinSinr));
        static ChartPoint[] Points(IEnumerable<double> rates) => [.. rates.Select((rate, user) => new ChartPoint(user, rate))];
        return new(
            "Users' rates",
            new("User") { Categories = names },
            new("Rate (bit/s/Hz)"),
            [
                new("Rate", new(4, Stroke.None, Mark.Diamond) { IsFilled = true }, Points([.. evaluation.DownlinkRate, .. evaluation.UplinkRate])),
                new("Rate at the target", new(Pen.Black, Stroke.None, Mark.Plus), Points(targets.Select(sinr => Math.Log2(1 + sinr.ToRatio())))),
            ]);
    }
}
