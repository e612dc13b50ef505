using FdDas.Studies;

namespace FdDas.Experiments;

/// <summary>A policy that a scheme found for a drop, and that has passed the check of every constraint that counts.</summary>
/// <param name="Scenario">The problem that the scheme was given; for a baseline or a rival of full duplex, after its changes.</param>
/// <param name="Policy">The policy.</param>
/// <param name="Evaluation">Its SINRs and power, by the plain formulas. In half duplex, SINRs and rates are those within a slot.</param>
/// <param name="Solution">The solver's whole answer; none for a scheme of your own, under a goal, or where sites are assigned.</param>
public sealed record Outcome(Scenario Scenario, Policy Policy, Evaluation Evaluation, Option<Solution> Solution)
{
    /// <summary>Each downlink user's rate in bit/s/Hz, averaged over time.</summary>
    public Arr<double> DownlinkRates => Evaluation.DownlinkRate.Map(rate => Airtime.Share * rate);

    /// <summary>Each uplink user's rate in bit/s/Hz, averaged over time.</summary>
    public Arr<double> UplinkRates => Evaluation.UplinkRate.Map(rate => Airtime.Share * rate);

    internal Aim Aim { get; init; } = new LeastPower();

    internal Airtime Airtime { get; init; } = Airtime.Whole;

    /// <summary>As <see cref="Answer.Bound"/>.</summary>
    internal double Bound { get; init; } = double.NaN;

    internal double Subproblems { get; init; } = double.NaN;

    internal double Iterations { get; init; } = double.NaN;

    internal double Value => Aim.ValueOf(this);

    internal Arr<double> Rates => DownlinkRates.AddRange(UplinkRates);

    internal int UsersServed => GoalValues.Of(Scenario, Policy).ThrowIfFail().UsersServed;

    /// <summary>As a ratio, since a user who is given nothing has no level in dB. NaN without users.</summary>
    internal double LeastSinr =>
        Airtime.Sinrs(Evaluation).Select(sinr => Airtime.Steady(sinr).ToRatio()).DefaultIfEmpty(double.NaN).Min();
}
