using FdDas.Numerics;
using FdDas.Problem;

namespace FdDas.Bounds.Perspective;

/// <summary>
/// How the <see cref="ConstraintRows"/> are priced. Each is written Row·s = t with t ≥ Lowest, and adds
/// λ(t − Row·s) + ½κ(t − Row·s)² to the quadratic model, whose variables are s and then each t.
/// </summary>
/// <param name="Multipliers">λ ≥ 0. Any such values give a valid cut.</param>
/// <param name="Stiffness">κ.</param>
/// <param name="Residuals">|t − Row·s| in the last model.</param>
internal sealed record AugmentedLagrangian(
    ImmutableArray<double> Multipliers, ImmutableArray<double> Stiffness, ImmutableArray<double> Residuals)
{
    /// <summary>The first κ, in units of the problem's power scale.</summary>
    private const double FirstStiffness = 300;

    private const double MostStiffness = 1e4 * FirstStiffness;
    private const double Stiffening = 4;

    public static AugmentedLagrangian From(ScaledProblem problem, ImmutableArray<double> multipliers)
    {
        var stiffness = new double[multipliers.Length];
        var residuals = new double[multipliers.Length];
        stiffness.AsSpan().Fill(FirstStiffness * problem.PowerScale);
        residuals.AsSpan().Fill(double.PositiveInfinity);
        return new(multipliers, Frozen(stiffness), Frozen(residuals));
    }

    /// <summary>What it is worth, in watts, that constraints are broken or have a multiplier without binding.</summary>
    [MethodImpl(Hot)]
    public double Error(ScaledProblem problem, in ConstraintRows rows)
    {
        var error = 0.0;
        for (var i = 0; i < rows.Count; i++)
        {
            var shortfall = rows.Lowest[i] - rows.Values[i];
            error += Math.Abs(Multipliers[i] * shortfall) + (Math.Max(0, shortfall) * problem.PowerScale);
        }

        return error;
    }

    /// <summary>Completes a model that holds F's gradient.</summary>
    [MethodImpl(Hot)]
    public void AddTo(in BoxModel model, ScaledProblem problem, in ConstraintRows rows)
    {
        var n = problem.Antennas;
        for (var i = 0; i < rows.Count; i++)
        {
            var t = Math.Max(rows.Values[i] - (Multipliers[i] / Stiffness[i]), rows.Lowest[i]);
            var force = Multipliers[i] + (Stiffness[i] * (t - rows.Values[i]));
            model.Gradient.Vectors[..VectorsFor(n)].AddScaled(-force, rows.Row(i));
            model.Gradient[n + i] = force;
            model.Lower[n + i] = rows.Lowest[i] - t;
            model.Upper[n + i] = double.PositiveInfinity;
            model.Damping[n + i] = Tolerances.Relaxing.SlackDamping * FirstStiffness * problem.PowerScale;
        }
    }

    /// <summary>Adds the penalties' part of a column of the model's Hessian.</summary>
    [MethodImpl(Hot)]
    public void AddCurvature(int index, int antennas, in ConstraintRows rows, Span<Lanes> column)
    {
        for (var i = 0; i < rows.Count; i++)
        {
            var coefficient = index < antennas ? rows.Row(i).Scalars()[index] : index == antennas + i ? -1 : 0;
            column[..VectorsFor(antennas)].AddScaled(Stiffness[i] * coefficient, rows.Row(i));
            column.Scalars()[antennas + i] -= Stiffness[i] * coefficient;
        }
    }

    /// <summary>The new λ is the model's slope in t. A constraint that the model could not meet gets stiffer.</summary>
    [MethodImpl(Hot)]
    public AugmentedLagrangian After(ScaledProblem problem, in BoxModel model, in BoxMinimum minimum)
    {
        var multipliers = new double[Multipliers.Length];
        var stiffness = Stiffness.AsSpan().ToArray();
        var residuals = new double[Multipliers.Length];
        for (var i = 0; i < multipliers.Length; i++)
        {
            var t = problem.Antennas + i;
            multipliers[i] = minimum.Gradient[t] > 0 && minimum.Step[t] <= model.Lower[t] ? minimum.Gradient[t] : 0;
            residuals[i] = Math.Abs(multipliers[i] - Multipliers[i]) / Stiffness[i];
            if (residuals[i] > Tolerances.Relaxing.SideResidual && residuals[i] > Residuals[i] / 2)
                stiffness[i] = Math.Min(Stiffening * Stiffness[i], MostStiffness * problem.PowerScale);
        }

        return new(Frozen(multipliers), Frozen(stiffness), Frozen(residuals));
    }
}
