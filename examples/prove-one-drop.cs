// Draws one drop of the paper's network, proves its optimum and checks the answer.
// dotnet run -c Release examples/prove-one-drop.cs
#:project ../src/Effects/FdDas.Effects.csproj
#:property PublishAot=false

using FdDas;

var scenario = PaperNetwork.Default.Draw(seed: 1).ThrowIfFail();
var solution = Solver.Solve(scenario, new SolveOptions { Method = Method.Bnb }).Run().ThrowIfFail();
Console.WriteLine($"{solution.Status}, with a proven bound of {solution.LowerBound}");

// The paper's formulas judge any policy, ours or yours.
foreach (var policy in solution.Policy)
{
    var evaluation = Evaluation.Of(scenario, policy).ThrowIfFail();
    Console.WriteLine($"{policy.Active.Count} antennas, {evaluation.Power.Total}, feasible: {evaluation.IsFeasible}");
}
