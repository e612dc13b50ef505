namespace FdDas.Properties.Files;

internal static class Samples
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Cases", name);

    public static Scenario StoredScenario() => ScenarioFile.Read(PathOf("stored/scenario-1.json")).Run().ThrowIfFail();

    /// <summary>The faults of an outcome. Any that is not the user's fails the test.</summary>
    public static InputError[] Faults<T>(Fin<T> outcome) => outcome.Match<InputError[]>(
        _ => [],
        error =>
            [.. InputError.Flatten(error).Select(fault => fault as InputError ?? throw new InvalidOperationException($"crash: {fault.ToException()}"))]);

    public static void AssertRefused<T>(string cause, Fin<T> outcome) =>
        Assert.Contains(cause, string.Join('\n', Faults(outcome).Select(fault => fault.Message)), StringComparison.Ordinal);
}
