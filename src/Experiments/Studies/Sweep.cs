using FdDas.Model.Drawing;

namespace FdDas.Experiments;

/// <summary>A parameter, by name, and the values that a study gives it.</summary>
internal sealed record Sweep(string Name, Arr<double> Values)
{
    private static readonly NumberRange AnyNumber = NumberRange.Real(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Whether it is the user's own axis, which leaves the network as it is.</summary>
    public bool IsOwn { get; init; }

    public NetworkParameter Parameter => IsOwn
        ? new(Name, Label: Name, Help: "", AnyNumber, Get: _ => double.NaN, Set: (network, _) => network)
        : NetworkParameters.Named(Name);

    public string Column => Name.Replace('-', '_');

    /// <summary>A table's cell for one of the values.</summary>
    public object Cell(double value) => Parameter.Range.Words.Count > 0 ? Parameter.Range.Show(value) : value;
}
