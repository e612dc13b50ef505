using FdDas.Physics;
using FdDas.Semidefinite;
using static System.FormattableString;

namespace FdDas.Literal;

/// <summary>The numbers in the paper's big-M problem, with every receiver's noise scaled to 1.</summary>
internal sealed class BigMData
{
    /// <summary>GBD may need all 2ᴺ selections.</summary>
    private const int MostAntennas = 8;

    /// <summary>Real variables, counted as the paper writes them. One program of this size takes several seconds.</summary>
    private const long MostVariables = 13_000;

    /// <summary>These variables are all coupled, so a factorisation costs the cube of their number.</summary>
    private const long MostCoupledVariables = 1_500;

    public BigMData(Scenario scenario, BigM constant)
    {
        Model = new(scenario, scenario.Antennas.AllOn());
        AntennaCap = scenario.Antennas.MaxPower.Select(cap => cap.Value).ToArr();
        BigM = constant == FdDas.BigM.Valid ? AntennaCap.Sum(cap => cap) : AntennaCap.Max(cap => cap);
        BeamCap = constant == FdDas.BigM.Valid ? double.PositiveInfinity : BigM;
        BeamUnit = Unit(Enumerable.Range(0, Model.Beams).Select(Model.LonePower).Append(0).Max(), BigM);
        var cost = (Model.Beams * Model.BeamCost * BeamUnit) + Enumerable.Range(0, Model.UplinkUsers).Sum(j => Model.UplinkCost(j) * UplinkUnit(j));
        CostUnit = cost > 0 ? cost : Model.CircuitPower > 0 ? Model.CircuitPower : 1;
    }

    /// <summary>The problem with every antenna on, for its targets, costs and cross channels.</summary>
    public SelectionModel Model { get; }

    public Scenario Scenario => Model.Scenario;

    public int Antennas => Model.Active.Count;

    public Arr<double> AntennaCap { get; }

    /// <summary>The constant of C15 and C17, in watts.</summary>
    public double BigM { get; }

    /// <summary>The limit that this constant puts on ‖w_k‖², beyond the original problem's.</summary>
    public double BeamCap { get; }

    /// <summary>A typical size of W_k, in watts.</summary>
    public double BeamUnit { get; }

    /// <summary>A typical cost of the amplifiers, in watts.</summary>
    public double CostUnit { get; }

    /// <summary>Why the literal formulation cannot be run on this scenario.</summary>
    public static IEnumerable<Error> Faults(Scenario scenario)
    {
        var (n, beams, uplink) = ((long)scenario.Antennas.Count, scenario.Downlink.Users.Count, scenario.Uplink.Users.Count);
        var variables = ((beams * n * n) + uplink) * ((n * n) + 1) + (n * n) + n;
        var coupled = (beams * n * n) + (uplink * (beams + 1) * n * (n + 1) / 2);
        var size = Invariant($"with {scenario}, the paper's formulation has {beams * n * n:N0} auxiliary {n}×{n} matrices, ")
            + Invariant($"{4 * beams * n * n:N0} matrix inequalities and {variables:N0} real variables");
        InputError TooLarge(FormattableString limit) => new("--formulation", $"{size}{Invariant(limit)}: use --formulation tight, or a smaller scenario");
        if (n > MostAntennas || variables > MostVariables)
            yield return TooLarge($"; the limits are {MostAntennas} antennas and {MostVariables:N0} variables");
        else if (coupled > MostCoupledVariables)
            yield return TooLarge($", {coupled:N0} of them all coupled; the limit is {MostCoupledVariables:N0}");
        if (scenario.Antennas.MaxPower.Any(cap => double.IsInfinity(cap.Value)))
            yield return new InputError("$.antennas.maxPowerW", "must be finite for the paper's formulation, which takes its big-M constant from it");
        foreach (var j in Enumerable.Range(0, uplink).Where(j => double.IsInfinity(scenario.Uplink.Users[j].MaxPower.Value)))
            yield return new InputError($"$.uplink.users[{j}].maxPowerW", "must be finite for the paper's formulation, which takes a big-M constant from it");
    }

    public double UplinkUnit(int j) => Unit(Model.LonePower(Model.Beams + j), Model.UplinkCap(j));

    public Arr<Complex> DownlinkChannel(int k) => Scenario.Downlink.Users[k].Channel.Select(h => h / Math.Sqrt(Scenario.Downlink.Users[k].Noise.Value)).ToArr();

    /// <summary>Re tr(H_Ur R_m H_Uj R_nᴴ).</summary>
    public double UplinkGain(int j, int r, (int M, int N) pair) =>
        (Complex.Conjugate(Channel(r, pair.M)) * Channel(j, pair.M) * Complex.Conjugate(Channel(j, pair.N)) * Channel(r, pair.N)).Real;

    /// <summary>tr(H_Uj R_l).</summary>
    public double NoiseGain(int j, int l) => Channel(j, l).AbsSquared();

    /// <summary>H_SIᴴ R_m u_j.</summary>
    public Arr<Complex> LeakPath(int j, int m) =>
        Scenario.SelfInterference[m].Select(h => Complex.Conjugate(h) * Channel(j, m) / Math.Sqrt(Scenario.Antennas.Noise.Value)).ToArr();

    /// <summary>The most that a pair's self-interference term can be for each watt of a beam.</summary>
    public double LeakSize(int j, (int M, int N) pair) => Math.Sqrt(LeakPath(j, pair.M).NormSquared() * LeakPath(j, pair.N).NormSquared());

    /// <summary>
    /// A bound on the original problem from one on this problem. A policy that the printed C15 excludes spends more than
    /// the constant on one beam.
    /// </summary>
    public double OriginalBound(double bound) =>
        double.IsInfinity(BeamCap) || Model.Beams == 0 || AntennaCap.Sum(cap => cap) <= BeamCap
            ? bound
            : Math.Min(bound, Benders.Cut.CircuitPower(Scenario).Least + (Model.BeamCost * BeamCap));

    /// <summary>Between the least that a power can be and its cap.</summary>
    private static double Unit(double least, double cap) => least > 0 && cap > 0 ? Math.Sqrt(Math.Min(least, cap) * cap) : 1;

    private Complex Channel(int j, int l) => Scenario.Uplink.Users[j].Channel[l] / Math.Sqrt(Scenario.Antennas.Noise.Value);
}
