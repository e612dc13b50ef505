using static FdDas.Files.Stored;

namespace FdDas.Files;

/// <summary>The keys of a scenario file, in both directions.</summary>
internal static class ScenarioDocument
{
    public static Group From(Scenario s) => Object(
        ("format", ExtensionKeys.FormatOf(s)),
        ("staticPowerW", s.StaticPower),
        ("antennas", From(s.Antennas)),
        ("downlink", Object(
            ("amplifierEfficiency", s.Downlink.AmplifierEfficiency),
            ("weight", s.Downlink.Weight),
            ("maxPowerW", Maybe(s.Downlink.MaxPower, cap => cap)),
            ("users", new Stored.List([.. s.Downlink.Users.Select(From)])))),
        ("uplink", Object(
            ("amplifierEfficiency", s.Uplink.AmplifierEfficiency),
            ("receiver", ExtensionKeys.Store(s.Uplink.Receiver)),
            ("users", new Stored.List([.. s.Uplink.Users.Select(From)])))),
        ("crossChannel", Of(s.CrossChannel, s.Downlink.Users.Count)),
        ("selfInterference", Of(s.SelfInterference, s.Antennas.Count)),
        ("selfInterferenceErrorVariance", ExtensionKeys.Store(s.SelfInterferenceErrorVariance)),
        ("positions", Maybe(s.Positions, From)));

    public static Group From(Positions p) =>
        Object(("sites", From(p.Sites)), ("downlinkUsers", From(p.DownlinkUsers)), ("uplinkUsers", From(p.UplinkUsers)));

    public static Arr<int> ReadSites(JsonField field) =>
        field.Optional(site => site.Items(item => item.Integer(), Scenario.MaxAntennas)).IfNone(Arr<int>.Empty);

    public static Fin<Scenario> Read(JsonField root) => FormatTag.Scenario.Admit(root).Bind(version =>
    {
        var file = root.Object(
            "format", "staticPowerW", "staticPowerDbm", "antennas", "downlink", "uplink", "crossChannel",
            "selfInterference", "selfInterferenceErrorVariance", "positions");
        var extensions = new ExtensionKeys(version);
        var staticPower = file.Power("staticPower");
        var antennas = ReadAntennas(file["antennas"], extensions);
        var downlink = ReadDownlink(file["downlink"], extensions);
        var uplink = ReadUplink(file["uplink"], extensions);
        var scenario = Scenario.Unchecked(
            staticPower,
            antennas,
            downlink,
            uplink,
            file["crossChannel"].ComplexMatrix(uplink.Users.Count, downlink.Users.Count),
            file["selfInterference"].ComplexMatrix(antennas.Count, antennas.Count),
            file["positions"].Optional(ReadPositions));
        var errors = extensions.Matrix(file["selfInterferenceErrorVariance"], antennas.Count, antennas.Count);
        return root.Log.Join(scenario.WithSelfInterferenceErrors(errors), fault => FollowsFromUnknownCount(fault, root.Log));
    });

    private static Group From(Antennas a) => Object(
        ("count", Whole(a.Count)),
        ("site", a.Site.IsEmpty ? null : Of(a.Site)),
        ("maxActive", Maybe(a.MaxActive, most => Whole(most))),
        ("sitePowerW", ExtensionKeys.Store(a.SitePower)),
        ("siteMaxPowerW", ExtensionKeys.Store(a.SiteMaxPower)),
        ("activePowerW", a.ActivePower),
        ("idlePowerW", a.IdlePower),
        ("maxPowerW", a.MaxPower.All(cap => cap.Value == a.MaxPower[0].Value) ? a.MaxPower[0] : Of(a.MaxPower.Select(cap => cap.Value))),
        ("noiseW", a.Noise));

    private static Group From(DownlinkUser user) => Object(
        ("minSinrDb", user.MinSinr.Value),
        ("noiseW", user.Noise),
        ("channel", Of(user.Channel)),
        ("errorVariance", ExtensionKeys.Store(user.ErrorVariance)));

    private static Group From(UplinkUser user) => Object(
        ("minSinrDb", user.MinSinr.Value),
        ("maxPowerW", user.MaxPower),
        ("weight", user.Weight),
        ("channel", Of(user.Channel)),
        ("errorVariance", ExtensionKeys.Store(user.ErrorVariance)));

    private static Numbers From(Arr<Position> points) => new([points.Count, 2], [.. points.AsEnumerable().SelectMany(p => new[] { p.X, p.Y })]);

    private static Antennas ReadAntennas(JsonField field, ExtensionKeys extensions)
    {
        var antennas = field.Object(
            "count", "site", "activePowerW", "activePowerDbm", "idlePowerW", "idlePowerDbm", "maxPowerW",
            "maxPowerDbm", "noiseW", "noiseDbm", "maxActive", "sitePowerW", "sitePowerDbm", "siteMaxPowerW",
            "siteMaxPowerDbm");
        var count = antennas["count"].Integer();
        if (count < 1 || count > Scenario.MaxAntennas)
            count = antennas["count"].Expected($"from 1 to {Scenario.MaxAntennas}", 1);
        var caps = antennas.Power("maxPower", (cap, toWatts) =>
            !cap.IsList || cap.Value.GetArrayLength() == 1 ? Enumerable.Repeat(toWatts(cap), count).ToArr()
            : cap.Value.GetArrayLength() == count ? cap.Items(toWatts)
            : cap.Log.IsBroken(antennas["count"].Path) ? new Watts[count].ToArr()
            : cap.Expected($"one number or {count}", new Watts[count].ToArr()));
        return new(caps, antennas.Power("activePower"), antennas.Power("idlePower"), antennas.Power("noise"))
        {
            Site = ReadSites(antennas["site"]),
            MaxActive = extensions.MaxActive(antennas["maxActive"]),
            SitePower = extensions.SitePower(antennas),
            SiteMaxPower = extensions.SiteMaxPower(antennas),
        };
    }

    private static Downlink ReadDownlink(JsonField field, ExtensionKeys extensions)
    {
        var downlink = field.Object("amplifierEfficiency", "weight", "maxPowerW", "maxPowerDbm", "users");
        return new(downlink["amplifierEfficiency"].Number(), downlink["weight"].Number(), downlink["users"].Items(ReadUser, Scenario.MaxUsers))
        {
            MaxPower = extensions.DownlinkMaxPower(downlink, "maxPower"),
        };

        DownlinkUser ReadUser(JsonField field)
        {
            var user = field.Object("minSinrDb", "noiseW", "noiseDbm", "channel", "errorVariance");
            return new(new(user["minSinrDb"].Number()), user.Power("noise"), user["channel"].ComplexVector())
            {
                ErrorVariance = extensions.Vector(user["errorVariance"]),
            };
        }
    }

    private static Uplink ReadUplink(JsonField field, ExtensionKeys extensions)
    {
        var uplink = field.Object("amplifierEfficiency", "receiver", "users");
        return new(uplink["amplifierEfficiency"].Number(), uplink["users"].Items(ReadUser, Scenario.MaxUsers))
        {
            Receiver = extensions.Receiver(uplink["receiver"]),
        };

        UplinkUser ReadUser(JsonField field)
        {
            var user = field.Object("minSinrDb", "maxPowerW", "maxPowerDbm", "weight", "channel", "errorVariance");
            return new(new(user["minSinrDb"].Number()), user.Power("maxPower"), user["weight"].Number(), user["channel"].ComplexVector())
            {
                ErrorVariance = extensions.Vector(user["errorVariance"]),
            };
        }
    }

    public static Positions ReadPositions(JsonField field)
    {
        var (positions, before) = (field.Object("sites", "downlinkUsers", "uplinkUsers"), field.Log.Count);
        var read = new Positions(Points(positions["sites"]), Points(positions["downlinkUsers"]), Points(positions["uplinkUsers"]));
        if (field.Log.Count > before)
            field.Log.Silence(field.Path);
        return read;

        static Arr<Position> Points(JsonField list) =>
            list.Matrix(1, 2)
                .Select(row => row is [var x, var y] ? new Position(x, y) : list.Fail("must be a list of [x, y] pairs", default(Position))).ToArr();
    }

    /// <summary>A length cannot be judged against a count that could not be read.</summary>
    private static bool FollowsFromUnknownCount(InputError fault, FaultLog log) =>
        new[] { ("antenna", "$.antennas.count"), ("downlink user", "$.downlink.users"), ("uplink user", "$.uplink.users") }
            .Any(count => fault.Cause.EndsWith($"one for each {count.Item1}", StringComparison.Ordinal) && log.IsBroken(count.Item2));
}
