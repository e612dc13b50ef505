using FdDas.Bounds.Cells;
using FdDas.Model.Physics;
using FdDas.Problem;
using FdDas.Problem.Selections;
using static FdDas.Numerics.Kernel;

namespace FdDas.Proofs;

/// <summary>Writes the multipliers of a cell's linear program. docs/proofs.md has the format.</summary>
internal sealed class CellEncoding(LiftedModel model, BinaryWriter writer)
{
    private readonly ScaledProblem problem = model.Problem;

    /// <summary>A cell whose limits contradict each other needs no program, and gets zeros.</summary>
    public void Write(Lifted? program)
    {
        var (beams, users) = (problem.DownlinkUsers, problem.UplinkUsers);
        var ofUplink = model.Uplink is MatchedUplink ? users * (5 + (4 * model.Groups)) : model.Groups;
        var sides = problem.SideConstraints;
        double[] rows = program is null ? new double[ofUplink + beams + sides.RowsOnRegion] : [.. program.OfEnvelopes];
        var ofSides = rows[^sides.RowsOnRegion..];
        Complex[] z = program is null ? new Complex[beams * beams] : [.. program.Beams.Z];

        writer.WriteReals(program is null ? new double[model.Groups] : program.Beams.Prices.AsSpan());
        writer.WriteCone(z, Tabulate(beams, k => Nu(z.AsSpan(k * beams, beams), k)));
        writer.WriteReals(rows.AsSpan(ofUplink, beams));
        writer.Write(rows.Length > ofUplink + beams + ofSides.Length ? rows[ofUplink + beams] : 0);
        writer.Write(SideConstraints.CountMultiplier([.. ofSides[..sides.Rows.Length]]));
        writer.Write(ofSides.Length > sides.Rows.Length ? ofSides[^1] : 0);
        writer.Write(model.Uplink is MatchedUplink);
        if (model.Uplink is WhitenedUplink whitened)
            Write(whitened, rows, program);
        for (var j = 0; j < users && model.Uplink is MatchedUplink; j++)
            WriteMatched(j, rows, program);
    }

    /// <summary>The search has multiplied the chord of a variable's inverse by both its limits, and a proof has not.</summary>
    private static double OfChord(double multiplier, int variable, Lifted? program) =>
        program is null ? 0 : multiplier * program.Cell.Limits.Lower[variable] * program.Cell.Limits.Upper[variable];

    private static IEnumerable<(T Cut, double Weight)> Tangents<T>(Lifted? program) =>
        (program?.Cell.Cuts ?? []).Select((cut, i) => (Cut: cut, Weight: program!.OfCuts[i]))
            .Where(one => one.Cut is T).Select(one => ((T)(object)one.Cut, one.Weight));

    /// <summary>The ν that gives this row of Z. It is at least the sum of the tangents' own.</summary>
    private double Nu(ReadOnlySpan<Complex> row, int k)
    {
        var square = problem.DownlinkTarget[k] * row[k].AbsSquared();
        for (var i = 0; i < row.Length; i++)
            square -= i == k ? 0 : row[i].AbsSquared();
        return Math.Sqrt(Math.Max(0, square));
    }

    /// <summary>The rows go as <see cref="MatchedEnvelopes"/> lists them.</summary>
    private void WriteMatched(int j, double[] rows, Lifted? program)
    {
        var (users, groups) = (problem.UplinkUsers, model.Groups);
        var products = (2 * users) + (j * (1 + (2 * groups)));
        var definitions = (users * (3 + (2 * groups))) + (2 * j * (1 + groups));
        double Signed(int sum) => rows[definitions + (2 * sum)] - rows[definitions + (2 * sum) + 1];
        writer.WriteReals(rows[2 * j], rows[(2 * j) + 1], OfChord(rows[products], model.Power(j), program), Signed(0));
        for (var g = 0; g < groups; g++)
            writer.WriteReals(rows[products + 1 + (2 * g)], rows[products + 2 + (2 * g)], Signed(1 + g));

        // One tangent at the mean of several ratios is at least as strong as they are together.
        foreach (var r in Enumerable.Range(0, users).Where(r => r != j))
        {
            var own = Tangents<RivalCut>(program).Where(one => one.Cut.User == j && one.Cut.Rival == r).ToArray();
            var weight = own.Sum(one => one.Weight);
            writer.Write(weight);
            writer.WriteNumbers(own.Aggregate(Complex.Zero, (mean, one) => mean + (one.Weight / weight * one.Cut.Ratio)));
        }
    }

    private void Write(WhitenedUplink uplink, double[] rows, Lifted? program)
    {
        writer.WriteReals(Tabulate(model.Groups, g => OfChord(rows[g], uplink.Clarity(g), program)));
        var tangents = Tangents<GainCut>(program).ToArray();
        writer.Write((ushort)tangents.Length);
        foreach (var (cut, weight) in tangents)
        {
            writer.Write((byte)cut.User);
            writer.WriteReals(weight, cut.Power);
            foreach (var (j, rivals) in cut.Rivals.Index())
                writer.WriteRivals(j, rivals);
            foreach (var follows in cut.FollowsClarity)
                writer.Write(follows);
        }
    }
}
