namespace FdDas.Problem.Prices;

/// <summary>What the cost of self-interference needs to know of a cut.</summary>
/// <param name="InversePrices">1/d_l.</param>
/// <param name="Z">The cut's beams are x_k = Σ_t Z_tk h_t.</param>
internal sealed record LeakPricing(ImmutableArray<double> InversePrices, ImmutableArray<Complex> Z)
{
    /// <summary>
    /// What a unit of |a_jᴴw|² costs, where the cut has a multiplier for C2 itself. If empty, it costs what it adds to
    /// the user's power.
    /// </summary>
    public ImmutableArray<double> LeakPrices { get; init; } = [];

    /// <summary>Whether no leak costs anything at these prices.</summary>
    public bool AreFree => !LeakPrices.IsEmpty && !LeakPrices.AsSpan().ContainsAnyExcept(0);
}
