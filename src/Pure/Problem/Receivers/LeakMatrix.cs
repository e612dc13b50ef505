using FdDas.Numerics;

namespace FdDas.Problem.Receivers;

/// <summary>Products with the self-interference channel, as the active antennas hear it.</summary>
internal static class LeakMatrix
{
    /// <summary>heard = S H w.</summary>
    [MethodImpl(Hot)]
    public static void Times(ScaledProblem problem, ReadOnlySpan<bool> selection, ComplexSpan beam, ComplexSpan heard)
    {
        // The lanes past the last antenna may hold what an earlier overflow left.
        heard.Clear();
        for (var m = 0; m < selection.Length; m++)
            heard[m] = selection[m] ? problem.Leak[m].Inner(beam) : Complex.Zero;
    }

    /// <summary>path = Hᴴ S v, on all antennas.</summary>
    [MethodImpl(Hot)]
    public static void AdjointTimes(
        ScaledProblem problem, ReadOnlySpan<bool> selection, ComplexSpan receiver, ComplexSpan path)
    {
        path.Clear();
        for (var m = 0; m < selection.Length; m++)
        {
            if (selection[m])
                path.AddScaled(receiver[m], problem.Leak[m]);
        }
    }
}
