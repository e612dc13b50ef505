using FdDas.Tests;
using Xunit.Abstractions;

namespace FdDas.Properties.Files;

public sealed class ScenarioFileTests(ITestOutputHelper output) : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("s.json")]
    public void AScenarioReadsBackExactly(string name) =>
        Trials.Run(output, 60, RandomScenarios.Instances(1, 6), instance =>
        {
            var scenario = instance.Build();
            ScenarioFile.Write(folder[name], scenario).Run().ThrowIfFail();
            var read = ScenarioFile.Read(folder[name]).Run().ThrowIfFail();
            Assert.Equal(ScenarioFile.ToJson(scenario), ScenarioFile.ToJson(read));
            Assert.Equal(scenario.SelfInterference.Last().ToArray(), read.SelfInterference.Last().ToArray());
            return [instance.Kind.ToString()];
        }, "NoCaps", "NoDownlink", "NoUplink");

    [Fact]
    public void EveryReferenceCaseReadsWithoutAWarning()
    {
        var paths = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Cases"), "*.json", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) != "expected.json").ToArray();
        Assert.NotEmpty(paths);
        Assert.All(paths, path => ScenarioFile.Read(path, Assert.Fail).Run().ThrowIfFail());
    }
}
