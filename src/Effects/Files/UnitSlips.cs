using FdDas.Model.Physics;
using static System.FormattableString;

namespace FdDas.Files;

/// <summary>
/// Values that are valid but look like dB for a ratio, dBm for watts, or channels without path loss or signal.
/// </summary>
internal static class UnitSlips
{
    public static Arr<string> In(Scenario s)
    {
        var (down, up) = (s.Downlink.Users.ToArray(), s.Uplink.Users.ToArray());
        var gains = down.Select(user => (Gain: MeanGain(user.Channel), user.Noise))
            .Concat(up.Select(user => (Gain: MeanGain(user.Channel), s.Antennas.Noise))).Where(link => link.Gain > 0).ToArray();
        var noises = down.Select(user => user.Noise.Value).Concat(up.Select(_ => s.Antennas.Noise.Value)).ToArray();
        var targets = down.Select(user => user.MinSinr.Value).Concat(up.Select(user => user.MinSinr.Value)).ToArray();
        var warnings = new List<string>();

        warnings.AddRange(Silent("downlink", down.Select(user => user.Channel)));
        warnings.AddRange(Silent("uplink", up.Select(user => user.Channel)));
        if (targets.Any(target => target > 60))
            warnings.Add(Invariant($"a SINR target is {targets.Max():G4} dB; is minSinrDb a plain ratio instead of dB?"));
        if (noises.Length > 0 && noises.Max() > 1e6 * noises.Min())
            warnings.Add(Invariant($"noise powers range from {noises.Min():G3} to {noises.Max():G3} W; are they all in the same unit?"));
        if (gains.FirstOrDefault(link => link.Gain / link.Noise.Value < 1e-7) is { Gain: > 0 } weak)
            warnings.Add($"{Describe(weak.Gain, weak.Noise)}; is the noise in dBm, or the channel a power gain instead of an amplitude?");
        if (gains.FirstOrDefault(link => link.Gain > 1e-2 && link.Gain / link.Noise.Value > 1e7) is { Gain: > 0 } strong)
            warnings.Add($"{Describe(strong.Gain, strong.Noise)}; is the channel in dB, or normalised without its path loss?");
        if (s.Antennas.IdlePower.Value > s.Antennas.ActivePower.Value)
            warnings.Add($"an idle antenna ({s.Antennas.IdlePower}) costs more than an active one ({s.Antennas.ActivePower}); are they swapped?");
        if (up.FirstOrDefault(user => user.MaxPower.Value is >= 10 and <= 40 && double.IsInteger(user.MaxPower.Value)) is { } loud)
            warnings.Add($"an uplink user's cap is {loud.MaxPower}; for dBm write maxPowerDbm");
        warnings.AddRange(OfSharedCaps(s));
        return warnings.ToArr();
    }

    /// <summary>Base stations are rated at 23 to 46 dBm. Of those numbers, only 40 is as usual in watts.</summary>
    private static IEnumerable<string> OfSharedCaps(Scenario s)
    {
        var caps = SharedCap.Of(s);
        var likeDbm = caps.Where(cap => cap.Cap.Value is >= 23 and <= 46 and not 40 && double.IsInteger(cap.Cap.Value));
        foreach (var cap in likeDbm.DistinctBy(cap => cap.Place))
        {
            yield return cap.Site.IsSome
                ? $"a site's cap is {cap.Cap}; for dBm write siteMaxPowerDbm"
                : $"the downlink's cap is {cap.Cap}; for dBm end its key in Dbm";
        }

        if (s.Antennas.Site.IsEmpty && s.Antennas.Count > 1 && caps.Any(cap => cap.Site.IsSome))
            yield return "the antennas are not grouped into sites, so the cap of a site holds for all of them together";
    }

    /// <summary>A ray tracer gives zeros for a user that no path reaches.</summary>
    private static IEnumerable<string> Silent(string side, IEnumerable<Arr<Complex>> channels) =>
        from user in channels.Index()
        where user.Item.All(z => z == Complex.Zero)
        select $"the channel of {side} user {user.Index} is all zero, so no policy can meet its target";

    private static string Describe(double gain, Watts noise) =>
        Invariant($"a channel gain of {Db(gain):F0} dB against noise of {noise} gives an SNR of {Db(gain / noise.Value):F0} dB at 1 W");

    private static double MeanGain(Arr<Complex> channel) => channel.NormSquared() / channel.Count;

    private static double Db(double ratio) => Decibels.FromRatio(ratio).Value;
}
