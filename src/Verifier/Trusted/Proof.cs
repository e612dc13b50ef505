namespace FdDas.Verifier.Trusted;

/// <summary>A step that does not hold, or a file that is no proof. Step 0 stands for no particular step.</summary>
internal sealed class ProofFailure(string cause, long step = 0) : Exception(cause)
{
    public long Step { get; } = step;
}

/// <summary>ρ for each antenna, and σ for each shared cap.</summary>
internal sealed record CapHints(double[] Rho, double[] Shared);

/// <summary>
/// A policy. A selection or region has a character for each antenna: '0' off, '1' on, any other free. Receivers are
/// given only under MMSE.
/// </summary>
internal sealed record PolicyClaim(string Selection, Complex[][] Beams, double[] Powers, Complex[][] Receivers);

/// <summary>The search for the least power: each antenna's group, the cut of the root, and the steps.</summary>
internal sealed record Tree(int[] Groups, CutHints Root, IEnumerable<Step> Steps);

/// <summary>What a step does with an open node, after bounding it by its hints, if it has any.</summary>
internal abstract record Step(string Region, BoundHints? Bound)
{
    /// <summary>For each split of a range above the node, its side '&lt;' or '&gt;'; and '=' where it was set aside.</summary>
    public string Sides { get; init; } = "";

    public sealed record Close(string Region, BoundHints? Bound) : Step(Region, Bound);

    public sealed record Split(string Region, BoundHints Bound, string Narrowed, int Antenna) : Step(Region, Bound);

    public sealed record SplitRange(string Region, BoundHints Bound, string Narrowed, int Quantity, double At) : Step(Region, Bound);

    /// <summary>The selections that it sets aside become nodes of their own.</summary>
    public sealed record Enumerate(string Region, BoundHints Bound, string[] SetAside, ISelectionAdviser Adviser) : Step(Region, Bound);
}

/// <summary>
/// Suggests hints that a proof leaves out. Whatever it suggests is checked, so a fault in it can only make a proof fail.
/// </summary>
internal interface IAdviser
{
    /// <summary>About the inverse of the Gram matrix of these vectors.</summary>
    Complex[][] InverseGram(Ball[][] vectors);

    /// <summary>Vectors whose Gram matrix, added to that of these, is about a small multiple of the identity.</summary>
    Complex[][] Complement(Ball[][] vectors);

    /// <summary>Ways to describe the receivers of a selection, where the users have at least these SINRs.</summary>
    IEnumerable<IdealHints?> Receivers(Network network, int[] active, double[] leastSinrs);

    /// <summary>Which users and beams the bound on self-interference should cover.</summary>
    (int[] Users, int[] Beams) LeakParts(Network network, RegionBound bound);

    ILeakAdviser ForLeaks(LeakTerms terms);
}

/// <summary>The same for the selections of one enumeration.</summary>
internal interface ISelectionAdviser
{
    /// <summary>Candidates for ψ, if the uplink seems to fail by itself.</summary>
    IEnumerable<double[]> Rays(Network network, Links links);

    IEnumerable<DualHints> Multipliers(Network network, Links links, double goal);

    CoupledHints? Coupling(int[] active);
}
