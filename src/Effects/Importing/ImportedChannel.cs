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

    /// <summary>Each antenna's site, once for each side of the matrix that has an axis of sites.</summary>
    public int[][] Groupings => [.. new[] { Cut.RowGroups, Cut.ColumnGroups }.OfType<int[]>()];

    /// <summary>Whether the user named an axis of the columns before any of the rows.</summary>
    public bool IsNamedInReverse =>
        Source.Axes.Select(axis => axis.Role).Where(role => role == Kind.Row || role == Kind.Column).ToArray()
            is [var first, .., var last] && first == Kind.Column && last == Kind.Row;

    private string Size =>
        $"{Rows}×{Columns} ({Kind.Row} × {Kind.Column}){(Cut.Drops is { } drops ? $" in {drops.Length} drops" : "")}";

    public static Eff<ImportedChannel> Load(ChannelRequest request, string? mainFile) =>
        from written in ArrayLocation.Parse(request.Kind.Option, request.Source ?? request.Kind.Variable).ToEff()
        let location = written with { File = written.File ?? mainFile }
        from real in LoadPart(request, request.Kind.Option, location)
        from whole in request.Imaginary is { } text ? real.WithImaginary(text, location, mainFile) : SuccessEff(real)
        from channel in whole.Finite().ToEff()
        select channel;

    public Arr<Arr<Complex>> Matrix(int drop, bool conjugate = false)
    {
        var amplitude = Math.Pow(10, Request.GainDb / 20);
        return Cut.Matrix(drop, z => new(amplitude * z.Real, amplitude * (conjugate ? -z.Imaginary : z.Imaginary)));
    }

    /// <summary>The mean of |h|² over every entry and drop, after scaling.</summary>
    public Decibels MeanGain()
    {
        var stored = Entries().Select(entry => entry.Magnitude * entry.Magnitude).DefaultIfEmpty().Average();
        return new(Decibels.FromRatio(stored).Value + Request.GainDb);
    }

    /// <summary>The two ways to name a matrix's axes.</summary>
    public string HowToNameAxes() =>
        $"name the axes in {Kind.Option}, in the array's order: "
            + $"[{Kind.Row},{Kind.Column}] or [{Kind.Column},{Kind.Row}] after the variable or file";

    /// <summary>Every entry, drop by drop and row by row.</summary>
    public IEnumerable<Complex> Entries() =>
        from drop in Enumerable.Range(0, Cut.Drops?.Length ?? 1)
        from row in Enumerable.Range(0, Rows)
        from entry in Cut.Row(drop, row)
        select entry;

    private static Eff<ImportedChannel> LoadPart(ChannelRequest request, string option, ArrayLocation location) =>
        ArraySource.Load(option, location, request).Bind(source => CutFrom(request, option, source).ToEff());

    /// <summary>Two unnamed axes are the rows and the columns, in that order, unless another axis is.</summary>
    private static Fin<ImportedChannel> CutFrom(ChannelRequest request, string option, ArraySource source)
    {
        var kind = request.Kind;
        var axes = source.Axes.ToArray();
        var unnamed = Enumerable.Range(0, axes.Length).Where(axis => axes[axis].Role == "").ToArray();
        string[] names = [.. kind.RowRole.Names, .. kind.ColumnRole.Names];
        if (unnamed is [var row, var column] && !axes.Any(axis => names.Contains(axis.Role)))
        {
            axes[row] = axes[row] with { Role = kind.Row };
            axes[column] = axes[column] with { Role = kind.Column };
        }
        else if (unnamed.Length > 0)
        {
            return new InputError(
                option,
                $"'{Spelling.Excerpt(source.Variables[0])}' is {ArrayEntry.Show(source.Shape)}; say what each axis is, "
                    + $"in brackets after the variable or file: {string.Join(", ", names)}, {ArrayCut.Drop}, "
                    + $"{ArrayCut.Parts}, or an index that fixes it");
        }

        return from cut in ArrayCut.Of(option, source.Array, axes, kind.RowRole, kind.ColumnRole)
               from data in InputError.Unless(ChosenDoubts(option, source, axes), () => cut)
               select new ImportedChannel(request, source, data, unnamed.Length == 0);
    }

    /// <summary>A table's row or column that may be labels is no obstacle unless it is chosen.</summary>
    private static IEnumerable<Error> ChosenDoubts(string option, ArraySource source, AxisChoice[] axes) =>
        from doubts in source.Doubts.GroupBy(doubt => doubt.Axis)
        let chosen = source.Chosen(doubts.Key).ToHashSet()
        from doubt in doubts.Where(doubt => chosen.Contains(doubt.Index)).Take(1)
        let rest = RangesWithout(doubts.Select(line => line.Index), (int)source.Shape[doubt.Axis])
        let example = axes[doubt.Axis].Role is { } role && rest.Length > 0 ? $", as in {role}={rest}" : ""
        select new InputError(
            option,
            $"{source.File}: {doubt.Cause}; if these are labels, leave them out in the brackets of {option}{example}; "
                + "if they are data, add --every-cell");

    /// <summary>An axis without some indices, as brackets take it: "1:" or "[0:2,3:]".</summary>
    private static string RangesWithout(IEnumerable<int> indices, int length)
    {
        int[] ends = [-1, .. indices, length];
        var ranges = ends.Zip(ends[1..], (before, stop) => (Start: before + 1, Stop: stop))
            .Where(range => range.Start < range.Stop)
            .Select(range => range.Stop == length ? $"{range.Start}:" : $"{range.Start}:{range.Stop}").ToArray();
        return ranges.Length > 1 ? $"[{string.Join(',', ranges)}]" : string.Concat(ranges);
    }

    /// <summary>It takes the axes of the real part if it has none, and that array if it names none.</summary>
    private Eff<ImportedChannel> WithImaginary(string text, ArrayLocation real, string? mainFile) =>
        from written in ArrayLocation.Parse(Kind.ImaginaryOption, text).ToEff()
        let array = written is { File: null, Name: "" }
            ? real
            : written with { File = written.File ?? mainFile ?? real.File }
        let sharesAxes = written.Axes.Length == 0
        let location = array with { Axes = sharesAxes ? real.Axes : written.Axes }
        from imaginary in LoadPart(Request, Kind.ImaginaryOption, location)
        from whole in Joined(imaginary, sharesAxes).ToEff()
        select whole;

    private Fin<ImportedChannel> Joined(ImportedChannel imaginary, bool sharesAxes)
    {
        InputError Fault(string cause) => new(Kind.ImaginaryOption, cause);
        if (Cut.IsComplex || imaginary.Cut.IsComplex)
        {
            var name = Spelling.Excerpt((Cut.IsComplex ? this : imaginary).Source.Name);
            return Fault($"needs two real arrays, but '{name}' is complex");
        }

        if (sharesAxes && !Source.Shape.SequenceEqual(imaginary.Source.Shape))
        {
            return Fault($"is {ArrayEntry.Show(imaginary.Source.Shape)}, but the real part is "
                + $"{ArrayEntry.Show(Source.Shape)}; give it axes of its own");
        }

        if (Source.Overlaps(imaginary.Source))
        {
            return Fault("takes entries that are the real part already; give it axes of its own, as in "
                + $"[{Kind.Row},{Kind.Column},1], or leave it out and name an axis of length 2 '{ArrayCut.Parts}'");
        }

        if (AxesAreNamed != imaginary.AxesAreNamed)
            return Fault($"name the axes both here and in {Kind.Option}");
        if (imaginary.Size != Size)
            return Fault($"gives {imaginary.Size}, but the real part gives {Size}");
        if (!Groupings.SelectMany(sites => sites).SequenceEqual(imaginary.Groupings.SelectMany(sites => sites)))
            return Fault($"has other sites than the real part; name the same axes here and in {Kind.Option}");
        return this with { Cut = Cut with { Imaginary = imaginary.Cut } };
    }

    private Fin<ImportedChannel> Finite()
    {
        var at = Entries().Index().FirstOrDefault(entry => !Complex.IsFinite(entry.Item), (-1, default)).Index;
        if (at < 0)
            return this;
        var drop = Cut.Drops is null ? "" : $", drop {at / Columns / Rows}";
        return new InputError(
            Kind.Option,
            $"'{Source.Name}' has NaN or infinity at {Kind.Row} {at / Columns % Rows}, {Kind.Column} {at % Columns}"
                + $"{drop} of the part chosen");
    }
}
