// Draws one drop of the paper's network, proves its optimum and verifies the proof.
// dotnet run -c Release examples/prove-one-drop.cs
#:project ../src/Experiments/FdDas.Experiments.csproj
#:property PublishAot=false

using FdDas;
using LanguageExt;

var path = Path.GetTempFileName();
var proof =
    from drawn in PaperNetwork.Default.Draw(seed: 1)
    from solved in Solver.Prove(drawn, path)
    from verified in ProofVerifier.Verify(drawn, path)
    select (drawn, solved, verified);

var (scenario, solution, verification) = proof.Run().ThrowIfFail();
File.Delete(path);
Console.WriteLine($"{solution.Status}, with a proven bound of {solution.LowerBound}");
Console.WriteLine(verification.LowerBound.Match(bound => $"Verified: at least {bound}", () => $"Refused: {verification.Failure}"));

// The paper's formulas judge any policy, ours or yours.
foreach (var policy in solution.Policy)
{
    var evaluation = Evaluation.Of(scenario, policy).ThrowIfFail();
    Console.WriteLine($"{policy.Active.Count} antennas, {evaluation.Power.Total}, feasible: {evaluation.IsFeasible}");
}
