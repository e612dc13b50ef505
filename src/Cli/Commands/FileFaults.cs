namespace FdDas.Cli;

/// <summary>Where a command reads two files, a JSON path alone does not say where a fault is.</summary>
internal static class FileFaults
{
    public static Func<Error, Error> In(string path) => error => new ManyErrors(InputError.Flatten(error)
        .Select(fault => fault is InputError { Place: ['$', ..] } input ? new InputError($"{path}: {input.Place}", input.Cause) : fault).ToSeq());
}
