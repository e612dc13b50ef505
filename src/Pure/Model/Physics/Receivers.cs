namespace FdDas.Model.Physics;

/// <summary>Each uplink user's receiver v_j, in plain arithmetic. It is zero on idle antennas, and of any norm.</summary>
internal static class Receivers
{
    /// <summary>
    /// Zero forcing has no receiver for a channel that lies within this angle of the others' span, since rounding
    /// would decide its direction. Nor does MMSE count on a finer null.
    /// </summary>
    private const double LeastAngle = 1e-12;

    /// <summary>The floor is each antenna's noise, with what errors add to it.</summary>
    public static Arr<Complex>[] Of(Scenario scenario, Policy policy, double[] floor) =>
        scenario.Uplink.Receiver == UplinkReceiver.Mmse
            ? Mmse(scenario, policy, floor)
            : OfSelection(scenario, policy.Active);

    /// <summary>MRC: S u_j. ZF: the part of S u_j that is orthogonal to the other users' channels.</summary>
    public static Arr<Complex>[] OfSelection(Scenario scenario, Arr<int> active)
    {
        var channels = ChannelsOn(scenario, Mask(scenario, active));
        var receivers = scenario.Uplink.Receiver == UplinkReceiver.Zf
            ? [.. channels.Select((u, j) => Rejection(u, channels.Where((_, r) => r != j)))]
            : channels;
        return System.Array.ConvertAll(receivers, Arr<Complex> (v) => v);
    }

    /// <summary>
    /// v_j = (diag n + Σ x xᴴ)⁻¹ S u_j, over the other users' signals and the beams' leaks x. With every antenna's
    /// floor scaled to 1, that is the upper part of what remains of [u_j; 0] outside the span of the columns [x; e_i].
    /// </summary>
    private static Arr<Complex>[] Mmse(Scenario scenario, Policy policy, double[] floor)
    {
        var mask = Mask(scenario, policy.Active);
        Complex[][] arriving =
        [
            .. ChannelsOn(scenario, mask).Select((u, r) => Scaled(u, Math.Sqrt(Math.Max(0, policy.UplinkPower[r].Value)))),
            .. policy.Beamformers.ToArray().Select(beam => Leak(scenario, beam)),
        ];
        double Blurred(int m) => floor[m] + (LeastAngle * LeastAngle * arriving.Sum(signal => signal[m].AbsSquared()));
        double[] whitening = [.. floor.Select((noise, m) => noise > 0 ? mask[m] / Math.Sqrt(Blurred(m)) : 0)];
        var channels = ChannelsOn(scenario, whitening);
        var signals = System.Array.ConvertAll(arriving, signal => Weighted(signal, whitening));
        Complex[] Stacked(Complex[] upper, int unit) =>
            [.. upper, .. signals.Select((_, i) => i == unit ? Complex.One : Complex.Zero)];
        var columns = signals.Select(Stacked).ToArray();
        return
        [
            .. channels.Select((u, j) => PivotedRemainder(Stacked(u, -1), [.. columns.Where((_, i) => i != j)]))
                .Select(rest => Weighted(Unit(rest[..floor.Length]), whitening).ToArr()),
        ];
    }

    /// <summary>
    /// What remains of a vector outside the span of independent columns. Householder reflections, with the largest
    /// column and entry first, stay accurate where one antenna hears many orders of magnitude more than another.
    /// </summary>
    private static Complex[] PivotedRemainder(Complex[] vector, Complex[][] columns)
    {
        if (columns.Length == 0)
            return vector;
        var largest = columns.MaxBy(Norm)!;
        var pivot = Enumerable.Range(0, largest.Length).MaxBy(l => largest[l].Magnitude);
        var mirror = Unit(largest);
        mirror[pivot] += Complex.FromPolarCoordinates(1, largest[pivot].Phase);
        mirror = Unit(mirror);

        Complex[] Reflected(Complex[] x) => Without(x, mirror, times: 2);
        Complex[] Reduced(Complex[] x) => [.. Reflected(x).Select((entry, l) => l == pivot ? Complex.Zero : entry)];
        return Reflected(PivotedRemainder(Reduced(vector), [.. columns.Where(x => x != largest).Select(Reduced)]));
    }

    private static Complex[] Rejection(Complex[] channel, IEnumerable<Complex[]> others)
    {
        var rest = Remainder(Unit(channel), Basis(others));
        return Norm(rest) > LeastAngle ? rest : new Complex[rest.Length];
    }

    /// <summary>Gram–Schmidt. A column within the least angle of the earlier ones adds nothing.</summary>
    private static List<Complex[]> Basis(IEnumerable<Complex[]> columns)
    {
        var basis = new List<Complex[]>();
        foreach (var column in columns)
        {
            var rest = Remainder(Unit(column), basis);
            if (Norm(rest) > LeastAngle)
                basis.Add(Unit(rest));
        }

        return basis;
    }

    /// <summary>The second pass removes what rounding left of the first.</summary>
    private static Complex[] Remainder(Complex[] vector, List<Complex[]> basis) =>
        basis.Concat(basis).Aggregate(vector, (rest, direction) => Without(rest, direction, times: 1));

    /// <summary>x − times · d dᴴx, for a unit direction d.</summary>
    private static Complex[] Without(Complex[] vector, Complex[] direction, double times)
    {
        var along = Complex.Zero;
        for (var l = 0; l < vector.Length; l++)
            along += Complex.Conjugate(direction[l]) * vector[l];
        return [.. vector.Select((entry, l) => entry - (times * along * direction[l]))];
    }

    private static Complex[] Leak(Scenario scenario, Arr<Complex> beam) =>
    [
        .. scenario.SelfInterference.ToArray()
            .Select(row => Enumerable.Range(0, beam.Count).Aggregate(Complex.Zero, (sum, l) => sum + (row[l] * beam[l]))),
    ];

    private static double[] Mask(Scenario scenario, Arr<int> active)
    {
        var mask = new double[scenario.Antennas.Count];
        foreach (var l in active.AsSpan())
            mask[l] = 1;
        return mask;
    }

    private static Complex[][] ChannelsOn(Scenario scenario, double[] weights) =>
        System.Array.ConvertAll(scenario.Uplink.Users.AsSpan().ToArray(), user => Weighted(user.Channel.AsSpan(), weights));

    private static Complex[] Weighted(ReadOnlySpan<Complex> vector, double[] weights)
    {
        var weighted = new Complex[vector.Length];
        for (var l = 0; l < weighted.Length; l++)
            weighted[l] = Times(weights[l], vector[l]);
        return weighted;
    }

    private static Complex[] Scaled(Complex[] vector, double factor) =>
        System.Array.ConvertAll(vector, entry => factor * entry);

    private static Complex[] Unit(Complex[] vector) =>
        Norm(vector) is > 0 and var norm ? Scaled(vector, 1 / norm) : vector;

    private static double Norm(Complex[] vector) => Math.Sqrt(vector.Sum(entry => entry.AbsSquared()));
}
