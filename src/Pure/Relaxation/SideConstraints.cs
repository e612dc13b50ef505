using FdDas.Beamforming;
using FdDas.Numerics;

namespace FdDas.Relaxation;

/// <summary>
/// E_j(s) ≥ γ_j/Pmax_j for each uplink user, then Σs ≥ Fewest, then <see cref="JointUplink"/> where it applies.
/// Each is row·s = t with t bounded below, in units of one average antenna,
/// and adds λ(t − row·s) + ½κ(t − row·s)² to the model. Any λ ≥ 0 gives a valid cut.
/// </summary>
internal sealed class SideConstraints
{
    /// <summary>κ, in units of <see cref="ScaledProblem.PowerScale"/>.</summary>
    private const double Stiffness = 300;

    private readonly RelaxedUplink uplink;
    private readonly JointUplink? joint;
    private readonly int antennas;
    private readonly Rows rows;
    private readonly double[] units, lowest, stiffness, lastResidual;
    private readonly double baseStiffness;

    public SideConstraints(ScaledProblem problem, RelaxedUplink uplink)
    {
        (this.uplink, antennas, Count, baseStiffness) = (uplink, problem.Antennas, CountFor(problem), Stiffness * problem.PowerScale);
        (rows, units) = (new(Count, antennas), [.. uplink.AllOnStrength.Select(strength => strength / antennas)]);
        lowest = [.. uplink.LeastGain.Select((gain, j) => gain / units[j]), problem.FewestActive, 0];
        joint = JointUplink.Applies(problem) ? new(problem, uplink) : null;
        (Multipliers, Values, stiffness, lastResidual) = (new double[Count], new double[Count], new double[Count], new double[Count]);
        rows[units.Length].Scalars()[..antennas].Fill(1);
        AreHopeless = !lowest.All(double.IsFinite);
    }

    public int Count { get; }

    /// <summary>Whether some uplink user has no channel or may not transmit.</summary>
    public bool AreHopeless { get; }

    public double[] Multipliers { get; }

    /// <summary>Each left-hand side at the point.</summary>
    public double[] Values { get; }

    public static int CountFor(ScaledProblem problem) => problem.UplinkUsers + (JointUplink.Applies(problem) ? 2 : 1);

    public void Load(ReadOnlySpan<double> multipliers)
    {
        multipliers.CopyTo(Multipliers);
        stiffness.AsSpan().Fill(baseStiffness);
        lastResidual.AsSpan().Fill(double.PositiveInfinity);
    }

    [MethodImpl(Hot)]
    public void Evaluate(Span<Lanes> s)
    {
        for (var j = 0; j < units.Length; j++)
        {
            rows[j].Clear();
            rows[j].AddScaled(1 / units[j], uplink.Tangents[j]);
            Values[j] = uplink.Gain[j] / units[j];
        }

        Values[units.Length] = Dot(rows[units.Length], s);
        if (joint is null)
            return;
        joint.Evaluate(s);
        joint.Tangent.Vectors.CopyTo(rows[Count - 1]);
        (Values[Count - 1], lowest[Count - 1]) = (Dot(rows[Count - 1], s), joint.Least);
    }

    /// <summary>Adds −Σ λ·row to a slope, and returns Σ λ·lowest with the size of these terms.</summary>
    [MethodImpl(Hot)]
    public (double Constant, double Magnitude) AddCut(Span<Lanes> slope)
    {
        var (constant, magnitude) = (0.0, 0.0);
        for (var i = 0; i < Count; i++)
        {
            if (Multipliers[i] == 0)
                continue;
            slope.AddScaled(-Multipliers[i], rows[i]);
            constant += Multipliers[i] * lowest[i];
            magnitude += Multipliers[i] * (lowest[i] + Math.Sqrt(antennas * Dot(rows[i], rows[i])));
        }

        return (constant, magnitude);
    }

    /// <summary>Σ λ(lowest − value).</summary>
    [MethodImpl(Hot)]
    public double Charge()
    {
        var charge = 0.0;
        for (var i = 0; i < Count; i++)
            charge += Multipliers[i] * (lowest[i] - Values[i]);
        return charge;
    }

    /// <summary>Whether the constraints hold, and those with a multiplier hold with equality, to what is worth this many watts.</summary>
    [MethodImpl(Hot)]
    public bool AreSettled(double tolerance)
    {
        var error = 0.0;
        for (var i = 0; i < Count; i++)
        {
            var violation = Math.Max(0, lowest[i] - Values[i]);
            error += Math.Abs(Multipliers[i] * (lowest[i] - Values[i])) + (violation * baseStiffness / Stiffness);
        }

        return error <= tolerance;
    }

    /// <summary>Completes a quadratic model whose first variables are s, with one variable t for each constraint.</summary>
    [MethodImpl(Hot)]
    public void AddModel(BoxQuadratic model)
    {
        model.Gradient.Vectors.Scalars()[antennas..].Clear();
        for (var i = 0; i < Count; i++)
        {
            var t = Math.Max(Values[i] - (Multipliers[i] / stiffness[i]), lowest[i]);
            model.Gradient.Vectors[..rows.Vectors].AddScaled(-(Multipliers[i] + (stiffness[i] * (t - Values[i]))), rows[i]);
            model.Gradient[antennas + i] = Multipliers[i] + (stiffness[i] * (t - Values[i]));
            (model.Lower[antennas + i], model.Upper[antennas + i], model.Damping[antennas + i]) =
                (lowest[i] - t, double.PositiveInfinity, 1e-12 * baseStiffness);
        }
    }

    /// <summary>Each uplink multiplier for one unit of E_j.</summary>
    public void FillGainPrices(Span<double> prices)
    {
        for (var j = 0; j < units.Length; j++)
            prices[j] = Multipliers[j] / units[j];
    }

    [MethodImpl(Hot)]
    public void AddCurvature(int index, Span<Lanes> column)
    {
        if (joint is not null && index < antennas && Multipliers[Count - 1] > 0)
            joint.AddCurvature(index, Multipliers[Count - 1], column[..rows.Vectors]);
        for (var i = 0; i < Count; i++)
        {
            var coefficient = index < antennas ? rows[i, index] : index == antennas + i ? -1 : 0;
            column[..rows.Vectors].AddScaled(stiffness[i] * coefficient, rows[i]);
            column.Scalars()[antennas + i] -= stiffness[i] * coefficient;
        }
    }

    /// <summary>The new λ is the model's slope in t. A constraint that the model could not meet gets stiffer.</summary>
    [MethodImpl(Hot)]
    public void TakeMultipliers(BoxQuadratic model)
    {
        for (var i = 0; i < Count; i++)
        {
            var (slope, step) = (model.Gradient[antennas + i], model.Step[antennas + i]);
            var multiplier = slope > 0 && step <= model.Lower[antennas + i] ? slope : 0;
            var residual = Math.Abs(multiplier - Multipliers[i]) / stiffness[i];
            if (residual > 1e-3 && residual > lastResidual[i] / 2)
                stiffness[i] = Math.Min(4 * stiffness[i], 1e4 * baseStiffness);
            (Multipliers[i], lastResidual[i]) = (multiplier, residual);
        }
    }
}
