using System.CommandLine;
using FdDas.Importing;
using FdDas.Model.Drawing;
using TextOption = System.CommandLine.Option<string>;

namespace FdDas.Cli;

/// <summary>The options that say where each channel is, how to scale it, and how the antennas are grouped.</summary>
internal sealed class ImportOptions
{
    private static readonly NumberRange Gain = NumberRange.Real(-300, 300);

    private readonly (ChannelKind Kind, TextOption Source, TextOption Imaginary, TextOption Scale)[] channels =
    [
        .. ChannelKind.All.Select(kind => (
            kind,
            Text(kind.Option, "array", $"The {kind.Meaning}: FILE:VARIABLE[axes], each part optional, or '{kind.Omission}'. "
                + $"[default: {kind.Variable}[{kind.Row},{kind.Column}]]"),
            Text(kind.ImaginaryOption, "array", $"The imaginary part of {kind.Option}, where it is stored apart. "
                + "It may have axes of its own."),
            Text($"{kind.Option}-scale-db", "number", $"A power gain in dB for {kind.Option}, on top of --scale-db."))),
    ];

    private readonly TextOption scale = Text("--scale-db", "number", "A power gain in dB for every channel, such as -80 for path loss.");
    private readonly TextOption sites = Text("--sites", "count", "Groups the antennas, in order, into this many equal sites. Site power and mean gains go by site.");
    private readonly TextOption perSite = Text("--antennas-per-site", "count", "Groups the antennas, in order, into sites of this size.");

    private readonly System.CommandLine.Option<bool> everyCell = new("--every-cell")
    {
        Description = "Take every number in a text table as one entry, even where it looks like a label or half of a complex number.",
    };

    public ImportOptions(Command command)
    {
        var each = channels.Select(c => c.Source).Append(scale).Concat(channels.Select(c => c.Scale)).Concat(channels.Select(c => c.Imaginary));
        foreach (var option in each.Append(sites).Append(perSite))
            command.Add(option);
        command.Add(everyCell);
    }

    public Fin<ChannelRequest[]> Requests(ParseResult parsed)
    {
        var faults = new List<Error>();
        var common = Number(parsed, scale, Gain, faults) ?? 0;
        ChannelRequest[] requests =
        [
            .. channels.Select(c => new ChannelRequest(
                c.Kind, parsed.GetValue(c.Source), parsed.GetValue(c.Imaginary), common + (Number(parsed, c.Scale, Gain, faults) ?? 0))
            {
                EveryCell = parsed.GetValue(everyCell),
            }),
        ];
        faults.AddRange(requests.Where(request => request.Source is "zero" or "none" && !request.IsOmitted)
            .Select(request => new InputError(request.Kind.Option, $"takes '{request.Kind.Omission}', not '{request.Source}'")));
        return InputError.Unless(faults, () => requests);
    }

    /// <summary>The files that these options name.</summary>
    public IEnumerable<string?> Files(ParseResult parsed) =>
        channels.SelectMany(c => new[] { c.Source, c.Imaginary })
            .Select(option => ArrayLocation.Split(parsed.GetValue(option) ?? "").File);

    /// <summary>Each antenna's site, or nothing where the user gave no grouping.</summary>
    public Fin<Arr<int>> Sites(ParseResult parsed, ChannelImport import) =>
        EqualSites(parsed, import.Antennas).Bind<Arr<int>>(equal =>
            import.Sites is not { } named ? equal
            : equal.IsEmpty || named.SequenceEqual(equal) ? named.ToArr()
            : new InputError(
                (parsed.GetValue(sites) is null ? perSite : sites).Name,
                $"disagrees with the axis 'site', which gives sites of {ChannelImport.Sizes(named)} antennas; leave it out"));

    private Fin<Arr<int>> EqualSites(ParseResult parsed, int antennas)
    {
        var (faults, range) = (new List<Error>(), NumberRange.Whole(1, Scenario.MaxAntennas));
        var (count, size) = ((int?)Number(parsed, sites, range, faults), (int?)Number(parsed, perSite, range, faults));
        if (count is null && size is null)
            return InputError.Unless(faults, () => Arr<int>.Empty);
        var each = size ?? Math.Max(1, antennas / count!.Value);
        if (each * (count ?? antennas / each) != antennas)
            faults.Add(new InputError(count is null ? perSite.Name : sites.Name, $"does not divide the {antennas} antennas into equal sites"));
        return InputError.Unless(faults, () => Enumerable.Range(0, antennas).Select(l => l / each).ToArr());
    }

    private static TextOption Text(string name, string helpName, string description) => new(name) { HelpName = helpName, Description = description };

    private static double? Number(ParseResult parsed, TextOption option, NumberRange range, List<Error> faults)
    {
        double? value = null;
        if (parsed.GetValue(option) is { } text)
            range.Parse(option.Name, text).Match(number => { value = number; }, faults.Add);
        return value;
    }
}
