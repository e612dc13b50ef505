namespace FdDas.Properties.Layout;

public sealed class FolderTests
{
    [Theory]
    [InlineData("Pure", "FdDas.Pure")]
    [InlineData("Effects", "FdDas.Effects")]
    [InlineData("Experiments", "FdDas.Experiments")]
    [InlineData("Verifier", "FdDas.Verifier")]
    [InlineData("Cli", "fddas")]
    public void ReferencesBetweenFoldersPointOneWay(string project, string assembly)
    {
        var uses = FolderGraph.Uses(assembly, Repository.Sources(project));
        Assert.NotEmpty(uses);
        var cyclic = FolderGraph.Cyclic(uses);
        Assert.True(cyclic.Length == 0, string.Join('\n', cyclic.Select(use => $"{use.From} → {use.To}: {use.Example}")));
    }

    [Fact]
    public void ACycleThroughConstantsInOneNamespaceIsFound()
    {
        var uses = FolderGraph.Uses("Planted", new Dictionary<string, string>
        {
            ["A/A.cs"] = "class A { public const int One = 1; int two = B.Two; }",
            ["B/B.cs"] = "class B { public const int Two = 2; C c; }",
            ["C/C.cs"] = "class C { int one = A.One; }",
            ["D/D.cs"] = "class D { A a; }",
        });
        Assert.Equal(["A", "B", "C"], FolderGraph.Cyclic(uses).Select(use => use.From).Order());
    }
}
