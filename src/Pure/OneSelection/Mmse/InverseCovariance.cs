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

    private InverseCovariance(int others, Workspace workspace)
    {
        this.others = others;
        this.workspace = workspace;
    }

    [MethodImpl(Hot)]
    public static InverseCovariance Of(
        scoped in Interference interference, scoped ReadOnlySpan<double> leakShares, Workspace workspace)
    {
        var whitening = workspace.Whitening.Vectors;
        for (var i = 0; i < whitening.Length; i++)
        {
            var floor = interference.Floor[i];
            whitening[i] = Vector512.GreaterThan(floor, Lanes.Zero) & (Lanes.One / Vector512.Sqrt(floor));
        }

        var inverse = new InverseCovariance(interference.Count - 1, workspace);
        for (var j = 0; j < leakShares.Length; j++)
        {
            for (var i = 0; i < inverse.others; i++)
            {
                var signal = i < j ? i : i + 1;
                var row = (j * inverse.others) + i;
                var column = workspace.Bases[row];
                var scale = signal < leakShares.Length ? 1 : Math.Sqrt(leakShares[j]);
                column.Clear();
                column.Slice(0, whitening.Length).SetScaled(scale, whitening, interference[signal]);
                workspace.Bases[row, (whitening.Length * Width) + i] = 1;
                inverse.Reject(j, i, column);
                column.SetScaled(1 / Math.Sqrt(column.NormSquared()), column);
            }
        }

        return inverse;
    }

    /// <summary>Replaces g by scale · R_j⁻¹g.</summary>
    [MethodImpl(Hot)]
    public void Apply(int j, double scale, ComplexSpan vector)
    {
        var whitening = workspace.Whitening.Vectors;
        var rest = workspace.Rest[0];
        rest.Clear();
        rest.Slice(0, whitening.Length).SetScaled(1, whitening, vector);
        Reject(j, others, rest);
        vector.SetScaled(scale, whitening, rest);
    }

    [MethodImpl(Hot)]
    private void Reject(int j, int count, ComplexSpan vector)
    {
        for (var i = 0; i < count; i++)
        {
            var direction = workspace.Bases[(j * others) + i];
            vector.AddScaled(-direction.Inner(vector), direction);
        }
    }

    internal sealed class Workspace(ScaledProblem problem)
    {
        public readonly Row Whitening = new(problem.Antennas);
        public readonly ComplexRows Bases = new(problem.UplinkUsers * (problem.Users - 1), Stacked(problem));
        public readonly ComplexRows Rest = new(1, Stacked(problem));

        private static int Stacked(ScaledProblem problem) => (VectorsFor(problem.Antennas) * Width) + problem.Users;
    }
}
