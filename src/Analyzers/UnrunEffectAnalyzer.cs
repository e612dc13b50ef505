using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace FdDas.Analyzers;

/// <summary>Warns of an Eff that is made and then dropped, such as a bare <c>table.WriteCsv(path);</c>.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnrunEffectAnalyzer : DiagnosticAnalyzer
{
    private static readonly DiagnosticDescriptor Rule = new(
        "FDDAS002",
        "This effect is never run",
        "This Eff is never run, so it does nothing; end it with .Run().ThrowIfFail(), "
            + "or make it a 'from' step of a query that is run",
        "Correctness",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true);

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => ImmutableArray.Create(Rule);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(CheckStatement, OperationKind.ExpressionStatement);
        context.RegisterOperationAction(CheckVariable, OperationKind.VariableDeclarator);
    }

    private static void CheckStatement(OperationAnalysisContext context)
    {
        var dropped = ((IExpressionStatementOperation)context.Operation).Operation switch
        {
            ISimpleAssignmentOperation { Target: IDiscardOperation } discard => discard.Value,
            IAssignmentOperation => null,
            IConditionalAccessOperation { WhenNotNull: IAssignmentOperation } => null,
            var value => value,
        };
        if (dropped is not null && LanguageExtTypes.HoldsEffect(LanguageExtTypes.WithoutNullable(dropped.Type)))
            context.ReportDiagnostic(Diagnostic.Create(Rule, dropped.Syntax.GetLocation()));
    }

    /// <summary>A variable that is given an effect, and is not mentioned again.</summary>
    private static void CheckVariable(OperationAnalysisContext context)
    {
        var variable = (IVariableDeclaratorOperation)context.Operation;
        if (variable.Initializer is null || !LanguageExtTypes.HoldsEffect(variable.Symbol.Type))
            return;
        var isUsed = Root(variable).Descendants().OfType<ILocalReferenceOperation>()
            .Any(use => SymbolEqualityComparer.Default.Equals(use.Local, variable.Symbol));
        if (!isUsed)
            context.ReportDiagnostic(Diagnostic.Create(Rule, variable.Syntax.GetLocation()));
    }

    private static IOperation Root(IOperation operation) => operation.Parent is { } parent ? Root(parent) : operation;
}
