namespace FdDas;

/// <summary>LanguageExt 4 offers no view of an <see cref="Arr{A}"/>, and its indexer is slow in an inner loop.</summary>
internal static class ArrSpans
{
    [MethodImpl(Inline)]
    public static ReadOnlySpan<T> AsSpan<T>(this Arr<T> items) => Inside<T>.Items(ref items);

    private static class Inside<T>
    {
        /// <summary>Null in the default value.</summary>
        [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "value")]
        public static extern ref T[]? Items(ref Arr<T> items);
    }
}
