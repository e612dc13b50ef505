using FdDas.Numerics;
using FdDas.Paper.Benders;
using static System.FormattableString;

namespace FdDas.Paper.Literal;

/// <summary>What a run of the paper's SCA rests on, in words.</summary>
internal static class ScaNotes
{
    /// <summary>A longer s is summarised. The result file holds all of it.</summary>
    private const int MostListed = 8;

    public static string Fractional(PenaltyIterate last)
    {
        var s = last.S.ToArray();
        var where = s.Length <= MostListed
            ? $"the fractional s = ({string.Join(", ", s.Select(on => Invariant($"{on:G7}")))})"
            : Invariant($"a fractional s, from {s.Min():G7} to {s.Max():G7}, ")
                + Invariant($"with {Cut.Nearest(last.S).Count} of {s.Length} above ½");
        return $"SCA ended at {where}. That is no policy, "
            + $"and its objective of {new Watts(last.Power)} is not a power that the network can reach.";
    }

    /// <summary>Which eliminated steps were solved exactly, and the bracket of each other one.</summary>
    public static IEnumerable<string> OfSteps(Arr<PenaltyIterate> iterates)
    {
        var steps = iterates.AsEnumerable().Index().Where(step => step.Item.Bracket.IsSome).ToArray();
        var exact = steps.Count(step => step.Item.IsExact);
        if (exact > 0)
        {
            yield return Invariant($"Solved exactly: {exact} of {steps.Length} steps. In each, a checked point of D ")
                + Invariant($"is within {Tolerances.Literal.ExactStep:0e0} of a proven bound on the subproblem.");
        }

        foreach (var (index, iterate) in steps.Where(step => !step.Item.IsExact))
        {
            var bracket = (StepBracket)iterate.Bracket;
            yield return Invariant($"Step {index + 1} is bracketed: its subproblem's value lies between a bound of ")
                + $"{new Watts(bracket.Bound)} and a checked point of D at {new Watts(bracket.Reached)}.";
        }

        if (exact < steps.Length)
            yield return "After a bracketed step the run goes on from that point; exact steps may take another path.";
    }

    public static string Confined(double radius) =>
        Invariant($"Exact steps can never move an s_l more than {Math.Ceiling(radius * 1e3) / 1e3} from this start, ")
        + "so every iterate rounds to the starting selection.";
}
