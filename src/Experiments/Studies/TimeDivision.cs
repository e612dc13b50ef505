namespace FdDas.Studies;

/// <summary>
/// Half duplex in time. The directions do not hear each other, so one scenario holds both slots, with the caps of a slot
/// and the power of the whole frame.
/// </summary>
internal sealed record TimeDivision : Rival
{
    public override string Name => "tdd";

    public override Airtime Airtime => Airtime.Half;

    public override IEnumerable<Error> Faults(Scenario scenario) => InputError.In(Architecture.HalfDuplex(scenario).Validated());

    public override Fin<Answer> Pursue(Scenario scenario, Aim aim, SolverCall call, CancellationToken cancellation) =>
        from slots in Architecture.HalfDuplex(scenario).Validated()
        from answer in aim switch
        {
            GreatestValue { Goal.Goal: Goal.Sinr } margin => new HalfDuplexMargin(scenario, margin, call, cancellation).Search(),
            GreatestValue { Goal.IsOfRates: true } => aim.Pursue(slots, call, cancellation).Map(OverTheFrame),
            _ => aim.Pursue(slots, call, cancellation),
        }
        select answer with { Derived = slots };

    private Answer OverTheFrame(Answer inSlots) =>
        inSlots with { Value = Airtime.Share * inSlots.Value, Bound = Airtime.Share * inSlots.Bound };
}
