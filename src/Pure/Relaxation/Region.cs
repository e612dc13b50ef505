using System.Collections.Immutable;
using FdDas.Beamforming;

namespace FdDas.Relaxation;

internal enum Decision : byte
{
    Free,
    Off,
    On,
}

/// <summary>The selections that agree with some decided antennas.</summary>
internal readonly record struct Region(ImmutableArray<Decision> Decisions)
{
    public static Region Whole(ScaledProblem problem) => new([.. new Decision[problem.Antennas]]);

    /// <summary>The number of antennas that are not ruled out.</summary>
    public int MostActive => Decisions.Length - Decisions.AsSpan().Count(Decision.Off);

    public Region With(int antenna, Decision decision) => new(Decisions.SetItem(antenna, decision));
}

/// <summary>Where a minimisation of the relaxation ended, and so where the next may start.</summary>
/// <param name="Point">s.</param>
/// <param name="Multipliers">Of the <see cref="SideConstraints"/>.</param>
/// <param name="Alpha">The downlink's multipliers.</param>
/// <param name="Prices">On radiated power.</param>
internal sealed record RelaxedState(ImmutableArray<double> Point, ImmutableArray<double> Multipliers, ImmutableArray<double> Alpha, AntennaPrices Prices)
{
    public static RelaxedState At(ScaledProblem problem, IEnumerable<double> point) =>
        new([.. point], [.. new double[SideConstraints.CountFor(problem)]], [.. new double[problem.DownlinkUsers]], AntennaPrices.Lowest(problem));

    public static RelaxedState AllOn(ScaledProblem problem) => At(problem, Enumerable.Repeat(1.0, problem.Antennas));
}

/// <summary>The affine function Constant + Slope·s.</summary>
internal sealed record LinearBound(double Constant, ImmutableArray<double> Slope)
{
    public double At(ReadOnlySpan<bool> selection)
    {
        var value = Constant;
        for (var l = 0; l < selection.Length; l++)
            value += selection[l] ? Slope[l] : 0;
        return value;
    }
}
