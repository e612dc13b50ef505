namespace FdDas.Verifier.Trusted;

/// <summary>
/// What a cut gains if column k of Z is scaled by √τ_k, and if each of two MRC users takes another λ and moves its t by
/// y. That is a weighted sum of quantities that are affine in s.
/// </summary>
internal sealed class Refit
{
    /// <summary>Where a beam's quantities stand: its least √n_k, and its saving Σ_l s_l |x_kl|²/d_l.</summary>
    public const int Amplitude = 0, Saving = 1, PerBeam = 2;

    /// <summary>Where a user's stand: γ_j/Pmax_j − E_j, then C_jr − t A_r and A_r, both times m_jr κ_jr.</summary>
    public const int Shortfall = 0, Bend = 1, Rival = 2, PerUser = 3;

    /// <summary>More than the rounding of a sum of 256 products.</summary>
    private const double Shade = 1 - (1.0 / (1L << 44));

    private readonly double[] sizes;

    public Refit(Cut cut)
    {
        var network = cut.Network;
        var hasPair = network.Receiver == UplinkReceiver.Mrc && cut.Hints.Uplink is [{ Rivals: [_] }, { Rivals: [_] }];
        Nu = [.. cut.Nu.Select(nu => nu.Re)];
        Lambda = hasPair ? [.. cut.Hints.Uplink.Select(user => user.Lambda)] : [];
        GainPrices = [.. Lambda.Select((_, j) => (network.UplinkCosts[j] * cut.Powers[j].AbsSquared / network.UplinkTarget(j)).Floor)];
        double Entry(int k, int i) => i == k ? (network.Targets[k] * cut.Z[k][k].AbsSquared).Floor * Shade : -cut.Z[k][i].AbsSquared.High;
        Coupling = [.. Nu.Select((_, k) => Nu.Select((_, i) => Entry(k, i)).ToArray())];
        Rows = [.. Nu.SelectMany((_, k) => OfBeam(cut, k)), .. Lambda.SelectMany((_, j) => OfUser(cut, j))];
        sizes = [.. Rows.Select(row => row.Slopes.Append(row.Constant).Sum(LeakTerms.Size))];
    }

    public (Ball Constant, Ball[] Slopes)[] Rows { get; }

    public double[] Nu { get; }

    /// <summary>The squares of the new ν are this matrix times τ, or less.</summary>
    public double[][] Coupling { get; }

    /// <summary>Empty unless the users can be refitted.</summary>
    public double[] Lambda { get; }

    /// <summary>c_j P̂_j²/γ_j, or less.</summary>
    public double[] GainPrices { get; }

    /// <summary>Fills the weights, and returns the sizes of all their products; NaN if the choice is not valid.</summary>
    public double FillWeights(LeakChoice choice, Span<Complex> weights)
    {
        weights.Clear();
        var size = 0.0;
        for (var k = 0; k < Nu.Length && choice.IsScaled; k++)
        {
            var square = 0.0;
            for (var i = 0; i < Nu.Length; i++)
                square += Coupling[k][i] * choice.Scales[i];
            var (nu, first) = (Math.Sqrt(square - 1e-290), PerBeam * k);
            weights[first + Amplitude] = 2 * (nu - Nu[k]);
            weights[first + Saving] = 1 - choice.Scales[k];
            size += (2 * (nu + Nu[k]) * sizes[first + Amplitude]) + ((1 + choice.Scales[k]) * sizes[first + Saving]);
            size = choice.Scales[k] >= 0 ? size : double.NaN;
        }

        for (var j = 0; j < Lambda.Length; j++)
        {
            var (lambda, y, first) = (choice.Lambda[j], choice.Moves[j], (PerBeam * Nu.Length) + (PerUser * j));
            var (price, move) = (GainPrices[j] + lambda, Math.Abs(y.Real) + Math.Abs(y.Imaginary));
            weights[first + Shortfall] = lambda - Lambda[j];
            weights[first + Bend] = 2 * price * y;
            weights[first + Rival] = -price * ((y.Real * y.Real) + (y.Imaginary * y.Imaginary));
            size += ((lambda + Lambda[j]) * sizes[first + Shortfall]) + (price * move * ((2 * sizes[first + Bend]) + (move * sizes[first + Rival])));
            size = lambda >= 0 && price < LeakTerms.Largest && move < LeakTerms.Largest ? size : double.NaN;
        }

        return size;
    }

    private static (Ball, Ball[])[] OfBeam(Cut cut, int k)
    {
        var network = cut.Network;
        var amplitude = new LinearSum(network.Antennas) { Constant = cut.Amplitudes[k] };
        for (var j = 0; j < cut.Powers.Length; j++)
        {
            var heard = network.Cross[j][k] * cut.Powers[j] / (2 * cut.Amplitudes[k]);
            amplitude.Constant += heard;
            amplitude.Add(-heard * cut.Powers[j] / network.UplinkTarget(j), cut.Gains[j]);
        }

        return [(amplitude.Constant, amplitude.Slope), (0, Vectors.Product(Vectors.Loads([cut.Beams[k]], network.Antennas), cut.InversePrices))];
    }

    private static (Ball, Ball[])[] OfUser(Cut cut, int j)
    {
        var (network, rivals) = (cut.Network, cut.Hints.Uplink[j].Rivals);
        var weight = GainRows.Weight(network, j, rivals[0], rivals);
        var (other, strengths) = (network.Uplink[rivals[0].User], network.Strengths[rivals[0].User]);
        return
        [
            (cut.LeastGain(j), [.. cut.Gains[j].Select(gain => -gain)]),
            (0, [.. network.Uplink[j].Select((u, l) => weight * ((u.Conjugate * other[l]) - ((Ball)rivals[0].Ratio * strengths[l])))]),
            (0, [.. strengths.Select(strength => weight * strength)]),
        ];
    }
}
