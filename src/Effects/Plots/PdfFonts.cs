using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using FdDas.Files;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace FdDas.Plots;

/// <summary>The TrueType fonts that a PDF may embed, best first. Each letter is set in the first that has it.</summary>
internal sealed class PdfFonts
{
    /// <summary>Arial and its likes on Windows, macOS and Linux; then fonts with more symbols and scripts.</summary>
    private static readonly string[] KnownFiles =
    [
        "arial.ttf", "LiberationSans-Regular.ttf", "Arimo-Regular.ttf", "DejaVuSans.ttf", "NotoSans-Regular.ttf", "FreeSans.ttf",
        "seguisym.ttf", "Arial Unicode.ttf", "DroidSansFallbackFull.ttf", "DroidSansFallback.ttf", "simhei.ttf", "malgun.ttf",
    ];

    private static readonly Shelf Loaded = Shelf.Install();

    /// <summary>A font is read only when those before it lack a letter. Null stands for a file that cannot be used.</summary>
    private readonly Lazy<Face?>[] fonts;

    private PdfFonts(IEnumerable<Lazy<Face?>> fonts) => this.fonts = [.. fonts];

    /// <summary>The user's font, if there is one, and then the known ones that are installed.</summary>
    public static Eff<PdfFonts> Find(Option<string> ownFile) =>
        ownFile.Match(
            path => Read(path).Map(own => new PdfFonts([new(own), .. Installed().Select(ReadWhenNeeded)])),
            () => Eff(() => new PdfFonts(Installed().Select(ReadWhenNeeded))));

    /// <summary>Null if no font has the letter.</summary>
    public Face? For(Rune letter) =>
        fonts.Select(font => font.Value).FirstOrDefault(font => font is not null && font.Has(letter));

    private static Lazy<Face?> ReadWhenNeeded(string path) => new(() => Read(path).Run().Match<Face?>(font => font, _ => null));

    private static Eff<Face> Read(string path) => InputFile.Open<Face>(path, stream =>
    {
        using var bytes = new MemoryStream();
        var tag = new byte[4];
        stream.ReadAtLeast(tag, tag.Length, throwOnEndOfStream: false);
        if (tag is not [0, 1, 0, 0])
            return new InputError(path, "is not a TrueType font (.ttf); a collection (.ttc) or an OpenType font (.otf) cannot be embedded");
        bytes.Write(tag);
        stream.CopyTo(bytes);
        return Library.Guard("TrueType", () => new Face(Loaded.Add(bytes.ToArray())));
    });

    private static IEnumerable<string> Installed()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] folders =
        [
            Environment.GetFolderPath(Environment.SpecialFolder.Fonts), Path.Combine(home, ".local", "share", "fonts"),
            "/usr/share/fonts", "/usr/local/share/fonts", "/Library/Fonts", "/System/Library/Fonts",
        ];
        var search = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 4, MatchCasing = MatchCasing.CaseInsensitive };
        var files = folders.Where(Directory.Exists).SelectMany(folder => Directory.EnumerateFiles(folder, "*.ttf", search))
            .ToLookup(path => Path.GetFileName(path), StringComparer.OrdinalIgnoreCase);
        return KnownFiles.SelectMany(name => files[name].Take(1));
    }

    /// <summary>One font, at any size.</summary>
    internal sealed class Face(string name)
    {
        private readonly XFont sample = Open(name, Ink.FontSize);

        public bool Has(Rune letter) => GlyphHelper.GlyphIndexFromCodePoint(letter.Value, sample) != 0;

        public XFont At(double size) => Open(name, size);

        private static XFont Open(string name, double size) => new(name, size, XFontStyleEx.Regular, XPdfFontOptions.UnicodeDefault);
    }

    /// <summary>PDFsharp asks one resolver, for the whole process, for a font by name. Here the name is the hash of its file.</summary>
    private sealed class Shelf : IFontResolver
    {
        private readonly ConcurrentDictionary<string, byte[]> files = new();

        public static Shelf Install()
        {
            var shelf = new Shelf();
            GlobalFontSettings.FontResolver = shelf;
            return shelf;
        }

        public string Add(byte[] file)
        {
            var name = Convert.ToHexStringLower(SHA256.HashData(file));
            files.TryAdd(name, file);
            return name;
        }

        public FontResolverInfo? ResolveTypeface(string familyName, bool bold, bool italic) => new(familyName);

        public byte[]? GetFont(string faceName) => files.GetValueOrDefault(faceName);
    }
}
