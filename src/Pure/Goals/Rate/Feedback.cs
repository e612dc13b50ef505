using FdDas.Numerics;

namespace FdDas.Goals.Rate;

/// <summary>
/// B = 1 + MΓ + (MΓ)² + …: how interference multiplies costs and powers, where fixed beams serve the SINRs Γ. Then
/// a = Bn. The series is summed by doubling, and a partial sum stands in where it diverges.
/// </summary>
internal readonly ref struct Feedback(Rows sum, int users)
{
    private const int MostDoublings = 24;

    /// <summary>A term that would multiply a cost by more is left out, since the beams for such costs lose their digits.</summary>
    private const double MostGrowth = 1e6;

    [MethodImpl(Hot)]
    public static Feedback Of(Rows coupling, ReadOnlySpan<double> sinrs, Workspace workspace)
    {
        var users = sinrs.Length;
        var (sum, power, next) = (workspace.Sum, workspace.Power, workspace.Next);
        sum.All.Clear();
        for (var t = 0; t < users; t++)
        {
            sum[t, t] = 1;
            for (var r = 0; r < users; r++)
                power[t, r] = coupling[t, r] * sinrs[r];
        }

        // The trace does not depend on the users' units. It sees every loop once the sum has as many terms as users.
        for (var step = 0; step < MostDoublings; step++)
        {
            Multiply(power, sum, next, users);
            var added = 0.0;
            for (var t = 0; t < users; t++)
                added += next[t, t];
            if (!(added < MostGrowth))
                break;
            sum.All.AddScaled(1, next.All);
            if (1 << step >= users && added <= Tolerances.Rates.Series)
                break;
            Multiply(power, power, next, users);
            (power, next) = (next, power);
        }

        return new(sum, users);
    }

    /// <summary>Bn: the cost of each user's unit of SINR, from the priced power n of its beam.</summary>
    [MethodImpl(Hot)]
    public double[] Costs(double[] pricedPowers)
    {
        var costs = new double[users];
        for (var t = 0; t < users; t++)
        {
            for (var r = 0; r < users; r++)
                costs[t] += sum[t, r] * pricedPowers[r];
        }

        return costs;
    }

    /// <summary>Bᵀγ: the received signal powers that SINRs of at least Γ are charged for. At Γ they are exact.</summary>
    [MethodImpl(Hot)]
    public double[] Received(double[] sinrs)
    {
        var received = new double[users];
        for (var r = 0; r < users; r++)
        {
            for (var t = 0; t < users; t++)
                received[t] += sum[r, t] * sinrs[r];
        }

        return received;
    }

    [MethodImpl(Hot)]
    private static void Multiply(Rows left, Rows right, Rows product, int users)
    {
        product.All.Clear();
        for (var t = 0; t < users; t++)
        {
            for (var r = 0; r < users; r++)
                product[t].AddScaled(left[t, r], right[r]);
        }
    }

    internal sealed class Workspace(int users)
    {
        public readonly Rows Sum = new(users, users);
        public readonly Rows Power = new(users, users);
        public readonly Rows Next = new(users, users);
    }
}
