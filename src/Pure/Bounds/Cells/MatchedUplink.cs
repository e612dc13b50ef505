using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>
/// MRC, in variables that leave only products of two of them. C2 then reads
/// <code>A_j + Σ_g B_jg L_g + Σ_{r≠j} P_r |C_jr|² + Σ_r P_r Σ_m s_m |u_jm|² e_rm ≤ P_j A_j²/γ_j.</code>
/// </summary>
internal sealed class MatchedUplink : LiftedUplink
{
    /// <summary>P mostly ends at its cap, where the envelopes are exact in it.</summary>
    private const double PowerWeight = 0.5;

    private readonly ScaledProblem problem;
    private readonly int users;

    public MatchedUplink(LiftedModel model)
    {
        Model = model;
        problem = model.Problem;
        users = problem.UplinkUsers;
        var leakErrors = model.LeastByGroup(model.Errors.Leak, problem.Antennas);
        ImmutableArray<double> Weighted(int j, Func<int, double> weight) =>
            Frozen(Tabulate(problem.Antennas, m => problem.Uplink[j, m].AbsSquared() * weight(m)));
        Sums = [.. Enumerable.Range(0, users).SelectMany(j => Enumerable.Range(0, model.Groups)
            .Select(g => new WeightedSum(Exposure(j, g), Weighted(j, m => leakErrors[m][g])))
            .Prepend(new(Strength(j), Weighted(j, _ => 1))))];
    }

    public LiftedModel Model { get; }

    /// <summary>The definitions of each A_j and B_jg.</summary>
    public ImmutableArray<WeightedSum> Sums { get; }

    public override int Variables => InversePower(users) - Model.FirstOfUplink;

    /// <summary>A_j = Σ_m s_m |u_jm|².</summary>
    public int Strength(int j) => Model.FirstOfUplink + j;

    /// <summary>B_jg = Σ_m s_m |u_jm|² e_mg.</summary>
    public int Exposure(int j, int g) => Strength(users) + (j * Model.Groups) + g;

    /// <summary>B_jg L_g.</summary>
    public int Noise(int j, int g) => Exposure(users, 0) + (j * Model.Groups) + g;

    /// <summary>P_r |C_jr|², for r ≠ j.</summary>
    public int Interference(int j, int r) => Noise(users, 0) + (j * (users - 1)) + (r > j ? r - 1 : r);

    /// <summary>1/P_j.</summary>
    public int InversePower(int j) => Interference(users, 0) + j;

    /// <summary>C_jr at these values of the variables.</summary>
    [MethodImpl(Hot)]
    public Complex Overlap(int j, int r, ReadOnlySpan<double> values)
    {
        var overlap = Complex.Zero;
        for (var m = 0; m < problem.Antennas; m++)
        {
            if (values[m] > 0)
                overlap += Times(values[m], ConjugateTimes(problem.Uplink[j, m], problem.Uplink[r, m]));
        }

        return overlap;
    }

    [MethodImpl(Hot)]
    public override void Narrow(in ImpliedLimits limits)
    {
        foreach (var (variable, weights) in Sums)
        {
            var least = 0.0;
            var most = 0.0;
            for (var l = 0; l < weights.Length; l++)
            {
                least += weights[l] * limits.Lower[l];
                most += weights[l] * limits.Upper[l];
            }

            limits.Narrow(variable, least, most);
        }

        for (var j = 0; j < users; j++)
            NarrowUser(limits, j);
    }

    public override List<LinearBound> Envelopes(Limits limits) => MatchedEnvelopes.Within(this, limits);

    public override ImmutableArray<double> Prices(ReadOnlySpan<double> ofEnvelopes, List<LiftedCut> cuts, ReadOnlySpan<double> ofCuts)
    {
        var prices = new double[users];
        for (var j = 0; j < prices.Length; j++)
            prices[j] = ofEnvelopes[2 * j] + ofEnvelopes[(2 * j) + 1];
        return Frozen(prices);
    }

    [MethodImpl(Hot)]
    public override List<BrokenCut> Tangents(
        Limits limits, ImmutableArray<double> point, ImmutableArray<double> prices, Separation.Workspace workspace)
    {
        var tangents = new List<BrokenCut>();
        for (var j = 0; j < users; j++)
        {
            for (var r = 0; r < users && prices[j] > 0; r++)
            {
                if (r == j)
                    continue;
                var overlap = Overlap(j, r, point.AsSpan());
                var missed = (overlap.AbsSquared() / point[InversePower(r)]) - point[Interference(j, r)];
                tangents.Add(new(new RivalCut(this, j, r, Times(1 / point[InversePower(r)], overlap)), prices[j] * missed));
            }
        }

        return tangents;
    }

    public override void AddShortfalls(in Shortfalls shortfalls, Separation.Workspace workspace)
    {
        for (var j = 0; j < users; j++)
            AddShortfalls(shortfalls, j);
    }

    public override ImmutableArray<double> LeakPrices(ImmutableArray<double> prices, Region region) => prices;

    /// <summary>Of two variables whose product is at most this.</summary>
    private static void NarrowFactors(in ImpliedLimits limits, int first, int second, double most)
    {
        if (limits.Lower[first] > 0)
            limits.Narrow(second, 0, most / limits.Lower[first]);
        if (limits.Lower[second] > 0)
            limits.Narrow(first, 0, most / limits.Lower[second]);
    }

    /// <summary>By C2, P_j A_j² ≥ γ_j (A_j + Σ_g B_jg L_g), and no term on its left exceeds the right.</summary>
    [MethodImpl(Hot)]
    private void NarrowUser(in ImpliedLimits limits, int j)
    {
        var lower = limits.Lower;
        var upper = limits.Upper;
        var target = problem.UplinkTarget[j];
        var power = Model.Power(j);
        var strength = Strength(j);
        var noise = 0.0;
        for (var g = 0; g < Model.Groups; g++)
        {
            var exposure = Exposure(j, g);
            limits.Narrow(Noise(j, g), lower[exposure] * lower[Model.Load(g)], upper[exposure] * upper[Model.Load(g)]);
            noise += lower[Noise(j, g)];
        }

        limits.Narrow(power, target * (1 + (noise / upper[strength])) / upper[strength], upper[power]);
        limits.Narrow(strength, target * (1 + (noise / upper[strength])) / upper[power], upper[strength]);
        var most = upper[power] * Square(upper[strength]) / target;
        var room = Math.Max(0, (most * (1 + Tolerances.Margin.Cut)) - upper[strength] - noise);
        for (var g = 0; g < Model.Groups; g++)
            NarrowFactors(limits, Exposure(j, g), Model.Load(g), room + lower[Noise(j, g)]);
        limits.Narrow(InversePower(j), 1 / upper[power], 1 / lower[power]);
        for (var r = 0; r < users; r++)
        {
            if (r != j)
                limits.Narrow(Interference(j, r), 0, most);
        }
    }

    [MethodImpl(Hot)]
    private void AddShortfalls(in Shortfalls at, int j)
    {
        var (point, missed) = (at.Point, at.Missed);
        var power = Model.Power(j);
        var strength = Strength(j);
        var size = at.Limits.Upper[power] * Square(point[strength]) / problem.UplinkTarget[j];
        var price = at.UplinkPrices[j] + (at.Stake / size);
        for (var g = 0; g < Model.Groups; g++)
        {
            var exposure = Exposure(j, g);
            var load = Model.Load(g);
            at.Share(exposure, 1, load, price * Math.Min(at.Rise(exposure) * at.Rise(load), at.Fall(exposure) * at.Fall(load)));
        }

        var perTarget = price / problem.UplinkTarget[j];
        var ofProduct = 2 * point[strength] * Math.Min(at.Fall(power) * at.Rise(strength), at.Rise(power) * at.Fall(strength));
        missed[strength] += perTarget * point[power] * at.Rise(strength) * at.Fall(strength);
        at.Share(power, PowerWeight, strength, perTarget * ofProduct);
        for (var r = 0; r < users; r++)
        {
            var uncounted = r == j ? 0 : point[Model.Power(r)] - (1 / point[InversePower(r)]);
            if (uncounted > 0)
                missed[Model.Power(r)] += price * uncounted * Overlap(j, r, point.AsSpan()).AbsSquared();
        }

        for (var m = 0; m < problem.Antennas; m++)
            missed[m] += at.Stake * Square(problem.Uplink[j, m].AbsSquared() / point[strength]);
    }
}

/// <summary>A variable that equals Σ_m weight_m s_m. No weight is negative.</summary>
internal sealed record WeightedSum(int Variable, ImmutableArray<double> Weights);

/// <summary>P_r |C_jr|² = |C|²/R ≥ 2 Re(conj(t) C) − |t|² R, with R = 1/P_r and any t.</summary>
internal sealed record RivalCut(MatchedUplink Uplink, int User, int Rival, Complex Ratio) : LiftedCut
{
    [MethodImpl(Hot)]
    public override LinearBound Row(LiftedModel model, Limits limits)
    {
        var problem = model.Problem;
        Span<Term> terms = stackalloc Term[problem.Antennas + 2];
        var size = 0.0;
        for (var m = 0; m < problem.Antennas; m++)
        {
            var overlap = ConjugateTimes(problem.Uplink[User, m], problem.Uplink[Rival, m]);
            terms[m] = new(m, 2 * ((Ratio.Real * overlap.Real) + (Ratio.Imaginary * overlap.Imaginary)));
            size += 2 * SizeOf(Ratio) * SizeOf(overlap) * limits.Upper[m];
        }

        terms[^2] = new(Uplink.InversePower(Rival), -Ratio.AbsSquared());
        terms[^1] = new(Uplink.Interference(User, Rival), -1);
        return limits.Row(-Tolerances.Margin.Cut * size, terms);
    }
}
