namespace FdDas.Properties;

/// <summary>Moves entries of every channel anywhere in the range that a scenario accepts: zero, or 10⁻³²⁰ to 10³⁰.</summary>
internal static class WideChannels
{
    private const double LargestExponent = 30;

    public static Scenario Of(Scenario scenario, int seed)
    {
        var random = new Random(seed ^ 0x5EED);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double Exponent() => random.Next(8) switch
        {
            0 => double.NegativeInfinity,
            1 => Between(-320, -30),
            2 or 3 => Between(-30, 0),
            4 or 5 => Between(-4, 16),
            _ => Between(0, LargestExponent),
        };

        // A few odd entries leave the network feasible and so test the bounds hardest. One shared value, as someone
        // might write for "never", makes terms cancel exactly.
        var shared = random.Next(6) == 0 ? Math.Pow(10, Math.Round(Between(0, LargestExponent))) : 0;
        Complex Odd() => shared > 0
            ? new(shared * ((2 * random.Next(2)) - 1), 0)
            : Complex.FromPolarCoordinates(Math.Pow(10, Exponent()), Between(0, Math.Tau));
        Func<Arr<Complex>, Arr<Complex>> Varying(int entries)
        {
            var share = random.Next(12) switch { < 5 => 0, < 9 => 1.0 / entries, < 11 => 3.0 / entries, _ => 0.5 };
            return channel => channel.Map(entry => random.NextDouble() < share ? Odd() : entry);
        }

        var n = scenario.Antennas.Count;
        var downlink = Varying(n * scenario.Downlink.Users.Count);
        var uplink = Varying(n * scenario.Uplink.Users.Count);
        return scenario.With(
            downlink: scenario.Downlink with { Users = scenario.Downlink.Users.Map(user => user with { Channel = downlink(user.Channel) }) },
            uplink: scenario.Uplink with { Users = scenario.Uplink.Users.Map(user => user with { Channel = uplink(user.Channel) }) },
            crossChannel: scenario.CrossChannel.Map(Varying(scenario.Downlink.Users.Count * scenario.Uplink.Users.Count * 2)),
            selfInterference: scenario.SelfInterference.Map(Varying(n * n))).ThrowIfFail();
    }
}
