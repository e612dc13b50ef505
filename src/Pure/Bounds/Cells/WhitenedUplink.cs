using FdDas.Model.Physics;
using FdDas.Numerics;
using FdDas.Problem;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;

namespace FdDas.Bounds.Cells;

/// <summary>
/// ZF and MMSE. Errors raise the noise at each antenna of group g to at least 1/z_g = 1 + Σ_h e_gh L_h + Σ_r e_rg P_r.
/// No receiver does better than one that knows this, and for that one an antenna counts as z_g of itself. So each row
/// e_j of <see cref="NullingGains"/> has γ_j/P_j ≤ Σ_m e_jm s_m z_g.
/// </summary>
internal sealed class WhitenedUplink : LiftedUplink
{
    /// <summary>Each allowed antenna counts as at least this much on, so that the users can be told apart.</summary>
    private const double LeastShare = 1.0 / 256;

    private readonly LiftedModel model;
    private readonly ScaledProblem problem;

    /// <summary>For each group, 1/z_g − 1 in the loads and the powers.</summary>
    private readonly Term[][] noises;

    public WhitenedUplink(LiftedModel model)
    {
        this.model = model;
        problem = model.Problem;
        var fromGroups = model.LeastByGroup(model.Errors.Leak, problem.Antennas);
        var fromUsers = model.LeastByGroup(model.Errors.Uplink, problem.UplinkUsers);
        Term[] NoiseOf(int g) =>
        [
            .. Enumerable.Range(0, model.Groups).Select(h => new Term(model.Load(h), model.Members[g].Min(m => fromGroups[m][h]))),
            .. Enumerable.Range(0, problem.UplinkUsers).Select(r => new Term(model.Power(r), fromUsers[r][g])),
        ];
        noises = [.. Enumerable.Range(0, model.Groups).Select(NoiseOf)];
    }

    public override int Variables => model.Groups;

    /// <summary>z_g.</summary>
    public int Clarity(int g) => model.FirstOfUplink + g;

    /// <summary>1/z_g at these loads and powers.</summary>
    [MethodImpl(Hot)]
    public double Noise(int g, ReadOnlySpan<double> values)
    {
        var noise = 1.0;
        foreach (var (variable, error) in noises[g])
            noise += error * values[variable];
        return noise;
    }

    /// <summary>The greatest share of a user's gain that this noise takes under a policy.</summary>
    public double GainLost(Policy policy)
    {
        var values = new double[model.Variables];
        foreach (var l in policy.Active.AsSpan())
            values[model.Load(model.GroupOf[l])] += Formulas.Radiated(policy, l);
        for (var j = 0; j < problem.UplinkUsers; j++)
            values[model.Power(j)] = policy.UplinkPower[j].Value;
        int[] active = [.. policy.Active.AsSpan()];
        double Gain(int j, Func<int, double> noise) => active.Sum(m => problem.Uplink[j, m].AbsSquared() / noise(m));
        return Enumerable.Range(0, problem.UplinkUsers).Max(j => 1 - (Gain(j, m => Noise(model.GroupOf[m], values)) / Gain(j, _ => 1)));
    }

    [MethodImpl(Hot)]
    public override void Narrow(in ImpliedLimits limits)
    {
        for (var g = 0; g < model.Groups; g++)
        {
            limits.Narrow(Clarity(g), 1 / Noise(g, limits.Upper), 1 / Noise(g, limits.Lower));
            foreach (var (variable, error) in noises[g])
            {
                if (error > 0)
                    limits.Narrow(variable, 0, Math.Max(0, ((1 + Tolerances.Margin.Cut) / limits.Lower[Clarity(g)]) - 1) / error);
            }
        }

        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var gain = 0.0;
            for (var m = 0; m < problem.Antennas; m++)
                gain += problem.Uplink[j, m].AbsSquared() * limits.Upper[m] * limits.Upper[Clarity(model.GroupOf[m])];
            limits.Narrow(model.Power(j), problem.UplinkTarget[j] / gain, double.PositiveInfinity);
        }
    }

    /// <summary>1/z lies below its chord.</summary>
    [MethodImpl(Hot)]
    public override List<LinearBound> Envelopes(Limits limits)
    {
        var rows = new List<LinearBound>();
        for (var g = 0; g < model.Groups; g++)
        {
            var least = limits.Lower[Clarity(g)];
            var most = limits.Upper[Clarity(g)];
            var noise = System.Array.ConvertAll(noises[g], term => term with { Coefficient = least * most * term.Coefficient });
            rows.Add(limits.Row((least * most) - least - most, [new(Clarity(g), 1), .. noise]));
        }

        return rows;
    }

    /// <summary>The price of each user's watt.</summary>
    public override ImmutableArray<double> Prices(ReadOnlySpan<double> ofEnvelopes, List<LiftedCut> cuts, ReadOnlySpan<double> ofCuts)
    {
        var prices = new double[problem.UplinkUsers];
        for (var i = 0; i < ofCuts.Length; i++)
        {
            if (cuts[i] is GainCut gain)
                prices[gain.User] += ofCuts[i];
        }

        return Frozen(prices);
    }

    [MethodImpl(Hot)]
    public override List<BrokenCut> Tangents(
        Limits limits, ImmutableArray<double> point, ImmutableArray<double> prices, Separation.Workspace workspace)
    {
        var gains = GainsAt(limits, point, workspace);
        var follows = new bool[problem.Antennas];
        for (var m = 0; m < follows.Length; m++)
            follows[m] = AsIfOn(limits, point, m) < AsIfClear(limits, point, m);
        var rivals = new ImmutableArray<Rival>[problem.UplinkUsers];
        for (var j = 0; j < rivals.Length; j++)
            rivals[j] = [.. gains.Rivals(j)];
        var tangents = new List<BrokenCut>();
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            var row = Frozen(gains.Tangent(j).Scalars()[..problem.Antennas].ToArray());
            var power = Math.Min(problem.UplinkTarget[j] / gains.Gain(j), limits.Upper[model.Power(j)]);
            var cut = new GainCut(this, j, power, row, Frozen(follows)) { Rivals = Frozen(rivals) };
            var price = Math.Max(prices[j], problem.Costs.Uplink[j]);
            tangents.Add(new(cut, price * cut.Row(model, limits).At(point.AsSpan())));
        }

        return tangents;
    }

    [MethodImpl(Hot)]
    public override void AddShortfalls(in Shortfalls shortfalls, Separation.Workspace workspace)
    {
        var point = shortfalls.Point;
        var gains = GainsAt(shortfalls.Limits, point, workspace);
        var clarities = Tabulate(model.Groups, g => Math.Max(1 / Noise(g, point.AsSpan()), double.Epsilon));
        for (var j = 0; j < problem.UplinkUsers; j++)
        {
            // What it would cost to lose the user's whole gain, at the present rate.
            var power = point[model.Power(j)];
            var worth = (shortfalls.UplinkPrices[j] * power) + (shortfalls.Stake * power / shortfalls.Limits.Upper[model.Power(j)]);
            for (var m = 0; m < problem.Antennas; m++)
            {
                var g = model.GroupOf[m];
                var share = gains.Tangent(j).Scalars()[m] / gains.Gain(j);
                var counted = Math.Min(AsIfOn(shortfalls.Limits, point, m), AsIfClear(shortfalls.Limits, point, m));
                shortfalls.Missed[Clarity(g)] += worth * share * Math.Max(0, counted - (point[m] * clarities[g]));
                shortfalls.Missed[m] += worth * Square(share * clarities[g]);
            }
        }
    }

    /// <summary>A z can range over decades, so it is split at the geometric mean of its true value and its upper limit.</summary>
    public override double SplitAt(int variable, Limits limits, ImmutableArray<double> point)
    {
        if (variable < model.FirstOfUplink)
            return base.SplitAt(variable, limits, point);
        var (least, most) = (limits.Lower[variable], limits.Upper[variable]);
        var clarity = Math.Clamp(1 / Noise(variable - model.FirstOfUplink, point.AsSpan()), least, double.Lerp(least, most, 0.5));
        return Math.Sqrt(clarity * most);
    }

    /// <summary>Each tangent leaves out the power that self-interference adds, at its multiplier. MMSE may need none.</summary>
    public override ImmutableArray<double> LeakPrices(ImmutableArray<double> prices, Region region) =>
        Frozen(Tabulate(prices.Length, j => double.MaxNumber(0, 1 / ReceiverModel.Of(problem).LeakPerWatt(problem, region, j, prices.Length, prices))));

    /// <summary>McCormick's bound on s_m z that is exact where the antenna is on.</summary>
    private double AsIfOn(Limits limits, ImmutableArray<double> point, int m) =>
        point[Clarity(model.GroupOf[m])] - (limits.Lower[Clarity(model.GroupOf[m])] * (1 - point[m]));

    /// <summary>The one that is exact where it is off, or z is at its upper limit.</summary>
    private double AsIfClear(Limits limits, ImmutableArray<double> point, int m) => point[m] * limits.Upper[Clarity(model.GroupOf[m])];

    [MethodImpl(Hot)]
    private RelaxedGains GainsAt(Limits limits, ImmutableArray<double> point, Separation.Workspace workspace)
    {
        for (var m = 0; m < problem.Antennas; m++)
        {
            var least = LeastShare * limits.Upper[m] * point[Clarity(model.GroupOf[m])];
            workspace.S[m] = Math.Max(least, Math.Min(AsIfOn(limits, point, m), AsIfClear(limits, point, m)));
        }

        return RelaxedGains.At(problem, workspace.S.Vectors, workspace.Gains);
    }
}

/// <summary>
/// P_j ≥ γ_j/E ≥ 2P̂ − P̂² E/γ_j for any P̂, with E = Σ_m e_jm s_m z. Each s_m z is at most z − z_least (1 − s_m), and at
/// most s_m z_most.
/// </summary>
/// <param name="Uplink">Has the variables.</param>
/// <param name="User">j.</param>
/// <param name="Power">P̂.</param>
/// <param name="Gains">e_j, which has no negative term.</param>
/// <param name="FollowsClarity">For each antenna, whether it takes the first of those bounds.</param>
internal sealed record GainCut(
    WhitenedUplink Uplink, int User, double Power, ImmutableArray<double> Gains, ImmutableArray<bool> FollowsClarity) : LiftedCut
{
    /// <summary>Every user's t, which e_j rests on.</summary>
    public required ImmutableArray<ImmutableArray<Rival>> Rivals { get; init; }

    [MethodImpl(Hot)]
    public override LinearBound Row(LiftedModel model, Limits limits)
    {
        var antennas = Gains.Length;
        var perGain = Square(Power) / model.Problem.UplinkTarget[User] * (1 + Tolerances.Margin.SumOverAntennas);
        Span<Term> terms = stackalloc Term[(2 * antennas) + 1];
        var constant = 2 * Power;
        for (var m = 0; m < antennas; m++)
        {
            var clarity = Uplink.Clarity(model.GroupOf[m]);
            var weight = limits.Upper[m] > 0 ? perGain * Gains[m] : 0;
            var follows = FollowsClarity[m];
            terms[m] = new(m, -weight * (follows ? limits.Lower[clarity] : limits.Upper[clarity]));
            terms[antennas + m] = new(clarity, follows ? -weight : 0);
            constant += follows ? weight * limits.Lower[clarity] : 0;
        }

        terms[^1] = new(model.Power(User), -1);
        return limits.Row(constant, terms);
    }
}
