using FdDas.Experiments;

namespace FdDas.Properties;

/// <summary>Networks small enough to solve by hand, with unit noise, ideal amplifiers and a watt for each active antenna.</summary>
internal static class HandMadeNetworks
{
    /// <summary>One user each way and one antenna at each site. The gains are of power.</summary>
    public static Scenario Of(
        double[] downlinkGains, double[] uplinkGains, double downlinkTarget = 1, double uplinkTarget = 1, double leak = 0, double cross = 0)
    {
        static Arr<Complex> Channel(IEnumerable<double> gains) => gains.Select(gain => new Complex(Math.Sqrt(gain), 0)).ToArr();
        var sites = Enumerable.Range(0, downlinkGains.Length).ToArr();
        return Scenario.Create(
            default,
            new(sites.Map(_ => new Watts(10)), new(1), default, new(1)) { Site = sites },
            new(1, 1, Array(new DownlinkUser(Decibels.FromRatio(downlinkTarget), new(1), Channel(downlinkGains)))),
            new(1, Array(new UplinkUser(Decibels.FromRatio(uplinkTarget), new(5), 1, Channel(uplinkGains)))),
            Array(Channel([cross])),
            sites.Map(_ => Channel(sites.Map(_ => leak)))).ThrowIfFail();
    }

    public static Study StudyOf(Scenario scenario) => SmallStudies.Network.Drops(1).Transform((_, _) => scenario);

    public static DropResult Row(this Study study, Scheme scheme) => Assert.Single(study.Compare(scheme).Compute().Succeed().Rows);

    public static double Of(this DropResult row, Metric metric) => row.Value(metric).ThrowIfFail();
}
