using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace FdDas.Cli;

/// <summary>
/// A short solve is mostly the runtime preparing code. So a tool that was packed with a linker at hand holds the same
/// code as a native library, and offers it each solve first. Little may be loaded on the way there.
/// </summary>
internal static class NativeLauncher
{
    /// <summary>The library's answer where it has done nothing.</summary>
    public const int Declined = -1;

    public const string EntryName = "fddas_solve";

    /// <summary>No argument can hold this character, so it separates them.</summary>
    public const char Separator = '\0';

    private static string Level => Avx512F.VL.IsSupported ? "v4" : Avx2.IsSupported && Fma.IsSupported ? "v3" : "v2";

    /// <summary>The exit code, or <see cref="Declined"/>.</summary>
    public static unsafe int TrySolve(string[] args)
    {
        var path = Path.Combine(AppContext.BaseDirectory, "fddas-x86-64-" + Level + ".so");
        var isWanted = OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("FDDAS_NATIVE") != "0";
        if (!isWanted || IsAddressSpaceLimited() || !NativeLibrary.TryLoad(path, out var library))
            return Declined;
        var solve = (delegate* unmanaged<char*, int, int>)NativeLibrary.GetExport(library, EntryName);
        var joined = string.Join(Separator, args);
        fixed (char* text = joined)
            return solve(text, joined.Length);
    }

    /// <summary>Under <c>ulimit -v</c> this runtime has reserved most of it, and the library's own would abort.</summary>
    private static unsafe bool IsAddressSpaceLimited()
    {
        const int AddressSpace = 9;
        if (!NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "getrlimit", out var function))
            return true;
        var softAndHard = stackalloc nuint[2];
        var status = ((delegate* unmanaged<int, nuint*, int>)function)(AddressSpace, softAndHard);
        return status != 0 || softAndHard[0] != nuint.MaxValue;
    }
}
