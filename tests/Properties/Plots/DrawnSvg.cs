using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using FdDas.Plots;
using OxyPlot;

namespace FdDas.Properties.Plots;

/// <summary>An SVG read back: where its words and lines are.</summary>
internal sealed partial class DrawnSvg(string svg)
{
    private readonly XElement root = XElement.Parse(svg);

    public OxyRect Page => Numbers(root, "viewBox") is [_, _, var width, var height] ? new(0, 0, width, height) : default;

    public (string Text, OxyRect Box)[] Words => [.. Named("text").Select(text => (text.Value, Box(text)))];

    public (string Style, double[] Coordinates)[] Lines =>
        [.. Named("polyline").Select(line => (line.Attribute("style")!.Value, Numbers(line, "points")))];

    /// <summary>The words that leave the page or touch others.</summary>
    public IEnumerable<string> Faults()
    {
        var words = Words;
        var outside = words.Where(word => !Page.Contains(word.Box.TopLeft) || !Page.Contains(word.Box.BottomRight));
        var touching =
            from first in words.Index()
            from second in words.Skip(first.Index + 1)
            let shared = first.Item.Box.Intersect(second.Box)
            where shared.Width > 0 && shared.Height > 0
            select $"'{first.Item.Text}' touches '{second.Text}'";
        return outside.Select(word => $"'{word.Text}' leaves the page").Concat(touching);
    }

    /// <summary>From the tops of capitals to the tails below the baseline.</summary>
    private static OxyRect Box(XElement text)
    {
        var size = Numbers(text, "font-size")[0];
        var width = new SvgRuler().MeasureText(text.Value, "", size, Numbers(text, "font-weight")[0]).Width;
        var start = -width * text.Attribute("text-anchor")!.Value switch { "start" => 0, "middle" => 0.5, _ => 1 };
        var place = Numbers(text, "transform");
        return place is [var x, var y]
            ? new(x + start, y - (0.76 * size), width, 0.96 * size)
            : new(place[0] - (0.76 * size), place[1] - start - width, 0.96 * size, width);
    }

    private static double[] Numbers(XElement element, string attribute) =>
        [.. Number().Matches(element.Attribute(attribute)!.Value).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"-?[0-9.]+")]
    private static partial Regex Number();

    private IEnumerable<XElement> Named(string name) => root.Descendants().Where(element => element.Name.LocalName == name);
}
