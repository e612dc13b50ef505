using FdDas.Benchmarks;

switch (args)
{
    case ["methods"]:
        return PeerComparison.Run();
    case ["cases", var folder]:
        ProofTimes.OfCases(folder);
        return 0;
    case ["proofs", _, ..]:
        return ProofCosts.Run(args[1..]);
    case ["drops"]:
        ProofTimes.OfFreshDrops();
        return 0;
    case ["goals"]:
        GoalTimes.Run();
        return 0;
    case ["limits"]:
        LimitTimes.Run();
        return 0;
    case ["exhaustive", var scenario]:
        Scaling.OfExhaustiveSearch(scenario);
        return 0;
    case ["scaling"]:
        Scaling.Run();
        return 0;
    case [Scaling.PointCommand, .. var point]:
        Scaling.RunPoint(point);
        return 0;
    default:
        Console.Error.WriteLine("""
            Usage: dotnet run -c Release --project benchmarks -- COMMAND
              methods              each method beside ECOS and CSDP (needs Debian's r-cran-ecosolver, r-cran-jsonlite, r-cran-matrix and coinor-csdp)
              cases FOLDER         time to a proven optimum on a folder of scenarios
              proofs FOLDER...     proving and verifying, beside the plain search
              drops                the share of fresh drops proven within 1, 10 and 60 s
              goals                time to a proven margin, count of users, rate and efficiency
              limits               how far each method passes a time limit, on the largest networks
              exhaustive SCENARIO  exhaustive search's time for one selection on one core
              scaling              time and memory as antennas and users grow
            """);
        return 2;
}
