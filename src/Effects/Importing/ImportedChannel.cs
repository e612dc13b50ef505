using FdDas.Files;

namespace FdDas.Importing;

/// <summary>One channel, cut from the user's array.</summary>
/// <param name="Request">What was asked for.</param>
/// <param name="Source">The array.</param>
/// <param name="Cut">The part of it that is used.</param>
/// <param name="AxesAreNamed">Whether the user said which axis is which.</param>
internal sealed record ImportedChannel(ChannelRequest Request, ArraySource Source, ArrayCut Cut, bool AxesAreNamed)
{
    public ChannelKind Kind => Request.Kind;

    public int Rows => Cut.Rows.Length;

    public int Columns => Cut.Columns.Length;

    public bool HasDefaultName => Source.Name == Kind.Variable;

    public static Eff<ImportedChannel> Load(ChannelRequest request, string? mainFile)
    {
        var (option, imaginaryOption) = (request.Kind.Option, request.Kind.Option + "-imag");
        return from real in ArraySource.Load(option, request.Source ?? request.Kind.Variable, mainFile)
               from whole in request.Imaginary is { } text
                   ? ArraySource.Load(imaginaryOption, text, mainFile).Bind(imaginary => real.WithImaginary(imaginaryOption, imaginary).ToEff())
                   : SuccessEff(real)
               from channel in CutFrom(request, whole).Bind(channel => channel.Finite()).ToEff()
               select channel;
    }

    public Arr<Arr<Complex>> Matrix(int drop, bool conjugate = false)
    {
        var amplitude = Math.Pow(10, Request.GainDb / 20);
        return Cut.Matrix(drop, z => new(amplitude * z.Real, amplitude * (conjugate ? -z.Imaginary : z.Imaginary)));
    }

    /// <summary>The mean of |h|² over every entry and drop, after scaling.</summary>
    public Decibels MeanGain() =>
        new(Decibels.FromRatio(Entries().Select(entry => entry.Magnitude * entry.Magnitude).DefaultIfEmpty().Average()).Value + Request.GainDb);

    /// <summary>The two ways to name a matrix's axes.</summary>
    public string HowToNameAxes() =>
        $"name the axes in {Kind.Option}, in the array's order: [{Kind.Row},{Kind.Column}] or [{Kind.Column},{Kind.Row}] after the variable or file";

    private static Fin<ImportedChannel> CutFrom(ChannelRequest request, ArraySource source)
    {
        var kind = request.Kind;
        var written = source.Axes.Length > 0
            ? AxisChoice.Parse(kind.Option, source.Axes, [kind.Row, kind.Column, ArrayCut.Drop])
            : Enumerable.Repeat(AxisChoice.Whole, source.Array.Lengths.Length).ToArray();
        return written.Bind(choices =>
        {
            var unnamed = Enumerable.Range(0, choices.Length).Where(axis => choices[axis].Role == "").ToArray();
            var named = choices.ToArray();
            if (unnamed is [var row, var column] && choices.All(choice => choice.Role is null or "" or ArrayCut.Drop))
                (named[row], named[column]) = (choices[row] with { Role = kind.Row }, choices[column] with { Role = kind.Column });
            else if (unnamed.Length > 0)
                return UnnamedAxes(kind, source);
            return ArrayCut.Of(kind.Option, source.Array, named, kind.Row, kind.Column)
                .Map(cut => new ImportedChannel(request, source, cut, unnamed.Length == 0));
        });
    }

    private static InputError UnnamedAxes(ChannelKind kind, ArraySource source) => new(
        kind.Option,
        $"'{Spelling.Excerpt(source.Name)}' is {ArrayEntry.Show(source.Array.Lengths)}; say what each axis is, in brackets after the variable or file: "
            + $"{kind.Row}, {kind.Column}, drop, or an index that fixes it");

    private IEnumerable<Complex> Entries() =>
        from drop in Cut.Drops ?? [0] from row in Cut.Rows from column in Cut.Columns select Source.Array.At(drop + row + column);

    private Fin<ImportedChannel> Finite() =>
        Entries().Index().FirstOrDefault(entry => !Complex.IsFinite(entry.Item), (-1, default)).Index is var at and >= 0
            ? new InputError(
                Kind.Option,
                $"'{Source.Name}' has NaN or infinity at {Kind.Row} {at / Columns % Rows}, {Kind.Column} {at % Columns}"
                    + $"{(Cut.Drops is null ? "" : $", drop {at / Columns / Rows}")} of the part chosen")
            : this;
}
