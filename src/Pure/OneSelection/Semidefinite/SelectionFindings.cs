namespace FdDas.OneSelection.Semidefinite;

/// <summary>What a semidefinite solve proves about one selection. The solver's status is never taken on trust.</summary>
internal static class SelectionFindings
{
    private static readonly Findings One = new() { Work = new(1, 0, 0, 0) };

    /// <summary>The findings where no solver is needed: nobody is served, or somebody cannot be even without interference.</summary>
    public static Option<Findings> Evident(SelectionModel model)
    {
        if (model.Users == 0)
        {
            var none = new SelectionPrices([], model.Radiating.Select(_ => 0.0).ToArr(), [], []);
            return One with { Policy = new Policy(model.Active, [], []), LowerBound = new(model.CircuitPower), Multipliers = none.ToMultipliers(model) };
        }

        var notes = Enumerable.Range(0, model.Users).SelectMany(i => Obstacle(model, i)).ToArr();
        return notes.IsEmpty ? None : One with { LowerBound = Watts.Unlimited, Notes = notes };
    }

    public static Findings From(SelectionModel model, SelectionProgram program, SdpAnswer answer)
    {
        var prices = program.Prices(answer.Point);
        if (answer.Status != SdpStatus.Solved && SelectionDual.ProvesInfeasible(model, prices))
            return One with { LowerBound = Watts.Unlimited };

        var repaired = SelectionDual.Repair(model, prices);
        var bounded = One with { LowerBound = new(model.CircuitPower + repaired.Value(model)) };
        var recovered = BeamRecovery.Recover(model, program, answer.Point);
        return recovered.Policy.IsNone
            ? bounded with
            {
                StopReason = StopReason.NumericalTrouble,
                Notes = answer.Status == SdpStatus.Stopped ? [] : Array("The semidefinite solver found neither a policy nor a proof that there is none."),
            }
            : bounded with
            {
                Policy = recovered.Policy,
                Multipliers = repaired.ToMultipliers(model),
                EigenvalueRatios = recovered.Ratios,
                Notes = Notes(recovered, answer.Status),
            };
    }

    private static string[] Obstacle(SelectionModel model, int i)
    {
        var (j, needed) = (i - model.Beams, model.LonePower(i));
        if (double.IsPositiveInfinity(needed))
            return [j < 0 ? $"No active antenna reaches downlink user {i}." : $"No active antenna hears uplink user {j}."];
        return j >= 0 && needed > model.UplinkCap(j) * (1 + Evaluation.Tolerance)
            ? [$"Uplink user {j} needs {new Watts(needed)} even without interference, but may send {new Watts(model.UplinkCap(j))}."]
            : [];
    }

    private static Arr<string> Notes(BeamRecovery.Recovered recovered, SdpStatus status)
    {
        if (status == SdpStatus.Stopped)
            return Array("The semidefinite solver was stopped early, so the eigenvalue ratios are not those of an optimum.");

        var notes = BeamRecovery.RankNotes(recovered.Ratios).ToArr();
        return notes.IsEmpty ? notes : notes.Add(recovered.UsesPrincipalEigenvectors
            ? "The principal eigenvectors still give feasible beams."
            : "Each beam is along W h, which does better than the principal eigenvector.");
    }
}
