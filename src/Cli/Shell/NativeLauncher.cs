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

    // The levels of x86-64. A library that is called on a processor below its level aborts the process.
    private static bool HasV2 => Ssse3.IsSupported && Sse42.IsSupported && Popcnt.IsSupported;

    private static bool HasV3 =>
        HasV2 && Avx2.IsSupported && Fma.IsSupported && Bmi1.IsSupported && Bmi2.IsSupported && Lzcnt.IsSupported;

    private static bool HasV4 =>
        HasV3 && Avx512F.VL.IsSupported && Avx512BW.IsSupported && Avx512CD.IsSupported && Avx512DQ.IsSupported;

    /// <summary>The exit code, or <see cref="Declined"/>.</summary>
    public static unsafe int TrySolve(string[] args)
    {
        var isWanted = OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("FDDAS_NATIVE") != "0";
        if (!isWanted || !HasV2 || IsAddressSpaceLimited())
            return Declined;

        // Loading fails if the library was not packed, or needs a newer glibc.
        var level = HasV4 ? "v4" : HasV3 ? "v3" : "v2";
        var path = Path.Combine(AppContext.BaseDirectory, "fddas-x86-64-" + level + ".so");
        if (!NativeLibrary.TryLoad(path, out var library) || !NativeLibrary.TryGetExport(library, EntryName, out var entry))
            return Declined;
        var solve = (delegate* unmanaged<char*, int, int>)entry;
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
