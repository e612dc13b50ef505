namespace FdDas.Verifier.Trusted;

/// <summary>
/// For any z, power ≥ cut + Σ_k (2 Re z_kᴴr_k − z_kᴴG z_k) − Loss. These are r and G, for up to two uplink users, as
/// quadratics in the flips from a centre. A term lists r_jk by k and then j, and then G by rows.
/// </summary>
internal sealed class LeakTerms
{
    /// <summary>2⁻³⁸: far more than the rounding of a sum of 4,096 products, as a share of their sizes.</summary>
    public const double SumRounding = 1.0 / (1L << 38);

    /// <summary>With terms and z below these, nothing overflows, and underflow is below <see cref="Loss"/>.</summary>
    public const double LargestTerm = 1e100, LargestZ = 1e50;

    private readonly Network network;
    private readonly Cut cut;
    private readonly int[] allowed;
    private readonly int[] users;

    /// <summary>For each quantity, a bound on its error in any rounded sum of its terms.</summary>
    private readonly Ball[] errors;

    /// <summary>
    /// Two flips that <paramref name="canMeet"/> keeps apart get no term, and the bound is void for them.
    /// </summary>
    public LeakTerms(Network network, Cut cut, string region, int[] flips, Func<int, int, bool> canMeet)
    {
        this.network = network;
        this.cut = cut;
        allowed = Links.Allowed(region);
        var paying = Enumerable.Range(0, network.Uplink.Length).Where(j => network.UplinkCosts[j].Low > 0);
        users = [.. paying.OrderBy(j => Ball.Inner(network.Uplink[j], network.Uplink[j]).Re).Take(2)];
        errors = new Ball[Leaks + (Users * Users)];

        var centre = PartOf([.. allowed.Where(l => cut.Power.IsOnAtLeast(region, l))], sign: 1);
        Part[] parts = [.. flips.Select(l => PartOf([l], cut.Power.IsOnAtLeast(region, l) ? -1 : 1))];
        Constant = Rounded(Product(centre, centre), Tolerated());
        Singles = [.. parts.Select(part => Rounded(Product(part, part), Product(part, centre), Product(centre, part)))];
        Complex[] Pair(int f, int g) =>
            canMeet(f, g) ? Rounded(Product(parts[f], parts[g]), Product(parts[g], parts[f])) : Rounded();
        Pairs = [.. parts.Select((_, f) => Enumerable.Range(0, f).Select(g => Pair(f, g)).ToArray())];
        Loss = AbsorbErrors();
    }

    public int Users => users.Length;

    /// <summary>How many entries of a term are r's.</summary>
    public int Leaks => Users * network.Downlink.Length;

    public Complex[] Constant { get; }

    public Complex[][] Singles { get; }

    /// <summary>Pairs[f][g] for g &lt; f.</summary>
    public Complex[][][] Pairs { get; }

    /// <summary>What rounding costs the bound; NaN if the terms are too large to be used.</summary>
    public double Loss { get; }

    /// <summary>
    /// The path a_j = sign · Σ_m conj(row m of H) u_jm that some antennas add, on the allowed antennas.
    /// </summary>
    private Part PartOf(int[] antennas, int sign)
    {
        Ball[] Path(int j) =>
            [.. allowed.Select(l => sign * Network.Sum(antennas.Select(m => Leaked(j, m, l))))];
        Ball Leaked(int j, int m, int l) => network.Leak[m][l].Conjugate * network.Uplink[j][m];
        Ball[] Priced(Ball[] path) => [.. path.Select((entry, i) => entry * cut.InversePrices[allowed[i]])];
        Ball[][] paths = [.. users.Select(Path)];
        Ball[][] beams = [.. cut.Beams.Select(x => antennas.Select(l => sign * x[l] * cut.InversePrices[l]).ToArray())];
        return new([.. antennas.Select(l => allowed.IndexOf(l))], paths, [.. paths.Select(Priced)], beams);
    }

    /// <summary>What one part's paths hear of another's beams, and the two parts' share of G.</summary>
    private Ball[] Product(Part hearing, Part sending)
    {
        var term = new Ball[errors.Length];
        Span<Ball> path = stackalloc Ball[sending.Positions.Length];
        for (var j = 0; j < Users; j++)
        {
            for (var i = 0; i < path.Length; i++)
                path[i] = hearing.Paths[j][sending.Positions[i]];
            for (var k = 0; k < sending.Beams.Length; k++)
                term[(k * Users) + j] = Ball.Inner(path, sending.Beams[k]);
            for (var i = 0; i < Users; i++)
                term[Leaks + (j * Users) + i] = Ball.Inner(hearing.Paths[j], sending.PricedPaths[i]);
        }

        return term;
    }

    /// <summary>diag(A_j²/(c_j γ_j)), with every allowed antenna in A_j.</summary>
    private Ball[] Tolerated()
    {
        var term = new Ball[errors.Length];
        foreach (var (position, j) in users.Index())
        {
            var strength = Network.Sum(allowed.Select(l => network.Uplink[j][l].AbsSquared));
            term[Diagonal(position)] = strength.AbsSquared / (network.UplinkCosts[j] * network.UplinkTarget(j));
        }

        return term;
    }

    /// <summary>The middle of a sum, padded to whole vectors. What that leaves out is added to the errors.</summary>
    private Complex[] Rounded(params ReadOnlySpan<Ball[]> summands)
    {
        var lanes = System.Numerics.Vector<double>.Count;
        var term = new Complex[(errors.Length + lanes - 1) / lanes * lanes];
        for (var e = 0; e < errors.Length && !summands.IsEmpty; e++)
        {
            var sum = Ball.Zero;
            foreach (var summand in summands)
                sum += summand[e];
            term[e] = sum.Middle;
            errors[e] += sum.Radius + ((Ball)sum.Size * SumRounding);
        }

        return term;
    }

    /// <summary>
    /// An error δ in r_jk costs at most η|z_jk|² + δ²/η, and one in G_ij at most δ(|z_ik|² + |z_jk|²)/2. So G_jj is
    /// raised by twice those weights, with η the error in G_jj, and the rest is returned.
    /// </summary>
    private double AbsorbErrors()
    {
        Ball loss = 1e-100;
        for (var j = 0; j < Users; j++)
        {
            var raise = errors[Diagonal(j)];
            for (var i = 0; i < Users; i++)
                raise += (errors[Leaks + (i * Users) + j] + errors[Leaks + (j * Users) + i]) / 2;
            Constant[Diagonal(j)] += 2 * raise.High;
            for (var e = j; e < Leaks; e += Users)
                loss += errors[e].AbsSquared / errors[Diagonal(j)];
        }

        return errors.All(error => error.High < LargestTerm * SumRounding) ? 2 * loss.High : double.NaN;
    }

    private int Diagonal(int j) => Leaks + (j * Users) + j;

    /// <summary>
    /// The centre or one flip: its antennas' places among the allowed, a_j, D⁻¹a_j, and D⁻¹x_k on its own.
    /// </summary>
    private sealed record Part(int[] Positions, Ball[][] Paths, Ball[][] PricedPaths, Ball[][] Beams);
}
