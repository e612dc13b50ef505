using FdDas.Files;

namespace FdDas.Importing;

/// <summary>Signs that an imported channel is not what the user meant.</summary>
internal static class ImportWarnings
{
    /// <summary>The sites are those of the scenario, whether an axis or an option gave them.</summary>
    public static IEnumerable<string> Of(ImportedChannel channel, ChannelImport import, Arr<int> sites)
    {
        string?[] warnings =
        [
            channel.Source.Remark, OfParts(channel), OfTransposing(channel, import), OfInterleaving(channel, sites),
            OfDeepMimo(channel), OfSilentDrops(channel),
        ];
        return warnings.OfType<string>().Select(warning => $"{channel.Kind.Option}: {warning}");
    }

    /// <summary>A writer that reverses the axes of one array, as MATLAB's h5write does, reverses those of all.</summary>
    private static string? OfTransposing(ImportedChannel channel, ChannelImport import)
    {
        if (channel.AxesAreNamed || channel.Rows != channel.Columns || channel.Rows < 2
            || import.Given.FirstOrDefault(other => other.IsNamedInReverse) is not { } reversed)
        {
            return null;
        }

        var (kind, name) = (channel.Kind, Spelling.Excerpt(channel.Source.Name));
        return $"the square '{name}' was read as [{kind.Row},{kind.Column}], but the axes of {reversed.Kind.Option} are "
            + $"reversed; if it is transposed too, as after MATLAB's h5write, give {kind.Option} "
            + $"'{name}[{kind.Column},{kind.Row}]', and otherwise '{name}[{kind.Row},{kind.Column}]'";
    }

    /// <summary>Merged axes run with the last fastest, so if that one counts sites, each site gets one antenna of each.</summary>
    private static string? OfInterleaving(ImportedChannel channel, Arr<int> sites)
    {
        var source = channel.Source;
        var lengths = source.Axes.Index().Where(axis => axis.Item.Role == "antenna")
            .Select(axis => axis.Item.Indices(source.Array.Lengths.ElementAtOrDefault(axis.Index))?.Length ?? 0)
            .Where(length => length > 1).ToArray();
        return channel.Groupings.Length == 0 && lengths is [_, .., var last] && last == sites.Distinct().Count()
            ? $"the last 'antenna' axis runs fastest, so its {last} entries are neighbours within a site; "
                + "if an axis counts the sites, name it 'site'"
            : null;
    }

    private static string? OfParts(ImportedChannel channel)
    {
        if (!channel.Cut.IsComplex && channel.Kind != ChannelKind.Cross && channel.Rows > 0)
        {
            return $"'{Spelling.Excerpt(channel.Source.Name)}' is real; if its imaginary part is stored apart, give "
                + $"{channel.Kind.ImaginaryOption}, or name the axis that holds both parts '{ArrayCut.Parts}'";
        }

        return channel.Cut.Imaginary is not null
            && channel.Entries().All(z => z.Real == z.Imaginary)
            && channel.Entries().Any(z => z.Real != 0)
                ? "the imaginary part equals the real part in every entry"
                : null;
    }

    /// <summary>DeepMIMO's MATLAB generator calls its output DeepMIMO_dataset.</summary>
    private static string? OfDeepMimo(ImportedChannel channel) =>
        channel.Request.GainDb == 0 && channel.Source.Name.StartsWith("DeepMIMO", StringComparison.OrdinalIgnoreCase)
            ? "DeepMIMO divides an OFDM channel's power by the number of subcarriers; for 512, add --scale-db 27.09"
            : null;

    /// <summary>A ray tracer gives zeros for a user that no path reaches.</summary>
    private static string? OfSilentDrops(ImportedChannel channel)
    {
        if (channel.Kind.Row != "user" || channel.Cut.Drops is not { } drops)
            return null;
        bool HasSilentUser(int drop) =>
            Enumerable.Range(0, channel.Rows).Any(user => channel.Cut.Row(drop, user).All(z => z == Complex.Zero));
        var silent = Enumerable.Range(0, drops.Length).Where(HasSilentUser).ToArray();
        return silent.Length == 0
            ? null
            : $"a user's channel is all zero in {silent.Length} of {drops.Length} drops, first in drop {silent[0]}; "
                + "those drops are infeasible";
    }
}
