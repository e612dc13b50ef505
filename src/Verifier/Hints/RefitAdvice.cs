using System.Runtime.CompilerServices;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Hints;

/// <summary>Fits a cut's beams and its pair of uplink users to one set of flips, with the search's constants.</summary>
internal sealed class RefitAdvice
{
    /// <summary>Beams are scaled once the slack is this much of the cost of self-interference.</summary>
    private const double LeastRatio = 0.4;

    /// <summary>At most this share of the best change of each ν is taken, and the change stays within these.</summary>
    private const double MostShare = 0.8, LeastChange = -0.5, MostChange = 1;

    /// <summary>A beam whose ν is a smaller share of its Z_kk would lose too much to rounding.</summary>
    private const double MostCoupling = 2e3;

    /// <summary>A branch takes this share of the best y.</summary>
    private const double MoveShare = 0.6;

    /// <summary>A gain that is short by one typical flip makes such a flip worth this share of the slack more, and at most that.</summary>
    private const double Stiffness = 0.08, MostRise = 0.1;

    private readonly Refit refit;

    /// <summary>N by columns, which gives τ from the squares of the factors on ν; null if beams are not scaled.</summary>
    private readonly double[][]? mixing;

    /// <summary>The root mean square of what a flip adds to each user's gain.</summary>
    private readonly double[] typicalFlips;

    private readonly int[] beams;

    public RefitAdvice(LeakTerms terms, Refit refit)
    {
        this.refit = refit;
        beams = terms.Beams;
        double[] coupling = [.. refit.Coupling.SelectMany((row, k) => row.Select(entry => entry / (refit.Nu[k] * refit.Nu[k])))];
        double[][] columns = [.. refit.Nu.Select((_, k) => refit.Nu.Select((_, t) => t == k ? 1.0 : 0).ToArray())];
        var isUsable = beams.Length == columns.Length && coupling.All(entry => Math.Abs(entry) < MostCoupling);
        mixing = isUsable && columns.All(column => Dense.TrySolve([.. coupling], column)) ? columns : null;

        var flips = Enumerable.Range(0, terms.Singles.Length / terms.Length);
        double Square(int f, int j) => Dense.Squared(terms.Singles[(f * terms.Length) + terms.PairLength + First(j) + Refit.Shortfall]);
        typicalFlips = [.. refit.Lambda.Select((_, j) => Math.Sqrt(flips.Average(f => Square(f, j))))];
    }

    public static void Sharpen(LeakChoice choice)
    {
        foreach (ref var y in choice.Moves.AsSpan())
            y = Dense.Times(1 / MoveShare, y);
    }

    /// <summary>The ratio is that of the slack left to the cost of self-interference, of which each beam has its part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(ReadOnlySpan<Complex> values, double ratio, double wholeSlack, double[] beamCosts, LeakChoice choice)
    {
        choice.IsScaled = mixing is not null && ratio > LeastRatio;
        if (choice.IsScaled)
            Scale(values, Math.Min(MostShare, ratio - LeastRatio), beamCosts, choice.Scales);
        for (var j = 0; j < typicalFlips.Length; j++)
        {
            var own = values.Slice(First(j), Refit.PerUser);
            var strength = own[Refit.Rival].Real;
            var best = strength > 0 ? Dense.Times(1 / strength, own[Refit.Bend]) : 0;
            var shortfall = own[Refit.Shortfall].Real + (Dense.Squared(best) * strength);
            var change = wholeSlack * Math.Min(Stiffness * shortfall / typicalFlips[j], MostRise) / typicalFlips[j];
            choice.Lambda[j] = Math.Max(0, refit.Lambda[j] + (double.IsFinite(change) ? change : 0));
            choice.Moves[j] = Dense.Times(MoveShare, best);
        }
    }

    private int First(int j) => (Refit.PerBeam * refit.Nu.Length) + (Refit.PerUser * j);

    /// <summary>Multiplying ν_k by 1 + u gains 2u (ν_k √n_k − q_k) − u² q_k with q = Nᵀp, and scales the cost of its leak.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scale(ReadOnlySpan<Complex> values, double share, double[] beamCosts, double[] scales)
    {
        System.Array.Clear(scales);
        for (var i = 0; i < beams.Length; i++)
        {
            var k = beams[i];
            var column = mixing![k];
            var saving = -beamCosts[i] * column[k];
            for (var t = 0; t < column.Length; t++)
                saving += column[t] * values[(Refit.PerBeam * t) + Refit.Saving].Real;
            var best = (refit.Nu[k] * values[(Refit.PerBeam * k) + Refit.Amplitude].Real / saving) - 1;
            var factor = 1 + double.MinNumber(MostChange, Math.Max(LeastChange, share * best));
            for (var t = 0; t < column.Length; t++)
                scales[t] += column[t] * factor * factor;
        }
    }
}
