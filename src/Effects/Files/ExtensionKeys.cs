using static FdDas.Files.Stored;

namespace FdDas.Files;

/// <summary>The values that versions 2 and 3 of a scenario add, as all three file forms hold them.</summary>
/// <param name="Version">Of the file being read.</param>
internal sealed record ExtensionKeys(int Version)
{
    private const int WiderModel = 2;
    private const int SharedCaps = 3;

    /// <summary>The oldest version that holds all of the scenario's values.</summary>
    public static string FormatOf(Scenario s)
    {
        if (!s.Antennas.SiteMaxPower.IsEmpty || s.Downlink.MaxPower.IsSome)
            return FormatTag.Scenario.Version(SharedCaps);
        var isExtended = s.Uplink.Receiver != UplinkReceiver.Mrc || s.Antennas.MaxActive.IsSome
            || !s.Antennas.SitePower.IsEmpty || !s.SelfInterferenceErrorVariance.IsEmpty
            || s.Downlink.Users.Exists(user => !user.ErrorVariance.IsEmpty)
            || s.Uplink.Users.Exists(user => !user.ErrorVariance.IsEmpty);
        return FormatTag.Scenario.Version(isExtended ? WiderModel : 1);
    }

    public static Stored? Store(UplinkReceiver receiver) =>
        receiver == UplinkReceiver.Mrc ? null : new Text(receiver.ToString().ToLowerInvariant());

    public static Stored? Store(Arr<Watts> powers) => Store(powers.Map(power => power.Value));

    public static Stored? Store(Arr<double> values) =>
        values.IsEmpty ? null : values.Count == 1 ? (Stored)values[0] : Of(values);

    public static Stored? Store(Arr<Arr<double>> rows) =>
        rows.IsEmpty ? null : rows.Count == 1 ? Store(rows[0]) : Store(rows, rows.Count);

    /// <summary>A full matrix with a row for each of these variances; null if none has any.</summary>
    public static Stored? Store(Arr<Arr<double>> rows, int columns) => rows.ForAll(row => row.IsEmpty)
        ? null
        : new Numbers(
            [rows.Count, columns],
            [.. rows.ToArray().SelectMany(row => Enumerable.Range(0, columns).Select(l => Variances.At(row, l)))]);

    public UplinkReceiver Receiver(JsonField field) =>
        Read(field, given => given.Choice<UplinkReceiver>()).IfNone(UplinkReceiver.Mrc);

    public Option<int> MaxActive(JsonField field) => Read(field, given => given.Integer());

    public Arr<Watts> SitePower(JsonObject owner) => BySite(owner, "sitePower", WiderModel);

    public Arr<Watts> SiteMaxPower(JsonObject owner) => BySite(owner, "siteMaxPower", SharedCaps);

    public Option<Watts> DownlinkMaxPower(JsonObject owner, string stem) =>
        owner.Power(stem, (field, toWatts) => Read(field, toWatts, SharedCaps));

    public Arr<double> Vector(JsonField field) => Read(field, given => given.Vector().ToArr()).IfNone(Arr<double>.Empty);

    /// <summary>One number is read as 1 × 1.</summary>
    public Arr<Arr<double>> Matrix(JsonField field, int rows, int columns) =>
        Read(field, given => given.IsList ? given.Matrix(rows, columns) : [[given.Number()]])
            .Match(matrix => matrix.Select(row => row.ToArr()).ToArr(), Arr<Arr<double>>.Empty);

    private Arr<Watts> BySite(JsonObject owner, string stem, int since) => owner.Power(stem, (field, toWatts) =>
        Read(field, given => given.Items(toWatts, Scenario.MaxAntennas), since).IfNone(Arr<Watts>.Empty));

    private Option<T> Read<T>(JsonField field, Func<JsonField, T> read, int since = WiderModel) =>
        field.Optional(given => Version >= since
            ? read(given)
            : given.Fail($"needs the format \"{FormatTag.Scenario.Version(since)}\"", read(given)));
}
