using FdDas.OneSelection.Semidefinite;

namespace FdDas.Paper.Literal;

/// <summary>A real variable y_i whose meaning is Unit · y_i.</summary>
internal readonly record struct Scalar(int Index, double Unit);

/// <summary>A Hermitian matrix as Order² consecutive real variables: the diagonal, the real parts above it and the imaginary parts below.</summary>
internal readonly record struct Hermitian(int First, int Order, double Unit)
{
    public Scalar Diagonal(int l) => new(First + (l * Order) + l, Unit);

    /// <summary>factor · this.</summary>
    public IEnumerable<SdpTerm> Times(double factor)
    {
        for (var row = 0; row < Order; row++)
        {
            for (var column = 0; column < Order; column++)
                yield return new(First + (row * Order) + column, row, column, factor * Unit * (row == column ? 1 : row < column ? 2 : new Complex(0, 2)));
        }
    }

    /// <summary>Re(bᴴ · this · a), as a 1 × 1 matrix.</summary>
    public IEnumerable<SdpTerm> Between(Arr<Complex> b, Arr<Complex> a) =>
        Times(1).Select(term => new SdpTerm(term.Constraint, 0, 0,
            ((term.Weight * Complex.Conjugate(b[term.Left]) * a[term.Right]) + (Complex.Conjugate(term.Weight * b[term.Right]) * a[term.Left])).Real / 2));

    public Complex Value(Arr<double> y, int row, int column) =>
        row > column ? Complex.Conjugate(Value(y, column, row))
        : Unit * new Complex(y[First + (row * Order) + column], row == column ? 0 : -y[First + (column * Order) + row]);
}

/// <summary>
/// Minimise Σ Costs_i y_i subject to F₀ + Σ y_i F_i ⪰ 0 in each block: the dual form of an <see cref="SdpProgram"/>.
/// A term's constraint is its variable, and the terms of F₀ are those of the objective.
/// </summary>
internal sealed record Inequalities(Arr<double> Costs, Arr<SdpBlock> Blocks)
{
    /// <summary>The program in which the last variables are fixed at the given values, and costs are in the given unit.</summary>
    public SdpProgram Fixing(Arr<double> last, double costUnit)
    {
        var free = Costs.Count - last.Count;
        SdpTerm Substitute(SdpTerm term) =>
            term.Constraint >= free ? term with { Constraint = SdpTerm.Objective, Weight = term.Weight * last[term.Constraint - free] }
            : term.Constraint == SdpTerm.Objective ? term
            : term with { Weight = -term.Weight };

        return new(
            Blocks.Select(block => block with { Terms = block.Terms.Select(Substitute).ToArr() }).ToArr(),
            Costs.Take(free).Select(cost => -cost / costUnit).ToArr());
    }

    /// <summary>⟨X, F₀⟩ then each ⟨X, F_i⟩, with the sum of the sizes of each one's parts, which bounds its rounding error.</summary>
    public (double Value, double Size)[] Against(SdpPoint multipliers)
    {
        var sums = new (double Value, double Size)[Costs.Count + 1];
        for (var b = 0; b < Blocks.Count; b++)
        {
            var x = multipliers.X[b];
            foreach (var term in Blocks[b].Terms)
            {
                var part = (term.Weight * x[term.Right][term.Left]).Real;
                ref var sum = ref sums[term.Constraint + 1];
                sum = (sum.Value + part, sum.Size + Math.Abs(part));
            }
        }

        return sums;
    }
}
