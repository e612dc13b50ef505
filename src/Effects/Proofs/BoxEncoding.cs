using FdDas.Goals.Rate;

namespace FdDas.Proofs;

/// <summary>Writes the evidence for a rate or an efficiency as the records of a proof. docs/proofs.md has the format.</summary>
internal sealed class BoxEncoding(RateProblem rates, BinaryWriter writer)
{
    /// <summary>For its selection, or for any.</summary>
    public void Begin(bool isAny)
    {
        writer.WriteKind('B');
        writer.WriteSelection(rates.Problem.Antennas, isAny ? [] : rates.Selection.AsSpan());
    }

    /// <summary>A box's rounds, and then its split into the part below and the part above, or its end.</summary>
    public void Node(IEnumerable<BoxEvidence> rounds, BoxNode[] children)
    {
        foreach (var round in rounds)
        {
            Write(round);
            if (round.IsClosedByCorner)
                Write(round with { Multipliers = new(new double[round.Multipliers.Own.Length], new double[round.Multipliers.Shared.Length], 0), Y = new double[round.Y.Length] });
        }

        if (children is not [{ Box: var below }, { Box: var above }])
        {
            writer.WriteKind('D');
            return;
        }

        var user = Enumerable.Range(0, below.Low.Length).FirstOrDefault(t => below.Low[t] != above.Low[t] || below.High[t] != above.High[t]);
        writer.WriteKind('S');
        writer.Write((byte)user);
        writer.Write(below.High[user]);
    }

    private void Write(BoxEvidence round)
    {
        var antennas = rates.Problem.Antennas;
        writer.WriteKind('B');
        writer.WriteReals([round.Multipliers.Total, .. round.Narrowed.Low, .. round.Narrowed.High, .. round.Y]);
        writer.WritePrices(rates.Problem.Caps, round.Multipliers.OfAntennas(rates).AsSpan(0, antennas), round.Multipliers.Shared);
        writer.WriteReals(round.Multipliers.Own.AsSpan(antennas));
    }
}
