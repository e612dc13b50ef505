namespace FdDas.OneSelection.Semidefinite;

/// <summary>Multipliers of one selection: α then ψ, ρ for each radiating antenna, λ, and those of the printed C15.</summary>
internal sealed record SelectionPrices(Arr<double> Sinr, Arr<double> Antenna, Arr<double> Uplink, Arr<double> Beam)
{
    /// <summary>Σα + Σψ.</summary>
    public double Income => Sinr.Sum(y => y);

    public static SelectionPrices Zero(SelectionModel model) =>
        new(Zeros(model.Users), Zeros(model.Radiating.Count), Zeros(model.UplinkUsers), Zeros(model.Beams));

    public static SelectionPrices From(SelectionModel model, Multipliers multipliers) => new(
        multipliers.Alpha.AddRange(multipliers.Psi),
        model.Radiating.Map(l => multipliers.Rho[l]),
        multipliers.Lambda,
        Zeros(model.Beams));

    /// <summary>The dual objective: a bound on the amplifiers' power if these prices are dual feasible.</summary>
    public double Value(SelectionModel model) =>
        Income - Charge(Antenna, l => model.AntennaCap[l]) - Charge(Uplink, model.UplinkCap) - Charge(Beam, _ => model.BeamCap);

    public Multipliers ToMultipliers(SelectionModel model)
    {
        var rho = new double[model.Scenario.Antennas.Count];
        for (var i = 0; i < model.Radiating.Count; i++)
            rho[model.Radiating[i]] = Antenna[i];
        return new(Sinr.Take(model.Beams).ToArr(), Sinr.Skip(model.Beams).ToArr(), rho.ToArr(), Uplink);
    }

    private static Arr<double> Zeros(int count) => new double[count].ToArr();

    private static double Charge(Arr<double> prices, Func<int, double> cap) => prices.Select((price, i) => price > 0 ? price * cap(i) : 0).Sum();
}
