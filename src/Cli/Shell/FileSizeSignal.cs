using System.Runtime.InteropServices;

namespace FdDas.Cli;

/// <summary>SIGXFSZ, with which Linux and macOS kill a process that writes past <c>ulimit -f</c>.</summary>
internal static class FileSizeSignal
{
    private const int Number = 25;
    private const nint IgnoringHandler = 1;

    /// <summary>Such a write then fails like any other, and the remaining files can be saved.</summary>
    public static unsafe void Ignore()
    {
        var isUnix = OperatingSystem.IsLinux() || OperatingSystem.IsMacOS();
        if (isUnix && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "signal", out var function))
            ((delegate* unmanaged<int, nint, nint>)function)(Number, IgnoringHandler);
    }
}
