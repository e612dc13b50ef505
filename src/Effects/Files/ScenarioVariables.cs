using static FdDas.Files.Stored;

namespace FdDas.Files;

/// <summary>A scenario as the variables of a .mat or .npz file, in both directions. A row of Hd is h, as in the paper.</summary>
internal static class ScenarioVariables
{
    private static readonly FlatVariables.Layout Layout = new(_ => true, ["Hd", "Hu", "Hsi", "G"], ["positions"], []);

    /// <summary>The scenario's variables. A workspace may hold a power both in watts and in dBm, if they agree.</summary>
    public static Group Gather(ArrayEntry[] entries)
    {
        var members = FlatVariables.Gather(ScenarioNames.Known(entries), Layout).Members;
        return new([.. members.Where(member => !members.Any(other => Restates(member, other)))]);
    }

    public static Group From(Scenario s)
    {
        var (n, down, up) = (s.Antennas.Count, s.Downlink.Users, s.Uplink.Users);
        return Object(
            ("format", ExtensionKeys.FormatOf(s)),
            ("convention", "paper"),
            ("Hd", Of(down.Map(user => user.Channel), n)),
            ("Hu", Of(up.Map(user => user.Channel), n)),
            ("Hsi", Of(s.SelfInterference, n)),
            ("G", Of(s.CrossChannel, down.Count)),
            ("staticPowerW", s.StaticPower),
            ("site", s.Antennas.Site.IsEmpty ? null : Of(s.Antennas.Site)),
            ("activePowerW", s.Antennas.ActivePower),
            ("idlePowerW", s.Antennas.IdlePower),
            ("antennaMaxPowerW", Of(s.Antennas.MaxPower.Select(cap => cap.Value))),
            ("antennaNoiseW", s.Antennas.Noise),
            ("downlinkEfficiency", s.Downlink.AmplifierEfficiency),
            ("downlinkWeight", s.Downlink.Weight),
            ("downlinkMinSinrDb", Of(down.Select(user => user.MinSinr.Value))),
            ("downlinkNoiseW", Of(down.Select(user => user.Noise.Value))),
            ("uplinkEfficiency", s.Uplink.AmplifierEfficiency),
            ("uplinkMinSinrDb", Of(up.Select(user => user.MinSinr.Value))),
            ("uplinkMaxPowerW", Of(up.Select(user => user.MaxPower.Value))),
            ("uplinkWeight", Of(up.Select(user => user.Weight))),
            ("receiver", ExtensionKeys.Store(s.Uplink.Receiver)),
            ("maxActive", Maybe(s.Antennas.MaxActive, most => Whole(most))),
            ("sitePowerW", ExtensionKeys.Store(s.Antennas.SitePower)),
            ("siteMaxPowerW", ExtensionKeys.Store(s.Antennas.SiteMaxPower)),
            ("downlinkMaxPowerW", Maybe(s.Downlink.MaxPower, cap => cap)),
            ("HdErrorVariance", ExtensionKeys.Store(down.Map(user => user.ErrorVariance), n)),
            ("HuErrorVariance", ExtensionKeys.Store(up.Map(user => user.ErrorVariance), n)),
            ("HsiErrorVariance", ExtensionKeys.Store(s.SelfInterferenceErrorVariance)),
            ("positions", Maybe(s.Positions, ScenarioDocument.From)));
    }

    public static Fin<Scenario> Read(JsonField root)
    {
        var file = root.Object([.. ScenarioNames.Keys, "positions"]);
        if (file["format"].IsAbsent)
            return new InputError("format", "is missing, so this file is not a scenario; 'fddas import' makes one from channel arrays");
        return FormatTag.Scenario.Admit(root).Bind(version => Read(file, new(version), root.Log));
    }

    private static Fin<Scenario> Read(JsonObject file, ExtensionKeys extensions, FaultLog log)
    {
        var caps = file.Power("antennaMaxPower", (field, toWatts) => field.Items(toWatts, 4 * Scenario.MaxAntennas));
        var (downTargets, upTargets) = (file["downlinkMinSinrDb"].Vector(), file["uplinkMinSinrDb"].Vector());
        var (n, down, up) = (caps.Count, downTargets.Length, upTargets.Length);
        Watts[] Powers(string stem, int users) =>
            file.Power(stem, (field, toWatts) => Each(field, users, field.Items(toWatts, 4 * Scenario.MaxAntennas)));

        var hd = Each(file["Hd"], down, file["Hd"].ComplexMatrix(down, n));
        var noises = Powers("downlinkNoise", down);
        var hu = Each(file["Hu"], up, file["Hu"].ComplexMatrix(up, n));
        var weights = Each(file["uplinkWeight"], up, file["uplinkWeight"].Vector());
        var upCaps = Powers("uplinkMaxPower", up);
        Arr<double>[] Errors(string key, int users) => extensions.Matrix(file[key], users, n) switch
        {
            { IsEmpty: true } => [.. Enumerable.Repeat(Arr<double>.Empty, users)],
            { Count: 1 } one when one[0].Count == 1 => [.. Enumerable.Repeat(one[0], users)],
            var rows => Each(file[key], users, rows),
        };

        var downErrors = Errors("HdErrorVariance", down);
        var upErrors = Errors("HuErrorVariance", up);
        if (file["convention"].Text() != "paper")
            file["convention"].Expected("\"paper\"", unit);
        if (log.Count > 0)
            return log.Faults;

        var antennas = new Antennas(
            caps, file.Power("activePower"), file.Power("idlePower"), file.Power("antennaNoise"))
        {
            Site = ScenarioDocument.ReadSites(file["site"]),
            MaxActive = extensions.MaxActive(file["maxActive"]),
            SitePower = extensions.SitePower(file),
            SiteMaxPower = extensions.SiteMaxPower(file),
        };
        var receivers = hd.Select((h, k) =>
            new DownlinkUser(new(downTargets[k]), noises[k], h) { ErrorVariance = downErrors[k] });
        var senders = hu.Select((u, j) =>
            new UplinkUser(new(upTargets[j]), upCaps[j], weights[j], u) { ErrorVariance = upErrors[j] });
        var scenario = Scenario.Unchecked(
            file.Power("staticPower"),
            antennas,
            new(file["downlinkEfficiency"].Number(), file["downlinkWeight"].Number(), receivers.ToArr())
            {
                MaxPower = extensions.DownlinkMaxPower(file, "downlinkMaxPower"),
            },
            new(file["uplinkEfficiency"].Number(), senders.ToArr()) { Receiver = extensions.Receiver(file["receiver"]) },
            file["G"].ComplexMatrix(up, down),
            file["Hsi"].ComplexMatrix(n, n),
            file["positions"].Optional(ScenarioDocument.ReadPositions));
        return log.Join(scenario.WithSelfInterferenceErrors(extensions.Matrix(file["HsiErrorVariance"], n, n)));
    }

    private static T[] Each<T>(JsonField field, int users, IEnumerable<T> rows) =>
        rows.ToArray() is var all && all.Length == users
            ? all
            : field.Fail($"has {all.Length} rows, but there are {users} SINR targets", all);

    private static bool Restates((string Key, Stored Value) dbm, (string Key, Stored Value) watts) =>
        dbm.Key.EndsWith("Dbm", StringComparison.Ordinal)
            && watts.Key == dbm.Key[..^3] + "W"
            && (dbm.Value, watts.Value) is (Numbers { Real: var levels }, Numbers { Real: var powers })
            && (levels.Length == 1 || levels.Length == powers.Length)
            && powers.Index().All(power => Agree(new Dbm(levels[power.Index % levels.Length]), power.Item));

    private static bool Agree(Dbm level, double watts) =>
        level.ToWatts().Value == watts || Math.Abs((level.ToWatts().Value / watts) - 1) <= Evaluation.Tolerance;
}
