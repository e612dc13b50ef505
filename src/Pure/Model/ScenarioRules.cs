namespace FdDas;

/// <summary>What makes a scenario valid. Places are paths in a scenario file.</summary>
internal static class ScenarioRules
{
    /// <summary>Beyond ±150 dB a target is a slip, and interference cannot be cancelled that far in double precision.</summary>
    private const double TargetLimitDb = 150;

    /// <summary>Keeps products of several gains, powers and weights inside the range of a double.</summary>
    private const double Largest = 1e30;

    private const double SmallestPositive = 1e-60;

    public static IEnumerable<Error> Faults(Scenario s) =>
    [
        .. AtLeastZero("$.staticPowerW", s.StaticPower.Value),
        .. Faults(s.Antennas),
        .. Faults(s.Downlink, s.Antennas),
        .. Faults(s.Uplink, s.Antennas),
        .. Need(s.Downlink.Users.Count + s.Uplink.Users.Count <= Scenario.MaxUsers, "$.downlink.users",
            $"{s.Downlink.Users.Count} downlink and {s.Uplink.Users.Count} uplink users are more than the limit of {Scenario.MaxUsers} in all"),
        .. Matrix("$.crossChannel", s.CrossChannel, (s.Uplink.Users.Count, "uplink user"), (s.Downlink.Users.Count, "downlink user")),
        .. Matrix("$.selfInterference", s.SelfInterference, (s.Antennas.Count, "antenna"), (s.Antennas.Count, "antenna")),
        .. LeakErrors(s.SelfInterferenceErrorVariance, s.Antennas.Count),
        .. s.Positions.Match(positions => Faults(positions, s), () => []),
    ];

    private static IEnumerable<Error> Faults(Antennas a) =>
    [
        .. Need(a.Count >= 1 && a.Count <= Scenario.MaxAntennas, "$.antennas.count", $"must be from 1 to {Scenario.MaxAntennas}, but is {a.Count}"),
        .. AtLeastZero("$.antennas.activePowerW", a.ActivePower.Value),
        .. AtLeastZero("$.antennas.idlePowerW", a.IdlePower.Value),
        .. Positive("$.antennas.noiseW", a.Noise.Value),
        .. a.Count > 0 && a.MaxPower.All(cap => cap.Value.Equals(a.MaxPower[0].Value))
            ? Cap("$.antennas.maxPowerW", a.MaxPower[0])
            : a.MaxPower.SelectMany((cap, l) => Cap($"$.antennas.maxPowerW[{l}]", cap)),
        .. a.Site.IsEmpty ? [] : Length("$.antennas.site", a.Site.Count, (a.Count, "antenna")),
        .. a.Site.SelectMany((site, l) => Need(site >= 0, $"$.antennas.site[{l}]", $"must not be negative, but is {site}")),
        .. Need(a.MaxActive.IfNone(0) >= 0, "$.antennas.maxActive",
            $"must not be negative, but is {a.MaxActive.IfNone(0)}"),
        .. a.SitePower.IsEmpty ? [] : OneOrEach(
            "$.antennas.sitePowerW", a.SitePower.Map(power => power.Value), a.SiteCount, "site in $.antennas.site"),
        .. a.SiteMaxPower.IsEmpty ? [] : OneOrEach(
            "$.antennas.siteMaxPowerW", a.SiteMaxPower.Map(ZeroIfUnlimited), a.SiteCount, "site in $.antennas.site"),
    ];

    private static IEnumerable<Error> Faults(Downlink downlink, Antennas antennas) =>
    [
        .. Efficiency("$.downlink.amplifierEfficiency", downlink.AmplifierEfficiency),
        .. AtLeastZero("$.downlink.weight", downlink.Weight),
        .. Cap("$.downlink.maxPowerW", downlink.MaxPower.IfNone(Watts.Unlimited)),
        .. downlink.Users.SelectMany(IEnumerable<Error> (user, k) =>
        [
            .. Target($"$.downlink.users[{k}].minSinrDb", user.MinSinr),
            .. Positive($"$.downlink.users[{k}].noiseW", user.Noise.Value),
            .. Vector($"$.downlink.users[{k}].channel", user.Channel, (antennas.Count, "antenna")),
            .. OneOrEach($"$.downlink.users[{k}].errorVariance", user.ErrorVariance, antennas.Count, "antenna"),
        ]),
    ];

    private static IEnumerable<Error> Faults(Uplink uplink, Antennas antennas) =>
    [
        .. Efficiency("$.uplink.amplifierEfficiency", uplink.AmplifierEfficiency),
        .. Need(uplink.Receiver is >= UplinkReceiver.Mrc and <= UplinkReceiver.Mmse, "$.uplink.receiver",
            $"must be mrc, zf or mmse"),
        .. uplink.Users.SelectMany(IEnumerable<Error> (user, j) =>
        [
            .. Target($"$.uplink.users[{j}].minSinrDb", user.MinSinr),
            .. Cap($"$.uplink.users[{j}].maxPowerW", user.MaxPower),
            .. AtLeastZero($"$.uplink.users[{j}].weight", user.Weight),
            .. Vector($"$.uplink.users[{j}].channel", user.Channel, (antennas.Count, "antenna")),
            .. OneOrEach($"$.uplink.users[{j}].errorVariance", user.ErrorVariance, antennas.Count, "antenna"),
        ]),
    ];

    private static IEnumerable<Error> Faults(Positions positions, Scenario s) =>
    [
        .. Length("$.positions.downlinkUsers", positions.DownlinkUsers.Count, (s.Downlink.Users.Count, "downlink user")),
        .. Length("$.positions.uplinkUsers", positions.UplinkUsers.Count, (s.Uplink.Users.Count, "uplink user")),
        .. Need(s.Antennas.Site.All(site => site < positions.Sites.Count), "$.positions.sites", $"lacks a site that $.antennas.site names"),
        .. Need(
            positions.Sites.Concat(positions.DownlinkUsers).Concat(positions.UplinkUsers).All(p => double.IsFinite(p.X) && double.IsFinite(p.Y)),
            "$.positions", $"every coordinate must be a finite number"),
    ];

    private static IEnumerable<Error> Matrix(string place, Arr<Arr<Complex>> matrix, (int Count, string Each) rows, (int Count, string Each) columns) =>
    [
        .. Need(matrix.Count == rows.Count, place, $"has {matrix.Count} rows, but needs {rows.Count}: one for each {rows.Each}"),
        .. matrix.SelectMany((row, i) => Vector($"{place}[{i}]", row, columns)),
    ];

    private static IEnumerable<Error> Vector(string place, Arr<Complex> vector, (int Count, string Each) length)
    {
        foreach (var fault in Length(place, vector.Count, length))
            yield return fault;
        for (var l = 0; l < vector.Count; l++)
        {
            if (!(Math.Abs(vector[l].Real) <= Largest && Math.Abs(vector[l].Imaginary) <= Largest))
            {
                yield return new InputError($"{place}[{l}]", FormattableString.Invariant(
                    $"must be finite and at most {Largest:0e0} in size, but has re = {vector[l].Real}, im = {vector[l].Imaginary}"));
            }
        }
    }

    private static IEnumerable<Error> LeakErrors(Arr<Arr<double>> rows, int antennas)
    {
        const string Place = "$.selfInterferenceErrorVariance";
        if (rows.IsEmpty)
            return [];
        if (rows.Count == 1 && rows[0].Count == 1)
            return AtLeastZero(Place, rows[0][0]);
        return rows.Count == antennas
            ? rows.AsEnumerable().SelectMany((row, m) =>
                Length($"{Place}[{m}]", row.Count, (antennas, "antenna")).Concat(Entries($"{Place}[{m}]", row)))
            : Need(false, Place, $"has {rows.Count} rows, but must be one number or {antennas}: one for each antenna");
    }

    /// <summary>Numbers of at least zero: none, one for all, or one for each.</summary>
    private static IEnumerable<Error> OneOrEach(string place, Arr<double> values, long count, string each) =>
        values.Count == 1 ? AtLeastZero(place, values[0])
        : values.IsEmpty || values.Count == count ? Entries(place, values)
        : Need(false, place, $"has {values.Count} entries, but must be one number or {count}: one for each {each}");

    private static IEnumerable<Error> Entries(string place, Arr<double> values) => Enumerable.Range(0, values.Count)
        .Where(i => !(values[i] is >= 0 and <= Largest))
        .SelectMany(i => AtLeastZero($"{place}[{i}]", values[i]));

    private static Error[] Length(string place, int actual, (int Count, string Each) expected) =>
        Need(actual == expected.Count, place, $"has {actual} entries, but needs {expected.Count}: one for each {expected.Each}");

    private static Error[] Cap(string place, Watts cap) => AtLeastZero(place, ZeroIfUnlimited(cap));

    /// <summary>An unlimited cap is as valid as one of zero.</summary>
    private static double ZeroIfUnlimited(Watts cap) => double.IsPositiveInfinity(cap.Value) ? 0 : cap.Value;

    private static Error[] Target(string place, Decibels target) =>
        Need(Math.Abs(target.Value) <= TargetLimitDb, place, $"must be from -{TargetLimitDb} to {TargetLimitDb} dB, but is {target.Value}");

    private static Error[] Efficiency(string place, double value) =>
        value is > 0 and <= 1 ? Positive(place, value) : Need(false, place, $"must be above 0 and at most 1, but is {value}");

    private static Error[] AtLeastZero(string place, double value) =>
        value < 0
            ? Need(false, place, $"must not be negative, but is {value}")
            : Need(value <= Largest, place, $"must be a finite number, at most {Largest:0e0}, but is {value}");

    private static Error[] Positive(string place, double value) =>
        value switch
        {
            <= 0 => Need(false, place, $"must be above zero, but is {value}"),
            < SmallestPositive => Need(false, place, $"must be at least {SmallestPositive:0e0}, but is {value}"),
            _ => AtLeastZero(place, value),
        };

    private static Error[] Need(bool holds, string place, FormattableString cause) => holds ? [] : [new InputError(place, FormattableString.Invariant(cause))];
}
