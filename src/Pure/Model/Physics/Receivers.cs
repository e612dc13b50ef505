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
        var receivers = scenario.Uplink.Receiver == UplinkReceiver.Zf ? Rejections(channels, []) : channels;
        return System.Array.ConvertAll(receivers, Arr<Complex> (v) => v);
    }

    /// <summary>
    /// v_j = (diag n + Σ x xᴴ)⁻¹ S u_j, over the users' signals and the beams' leaks x; user j's own only scales it. With
    /// every antenna's floor scaled to 1, that is the upper part of what remains of [0; e_j] outside the span of the
    /// columns [x_i; e_i].
    /// </summary>
    private static Arr<Complex>[] Mmse(Scenario scenario, Policy policy, double[] floor)
    {
        var mask = Mask(scenario, policy.Active);
        Complex[][] arriving =
        [
            .. ChannelsOn(scenario, mask).Select((u, r) => Scaled(u, Math.Sqrt(Math.Max(0, policy.UplinkPower[r].Value)))),
            .. policy.Beamformers.ToArray().Select(beam => ComplexVectors.Product(scenario.SelfInterference, beam).ToArray()),
        ];
        double Blurred(int m) => floor[m] + (LeastAngle * LeastAngle * arriving.Sum(signal => signal[m].AbsSquared()));
        double[] whitening = [.. floor.Select((noise, m) => noise > 0 ? mask[m] / Math.Sqrt(Blurred(m)) : 0)];
        Complex[] Stacked(Complex[] upper, int unit) =>
            [.. upper, .. arriving.Select((_, i) => i == unit ? Complex.One : Complex.Zero)];
        var mirrors = Mirrors([.. arriving.Select((signal, i) => Stacked(Weighted(signal, whitening), i))]);
        return
        [
            .. Enumerable.Range(0, policy.UplinkPower.Count)
                .Select(j => OutsideSpan(Stacked(new Complex[floor.Length], j), mirrors))
                .Select(rest => Weighted(Unit(rest[..floor.Length]), whitening).ToArr()),
        ];
    }

    /// <summary>
    /// Householder reflections that turn independent columns, which they overwrite, onto their pivots. With the largest
    /// column and entry first, they stay accurate where one antenna hears many orders of magnitude more than another.
    /// </summary>
    private static List<Mirror> Mirrors(List<Complex[]> columns)
    {
        var mirrors = new List<Mirror>();
        while (columns.MaxBy(Norm) is { } largest)
        {
            columns.Remove(largest);
            var pivot = Enumerable.Range(0, largest.Length).MaxBy(l => largest[l].Magnitude);
            var normal = Unit(largest);
            normal[pivot] += Complex.FromPolarCoordinates(1, largest[pivot].Phase);
            mirrors.Add(new(new(Unit(normal)), pivot));
            foreach (var column in columns)
                mirrors[^1].Reduce(column);
        }

        return mirrors;
    }

    /// <summary>Overwrites a vector with what remains of it outside the span of the mirrors' columns.</summary>
    private static Complex[] OutsideSpan(Complex[] vector, List<Mirror> mirrors)
    {
        foreach (var mirror in mirrors)
            mirror.Reduce(vector);
        foreach (var mirror in Enumerable.Reverse(mirrors))
            mirror.Normal.SubtractFrom(vector, times: 2);
        return vector;
    }

    /// <summary>
    /// Each channel's part outside the span of the others and of a basis. Each half is taken against a basis that the
    /// other half has joined, so that most of the work is shared.
    /// </summary>
    private static Complex[][] Rejections(Complex[][] channels, List<UnitVector> basis)
    {
        if (channels.Length <= 1)
        {
            return [.. channels.Select(channel => Remainder(channel, basis))
                .Select(rest => Norm(rest) > LeastAngle ? rest : new Complex[rest.Length])];
        }

        var (first, second) = (channels[..(channels.Length / 2)], channels[(channels.Length / 2)..]);
        return [.. Rejections(first, Extended(basis, second)), .. Rejections(second, Extended(basis, first))];
    }

    /// <summary>Gram–Schmidt. A column within the least angle of the earlier ones adds nothing.</summary>
    private static List<UnitVector> Extended(List<UnitVector> basis, Complex[][] columns)
    {
        List<UnitVector> extended = [.. basis];
        foreach (var column in columns)
        {
            var rest = Remainder(column, extended);
            if (Norm(rest) > LeastAngle)
                extended.Add(new(Unit(rest)));
        }

        return extended;
    }

    /// <summary>Of the vector at unit norm. Where much of it cancels, a second pass removes what rounding left.</summary>
    private static Complex[] Remainder(Complex[] vector, List<UnitVector> basis)
    {
        Complex[] rest = [.. Unit(vector)];
        for (var pass = 0; pass == 0 || (pass == 1 && Norm(rest) < 0.5); pass++)
        {
            foreach (var direction in basis)
                direction.SubtractFrom(rest, times: 1);
        }

        return rest;
    }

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

    [MethodImpl(Hot)]
    private static double Norm(Complex[] vector)
    {
        var sum = 0.0;
        foreach (var entry in vector)
            sum += entry.AbsSquared();
        return Math.Sqrt(sum);
    }

    /// <summary>The reflection in the plane with this unit normal, which turns a column onto its pivot.</summary>
    private sealed record Mirror(UnitVector Normal, int Pivot)
    {
        /// <summary>Reflects a vector, and drops its part along that column.</summary>
        public void Reduce(Complex[] vector)
        {
            Normal.SubtractFrom(vector, times: 2);
            vector[Pivot] = Complex.Zero;
        }
    }
}
