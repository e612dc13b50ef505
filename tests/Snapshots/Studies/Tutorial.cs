using FdDas.Experiments;
using MathNet.Numerics.LinearAlgebra;

namespace FdDas.Snapshots;

/// <summary>
/// The test that docs/tutorial.md shows. .ci/packages runs the page's own copy against the same snapshot.
/// </summary>
public sealed class Tutorial
{
    private static readonly Axis<double> Correlation = Axis.Create("correlation");

    [Fact]
    public Task ZeroForcingAgainstTheOptimum()
    {
        var mine = Scheme.FromPolicy("zero-forcing", ZeroForcing);
        var optimum = Scheme.Exhaustive;
        var network = PaperNetwork.Default with
        {
            AntennasPerSite = 3,
            DownlinkUsers = 2,
            UplinkUsers = 1,
            Radius = 250,
            ActivePower = new Dbm(20),
        };
        var study = network
            .Sweep(Correlation, 0, 0.6, 0.9)
            .Drops(30, seed: 7)
            .DrawChannelsWith(Correlated)
            .Compare(mine, optimum);

        var experiment =
            from results in study.Compute()
            from excess in results.DifferenceInDecibels(Metric.TotalPower, mine, optimum)
            from plot in excess.PlotCdf("tutorial-cdf.svg")
            from verdict in Claim.OverStudy(
                "near-optimal",
                "In the median, zero forcing is within 1 dB of the optimum.",
                results,
                drop => drop.DecibelsAboveOptimum(mine, optimum),
                Criterion.AtMost(1).InTheMedian().Requiring(informativeTrials: 20)).Test()
            let infeasible = results.Rows.Filter(row => row.Status == DropStatus.Infeasible).Count
            select (Table: excess.ToTable(), verdict.Verdict, Infeasible: infeasible);
        var found = experiment.Run().ThrowIfFail();

        Assert.Equal(Verdict.Held, found.Verdict);
        Assert.Equal(3, found.Infeasible);
        return Verify(found.Table.ToCsv(), extension: "csv").UseStringComparer((received, stored, _) => Task.FromResult(
            Snapshot.Compare(received, stored, relativeTolerance: 1e-4, absoluteTolerance: 1e-3)
                .Match(_ => CompareResult.Equal, moved => CompareResult.NotEqual(moved.Message))));
    }

    // Every antenna is on. Each beam nulls the other users and the uplink receiver, and just meets its target.
    private static Option<Policy> ZeroForcing(Scenario scenario)
    {
        var sender = scenario.Uplink.Users[0];
        var u = CreateVector.DenseOfEnumerable(sender.Channel);
        var uplinkPower = sender.MinSinr.ToRatio() / Math.Pow(u.L2Norm(), 2) * scenario.Antennas.Noise;

        var selfInterference = CreateMatrix.DenseOfRowArrays(scenario.SelfInterference.Select(row => row.ToArray()));
        var listeners = scenario.Downlink.Users.Select(user => CreateVector.DenseOfEnumerable(user.Channel))
            .Append(selfInterference.ConjugateTransposeThisAndMultiply(u));
        var inverse = CreateMatrix.DenseOfColumnVectors(listeners).ConjugateTranspose().PseudoInverse();
        var beams = scenario.Downlink.Users.Select((user, k) =>
        {
            var noise = user.Noise + (Math.Pow(scenario.CrossChannel[0][k].Magnitude, 2) * uplinkPower);
            return (inverse.Column(k) * Math.Sqrt(user.MinSinr.ToRatio() * noise.Value)).ToArr();
        });

        var policy = new Policy(
            Active: Enumerable.Range(0, scenario.Antennas.Count).ToArr(),
            Beamformers: beams.ToArr(),
            UplinkPower: Prelude.Array(uplinkPower));
        var meetsCaps = Evaluation.Of(scenario, policy).ThrowIfFail().IsFeasible;
        return meetsCaps ? policy : Option<Policy>.None;
    }

    private static Fin<Channels> Correlated(DropContext drop) =>
        from rho in drop.At(Correlation)
        from drawn in drop.Network.DrawChannels(drop.Seed)
        select drawn with
        {
            Downlink = drawn.Downlink.Map(channel => Correlate(channel, drawn.Site, rho)),
            Uplink = drawn.Uplink.Map(channel => Correlate(channel, drawn.Site, rho)),
        };

    // The exponential model: antennas m places apart in a site have correlation rho to the power m.
    private static Arr<Complex> Correlate(Arr<Complex> independent, Arr<int> site, double rho)
    {
        var channel = independent.ToArray();
        for (var l = 1; l < channel.Length; l++)
        {
            if (site[l] == site[l - 1])
                channel[l] = (rho * channel[l - 1]) + (Math.Sqrt(1 - (rho * rho)) * channel[l]);
        }

        return channel.ToArr();
    }
}
