using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FdDas.Properties.Layout;

/// <summary>One folder's use of a name that another folder of the same project declares.</summary>
internal sealed record FolderUse(string From, string To, string Example);

/// <summary>Which folders use which, by the compiler's own binding of every name. Namespaces cannot tell: public types share one.</summary>
internal static class FolderGraph
{
    private const string ImplicitUsings = """
        global using System; global using System.IO; global using System.Linq; global using System.Threading;
        global using System.Collections.Generic; global using System.Threading.Tasks; global using Complex = System.Numerics.Complex;
        global using LanguageExt; global using LanguageExt.Common; global using static LanguageExt.Prelude;
        """;

    /// <summary>The uses among sources that are keyed by their paths within a project.</summary>
    public static FolderUse[] Uses(string assembly, IReadOnlyDictionary<string, string> sources)
    {
        var trees = sources.Select(source => CSharpSyntaxTree.ParseText(source.Value, path: source.Key)).ToArray();
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != assembly)
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(assembly, [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], libraries);
        return [.. trees.SelectMany(tree => Uses(compilation.GetSemanticModel(tree))).DistinctBy(use => (use.From, use.To))];
    }

    /// <summary>The uses that lie on a cycle.</summary>
    public static FolderUse[] Cyclic(FolderUse[] uses)
    {
        bool Reaches(string from, string to, System.Collections.Generic.HashSet<string> seen) =>
            from == to || (seen.Add(from) && uses.Any(use => use.From == from && Reaches(use.To, to, seen)));
        return [.. uses.Where(use => Reaches(use.To, use.From, []))];
    }

    private static IEnumerable<FolderUse> Uses(SemanticModel model) =>
        from name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        let symbol = model.GetSymbolInfo(name).Symbol
        where symbol is not (null or INamespaceSymbol)
        from declared in symbol.Locations
        where declared.IsInSource && Folder(declared.SourceTree!) != Folder(model.SyntaxTree)
        select new FolderUse(Folder(model.SyntaxTree), Folder(declared.SourceTree!), $"{model.SyntaxTree.FilePath} uses {symbol.Name}");

    private static string Folder(SyntaxTree tree) => Path.GetDirectoryName(tree.FilePath) ?? "";
}
