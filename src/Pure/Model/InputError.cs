namespace FdDas;

/// <summary>A fault in what the user supplied. Several travel together as one <see cref="ManyErrors"/>.</summary>
/// <param name="Place">Where it is: a JSON path, an option, or a file and line.</param>
/// <param name="Cause">What is wrong there.</param>
public sealed record InputError(string Place, string Cause) : Expected($"{Place}: {Cause}", 2)
{
    /// <summary>The single faults inside an error, in order.</summary>
    internal static IEnumerable<Error> Flatten(Error error) =>
        error is ManyErrors many ? many.Errors.AsEnumerable().SelectMany(Flatten) : [error];

    /// <summary>The single faults of a result; none if it succeeded.</summary>
    internal static IEnumerable<Error> In<T>(Fin<T> result) => result.Match(_ => [], Flatten);

    /// <summary>The value if there are no faults, otherwise all of them.</summary>
    internal static Fin<T> Unless<T>(IEnumerable<Error> faults, Func<T> value) =>
        faults.ToArray() switch
        {
            [] => FinSucc(value()),
            [var one] => FinFail<T>(one),
            var several => FinFail<T>(new ManyErrors(several.ToSeq())),
        };

    /// <inheritdoc/>
    public override string ToString() => Message;
}
