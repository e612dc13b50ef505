using FdDas.Drawing;
using FdDas.Experiments;

namespace FdDas.Studies;

/// <summary>Where a study's scenarios come from: the paper's model, a user's model or files.</summary>
internal static class DropSource
{
    /// <summary>Each scheme's problem in one unit. Only a file that cannot be read fails here; other faults belong to the scheme's row.</summary>
    public static Eff<Func<Scheme, Fin<Scenario>>> Open(Study study, int unit)
    {
        var (network, drop) = (study.NetworkAt(study.Point(unit / study.DropCount)), unit % study.DropCount);
        return study.Files.Match(
            files => ScenarioFile.Read(files[drop]).Map(stored => ForSchemes(network, _ => Impose(study, network, stored))),
            () => SuccessEff(ForSchemes(network, layout => Draw(study, network with { Layout = layout }, study.SeedOf(drop)))));
    }

    private static Func<Scheme, Fin<Scenario>> ForSchemes(PaperNetwork network, Func<SiteLayout, Fin<Scenario>> scenarioFor)
    {
        var scenarios = Enum.GetValues<SiteLayout>().ToDictionary(layout => layout, layout => new Lazy<Fin<Scenario>>(() => scenarioFor(layout)));
        return scheme => scheme.Architecture is { } baseline
            ? scenarios[baseline.Layout].Value.Bind(baseline.Apply)
            : scenarios[network.Layout].Value;
    }

    private static Fin<Scenario> Draw(Study study, PaperNetwork network, long seed) =>
        study.ChannelModel is { } model ? Trial.Guarded(() => model(network, seed).Bind(network.WithChannels)) : network.Draw(seed);

    private static Fin<Scenario> Impose(Study study, PaperNetwork network, Scenario stored) =>
        study.Imposed.Concat(study.Sweeps.Map(sweep => sweep.Name))
            .Aggregate(stored, (scenario, name) => NetworkParameters.Named(name).Impose!(scenario, network))
            .Validated();
}
