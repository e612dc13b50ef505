using System.Diagnostics;

namespace FdDas.Benchmarks;

internal static class Command
{
    /// <summary>Runs a program to its end and returns its standard output.</summary>
    public static string Output(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output;
    }
}
