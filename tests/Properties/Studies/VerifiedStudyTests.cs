using FdDas.Experiments;
using FdDas.Running;
using FdDas.Tests;

namespace FdDas.Properties;

public sealed class VerifiedStudyTests
{
    private static readonly Study Plain = SmallStudies.Strained.Drops(8, seed: 3).Compare(Scheme.BranchAndBound(1000), Scheme.AllOn);

    [Fact]
    public void VerifiedRowsAreThePlainOnesInAStudyOfTheirOwn()
    {
        var verified = Plain.VerifyProofs().Compute().Succeed();
        Assert.Equal(Plain.Compute().Succeed().ToTable().ToCsv(), verified.ToTable().ToCsv());
        Assert.Equal([DropStatus.Optimal, DropStatus.Infeasible], verified.Rows.Where(row => row.Scheme == "bnb").Select(row => row.Status).Distinct().Order());
        Assert.NotEqual(Manifest.Of(Plain, "1").Text, Manifest.Of(Plain.VerifyProofs(), "1").Text);
    }

    /// <summary>Its optimum nulls an enormous leak, closer than the verifier's rounding can confirm.</summary>
    [Fact]
    public void ARowWhoseProofIsRefusedIsFailed()
    {
        var study = SmallStudies.Network.Drops(1).Transform((_, _) => Soak.Numbered(223).Build()).Compare(Scheme.BranchAndBound(1000));
        Assert.Equal(DropStatus.Optimal, study.Compute().Succeed().Rows.Single().Status);
        var row = study.VerifyProofs().Compute().Succeed().Rows.Single();
        Assert.Equal(DropStatus.Failed, row.Status);
        Assert.StartsWith("the proof was refused: ", row.Note, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("schemes = ['bnb']\nverify = true", null)]
    [InlineData("schemes = ['bnb']\nverify = 'yes'", "verify: must be true or false, but is yes")]
    [InlineData("schemes = ['sca']\nverify = true", "verify: has no effect, because no scheme is branch and bound")]
    public void AStudyFileCanAskForIt(string text, string? refusal)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["study.toml"], text);
        var study = StudyFile.Read(folder["study.toml"]).Run();
        Assert.Equal(refusal, study.Match<string?>(_ => null, fault => fault.Message));
        Assert.True(study.ForAll(read => read.VerifiesProofs));
    }
}
