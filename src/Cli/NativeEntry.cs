using System.Runtime.InteropServices;
using FdDas.Files;

namespace FdDas.Cli;

/// <summary>Where the native library starts. It holds only SCA and branch and bound, from and to JSON.</summary>
internal static class NativeEntry
{
    /// <summary>Whether every argument after "solve" is known to need nothing else.</summary>
    public static bool Covers(ReadOnlySpan<string> args) => args switch
    {
        [] => true,
        ["--json" or "--no-local-search", .. var rest] => Covers(rest),
        ["--method", "sca" or "bnb", .. var rest] => Covers(rest),
        ["--gap" or "--time-limit" or "--node-limit" or "--threads" or "--proof", var value, .. var rest] =>
            !value.StartsWith('-') && Covers(rest),
        ["--out" or "--save-scenario", var path, .. var rest] => IsNamedJson(path) && Covers(rest),
        [var path, .. var rest] => IsNamedJson(path) && HoldsText(path) && Covers(rest),
    };

    [UnmanagedCallersOnly(EntryPoint = NativeLauncher.EntryName)]
    public static unsafe int Solve(char* joined, int length)
    {
        var args = new string(joined, 0, length).Split(NativeLauncher.Separator);
        return Covers(args.AsSpan(1))
            ? Program.OnConsole(args, terminal => [SolveCommand.Create(terminal)])
            : NativeLauncher.Declined;
    }

    private static bool IsNamedJson(string path) =>
        path.EndsWith(".json", StringComparison.Ordinal) && !path.StartsWith('-');

    /// <summary>A pipe has no length, and must not be opened twice.</summary>
    private static bool HoldsText(string path) =>
        SystemPath.IsFile(path)
        && new FileInfo(SystemPath.Of(path)) is { Exists: true, LinkTarget: null, Length: > 0 }
        && InputFile.Open(path, stream => FinSucc(!ArrayFile.IsBinary(stream))).Run().IfFail(false);
}
