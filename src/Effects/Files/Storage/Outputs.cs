namespace FdDas.Files;

/// <summary>Files that do not depend on each other.</summary>
internal static class Outputs
{
    /// <summary>Tries every one, so that a failure costs no other file, and then fails with all the faults.</summary>
    public static Eff<Unit> WriteEach(params IEnumerable<Eff<Unit>> writes) =>
        EffMaybe(() => InputError.Unless(writes.SelectMany(write => InputError.In(write.Run())), () => unit));
}
