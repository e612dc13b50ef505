using FdDas.OneSelection.Semidefinite;

namespace FdDas.Semidefinite;

/// <summary>A point of the embedding, or a direction in it.</summary>
internal sealed record Iterate(ComplexMatrix[] X, double[] Y, ComplexMatrix[] Z, double Tau, double Kappa)
{
    public double Complementarity => Embedding.Inner(X, Z) + (Tau * Kappa);

    public Iterate Plus(double step, Iterate d) => new(
        Embedding.Plus(X, step, d.X), Embedding.Plus(Y, step, d.Y), Embedding.Plus(Z, step, d.Z), Tau + (step * d.Tau), Kappa + (step * d.Kappa));
}

/// <summary>bτ − A(X), Cτ − Aᵀy − Z, and the two objectives, all still multiplied by τ.</summary>
internal sealed record Residual(double[] Primal, ComplexMatrix[] Dual, double PrimalValue, double DualValue);

/// <summary>
/// The homogeneous self-dual embedding of a program: A(X) = bτ, Aᵀy + Z = Cτ and bᵀy − ⟨C, X⟩ = κ, with X, Z ⪰ 0 and τ, κ ≥ 0.
/// It has a central path even where the program has no interior point. τ &gt; 0 in the limit gives an optimum, and κ &gt; 0 a ray.
/// </summary>
internal sealed class Embedding
{
    private readonly BlockOperator[] blocks;
    private readonly SparseCholesky schur;
    private readonly int[][] schurPlaces;

    public Embedding(SdpProgram program)
    {
        blocks = [.. program.Blocks.Select(block => new BlockOperator(block))];
        (B, C) = (program.RightHandSide.ToArray(), [.. blocks.Select(block => block.Objective)]);
        schur = new(B.Length, blocks.Select(block => block.Constraints));
        schurPlaces = [.. blocks.Select(block => block.SchurPlaces(schur))];
        Degree = blocks.Sum(block => block.Size) + 1;
        var identity = Each(blocks.Length, i => ComplexMatrix.Identity(blocks[i].Size));
        Start = new(identity, new double[B.Length], identity, 1, 1);
    }

    public double[] B { get; }

    public ComplexMatrix[] C { get; }

    public int Degree { get; }

    public Iterate Start { get; }

    public static ComplexMatrix[] Each(int count, Func<int, ComplexMatrix> block)
    {
        var all = new ComplexMatrix[count];
        for (var i = 0; i < count; i++)
            all[i] = block(i);
        return all;
    }

    public static ComplexMatrix[] Plus(ComplexMatrix[] a, double factor, ComplexMatrix[] b, double own = 1) =>
        Each(a.Length, i => a[i].Plus(factor, b[i], own));

    public static double[] Plus(double[] a, double factor, double[] b, double own = 1)
    {
        var sum = new double[a.Length];
        for (var i = 0; i < sum.Length; i++)
            sum[i] = (own * a[i]) + (factor * b[i]);
        return sum;
    }

    public static double Inner(ComplexMatrix[] a, ComplexMatrix[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i].Inner(b[i]);
        return sum;
    }

    public static double Inner(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double Norm(double[] a) => Math.Sqrt(Inner(a, a));

    public static double Norm(ComplexMatrix[] a) => Math.Sqrt(Inner(a, a));

    /// <summary>A(X).</summary>
    public double[] Measure(ComplexMatrix[] x)
    {
        var sums = new double[B.Length];
        for (var i = 0; i < blocks.Length; i++)
            blocks[i].Measure(x[i], sums);
        return sums;
    }

    /// <summary>Aᵀy.</summary>
    public ComplexMatrix[] Combine(double[] y) => Each(blocks.Length, i => blocks[i].Combine(y));

    public Residual ResidualAt(Iterate at) => new(
        Plus(B, -1, Measure(at.X), own: at.Tau), Plus(Plus(C, -1, Combine(at.Y), own: at.Tau), -1, at.Z), Inner(C, at.X), Inner(B, at.Y));

    /// <summary>Factorises M_ij = Re tr(A_i X A_j Z⁻¹). The result holds until the next call.</summary>
    public SparseCholesky FactoriseSchur(ComplexMatrix[] x, ComplexMatrix[] zInverse)
    {
        System.Array.Clear(schur.Values);
        for (var i = 0; i < blocks.Length; i++)
            blocks[i].AddSchur(x[i], zInverse[i], schurPlaces[i], schur.Values);
        schur.Factorise();
        return schur;
    }
}
