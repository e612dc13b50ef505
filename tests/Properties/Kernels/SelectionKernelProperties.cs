using System.Runtime.Intrinsics;
using FdDas.Bounds.Perspective;
using FdDas.Numerics;
using FdDas.OneSelection.Batch;
using FdDas.OneSelection.Duality;
using FdDas.Problem.Prices;
using FdDas.Problem.Receivers;
using FdDas.Problem.Selections;
using FsCheck;
using Xunit.Abstractions;
using static FdDas.Properties.Kernels.Plain;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace FdDas.Properties.Kernels;

/// <summary>The kernels for one selection, and for eight, against their plain formulas.</summary>
public sealed class SelectionKernelProperties(ITestOutputHelper output)
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(21)]
    public void AWeightedSumIsTheSameOnNarrowRegisters(int count)
    {
        float[] weights = [.. Enumerable.Range(0, count).Select(d => d - 5f)];
        var quantities = Enumerable.Range(0, count).Select(d => Vector512<float>.Indices * (d + 1f)).ToArray();
        var expected = Vector512<float>.Indices * weights.Select((weight, d) => weight * (d + 1)).Sum();
        Assert.True(expected == Numerics.WeightedSum.Whole(weights, quantities));
        Assert.True(expected == Numerics.WeightedSum.ByQuarters(weights, quantities));
    }

    /// <summary>The view rests on a private field of LanguageExt.</summary>
    [Fact]
    public void AnArrIsViewedAsItsItems()
    {
        Assert.Equal([3, 1, 2], Array(3, 1, 2).AsSpan().ToArray());
        Assert.Equal([1, 2], Array(3, 1, 2).RemoveAt(0).AsSpan().ToArray());
        Assert.Empty(default(Arr<Complex>).AsSpan().ToArray());
    }

    private static Arbitrary<Instance> Instances => RandomScenarios.WithCrowdedUplinks(6, 19, Kind.Plain);

    [Fact]
    public void OneSelectionsGainsPathsAndInversesAreThePlainOnes() => Trials.Run(output, 40, Instances, instance =>
    {
        var (plain, random) = (new Plain(instance.Build()), new System.Random(instance.Seed));
        var (problem, selection) = (plain.Problem, Draw(random, instance.Antennas));
        var reception = SelectionReceivers.Of(problem, selection, new(problem));
        var gains = reception.Gains;
        foreach (var (j, r) in Pairs(problem.UplinkUsers))
        {
            AssertNear(plain.Gain(S(selection), j, r), gains.AtBest(j, r), gains.AtBest(r, r));
            AssertNear(plain.Gain(S(selection), j, r), gains.AtWorst(j, r), gains.AtBest(r, r));
        }

        // T = (1 + Y½ VᴴD⁻¹V Y½)⁻¹, with V = [h … a/√A …].
        double[] y = [.. Enumerable.Range(0, problem.Users).Select(_ => random.NextDouble())];
        double[] inverseRoots = [.. selection.Select(on => on ? random.NextDouble() : 0)];
        var unitNorm = Diagonal(plain.Overlaps(S(selection)).Diagonal().Select(a => 1 / Math.Sqrt(a.Real)));
        var v = Diagonal(inverseRoots) * plain.Downlink.Append(plain.LeakPaths(S(selection)) * unitNorm);
        var gram = v.ConjugateTranspose() * v;
        var root = Diagonal(y.Select(Math.Sqrt));
        var expected = (Matrix.Build.DenseIdentity(y.Length) + (root * gram * root)).Inverse().ToRowMajorArray();

        var (byQr, byGram) = (new Complex[expected.Length], new Complex[expected.Length]);
        new QrInverse(SignalPaths.Of(problem, selection, reception, new(problem)), Padded(inverseRoots).Vectors, new(problem)).Invert(y, byQr);
        new GramInverse(gram.ToRowMajorArray(), problem.Antennas).Invert(y, byGram);
        Assert.All(expected.Zip(byQr).Concat(expected.Zip(byGram)), pair => AssertNear(pair.Item1, pair.Item2, 1));
        return [];
    });

    [Fact]
    public void ABatchsSumsInverseAndMultipliersAreThePlainOnes() => Trials.Run(output, 40, Instances, instance =>
    {
        var (plain, random) = (new Plain(instance.Build()), new System.Random(instance.Seed));
        var (problem, centre, prices) = (plain.Problem, Draw(random, instance.Antennas), AntennaPrices.Lowest(plain.Problem));
        bool[][] selections = [.. Enumerable.Range(0, 8).Select(_ => Draw(random, instance.Antennas))];
        var batch = SelectionBatch.Of(BruteForce.Around(centre, selections), 0, new(problem.Antennas));
        var sums = new BatchSums(problem, centre, prices, new(problem));
        var gains = sums.Receiver.Gains(batch);
        var gram = sums.DownlinkGram(batch).Entries;
        sums.AddLeakRows(batch, gram, new Vector512<double>[problem.UplinkUsers]);

        var (ones, diagonal) = (Enumerable.Repeat(Vector512<double>.One, problem.Users).ToArray(), new Vector512<double>[problem.Users]);
        BatchInverse.Diagonal(gram, ones, diagonal, new(problem.Users));
        var uplink = BatchUplink.Of(problem, gains, new(problem));
        var psi = new Vector512<double>[problem.UplinkUsers];
        uplink.FillMultipliers(new Vector512<double>[psi.Length], ones.AsSpan(0, problem.DownlinkUsers), psi);

        var labels = new List<string>();
        foreach (var (lane, s) in selections.Select(S).Index())
        {
            AssertNear(problem.Costs.Circuits(selections[lane]), sums.Circuits(batch)[lane], problem.Costs.MostCircuits);
            var v = plain.Downlink.Append(plain.LeakPaths(s));
            var expected = v.ConjugateTranspose() * s * Diagonal(prices.Inverse) * v;
            var inverse = (expected + Matrix.Build.DenseIdentity(problem.Users)).Inverse();
            foreach (var (k, t) in Pairs(problem.Users).Where(pair => pair.Second <= pair.First))
            {
                var entry = gram[(k * problem.Users) + t];
                AssertNear(expected[k, t], new(entry.Re[lane], entry.Im[lane]), Math.Sqrt(expected[k, k].Real * expected[t, t].Real));
                AssertNear(inverse[k, k], diagonal[k][lane], inverse[k, k].Real, 1e-6);
            }

            // G_jj ψ_j/γ_j − Σ_{r≠j} G_rj ψ_r = c_j + Σ_k |g_jk|² α_k.
            foreach (var (j, r) in Pairs(problem.UplinkUsers))
                AssertNear(plain.Gain(s, j, r), gains[j, r][lane], plain.Gain(s, r, r));
            labels.Add(uplink.Fails[lane] == 0 ? "served" : "fails");
            for (var j = 0; j < psi.Length && labels[^1] == "served"; j++)
            {
                var own = plain.Gain(s, j, j) * psi[j][lane] / problem.UplinkTarget[j];
                var others = psi.Select((value, r) => r == j ? 0 : plain.Gain(s, r, j) * value[lane]).Sum();
                AssertNear(problem.Costs.Uplink[j] + Enumerable.Range(0, problem.DownlinkUsers).Sum(k => problem.Cross(j, k)), own - others, own, 1e-6);
            }
        }

        return labels;
    }, "served", "fails");

    [Fact]
    public void TheBoxQuadraticMeetsItsOptimalityConditions() => Trials.Run(output, 40, Instances, instance =>
    {
        var (n, random) = (instance.Antennas, new System.Random(instance.Seed));
        var root = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(n, n, (_, _) => random.NextDouble() - 0.5);
        var hessian = root * root.Transpose();
        var model = new BoxModel(n);
        for (var i = 0; i < n; i++)
            (model.Gradient[i], model.Lower[i], model.Upper[i], model.Damping[i]) = (random.NextDouble() - 0.5, -random.Next(2), random.NextDouble(), 1e-9);
        var x = BoxQuadratic.Minimise(model, new DenseColumns(hessian.ToColumnArrays()), new(n)).Step.ToArray();
        return x.Select((step, i) =>
        {
            var gradient = model.Gradient[i] + hessian.Row(i).Zip(x, (h, other) => h * other).Sum();
            AssertNear(step, Math.Clamp(step - gradient, model.Lower[i], model.Upper[i]), 1, 1e-7);
            return Math.Abs(gradient) > 1e-3 ? "held" : "free";
        });
    }, "held", "free");

    private static bool[] Draw(System.Random random, int antennas) => [.. Enumerable.Range(0, antennas).Select(l => l < 2 || random.Next(3) > 0)];

    private static IEnumerable<(int First, int Second)> Pairs(int count) =>
        Enumerable.Range(0, count * count).Select(index => (index / count, index % count));

    private sealed record DenseColumns(double[][] Columns) : IColumns
    {
        public void Fill(int index, Span<Vector512<double>> column) => Columns[index].CopyTo(column.Scalars());
    }
}
