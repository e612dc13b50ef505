namespace FdDas.Problem.Selections;

internal enum Decision : byte
{
    Free,
    Off,
    On,
}

/// <summary>The selections that agree with some decisions on antennas and sites.</summary>
internal readonly record struct Region(ImmutableArray<Decision> Decisions)
{
    public SiteDecisions Sites { get => field ?? SiteDecisions.None; init; }

    /// <summary>The last split above it that was not on an antenna. A proof names a node by these.</summary>
    public RangeChoice? Choice { get; private init; }

    public static Region Whole(int antennas) => new([.. new Decision[antennas]]);

    public static Region Only(ReadOnlySpan<bool> selection) =>
        new(Frozen(System.Array.ConvertAll(selection.ToArray(), isOn => isOn ? Decision.On : Decision.Off)));

    /// <summary>The number of antennas that are not ruled out.</summary>
    public int MostActive => Decisions.Length - Decisions.AsSpan().Count(Decision.Off);

    /// <summary>The number of antennas that are fixed on.</summary>
    public int FewestActive => Decisions.AsSpan().Count(Decision.On);

    [MethodImpl(Inline)]
    public bool Allows(int antenna) => Decisions[antenna] != Decision.Off;

    [MethodImpl(Inline)]
    public bool IsFree(int antenna) => Decisions[antenna] == Decision.Free;

    public Region After(RangeSplit split, bool isAbove) => this with { Choice = new(split, isAbove, Choice) };

    public Region With(int antenna, Decision decision) => this with { Decisions = Decisions.SetItem(antenna, decision) };
}
