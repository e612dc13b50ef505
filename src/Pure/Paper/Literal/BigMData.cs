using FdDas.Model.Physics;
using FdDas.OneSelection.Semidefinite;
using FdDas.Paper.Benders;

namespace FdDas.Paper.Literal;

/// <summary>The numbers in the paper's big-M problem, with every receiver's noise scaled to 1.</summary>
internal sealed class BigMData
{
    /// <summary>
    /// A point of D and a cut each take work in proportion to (antennas × users)², and cannot be interrupted.
    /// </summary>
    private const int MostAntennasTimesUsers = 8_192;

    public BigMData(Scenario scenario, BigM constant)
    {
        Model = new(scenario, scenario.Antennas.AllOn());
        Channels = new(scenario);
        DownlinkAlone = scenario.OnlyUsers([.. Enumerable.Range(0, Model.Beams)], []);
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

    /// <summary>The scenario without its uplink users.</summary>
    public Scenario DownlinkAlone { get; }

    public BigMChannels Channels { get; }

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

    /// <summary>Why the paper's formulation cannot be run on this scenario.</summary>
    public static IEnumerable<Error> Faults(Scenario scenario)
    {
        foreach (var fault in Extensions.Unsupported(scenario, "the paper's formulation", "use --formulation tight"))
            yield return fault;
        var uplink = scenario.Uplink.Users.Count;
        var size = scenario.Antennas.Count * (scenario.Downlink.Users.Count + uplink);
        if (size > MostAntennasTimesUsers)
        {
            yield return new InputError("--formulation", FormattableString.Invariant(
                $"paper takes antennas × users up to {MostAntennasTimesUsers:N0}, but {scenario} make {size:N0}")
                + ": use --formulation tight");
        }

        if (scenario.Antennas.MaxPower.Any(cap => double.IsInfinity(cap.Value)))
            yield return new InputError("$.antennas.maxPowerW", "must be finite for the paper's formulation, which takes its big-M constant from it");
        foreach (var j in Enumerable.Range(0, uplink).Where(j => double.IsInfinity(scenario.Uplink.Users[j].MaxPower.Value)))
            yield return new InputError($"$.uplink.users[{j}].maxPowerW", "must be finite for the paper's formulation, which takes a big-M constant from it");
    }

    /// <summary>The big-M constant of a sender: that of C15 for a beam, and that of C11 for an uplink user.</summary>
    public double Constant(int sender) => sender < Model.Beams ? BigM : Model.UplinkCap(sender - Model.Beams);

    /// <summary>The least s_l that C3 allows, or 1 where it allows none.</summary>
    public double LeastS(Transmission sent, int l) => sent.Load(l) > 0 ? Math.Min(1, sent.Load(l) / AntennaCap[l]) : 0;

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
            : Math.Min(bound, Cut.CircuitPower(Scenario).Least + (Model.BeamCost * BeamCap));

    /// <summary>Between the least that a power can be and its cap.</summary>
    private static double Unit(double least, double cap) => least > 0 && cap > 0 ? Math.Sqrt(Math.Min(least, cap) * cap) : 1;

    private Complex Channel(int j, int l) => Scenario.Uplink.Users[j].Channel[l] / Math.Sqrt(Scenario.Antennas.Noise.Value);
}
