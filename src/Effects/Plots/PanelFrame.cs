using OxyPlot;

namespace FdDas.Plots;

/// <summary>A panel's title, axes and their words, around a plot area that leaves room for them all.</summary>
internal sealed class PanelFrame
{
    public const double TickLength = 4;

    private const double TickToLabel = TickLength + 3;
    private const double Gap = 4;
    private const double LeastTickRoomAcross = 36;
    private const double LeastTickRoomUp = 27;

    /// <summary>A name that reads upwards is cut short at this share of the panel's height.</summary>
    private const double MostNameShare = 0.35;

    private const int MostTitleLines = 3;
    private const int MostPasses = 10;

    private readonly Panel panel;
    private readonly OxyRect place;
    private readonly Lettering type;
    private readonly Lettering heading;

    private PanelFrame(IRenderContext page, Panel panel, OxyRect place, OxyThickness margins)
    {
        (this.panel, this.place) = (panel, place);
        (type, heading) = (new(page), new(page, Ink.FontSize + 1, FontWeights.Bold));
        Area = new(
            place.Left + margins.Left,
            place.Top + margins.Top,
            Math.Max(place.Width - margins.Left - margins.Right, 1),
            Math.Max(place.Height - margins.Top - margins.Bottom, 1));

        var (across, up) = PanelModel.Rulings(panel);
        if (panel.IsMap)
        {
            var perPixel = Math.Max(across.Span / Area.Width, up.Span / Area.Height);
            (across, up) = (across.Spanning(perPixel * Area.Width), up.Spanning(perPixel * Area.Height));
        }

        AreNamesUpright = panel.X.Categories is { } names
            && names.Any(name => type.Widest(name.Split(' ')) > NameRoom || type.Wrap(name, NameRoom).Length > MostTitleLines);
        Across = across.Spaced(Area.Width, RoomAcross);
        Up = up.Spaced(Area.Height, _ => panel.Y.Categories is null ? LeastTickRoomUp : type.Size);
    }

    public OxyRect Area { get; }

    public Ruling Across { get; }

    public Ruling Up { get; }

    /// <summary>Whether the names along the horizontal axis are too wide to stand side by side, and so read upwards.</summary>
    public bool AreNamesUpright { get; }

    private double NameRoom => (Area.Width / Math.Max(panel.X.Categories?.Count ?? 1, 1)) - Gap;

    /// <summary>Titles are centred on the plot, so they may reach as far either way as the nearer edge is.</summary>
    private double TitleRoom => 2 * Math.Min(place.Right - Area.Center.X, Area.Center.X - place.Left);

    private string[] Title => Lines(heading, panel.Title, TitleRoom);

    private string[] TitleAcross => Lines(type, panel.X.Title, TitleRoom);

    private string[] TitleUp => Lines(type, panel.Y.Title, 2 * Math.Min(Area.Center.Y - place.Top, place.Bottom - Area.Center.Y));

    private double DepthOfLabelsAcross => Across.Ticks.Select(tick => LabelAcross(tick.Label))
        .Select(lines => AreNamesUpright ? type.Widest(lines) : lines.Length * type.LineHeight).DefaultIfEmpty(0).Max();

    /// <summary>The ticks depend on the plot's size, and that on their labels, so the margins grow until the words fit.</summary>
    public static PanelFrame Fit(IRenderContext page, Panel panel, OxyRect place, OxyThickness margins)
    {
        for (var pass = 1; ; pass++)
        {
            var frame = new PanelFrame(page, panel, place, margins);
            var grown = margins.Include(frame.NeededMargins());
            if (grown.Equals(margins) || pass == MostPasses)
                return frame;
            margins = grown;
        }
    }

    public ScreenPoint At(double x, double y) =>
        new(Area.Left + (Area.Width * (x - Across.Least) / Across.Span), Area.Bottom - (Area.Height * (y - Up.Least) / Up.Span));

    public void DrawWords()
    {
        heading.Draw(Title, new(Area.Center.X, Area.Top - Gap - (Title.Length * heading.LineHeight)), HorizontalAlignment.Center);
        foreach (var (value, label) in Across.Ticks)
        {
            ScreenPoint below = new(At(value, 0).X, Area.Bottom + TickToLabel);
            if (AreNamesUpright)
                type.DrawUpright(LabelAcross(label)[0], below, HorizontalAlignment.Right);
            else
                type.Draw(LabelAcross(label), below, HorizontalAlignment.Center);
        }

        type.Draw(TitleAcross, new(Area.Center.X, Area.Bottom + TickToLabel + DepthOfLabelsAcross + Gap), HorizontalAlignment.Center);
        foreach (var (value, label) in Up.Ticks)
            type.Draw(label, new(Area.Left - TickToLabel, At(0, value).Y), HorizontalAlignment.Right);
        foreach (var (row, line) in TitleUp.Index())
            type.DrawUpright(line, new(place.Left + ((row + 0.5) * type.LineHeight), Area.Center.Y), HorizontalAlignment.Center);
    }

    private static string[] Lines(Lettering lettering, string title, double width)
    {
        var lines = lettering.Wrap(title, width);
        var last = MostTitleLines - 1;
        return lines.Length <= MostTitleLines ? lines : [.. lines[..last], lettering.Shorten(string.Join(' ', lines[last..]), width)];
    }

    private string[] LabelAcross(string label) =>
        AreNamesUpright ? [type.Shorten(label, MostNameShare * place.Height)]
        : panel.X.Categories is null ? [label]
        : type.Wrap(label, NameRoom);

    private double RoomAcross(Ruling ruling) =>
        AreNamesUpright ? type.Size
        : panel.X.Categories is not null ? 0
        : Math.Max(type.Widest(ruling.Ticks.Select(tick => tick.Label)) + (2 * Gap), panel.X.Step is null ? LeastTickRoomAcross : 0);

    private OxyThickness NeededMargins()
    {
        var left = (TitleUp.Length * type.LineHeight) + Gap + type.Widest(Up.Ticks.Select(tick => tick.Label)) + TickToLabel;
        var top = Math.Max((Title.Length * heading.LineHeight) + Gap, type.LineHeight / 2);
        var overhangs = Across.Ticks.Where(_ => panel.X.Categories is null)
            .Select(tick => At(tick.Value, 0).X + (type.Width(tick.Label) / 2) - Area.Right);
        var bottom = TickToLabel + DepthOfLabelsAcross + Gap + (TitleAcross.Length * type.LineHeight);
        return new(Math.Ceiling(left), Math.Ceiling(top), Math.Ceiling(overhangs.Append(1).Max()), Math.Ceiling(bottom));
    }
}
