namespace FdDas;

/// <summary>What one selection of antennas costs.</summary>
/// <param name="Power">The least total power found; none if no policy was.</param>
/// <param name="LowerBound">No policy on the selection costs less. Infinite where there is proven to be none.</param>
public readonly record struct SelectionPrice(Option<Watts> Power, Watts LowerBound);
