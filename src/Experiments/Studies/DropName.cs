using System.Security.Cryptography;
using System.Text;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Model.Drawing;
using static System.FormattableString;

namespace FdDas.Studies;

/// <summary>
/// The stem of the files of one drop at one point, such as dl-sinr-db_6_drop_0007_3fa9c2d1. It ends in a hash of all that
/// decides the scenario, so an answer to another study is missing, and is never judged as an answer to this one.
/// More drops or points leave it as it is. Users keep answers under these names, so they must not change.
/// </summary>
internal static class DropName
{
    private const int LongestPoint = 120;

    public static string Of(Study study, int unit)
    {
        var point = study.Point(unit / study.DropCount);
        var drop = unit % study.DropCount;
        var swept = string.Concat(study.Sweeps.Select((sweep, axis) => $"{sweep.Name}_{sweep.Parameter.Range.Show(point[axis])}_"));
        var shown = swept[..Math.Min(swept.Length, LongestPoint)].Replace('.', 'p').Replace("+", "", StringComparison.Ordinal);
        return Invariant($"{shown}drop_{drop:D4}_{PlainName.Hash(Origin(study, study.NetworkAt(point), drop))}");
    }

    /// <summary>Parameters at their defaults are left out, so that a release with more of them gives the same names.</summary>
    private static string Origin(Study study, PaperNetwork network, int drop)
    {
        bool IsSet(NetworkParameter parameter) => study.Files.IsSome
            ? study.Imposed.Contains(parameter.Name) || study.Sweeps.Exists(sweep => sweep.Name == parameter.Name)
            : parameter.Get(network) != parameter.Get(PaperNetwork.Default);
        var settings = NetworkParameters.All.Where(IsSet).Select(parameter => $"{parameter.Name}={parameter.Show(network)}");
        var source = study.Files.Match(
            files => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(SystemPath.Of(files[drop])))),
            () => Invariant($"{study.SeedOf(drop)}"));
        return string.Join(' ', settings.Order(StringComparer.Ordinal).Prepend(source));
    }
}

/// <summary>A user's name for a scheme, made fit to name a file.</summary>
internal static class PlainName
{
    private const int Longest = 20;

    /// <summary>Lower-case letters, digits and hyphens. A name that had to change gains a hash, which keeps it apart from others.</summary>
    public static string Of(string name)
    {
        var plain = string.Concat(name.Take(Longest).Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-')).Trim('-');
        return plain == name ? name : $"{plain}-{Hash(name)}".TrimStart('-');
    }

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 4);
}
