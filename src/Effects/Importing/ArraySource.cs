using FdDas.Files;

namespace FdDas.Importing;

/// <summary>An array that an option names, with the axes written after it.</summary>
/// <param name="Name">The variable.</param>
/// <param name="Array">Its values.</param>
/// <param name="Axes">The text in brackets, or empty.</param>
/// <param name="Remark">What the reader passed over.</param>
/// <param name="HoldsPaperRows">Whether the file is one of our scenarios, whose Hd follows the paper's convention.</param>
internal sealed record ArraySource(string Name, NumericArray Array, string Axes, string? Remark, bool HoldsPaperRows)
{
    private static readonly string[] Extensions = [".mat", ".npy", ".npz", ".csv", ".tsv", ".txt", ".dat", ".h5", ".hdf5"];

    /// <summary>Loads "VARIABLE[axes]" or "[axes]" from the main file, or "FILE[axes]" or "FILE:VARIABLE[axes]".</summary>
    public static Eff<ArraySource> Load(string option, string text, string? mainFile)
    {
        if (text.Count('[') != text.Count(']'))
            return FailEff<ArraySource>(new InputError(option, $"the brackets in '{Spelling.Excerpt(text)}' do not match; put the whole value in quotes"));

        var (ownFile, name, axes) = Split(text);
        var file = ownFile ?? mainFile;
        return file is null
            ? FailEff<ArraySource>(new InputError(option, $"names no file; give FILE before the options, or write {option} FILE:{name}"))
            : ArrayFile.Open(file, entries => ArrayFile.Find($"{option}: {file}", entries, name)
                .Map(entry => new ArraySource(entry.Name, entry.Numbers(), axes, entry.Remark, entries.Any(SaysPaper))));
    }

    public static (string? File, string Name, string Axes) Split(string text)
    {
        var bracket = text.EndsWith(']') ? Math.Max(0, OpeningBracket(text)) : text.Length;
        var (where, axes) = (text[..bracket].Trim(), text[bracket..]);
        var colon = where.LastIndexOf(':');
        return IsFileName(where) ? (where, "", axes) : colon > 0 ? (where[..colon], where[(colon + 1)..], axes) : (null, where, axes);
    }

    /// <summary>This real array with another as its imaginary part.</summary>
    public Fin<ArraySource> WithImaginary(string option, ArraySource imaginary)
    {
        var (re, im) = (Array, imaginary.Array);
        if (imaginary.Axes.Length > 0)
            return new InputError(option, "takes no axes; those of the real part apply to both");
        if (re.IsComplex || im.IsComplex)
            return new InputError(option, $"needs two real arrays, but '{(re.IsComplex ? Name : imaginary.Name)}' is complex");
        if (!re.Lengths.SequenceEqual(im.Lengths))
            return new InputError(option, $"is {ArrayEntry.Show(im.Lengths)}, but the real part is {ArrayEntry.Show(re.Lengths)}");
        var values = re.ByRows().Zip(im.ByRows(), (x, y) => new Complex(x.Real, y.Real)).ToArray();
        return this with { Array = new(re.Lengths, values, isComplex: true, isColumnMajor: false) };
    }

    private static bool IsFileName(string text) => Extensions.Contains(Path.GetExtension(text), StringComparer.OrdinalIgnoreCase);

    private static bool SaysPaper(ArrayEntry entry) => entry is { Name: "convention", Kind: ArrayEntry.Text } && entry.Texts() is ["paper"];

    private static int OpeningBracket(string text)
    {
        var (at, depth) = (text.Length - 1, 0);
        while (at >= 0 && (depth += text[at] == ']' ? 1 : text[at] == '[' ? -1 : 0) > 0)
            at--;
        return at;
    }
}
