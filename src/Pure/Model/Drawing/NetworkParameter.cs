namespace FdDas.Model.Drawing;

/// <summary>One row of <see cref="NetworkParameters"/>.</summary>
/// <param name="Name">The option without its dashes, the key in a study file and the column in its tables.</param>
/// <param name="Label">The title of a plot's axis.</param>
/// <param name="Help">One sentence for --help.</param>
/// <param name="Range">The values that it may take.</param>
/// <param name="Get">Its value in a network.</param>
/// <param name="Set">A network with another value.</param>
/// <param name="Impose">Copies it from a network into a finished scenario; null where it shapes the channels.</param>
internal sealed record NetworkParameter(
    string Name,
    string Label,
    string Help,
    NumberRange Range,
    Func<PaperNetwork, double> Get,
    Func<PaperNetwork, double, PaperNetwork> Set,
    Func<Scenario, PaperNetwork, Scenario>? Impose = null)
{
    /// <summary>Whether it lies outside the paper's model, and so is left out of records while it is unused.</summary>
    public bool IsExtension { get; init; }

    public string Show(PaperNetwork network) => Range.Show(Get(network));

    public IEnumerable<Error> Faults(PaperNetwork network) => InputError.In(Range.Check(Name, Get(network)));
}
