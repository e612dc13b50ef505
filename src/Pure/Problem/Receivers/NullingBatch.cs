using FdDas.Numerics;

namespace FdDas.Problem.Receivers;

/// <summary>
/// Upper bounds on the gains E_j of ZF or MMSE in eight selections, from the channels' Gram matrix C:
/// E_j = 1/[(C + R)⁻¹]_jj − R_jj. ZF has R = 0. MMSE has R = diag(E/γ), and falls towards its fixed point from E = A.
/// </summary>
internal static class NullingBatch
{
    private const int MmseRounds = 3;

    /// <summary>Fills a matrix of gains in which no user hears another.</summary>
    [MethodImpl(Hot)]
    public static void FillGains(
        ScaledProblem problem, Nulling nulling, ReadOnlySpan<LaneComplex> gram, Lanes cancellation, Span<Lanes> gains, Workspace workspace)
    {
        var users = problem.UplinkUsers;
        var error = 4 * Tolerances.Margin.OfGram(problem.Antennas, users) * cancellation;
        var isRegularised = nulling == Nulling.Regularised;
        var ridge = workspace.Ridge[0];
        var shift = workspace.Shift[0];
        var diagonal = workspace.Diagonal[0];
        gains.Clear();
        for (var j = 0; j < users; j++)
            gains[(j * users) + j] = gram[(j * users) + j].Re;
        for (var round = 0; users > 1 && round < (isRegularised ? MmseRounds : 1); round++)
        {
            // A larger diagonal outweighs every error in C and in its inversion, and only raises E.
            for (var j = 0; j < users; j++)
            {
                ridge[j] = isRegularised ? gains[(j * users) + j] / problem.UplinkTarget[j] : Lanes.Zero;
                shift[j] = Fma(error, ridge[j] + gram[(j * users) + j].Re, ridge[j]);
            }

            var isSound = BatchInverse.Diagonal(gram, shift, diagonal, workspace.Inverse);
            for (var j = 0; j < users; j++)
            {
                ref var gain = ref gains[(j * users) + j];
                var lowered = (Lanes.One / diagonal[j]) - ridge[j];
                var isBetter = Vector512.LessThan(lowered, gain) & Vector512.GreaterThan(lowered, Lanes.Zero);
                gain = Vector512.ConditionalSelect(isSound & isBetter, lowered, gain);
            }
        }
    }

    internal sealed class Workspace(int users)
    {
        public readonly BatchInverse.Workspace Inverse = new(users);
        public readonly Grid<Lanes> Ridge = new(1, users);
        public readonly Grid<Lanes> Shift = new(1, users);
        public readonly Grid<Lanes> Diagonal = new(1, users);
    }
}
