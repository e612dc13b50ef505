using System.Runtime.CompilerServices;

namespace FdDas.Properties;

public sealed class ArrSpanTests
{
    [Fact]
    public void ThePinnedVersionIsViewedWithoutCopying() => Assert.True(ArrSpans.CanView);

    [Fact]
    public void AVersionWithoutTheFieldIsNoticed() => Assert.False(ArrSpans.ShowsItems(items => Renamed(ref items)));

    [Fact]
    public void AFieldThatHoldsMoreThanTheItemsIsNoticed() => Assert.False(ArrSpans.ShowsItems(_ => [1, 2, 3]));

    [Fact]
    public void ACopyEqualsTheView() => Assert.All(new Arr<int>[] { default, Arr<int>.Empty, Array(4, 5) }, items => Assert.Equal(items.AsSpan().ToArray(), ArrSpans.Copy(items)));

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "renamed")]
    private static extern ref int[]? Renamed(ref Arr<int> items);
}
