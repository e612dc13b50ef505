using System.Runtime.CompilerServices;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Hints;

/// <summary>The dual of one selection at given prices, in plain doubles. Its variables are y = (α, ψ).</summary>
/// <param name="network">The scenario.</param>
/// <param name="links">The selection.</param>
/// <param name="worth">Of a watt of total power.</param>
/// <param name="caps">ρ and σ.</param>
/// <param name="lambda">λ.</param>
/// <param name="withLeak">False to act as if the receivers did not hear the beams.</param>
internal sealed class SelectionDual(Network network, Links links, double worth, CapHints caps, double[] lambda, bool withLeak = true)
{
    /// <summary>A y so small, as a share of a user's inverse strength, turns no beam.</summary>
    private const double Whisper = 1e-20;

    private readonly int downlink = network.Downlink.Length;
    private readonly int users = network.Targets.Length;

    /// <summary>R with RᴴR = VᴴD⁻¹V, where V holds the paths. With errors, D depends on y.</summary>
    private Complex[]? paths;

    /// <summary>False where some antenna's power is free, so that beams cost nothing.</summary>
    private bool hasPrices = true;

    /// <summary>Sets ψ to the largest that is dual feasible beside α, at these SINRs; false if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRaisePsi(double[] y, double[] sinrs)
    {
        var count = users - downlink;
        var (matrix, psi) = (new double[count * count], new double[count]);
        for (var j = 0; j < count; j++)
        {
            psi[j] = UplinkPrice(j, y.AsSpan(0, downlink));
            for (var r = 0; r < count; r++)
                matrix[(j * count) + r] = -links.Heard[downlink + r][j].Re;
            matrix[(j * count) + j] += links.Gains[j].High / sinrs[downlink + j];
        }

        var isSolved = Dense.TrySolve(matrix, psi) && System.Array.TrueForAll(psi, value => value is >= 0 and < double.MaxValue);
        if (isSolved)
            psi.CopyTo(y, downlink);
        return isSolved;
    }

    /// <summary>The hints at y, and about the unit costs that they show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (DualHints Hints, double[] Costs) At(double[] y)
    {
        if (paths is null || network.HasErrors)
            paths = Dense.Triangle(links.Paths, Scales(y));
        double[] heeded = withLeak ? y : [.. y.Select((value, t) => t < downlink ? value : 0)];
        var whispers = new double[users];
        for (var t = 0; t < users; t++)
        {
            var strength = 0.0;
            for (var row = 0; row <= t; row++)
                strength += Dense.Squared(paths[(row * users) + t]);
            whispers[t] = strength > 0 ? Whisper / strength : 1;
        }

        var mixes = Dense.Rejections(paths, heeded, whispers, downlink);
        var costs = new double[users];
        for (var k = 0; k < downlink && hasPrices; k++)
        {
            var gain = Dense.NormSquared(paths, mixes[k]);
            for (var t = 0; t < users; t++)
                gain += t == k || heeded[t] == 0 ? 0 : Dense.Squared(mixes[k][t]) / y[t];
            costs[k] = 1 / gain;
        }

        for (var j = 0; j < links.Gains.Length; j++)
            costs[downlink + j] = UplinkPrice(j, y) / links.Gains[j].High;
        return (new(caps, lambda, [.. y], mixes), costs);
    }

    /// <summary>The price of user j's watt, with the harm that it does to the users of this y.</summary>
    private double UplinkPrice(int j, ReadOnlySpan<double> y)
    {
        var price = (worth * network.UplinkCosts[j].Re) + lambda[j];
        for (var t = 0; t < y.Length; t++)
            price += y[t] * links.Heard[t][j].Re;
        return price;
    }

    /// <summary>D^−½.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Scales(double[] y)
    {
        var scales = new double[links.Active.Length];
        hasPrices = true;
        for (var i = 0; i < scales.Length; i++)
        {
            var l = links.Active[i];
            var price = (worth * network.DownlinkCost.Re) + caps.Rho[l];
            for (var t = 0; t < links.ErrorNoise.Length; t++)
                price += y[t] * links.ErrorNoise[t][i].Re;
            scales[i] = network.Caps.Antenna[l] > 0 && price > 0 ? 1 / Math.Sqrt(price) : 0;
            hasPrices &= price > 0 || network.Caps.Antenna[l] == 0;
        }

        return scales;
    }
}
