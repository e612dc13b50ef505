using FdDas.Experiments;
using FdDas.Tests;

namespace FdDas.Properties;

/// <summary>A study and its folder in format 1, marked as run by version 0.9.0 so that every release meets it as another's.</summary>
public sealed class StoredStudyTests : IDisposable
{
    private const string Journal = "progress/shard-1-of-1.journal";

    private static readonly string Stored = Path.Combine(AppContext.BaseDirectory, "Cases", "stored");
    private readonly Study study = StudyFile.Read(Path.Combine(Stored, "study-1.toml")).Succeed();
    private readonly ScratchFolder folder = new();

    public StoredStudyTests()
    {
        Directory.CreateDirectory(folder["progress"]);
        foreach (var name in new[] { "study.json", Journal })
            File.Copy(Path.Combine(Stored, "study-1", name), folder[name]);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AFinishedFolderOpensWhole()
    {
        study.RunIn(folder.Root).Succeed();
        Assert.Equal(File.ReadAllText(Path.Combine(Stored, "study-1", "drops.csv")), File.ReadAllText(folder["drops.csv"]));
    }

    [Fact]
    public void AFinishedFolderExtendsToTheFilesOfAFreshRun()
    {
        var larger = study.Drops(4, seed: 5).Compare(Scheme.AllOn);
        larger.ExtendIn(folder.Root).Succeed();
        Assert.Equal(ExtensionProperties.FreshFiles(larger), ExtensionProperties.Files(folder.Root));
    }

    [Fact]
    public void AnUnfinishedFolderIsLeftToItsOwnRelease()
    {
        File.WriteAllLines(folder[Journal], File.ReadAllLines(folder[Journal])[..2]);
        Assert.Contains("unfinished run of version 0.9.0", study.RunIn(folder.Root).Refusal(), StringComparison.Ordinal);
        Assert.Equal(2, File.ReadAllLines(folder[Journal]).Length);
    }
}
