using FdDas.Numerics;

namespace FdDas.Beamforming;

/// <summary>
/// Projected Newton steps that maximise the concave dual over the prices of the caps. Its slope in a price is usage − cap.
/// Steps are relative, because prices span many orders of magnitude.
/// </summary>
internal sealed class CapPricing(PricedSelection priced, double[] floors, double[] caps, int antennas) : IColumns
{
    private const double MostRise = 9;
    private const double MostFall = 0.9;

    private readonly BoxQuadratic quadratic = new(caps.Length);
    private readonly double[] origin = new double[caps.Length];
    private readonly double[] originY = new double[priced.Users];

    /// <summary>Plans a step from the current, converged prices.</summary>
    [MethodImpl(Hot)]
    public void Plan()
    {
        priced.PrepareCurvature();
        priced.Prices.CopyTo(origin, 0);
        priced.Y.CopyTo(originY, 0);
        for (var a = 0; a < caps.Length; a++)
        {
            var movable = IsMovable(a);
            quadratic.Gradient[a] = movable ? origin[a] * (caps[a] - priced.Usage[a]) : 0;
            quadratic.Damping[a] = movable ? 1e-9 * origin[a] * caps[a] : 1;
            (quadratic.Lower[a], quadratic.Upper[a]) = movable ? (Math.Max(-MostFall, (floors[a] / origin[a]) - 1), MostRise) : (0, 0);
        }

        quadratic.Minimise(this);
    }

    /// <summary>Sets the prices to this share of the planned step.</summary>
    public void Move(double length)
    {
        originY.CopyTo(priced.Y, 0);
        for (var a = 0; a < caps.Length; a++)
        {
            var moved = origin[a] * (1 + (length * quadratic.Step[a]));
            if (IsMovable(a))
                priced.Prices[a] = moved < floors[a] * (1 + 1e-12) ? floors[a] : moved;
        }
    }

    /// <summary>The dual's slope along the planned step, at the current usage.</summary>
    public double Slope()
    {
        var slope = 0.0;
        for (var a = 0; a < caps.Length; a++)
            slope += IsMovable(a) ? origin[a] * quadratic.Step[a] * (priced.Usage[a] - caps[a]) : 0;
        return slope;
    }

    void IColumns.Fill(int index, Span<Lanes> column)
    {
        priced.Curvature.Fill(index, -2, column);
        if (index < antennas)
            column.Scalars()[index] += 2 * origin[index] * priced.Usage[index];
    }

    private bool IsMovable(int a) => double.IsFinite(origin[a]) && double.IsFinite(caps[a]);
}
