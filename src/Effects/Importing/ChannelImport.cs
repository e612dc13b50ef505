using FdDas.Files;

namespace FdDas.Importing;

/// <summary>The user's channels, known to fit each other and to have one meaning only. A null channel was declared absent or zero.</summary>
internal sealed record ChannelImport(
    ImportedChannel? Downlink, ImportedChannel? Uplink, ImportedChannel? SelfInterference, ImportedChannel? Cross, Convention Convention)
{
    public ImportedChannel[] Given => [.. new[] { Downlink, Uplink, SelfInterference, Cross }.OfType<ImportedChannel>()];

    public int Antennas => (SelfInterference ?? Downlink ?? Uplink)?.Columns ?? 0;

    public int DownlinkUsers => Downlink?.Rows ?? 0;

    public int UplinkUsers => Uplink?.Rows ?? 0;

    /// <summary>Null without a drop axis. An array without one is the same in every drop.</summary>
    public int? Drops => Given.Select(channel => channel.Cut.Drops?.Length).FirstOrDefault(count => count is not null);

    /// <summary>Each antenna's site, where an axis is named so; otherwise null.</summary>
    public int[]? Sites => Given.SelectMany(channel => channel.Groupings).FirstOrDefault();

    /// <summary>The requests are in the order of <see cref="ChannelKind.All"/>.</summary>
    public static Eff<ChannelImport> Load(string? mainFile, ChannelRequest[] requests, Convention convention) =>
        (mainFile is null ? SuccessEff(Arr<ArrayInfo>.Empty) : ArrayFile.List(mainFile)).Bind(variables => EffMaybe(() =>
        {
            var faults = new List<Error>();
            var needsCross = !requests[0].IsOmitted && !requests[1].IsOmitted;
            var channels = requests.Select(ImportedChannel? (request) =>
            {
                if (request.IsOmitted || (request.Kind == ChannelKind.Cross && request.Source is null && !needsCross))
                    return null;
                if (request.Source is null && !variables.Exists(variable => variable.Name == request.Kind.Variable))
                    faults.Add(Missing(request.Kind, mainFile, variables));
                else
                    return ImportedChannel.Load(request, mainFile).Run().Match(channel => channel, fault => Noted(fault, faults));
                return null;
            }).ToArray();
            return InputError.Unless(
                faults.DistinctBy(fault => fault.Message), () => new ChannelImport(channels[0], channels[1], channels[2], channels[3], convention))
                .Bind(import => InputError.Unless(import.Faults(), () => import));
        }));

    public Channels ChannelsOf(int drop) => new(
        Downlink?.Matrix(drop, conjugate: Convention == Convention.Physical) ?? Arr<Arr<Complex>>.Empty,
        Uplink?.Matrix(drop) ?? Arr<Arr<Complex>>.Empty,
        Cross?.Matrix(drop) ?? Zeros(UplinkUsers, DownlinkUsers),
        SelfInterference?.Matrix(drop) ?? Zeros(Antennas, Antennas));

    /// <summary>The number of antennas at each site, such as "8, 16".</summary>
    public static string Sizes(IEnumerable<int> sites) =>
        Spelling.Excerpt(string.Join(", ", sites.CountBy(site => site).Select(site => site.Value)));

    private static Arr<Arr<Complex>> Zeros(int rows, int columns) => Enumerable.Repeat(new Complex[columns].ToArr(), rows).ToArr();

    private static ImportedChannel? Noted(Error fault, List<Error> faults)
    {
        faults.AddRange(InputError.Flatten(fault));
        return null;
    }

    private static InputError Missing(ChannelKind kind, string? file, Arr<ArrayInfo> variables)
    {
        var alike = variables.AsEnumerable().Select(variable => variable.Name)
            .FirstOrDefault(name => name.Replace("_", "", StringComparison.Ordinal).Equals(kind.Variable, StringComparison.OrdinalIgnoreCase));
        var cause = file is null
            ? "is missing"
            : $"{file} has no variable '{kind.Variable}'{(alike is null ? "" : $" (did you mean {kind.Option} {alike}?)")}";
        return new(kind.Option, $"{cause}; name the array of the {kind.Meaning}, or say {kind.Option} {kind.Omission}");
    }

    private Error[] Faults()
    {
        if (Downlink is null && Uplink is null && SelfInterference is null)
            return [new InputError("--hd", "with no array for --hd, --hu or --hsi there are no antennas")];
        Error[] unclear = [.. Given.Where(IsAmbiguous).Select(channel => new InputError(
            channel.Kind.Option,
            $"'{channel.Source.Name}' gives {channel.Rows}×{channel.Columns}, which could be either way round; {channel.HowToNameAxes()}"))];
        return unclear.Length > 0 ? unclear : [.. ShapeFaults(), .. SiteFaults(), .. SizeFaults(), .. ConventionFaults()];
    }

    /// <summary>
    /// Unnamed axes stand where the other shapes allow only one order, or where the variable's default name promises the documented one.
    /// </summary>
    private bool IsAmbiguous(ImportedChannel channel) =>
        !channel.AxesAreNamed && channel.Rows * channel.Columns > 1 && (channel.Kind.Row == "user"
            ? channel.Rows == channel.Columns || !(SelfInterference is not null || (channel.HasDefaultName && channel.Rows < channel.Columns))
            : channel.Rows == channel.Columns && !channel.HasDefaultName);

    private IEnumerable<Error> ShapeFaults()
    {
        foreach (var channel in Given)
        {
            var (rows, columns) = channel.Kind == ChannelKind.Cross ? (UplinkUsers, DownlinkUsers)
                : (channel.Kind == ChannelKind.SelfInterference ? Antennas : channel.Rows, Antennas);
            if ((channel.Rows, channel.Columns) != (rows, columns))
            {
                var advice = channel.Rows == columns && !channel.AxesAreNamed
                    ? channel.HowToNameAxes()
                    : $"choose a part, as in {channel.Kind.Column}=0:{columns}";
                yield return new InputError(
                    channel.Kind.Option,
                    $"gives {channel.Rows}×{channel.Columns} ({channel.Kind.Row} × {channel.Kind.Column}), "
                        + $"but the other shapes need {rows}×{columns}; {advice}");
            }

            if (channel.Cut.Drops is { } drops && (drops.Length != Drops || drops.Length == 0))
            {
                yield return new InputError(
                    channel.Kind.Option, drops.Length == 0 ? "has no drops" : $"has {drops.Length} drops, but an earlier array has {Drops}");
            }
        }
    }

    private IEnumerable<Error> SiteFaults() =>
        from channel in Given
        from sites in channel.Groupings.Where(sites => !sites.SequenceEqual(Sites!)).Take(1)
        select new InputError(
            channel.Kind.Option, $"has sites of {Sizes(sites)} antennas, but an earlier axis gives {Sizes(Sites!)}");

    private IEnumerable<Error> SizeFaults()
    {
        if (Antennas < 1 || Antennas > Scenario.MaxAntennas)
        {
            yield return new InputError(
                (SelfInterference ?? Given[0]).Kind.Option, $"gives {Antennas} antennas, but there must be from 1 to {Scenario.MaxAntennas}");
        }

        if (DownlinkUsers + UplinkUsers > Scenario.MaxUsers)
        {
            yield return new InputError(
                Given[0].Kind.Option,
                $"{DownlinkUsers} downlink and {UplinkUsers} uplink users are more than {Scenario.MaxUsers} in all; choose some, as in user=0:4");
        }

        if (Drops > Limits.Drops)
            yield return new InputError("drop", $"{Drops} drops are more than the limit of {Limits.Drops}; choose some, as in drop=0:1000");
    }

    private IEnumerable<Error> ConventionFaults() =>
        Downlink is { Source.HoldsPaperRows: true } && Convention == Convention.Physical
            ? [new InputError("--convention", "is physical, but the file's own 'convention' variable says paper")]
            : [];
}
