namespace FdDas;

/// <summary>The parts that a model may have beyond the paper's.</summary>
[Flags]
internal enum ExtensionKind
{
    Receiver = 1,
    Budget = 2,
    SitePower = 4,
    Errors = 8,
    SharedCaps = 16,
}

/// <summary>One way in which a scenario goes past the paper's model.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Place">Its key in a scenario file.</param>
/// <param name="Name">As a report words it.</param>
internal sealed record Extension(ExtensionKind Kind, string Place, string Name);

/// <summary>Lists what changes a scenario's problem from the paper's, so that nothing can be ignored.</summary>
internal static class Extensions
{
    /// <summary>A budget of N, site powers of zero, errors of zero and unlimited caps change nothing, and are not listed.</summary>
    public static IEnumerable<Extension> Of(Scenario scenario)
    {
        var antennas = scenario.Antennas;
        var receiver = scenario.Uplink.Receiver;
        if (receiver != UplinkReceiver.Mrc && !scenario.Uplink.Users.IsEmpty)
        {
            var name = receiver == UplinkReceiver.Zf ? "ZF receivers" : "MMSE receivers";
            yield return new(ExtensionKind.Receiver, "$.uplink.receiver", name);
        }

        if (antennas.MaxActive.IfNone(antennas.Count) is var most && most < antennas.Count)
            yield return new(ExtensionKind.Budget, "$.antennas.maxActive", $"a budget of {most} active antennas");
        if (System.Array.Exists(antennas.SitePower.ToArray(), power => power.Value > 0))
            yield return new(ExtensionKind.SitePower, "$.antennas.sitePowerW", "site power");
        if (FirstError(scenario) is { } place)
            yield return new(ExtensionKind.Errors, place, "channel errors");
        foreach (var cap in SharedCap.Of(scenario).DistinctBy(cap => cap.Place))
            yield return new(ExtensionKind.SharedCaps, cap.Place, cap.Site.IsSome ? "caps on sites" : "a cap on the downlink");
    }

    /// <summary>A fault for each extension that <paramref name="subject"/> would otherwise ignore.</summary>
    public static IEnumerable<Error> Unsupported(
        Scenario scenario, string subject, string advice, ExtensionKind supported = default) =>
        from extension in Of(scenario)
        where !supported.HasFlag(extension.Kind)
        select new InputError(extension.Place, $"{subject} does not support {extension.Name}; {advice}");

    public static ExtensionKind KindsOf(Scenario scenario)
    {
        ExtensionKind kinds = default;
        foreach (var extension in Of(scenario))
            kinds |= extension.Kind;
        return kinds;
    }

    private static string? FirstError(Scenario scenario)
    {
        for (var k = 0; k < scenario.Downlink.Users.Count; k++)
        {
            if (!Variances.AreZero(scenario.Downlink.Users[k].ErrorVariance))
                return $"$.downlink.users[{k}].errorVariance";
        }

        for (var j = 0; j < scenario.Uplink.Users.Count; j++)
        {
            if (!Variances.AreZero(scenario.Uplink.Users[j].ErrorVariance))
                return $"$.uplink.users[{j}].errorVariance";
        }

        var isExact = System.Array.TrueForAll(scenario.SelfInterferenceErrorVariance.ToArray(), Variances.AreZero);
        return isExact ? null : "$.selfInterferenceErrorVariance";
    }
}
