using Microsoft.CodeAnalysis;

namespace FdDas.Analyzers;

/// <summary>Recognises LanguageExt's types, by name: the analyser cannot refer to that library.</summary>
internal static class LanguageExtTypes
{
    /// <summary>
    /// Whether C# fills this type by calling an Add that returns a new collection, which it then throws away.
    /// Mutable collections, whose Add returns something else, are filled properly.
    /// </summary>
    public static bool LosesAddedItems(ITypeSymbol type) =>
        IsTheirs(type)
        && type.GetMembers("Add").OfType<IMethodSymbol>().Any(add => IsSame(add.ReturnType, type));

    public static bool HasBuilder(ITypeSymbol type) =>
        type.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "CollectionBuilderAttribute");

    /// <summary>An effect, or a result that holds one, such as Fin&lt;Eff&lt;Unit&gt;&gt;.</summary>
    public static bool HoldsEffect(ITypeSymbol? type) =>
        type is INamedTypeSymbol named
        && IsTheirs(named)
        && (named.Name is "Eff" or "Aff" || (IsResultOfEffect(named)));

    public static ITypeSymbol? WithoutNullable(ITypeSymbol? type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    private static bool IsResultOfEffect(INamedTypeSymbol type) =>
        type.Name is "Fin" or "Option" && type.TypeArguments.Any(HoldsEffect);

    private static bool IsTheirs(ITypeSymbol type) => type.ContainingAssembly?.Name == "LanguageExt.Core";

    private static bool IsSame(ITypeSymbol one, ITypeSymbol other) => SymbolEqualityComparer.Default.Equals(one, other);
}
