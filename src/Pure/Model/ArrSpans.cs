namespace FdDas;

/// <summary>
/// LanguageExt 4 offers no view of an <see cref="Arr{A}"/>, and its indexer is slow in an inner loop. So its private
/// array is read where that is found, and copied under a version that keeps it elsewhere.
/// </summary>
internal static class ArrSpans
{
    /// <summary>Whether the version of LanguageExt that is loaded has the field. It is tried once.</summary>
    public static bool CanView { get; } = ShowsItems(items => Inside<int>.Items(ref items));

    [MethodImpl(Inline)]
    public static ReadOnlySpan<T> AsSpan<T>(this Arr<T> items) => CanView ? Inside<T>.Items(ref items) : Copy(items);

    public static T[] Copy<T>(Arr<T> items)
    {
        var copy = new T[items.Count];
        for (var i = 0; i < copy.Length; i++)
            copy[i] = items[i];
        return copy;
    }

    /// <summary>Whether a view exists, and shows exactly the items, also after some were removed.</summary>
    public static bool ShowsItems(Func<Arr<int>, int[]?> view)
    {
        try
        {
            return view(new Arr<int>([1, 2, 3]).RemoveAt(0)) is [2, 3];
        }
        catch (MissingMemberException)
        {
            return false;
        }
    }

    private static class Inside<T>
    {
        /// <summary>Null in the default value.</summary>
        [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "value")]
        public static extern ref T[]? Items(ref Arr<T> items);
    }
}
