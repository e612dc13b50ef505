using FdDas.Numerics;
using FdDas.Problem;

namespace FdDas.OneSelection.Mmse;

/// <summary>
/// Applies R_j⁻¹ for each uplink user j, with the beams' leaks counted at a given share. With the noise scaled to 1,
/// (1 + XXᴴ)⁻¹g is the upper part of what remains of [g; 0] outside the span of [X; 1].
/// </summary>
internal readonly ref struct InverseCovariance
{
    private readonly Workspace workspace;
    private readonly int others;

    /// <summary>The users whose bases were filled before the deadline. The rest see only noise, which merely steers worse.</summary>
    private int Filled { get; init; }

    private InverseCovariance(int others, Workspace workspace)
    {
        this.others = others;
        this.workspace = workspace;
    }

    [MethodImpl(Hot)]
    public static InverseCovariance Of(
        scoped in Interference interference, scoped ReadOnlySpan<double> leakShares, Workspace workspace, Deadline deadline = default)
    {
        var whitening = workspace.Whitening.Vectors;
        for (var i = 0; i < whitening.Length; i++)
        {
            var floor = interference.Floor[i];
            whitening[i] = Vector512.GreaterThan(floor, Lanes.Zero) & (Lanes.One / Vector512.Sqrt(floor));
        }

        var inverse = new InverseCovariance(interference.Count - 1, workspace);
        var j = 0;
        for (; j < leakShares.Length && !deadline.HasPassed; j++)
        {
            var basis = workspace.Basis(j);
            for (var i = 0; i < inverse.others; i++)
            {
                var signal = i < j ? i : i + 1;
                var column = basis[i];
                var scale = signal < leakShares.Length ? 1 : Math.Sqrt(leakShares[j]);
                column.Clear();
                column.Slice(0, whitening.Length).SetScaled(scale, whitening, interference[signal]);
                basis[i, (whitening.Length * Width) + i] = 1;
                inverse.Reject(j, i, column);
                column.SetScaled(1 / Math.Sqrt(column.NormSquared()), column);
            }
        }

        return inverse with { Filled = j };
    }

    /// <summary>Replaces g by scale · R_j⁻¹g.</summary>
    [MethodImpl(Hot)]
    public void Apply(int j, double scale, ComplexSpan vector)
    {
        var whitening = workspace.Whitening.Vectors;
        var rest = workspace.Rest[0];
        rest.Clear();
        rest.Slice(0, whitening.Length).SetScaled(1, whitening, vector);
        if (j < Filled)
            Reject(j, others, rest);
        vector.SetScaled(scale, whitening, rest);
    }

    [MethodImpl(Hot)]
    private void Reject(int j, int count, ComplexSpan vector)
    {
        var basis = workspace.Basis(j);
        for (var i = 0; i < count; i++)
        {
            var direction = basis[i];
            vector.AddScaled(-direction.Inner(vector), direction);
        }
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly Row Whitening = new(problem.Antennas);
        public readonly ComplexRows Rest = new(1, Stacked(problem));

        private readonly ComplexRows?[] bases = new ComplexRows?[problem.UplinkUsers];

        /// <summary>Made at first use, since together they can take hundreds of megabytes.</summary>
        public ComplexRows Basis(int j) => bases[j] ??= new(problem.Users - 1, Stacked(problem));

        private static int Stacked(ScaledProblem problem) => (VectorsFor(problem.Antennas) * Width) + problem.Users;
    }
}
