namespace FdDas.Files;

/// <summary>Collects a document's faults, and joins them with the model's so that each slip is reported once, as the user spelt it.</summary>
internal sealed class FaultLog
{
    private const int MostFaults = 1000;

    private readonly List<Error> faults = [];
    private readonly System.Collections.Generic.HashSet<string> broken = [];
    private readonly Dictionary<string, string> spellings = [];

    public int Count => faults.Count;

    public bool IsFull => faults.Count >= MostFaults;

    /// <summary>Notes that the model's <paramref name="path"/> is written <paramref name="spelt"/> in the file.</summary>
    public void Spell(string path, string spelt) => spellings[path] = spelt;

    /// <summary>Records a fault. The model's complaints about the stand-in value at <paramref name="path"/> will be dropped.</summary>
    public void Add(string path, string spelt, string cause)
    {
        Silence(path);
        if (!IsFull)
            faults.Add(new InputError(spelt, cause));
    }

    public void Silence(string path) => broken.Add(path);

    public bool IsBroken(string path) => Ancestors(path).Any(broken.Contains);

    /// <summary>The faults so far, of which there must be some.</summary>
    public Error Faults => faults is [var one] ? one : new ManyErrors(faults.ToSeq());

    public Fin<T> Unless<T>(Func<T> value) => InputError.Unless(faults, value);

    /// <summary>The model's verdict, with the faults of reading before its own.</summary>
    public Fin<T> Join<T>(Fin<T> validated, Func<InputError, bool>? isConsequence = null) =>
        validated.Match(
            value => Unless(() => value),
            error => InputError.Unless<T>(
                [
                    .. faults,
                    .. InputError.Flatten(error).Cast<InputError>()
                        .Where(fault => !IsBroken(fault.Place) && isConsequence?.Invoke(fault) != true)
                        .Take(MostFaults)
                        .Select(AsSpelt),
                ],
                () => throw new InvalidOperationException("a fault was silenced without another in its place")));

    private InputError AsSpelt(InputError fault)
    {
        var known = Ancestors(fault.Place).FirstOrDefault(spellings.ContainsKey);
        if (known is null)
            return fault;
        var converted = spellings[known].EndsWith("dbm", StringComparison.OrdinalIgnoreCase);
        return new(spellings[known] + fault.Place[known.Length..], converted ? $"in watts, {fault.Cause}" : fault.Cause);
    }

    /// <summary>The path itself, then each path that holds it.</summary>
    private static IEnumerable<string> Ancestors(string path)
    {
        for (var end = path.Length; end > 0; end = path.LastIndexOfAny(['.', '['], end - 1))
            yield return path[..end];
    }
}
