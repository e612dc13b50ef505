namespace FdDas.Studies;

/// <summary>Another way than full duplex to share the band. It keeps the caps and the aim, and calls the solver on derived scenarios.</summary>
internal abstract record Rival
{
    /// <summary>What its schemes' names begin with.</summary>
    public abstract string Name { get; }

    public virtual Airtime Airtime => Airtime.Whole;

    /// <summary>Why it cannot run on a scenario.</summary>
    public abstract IEnumerable<Error> Faults(Scenario scenario);

    public abstract Fin<Answer> Pursue(Scenario scenario, Aim aim, SolverCall call, CancellationToken cancellation);
}
