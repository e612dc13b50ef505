using System.Runtime.CompilerServices;
using FdDas.Verifier.Trusted;

namespace FdDas.Verifier.Hints;

/// <summary>Chooses z and the refit along one enumeration, much as the search does.</summary>
internal sealed class LeakAdvice(LeakTerms terms) : ILeakAdviser
{
    /// <summary>Dear flips are set aside last, since a branch that takes one has little slack left.</summary>
    private const double CostWeight = 0.4;

    /// <summary>The whole of z would overreact to each further flip, so a branch takes about √(slack/cost) of it.</summary>
    private const double Caution = 0.9, LeastShare = 0.1, MostShare = 0.95;

    private readonly int users = terms.Users.Length;
    private readonly Complex[] lower = new Complex[terms.Users.Length * terms.Users.Length];
    private readonly double[] inversePivots = new double[terms.Users.Length];
    private readonly double[] beamCosts = new double[terms.Beams.Length];
    private readonly RefitAdvice? refit = terms.Refit is null ? null : new(terms, terms.Refit);
    private double share = 1;

    /// <summary>A branch is closed whole most easily if its flips move the leaks little.</summary>
    public double[] Keys(double[] costs, double slack) => [.. costs.Select((cost, f) =>
    {
        var moved = 0.0;
        for (var i = 0; i < users; i++)
        {
            for (var k = 0; k < beamCosts.Length; k++)
                moved += Dense.Squared(terms.Singles[(f * terms.Length) + terms.Leak(i, k)]) / terms.Constant[terms.Gram(i, i)].Real;
        }

        return Math.Sqrt(moved / (2 * users * beamCosts.Length * slack)) + (CostWeight * cost / slack);
    })];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(ReadOnlySpan<Complex> values, double slack, double wholeSlack, LeakChoice choice)
    {
        Factor(values);
        var cost = 0.0;
        for (var k = 0; k < beamCosts.Length; k++)
            cost += beamCosts[k] = Solve(values, k, choice.Z.AsSpan(k * users, users));
        refit?.Choose(values[terms.PairLength..], slack / cost, wholeSlack, beamCosts, choice);
        share = double.MinNumber(MostShare, Math.Max(LeastShare, Caution * Math.Sqrt(slack / cost)));
        foreach (ref var z in choice.Z.AsSpan())
            z = Dense.Times(share, z);
    }

    public void Sharpen(LeakChoice choice)
    {
        foreach (ref var z in choice.Z.AsSpan())
            z = Dense.Times(1 / share, z);
        RefitAdvice.Sharpen(choice);
    }

    /// <summary>LDLᴴ of Φ's Hermitian part, with what rounding will be charged added to its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(ReadOnlySpan<Complex> values)
    {
        for (var i = 0; i < users; i++)
        {
            var pivot = values[terms.Gram(i, i)].Real + (20 * users * terms.Rounding * terms.PathNorms[i] * terms.PathNorms[i]);
            for (var j = 0; j < i; j++)
            {
                var sum = Dense.Times(0.5, values[terms.Gram(i, j)] + Complex.Conjugate(values[terms.Gram(j, i)]));
                for (var m = 0; m < j; m++)
                    sum -= Dense.Times(1 / inversePivots[m], lower[(i * users) + m] * Complex.Conjugate(lower[(j * users) + m]));
                lower[(i * users) + j] = Dense.Times(inversePivots[j], sum);
                pivot -= Dense.Squared(sum) * inversePivots[j];
            }

            inversePivots[i] = 1 / pivot;
        }
    }

    /// <summary>Fills z_k = Φ⁻¹r_k, and returns r_kᴴz_k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Solve(ReadOnlySpan<Complex> values, int k, Span<Complex> z)
    {
        var cost = 0.0;
        for (var i = 0; i < users; i++)
        {
            z[i] = values[terms.Leak(i, k)];
            for (var j = 0; j < i; j++)
                z[i] -= lower[(i * users) + j] * z[j];
            cost += inversePivots[i] * Dense.Squared(z[i]);
        }

        for (var i = users - 1; i >= 0; i--)
        {
            z[i] = Dense.Times(inversePivots[i], z[i]);
            for (var j = i + 1; j < users; j++)
                z[i] -= Complex.Conjugate(lower[(j * users) + i]) * z[j];
        }

        return cost;
    }
}
