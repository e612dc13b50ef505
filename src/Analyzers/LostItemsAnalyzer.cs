using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace FdDas.Analyzers;

/// <summary>Refuses <c>Arr&lt;int&gt; a = [1, 2]</c> and <c>new Arr&lt;int&gt; { 1, 2 }</c>: both are empty.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class LostItemsAnalyzer : DiagnosticAnalyzer
{
    private static readonly DiagnosticDescriptor Rule = new(
        "FDDAS001",
        "This collection would lose its items",
        "This {0} would lose the items listed here, because LanguageExt 4 cannot be filled this way; write {1}",
        "Correctness",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => ImmutableArray.Create(Rule);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterOperationAction(CheckExpression, OperationKind.CollectionExpression);
        context.RegisterOperationAction(CheckInitializer, OperationKind.ObjectOrCollectionInitializer);
    }

    private static void CheckExpression(OperationAnalysisContext context)
    {
        var expression = (ICollectionExpressionOperation)context.Operation;
        var type = LanguageExtTypes.WithoutNullable(expression.Type);
        if (!expression.Elements.IsEmpty && type is not null && !LanguageExtTypes.HasBuilder(type))
            ReportIfLost(context, type);
    }

    private static void CheckInitializer(OperationAnalysisContext context)
    {
        var initializer = (IObjectOrCollectionInitializerOperation)context.Operation;
        if (initializer.Initializers.Any(item => item is IInvocationOperation) && initializer.Type is { } type)
            ReportIfLost(context, type);
    }

    private static void ReportIfLost(OperationAnalysisContext context, ITypeSymbol type)
    {
        if (!LanguageExtTypes.LosesAddedItems(type))
            return;
        var name = type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
        context.ReportDiagnostic(Diagnostic.Create(Rule, context.Operation.Syntax.GetLocation(), name, Remedy(type)));
    }

    private static string Remedy(ITypeSymbol type) => type.Name switch
    {
        "Arr" => "Prelude.Array(a, b) or items.ToArr()",
        "Lst" => "Prelude.List(a, b)",
        _ => $"Prelude.{type.Name}(a, b)",
    };
}
