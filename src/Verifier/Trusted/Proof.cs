namespace FdDas.Verifier.Trusted;

/// <summary>A step that does not hold, or a file that is no proof. Step 0 stands for no particular step.</summary>
internal sealed class ProofFailure(string cause, long step = 0) : Exception(cause)
{
    public long Step { get; } = step;
}

/// <summary>A rival r of an uplink user, with its share and the ratio t.</summary>
internal sealed record RivalHint(int User, double Share, Complex Ratio);

/// <summary>One uplink user's power p and cap multiplier λ in a cut.</summary>
internal sealed record UplinkHint(double Power, double Lambda, RivalHint[] Rivals);

/// <summary>t and θ of the uplink users j &gt; r.</summary>
internal sealed record PairHint(Complex Ratio, double Balance);

/// <summary>ρ for each antenna, and σ for each shared cap.</summary>
internal sealed record CapHints(double[] Rho, double[] Shared);

/// <summary>What a cut is computed from. The diagonal of Z holds ν. Weights and Pairs[j][r] may be empty.</summary>
internal sealed record CutHints(
    CapHints Caps, Complex[][] Z, UplinkHint[] Uplink, double Count, double[] Weights, PairHint[][] Pairs);

/// <summary>What closes one selection: ρ and σ, λ, and Z over all users, with ν on its diagonal.</summary>
internal sealed record SelectionHints(CapHints Caps, double[] Lambda, Complex[][] Z);

/// <summary>
/// A policy. A selection or region has a character for each antenna: '0' off, '1' on, any other free.
/// </summary>
internal sealed record PolicyClaim(string Selection, Complex[][] Beams, double[] Powers);

/// <summary>What a step does with an open region, after bounding it by its cut, if it has one.</summary>
internal abstract record Step(string Region, CutHints? Cut)
{
    public sealed record Close(string Region, CutHints? Cut) : Step(Region, Cut);

    public sealed record Split(string Region, CutHints Cut, string Narrowed, int Antenna) : Step(Region, Cut);

    public sealed record Enumerate(string Region, CutHints Cut, ISelectionAdviser Adviser) : Step(Region, Cut);
}

/// <summary>
/// Suggests multipliers. Whatever it suggests is checked, so a fault in it can only make a proof fail.
/// </summary>
internal interface ISelectionAdviser
{
    /// <summary>Candidates for ψ, if the uplink seems to fail by itself.</summary>
    IEnumerable<double[]> Rays(Network network, Links links);

    IEnumerable<SelectionHints> Multipliers(Network network, Links links, double goal);
}

/// <summary>Suggests z, laid out like the leaks, from r and G. Any z is valid.</summary>
internal delegate void LeakAdviser(ReadOnlySpan<Complex> leaks, ReadOnlySpan<Complex> gram, Span<Complex> z);
