using System.CommandLine;
using FdDas.Model.Drawing;

namespace FdDas.Cli;

/// <summary>An option for each of the given parameters of a network, with the paper's value as its default.</summary>
internal sealed class NetworkOptions
{
    private readonly (NetworkParameter Parameter, System.CommandLine.Option<string> Option)[] options;

    /// <summary>
    /// Adds the options to a command: <see cref="NetworkParameters.All"/>, or <see cref="NetworkParameters.Operating"/> for given channels.
    /// </summary>
    public NetworkOptions(Command command, IEnumerable<NetworkParameter> parameters)
    {
        options = [.. parameters.Select(parameter => (parameter, Describe(parameter)))];
        foreach (var (_, option) in options)
            command.Add(option);
    }

    /// <summary>The paper's network with the values given, or every value that is wrong.</summary>
    public Fin<PaperNetwork> Read(ParseResult parsed)
    {
        var (network, faults) = (PaperNetwork.Default, new List<Error>());
        foreach (var (parameter, option) in options)
        {
            if (parsed.GetValue(option) is { } text)
                parameter.Range.Parse(option.Name, text).Match(value => { network = parameter.Set(network, value); }, faults.Add);
        }

        return InputError.Unless(faults, () => network);
    }

    private static System.CommandLine.Option<string> Describe(NetworkParameter parameter) => new($"--{parameter.Name}")
    {
        Description = $"{parameter.Help} [default: {parameter.Show(PaperNetwork.Default)}]",
        HelpName = parameter.Range.Words.Count > 0 ? string.Join('|', parameter.Range.Words) : parameter.Range.IsWhole ? "count" : "number",
    };
}
