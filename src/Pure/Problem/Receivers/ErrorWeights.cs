using FdDas.Numerics;

namespace FdDas.Problem.Receivers;

/// <summary>|v_m|², with which a receiver hears what errors add at antenna m, between the limits of rounding.</summary>
internal readonly ref struct ErrorWeights(Span<Lanes> least, Span<Lanes> most)
{
    public Span<Lanes> Least { get; } = least;

    public Span<Lanes> Most { get; } = most;

    [MethodImpl(Hot)]
    public static ErrorWeights Of(
        scoped ComplexSpan receiver, scoped Span<Lanes> mask, double uncertainty, Workspace workspace)
    {
        var least = workspace.Least.Vectors;
        var most = workspace.Most.Vectors;
        for (var i = 0; i < least.Length; i++)
        {
            var size = Vector512.Sqrt(receiver.AbsSquared(i));
            var error = (uncertainty * mask[i]) + (Tolerances.Margin.SumOverAntennas * size);
            var low = Vector512.Max(size - error, Lanes.Zero);
            least[i] = low * low;
            most[i] = (size + error) * (size + error);
        }

        return new(least, most);
    }

    internal sealed class Workspace(int antennas)
    {
        public readonly Row Least = new(antennas);
        public readonly Row Most = new(antennas);
    }
}
