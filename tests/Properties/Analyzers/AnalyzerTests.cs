using System.Collections.Immutable;
using System.Globalization;
using FdDas.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FdDas.Properties.Analyzers;

public sealed class AnalyzerTests
{
    /// <summary>A line that must be reported ends in the rule's name; no other line may be.</summary>
    private const string Source = """
        using System; using System.Collections.Generic; using System.Linq;
        using FdDas; using FdDas.Experiments; using LanguageExt;
        class Program
        {
            Eff<Unit> kept;
            Eff<Unit> Returned(Table table) => table.WriteCsv("a");
            void Forgotten(Table table) => table.WriteCsv("a"); // FDDAS002
            void Takes(params Arr<int> items) { }

            void Collections(Scenario scenario, UplinkUser user, int[] numbers)
            {
                Arr<int> active = [0, 1, 2]; // FDDAS001
                Arr<int> spread = [.. numbers]; // FDDAS001
                var uplink = scenario.Uplink with { Users = [user] }; // FDDAS001
                scenario.With(crossChannel: [scenario.CrossChannel[0]]); // FDDAS001
                var initialised = new Arr<int> { 1, 2 }; // FDDAS001
                var nested = new Antennas(default, default, default, default) { Site = [0] }; // FDDAS001
                Takes(1, 2); // FDDAS001
                Seq<int> seq = [1]; // FDDAS001
                Lst<int> list = [1]; // FDDAS001
                Set<int> set = [1]; // FDDAS001
                Arr<int> empty = [];
                Arr<int> converted = new[] { 1, 2 };
                Arr<int> right = Prelude.Array(1, 2);
                List<int> ordinary = [1, 2];
                Arr<int>[] several = [right, converted];
                var remedies = (Prelude.Seq(1, 2), Prelude.List(1, 2), Prelude.Set(1, 2));
            }

            void Effects(Table table, Study study, List<Table> tables)
            {
                table.WriteCsv("a"); // FDDAS002
                table?.WriteCsv("a"); // FDDAS002
                _ = table.WriteCsv("a"); // FDDAS002
                study.Run(); // FDDAS002
                var unused = table.WriteCsv("a"); // FDDAS002
                tables.ForEach(one => one.WriteCsv("a")); // FDDAS002
                study.Compute().Map(results => results.ToTable().WriteCsv("a")).Run(); // FDDAS002
                table.WriteCsv("a").Run().ThrowIfFail();
                kept = table.WriteCsv("a");
                var later = table.WriteCsv("a");
                Action run = () => later.Run();
            }
        }
        """;

    [Fact]
    public async Task EachSlipIsReportedAndNothingElse()
    {
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            "User", [CSharpSyntaxTree.ParseText(Source)], libraries, new(OutputKind.DynamicallyLinkedLibrary));
        Assert.Empty(compilation.GetDiagnostics().Where(found => found.Severity == DiagnosticSeverity.Error));

        ImmutableArray<DiagnosticAnalyzer> analyzers = [new LostItemsAnalyzer(), new UnrunEffectAnalyzer()];
        var reports = await compilation.WithAnalyzers(analyzers).GetAnalyzerDiagnosticsAsync();
        var lines = Source.Split('\n');
        Assert.Equal(
            lines.Where(line => line.Contains("// FDDAS", StringComparison.Ordinal))
                .Select(line => $"{line[^8..]} {line}"),
            reports.OrderBy(Line).Select(report => $"{report.Id} {lines[Line(report)]}"));
        Assert.All(reports, report =>
            Assert.Equal(
                report.Id == "FDDAS001" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning, report.Severity));
        Assert.Contains(reports, report =>
            report.GetMessage(CultureInfo.InvariantCulture).EndsWith("items.ToArr()", StringComparison.Ordinal));

        static int Line(Diagnostic report) => report.Location.GetLineSpan().StartLinePosition.Line;
    }

    /// <summary>The rule's premise. If a later LanguageExt mends this, the rule must go.</summary>
    [Fact]
    public void TheReportedCollectionsReallyAreEmpty()
    {
#pragma warning disable FDDAS001
        Arr<int> array = [1];
        Seq<int> sequence = [1];
        Lst<int> list = [1];
        Set<int> set = [1];
        var initialised = new Arr<int> { 1 };
#pragma warning restore FDDAS001
        Assert.Equal(0, array.Count + sequence.Count + list.Count + set.Count + initialised.Count);
    }

    /// <summary>A compiler skips an analyser that was built against a newer one. SDK 10.0.100 has 5.0.</summary>
    [Fact]
    public void TheOldestSdkCanLoadIt() => Assert.True(
        typeof(LostItemsAnalyzer).Assembly.GetReferencedAssemblies()
            .Single(name => name.Name == "Microsoft.CodeAnalysis").Version
            <= new Version(5, 0, 0, 0));
}
