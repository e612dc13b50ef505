namespace FdDas.Numerics;

/// <summary>Order statistics. The framework has only whole sorts, which it cannot compile ahead of time.</summary>
internal static class Ranking
{
    /// <summary>The value that a sort would put at this rank, by Hoare's method. It reorders the values.</summary>
    [MethodImpl(Hot)]
    public static double Select(Span<double> values, int rank)
    {
        for (int first = 0, last = values.Length - 1; first < last;)
        {
            var pivot = values[rank];
            var (up, down) = (first, last);
            while (up <= down)
            {
                while (values[up] < pivot)
                    up++;
                while (pivot < values[down])
                    down--;
                if (up > down)
                    break;
                (values[up], values[down]) = (values[down], values[up]);
                up++;
                down--;
            }

            first = down < rank ? up : first;
            last = rank < up ? down : last;
        }

        return values[rank];
    }
}
