using System.Runtime.CompilerServices;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Hints;

/// <summary>
/// The dual of one selection at given cap multipliers, in plain doubles. Its variables are y = (α, ψ).
/// </summary>
internal sealed class SelectionDual
{
    /// <summary>Keeps x_j below zero in spite of rounding, as it must be for a user whose power is free.</summary>
    private const double Overshoot = 1 + 1e-9;

    private readonly Network network;
    private readonly Links links;
    private readonly CapHints caps;
    private readonly double[] lambda;
    private readonly int downlink;
    private readonly int users;

    /// <summary>R with RᴴR = VᴴD⁻¹V, where V holds the paths.</summary>
    private readonly Complex[] paths;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SelectionDual(Network network, Links links, CapHints caps, double[] lambda, bool withLeak)
    {
        this.network = network;
        this.links = links;
        this.caps = caps;
        this.lambda = lambda;
        downlink = network.Downlink.Length;
        users = network.Targets.Length;
        Offset = network.Circuits(links.Active).Re - network.Caps.SharedCharge(caps).Re;
        var columns = new Complex[users * links.Active.Length];
        for (var i = 0; i < links.Active.Length; i++)
        {
            var l = links.Active[i];
            var price = network.DownlinkCost.Re + caps.Rho[l];
            var scale = network.Caps.Antenna[l] > 0 && price > 0 ? 1 / Math.Sqrt(price) : 0;
            Offset -= network.Caps.OwnCharge(l, caps).Re;
            HasPrices &= price > 0 || network.Caps.Antenna[l] == 0;
            for (var t = 0; t < (withLeak ? users : downlink); t++)
                columns[(t * links.Active.Length) + i] = Dense.Times(scale, links.Paths[t][i].Middle);
        }

        for (var j = 0; j < lambda.Length; j++)
            Offset -= lambda[j] > 0 ? lambda[j] * network.UplinkLimits[j] : 0;
        paths = new Complex[users * users];
        Dense.Triangle(columns, users, paths);
    }

    /// <summary>The dual's value is this plus Σy.</summary>
    public double Offset { get; }

    /// <summary>False where some antenna's power is free, so that α must be zero.</summary>
    public bool HasPrices { get; } = true;

    /// <summary>The α of users who suffer no interference.</summary>
    public double[] Start()
    {
        var y = new double[users];
        for (var k = 0; k < downlink && HasPrices; k++)
        {
            var gain = 0.0;
            for (var row = 0; row <= k; row++)
                gain += Dense.Squared(paths[(row * users) + k]);
            y[k] = network.Targets[k].Re / gain;
        }

        return y;
    }

    /// <summary>Sets ψ to the largest that is dual feasible beside α; false if there is none.</summary>
    public bool TryRaisePsi(double[] y)
    {
        var psi = y.AsSpan(downlink);
        Span<double> matrix = stackalloc double[psi.Length * psi.Length];
        for (var j = 0; j < psi.Length; j++)
        {
            psi[j] = UplinkPrice(j);
            for (var k = 0; k < downlink; k++)
                psi[j] += links.Gains[k][j].Re * y[k];
            for (var r = 0; r < psi.Length; r++)
                matrix[(j * psi.Length) + r] = -links.Gains[downlink + r][j].Re;
            matrix[(j * psi.Length) + j] /= -network.UplinkTarget(j).Re;
        }

        return Dense.TrySolve(matrix, psi);
    }

    /// <summary>α_k ← Γ_k α_k T_kk/(1 − T_kk).</summary>
    public void RaiseAlpha(double[] y)
    {
        var inverse = Inverse(y);
        for (var k = 0; k < downlink; k++)
        {
            var own = inverse[(k * users) + k].Real;
            var raised = network.Targets[k].Re * y[k] * own / (1 - own);
            y[k] = raised > y[k] && double.IsFinite(raised) ? raised : y[k];
        }
    }

    /// <summary>T = (1 + Y½ VᴴD⁻¹V Y½)⁻¹, from the triangle of [R Y½; 1].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] Inverse(double[] y)
    {
        var columns = new Complex[2 * users * users];
        for (var t = 0; t < users; t++)
        {
            var root = Math.Sqrt(y[t]);
            for (var row = 0; row <= t; row++)
                columns[(2 * users * t) + row] = Dense.Times(root, paths[(row * users) + t]);
            columns[(2 * users * t) + users + t] = 1;
        }

        var triangle = new Complex[users * users];
        Dense.Triangle(columns, users, triangle);
        Dense.InvertSquare(triangle, users, columns);
        return columns;
    }

    /// <summary>
    /// The cone form of a dual feasible y, whose bound is at least Offset + Σy or the goal:
    /// Z_ti = √y_t T_ti √p_i, with each transmitter's own T, and with p such that ν = y.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SelectionHints? Cone(double[] feasible, double goal)
    {
        // A smaller y is dual feasible too, and is kinder to rounding than one that passes the goal by far.
        var shrink = Math.Clamp(2 * (goal - Offset) / feasible.Sum(), 0, 1);
        var y = System.Array.ConvertAll(feasible, value => shrink < 1 ? shrink * value : value);
        var inverse = Inverse(y);
        var z = new Complex[users][];
        for (var t = 0; t < users; t++)
            z[t] = inverse[(t * users)..((t + 1) * users)];
        for (var j = 0; j < users - downlink; j++)
            SetUplinkColumn(j, y, z);

        var matrix = new double[users * users];
        for (var t = 0; t < users; t++)
        {
            for (var i = 0; i < users; i++)
                matrix[(t * users) + i] = Dense.Squared(z[t][i]) * (i == t ? network.Targets[t].Re : -1);
        }

        double[] p = [.. y];
        if (!Dense.TrySolve(matrix, p) || !y.All(value => value >= 0))
            return null;
        for (var t = 0; t < users; t++)
        {
            for (var i = 0; i < users; i++)
                z[t][i] = Dense.Times(Math.Sqrt(y[t]) * Math.Sqrt(p[i]) * (i < downlink ? 1 : Overshoot), z[t][i]);
            z[t][t] = y[t];
        }

        return new(caps, lambda, z);
    }

    private double UplinkPrice(int j) => network.UplinkCosts[j].Re + lambda[j];

    /// <summary>Column j of (1 + bbᵀ/price)⁻¹, with b_t = √(y_t · gain of j at t).</summary>
    private void SetUplinkColumn(int j, double[] y, Complex[][] z)
    {
        var own = downlink + j;
        var signal = y[own] * links.Gains[own][j].Re;
        var rest = UplinkPrice(j);
        for (var t = 0; t < users; t++)
            rest += t == own ? 0 : y[t] * links.Gains[t][j].Re;
        for (var t = 0; t < users; t++)
            z[t][own] = signal > 0 ? -Math.Sqrt(y[t] * links.Gains[t][j].Re) * Math.Sqrt(signal) / (rest + signal) : 0;
        z[own][own] = signal > 0 ? rest / (rest + signal) : 1;
    }
}
