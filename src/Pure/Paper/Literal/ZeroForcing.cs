using FdDas.Numerics;

namespace FdDas.Paper.Literal;

/// <summary>Beams that meet C1 with the uplink users silent, and that no other receiver hears.</summary>
internal static class ZeroForcing
{
    /// <summary>None where the radiating antennas cannot separate the receivers.</summary>
    /// <param name="data">The problem.</param>
    /// <param name="radiating">The antennas that the beams use.</param>
    /// <param name="receiving">The antennas whose uplink receivers are nulled.</param>
    public static Option<Transmission> Of(BigMData data, int[] radiating, int[] receiving)
    {
        Complex[] Restricted(Complex[] vector) => System.Array.ConvertAll(radiating, l => vector[l]);
        var users = System.Array.ConvertAll(data.Channels.Downlink, Restricted);
        var leaks = Extended([],
            data.Channels.Uplink.Select((_, j) => Restricted(data.Channels.LeakPath(j, receiving))));
        var beams = new Complex[users.Length][];
        for (var k = 0; k < users.Length; k++)
        {
            var own = k;
            var direction = Outside(Extended(leaks, users.Where((_, t) => t != own)), users[k]);
            var gain = BigMChannels.NormSquared(direction);
            if (!(gain > Tolerances.Literal.Dependent * BigMChannels.NormSquared(users[k])))
                return None;
            beams[k] = new Complex[data.Antennas];
            for (var i = 0; i < radiating.Length; i++)
                beams[k][radiating[i]] = direction[i] * (Math.Sqrt(data.Model.Target[k]) / gain);
        }

        return new Transmission(beams, new double[data.Model.UplinkUsers]);
    }

    /// <summary>An orthogonal basis, grown by Gram–Schmidt to span more vectors.</summary>
    private static List<Complex[]> Extended(List<Complex[]> basis, IEnumerable<Complex[]> vectors)
    {
        List<Complex[]> grown = [.. basis];
        foreach (var vector in vectors)
        {
            var rest = Outside(grown, vector);
            if (BigMChannels.NormSquared(rest) > Tolerances.Literal.Dependent * BigMChannels.NormSquared(vector))
                grown.Add(rest);
        }

        return grown;
    }

    private static Complex[] Outside(List<Complex[]> basis, Complex[] vector)
    {
        Complex[] rest = [.. vector];
        foreach (var axis in basis)
        {
            var along = BigMChannels.Inner(axis, rest) / BigMChannels.NormSquared(axis);
            for (var i = 0; i < rest.Length; i++)
                rest[i] -= along * axis[i];
        }

        return rest;
    }
}
