namespace FdDas.Experiments;

/// <summary>What your own channel model, transform or scheme may know of the drop at hand.</summary>
public sealed class DropContext
{
    private readonly Study study;
    private readonly Arr<double> point;

    internal DropContext(Study study, Arr<double> point, PaperNetwork network, long seed)
    {
        this.study = study;
        this.point = point;
        Network = network;
        Seed = seed;
    }

    /// <summary>The network at this point of the sweeps. It does not describe the drops of a study of files.</summary>
    public PaperNetwork Network { get; }

    /// <summary>The drop's seed, which is the same at every point. Take any randomness from it.</summary>
    public long Seed { get; }

    /// <summary>An axis's value at this point. Fails if the study does not sweep it.</summary>
    public Fin<T> At<T>(Axis<T> axis) => study.ValueAt(point, axis);

    internal DropContext In(SiteLayout layout) => new(study, point, Network with { Layout = layout }, Seed);
}
