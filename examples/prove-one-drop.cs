// Draws one drop of the paper's network, proves its optimum and checks the answer.
// dotnet run -c Release examples/prove-one-drop.cs
#:project ../src/Effects/FdDas.Effects.csproj
#:property PublishAot=false

using FdDas;

var proof =
    from drawn in PaperNetwork.Default.Draw(seed: 1)
    from solved in Solver.Solve(drawn, new SolveOptions { Method = Method.Bnb })
    select (drawn, solved);

var (scenario, solution) = proof.Run().ThrowIfFail();
Console.WriteLine($"{solution.Status}, with a proven bound of {solution.LowerBound}");

// The paper's formulas judge any policy, ours or yours.
foreach (var policy in solution.Policy)
{
    var evaluation = Evaluation.Of(scenario, policy).ThrowIfFail();
    Console.WriteLine($"{policy.Active.Count} antennas, {evaluation.Power.Total}, feasible: {evaluation.IsFeasible}");
}
