using System.CommandLine;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Running;
using FdDas.Studies;

namespace FdDas.Cli;

/// <summary>The options of fddas sweep that add algorithms which run elsewhere.</summary>
internal sealed class OutsideOptions
{
    public System.CommandLine.Option<string[]> Policies { get; } = new("--policies")
    {
        Description = "Add the scheme NAME, whose answer to each file of --write-drops is the file of the same stem in FOLDER. May be repeated.",
        HelpName = "NAME=FOLDER",
    };

    /// <summary>NAME=FILE: a function of the client's, and a file whose text changes with its code.</summary>
    public System.CommandLine.Option<string[]> Own { get; } = new("--own") { Hidden = true };

    /// <summary>The folder of a <see cref="Clients.MailboxClient"/>.</summary>
    public System.CommandLine.Option<string> Mailbox { get; } = new("--mailbox") { Hidden = true };

    public Eff<Scheme[]> Schemes(ParseResult parsed, string studyRoot, IClient? client) => EffMaybe(() =>
    {
        Fin<Scheme>[] schemes =
        [
            .. (parsed.GetValue(Own) ?? []).Select((text, index) => Function(text, index, studyRoot, client)),
            .. Folders(parsed).Select(folder => folder.Map(pair => Scheme.FromOutside(pair.Name, new(pair.Path)))),
        ];
        return InputError.Unless(schemes.SelectMany(InputError.In), () => schemes.Select(scheme => (Scheme)scheme).ToArray());
    });

    /// <summary>The same folders, for a command that runs in another directory.</summary>
    public IEnumerable<string> AbsoluteWords(ParseResult parsed) =>
        Folders(parsed).Select(folder => folder.ThrowIfFail()).Select(pair => $"{Policies.Name}={pair.Name}={SystemPath.Full(pair.Path)}");

    /// <summary>A name may hold "=" too, as in "greedy k=3", so the path begins where it names something.</summary>
    private static Fin<(string Name, string Path)> Split(string option, string text)
    {
        (string Name, string Path)[] splits =
        [
            .. from at in Enumerable.Range(0, text.Length)
               where text[at] == '=' && at > 0 && at < text.Length - 1
               select (text[..at], text[(at + 1)..]),
        ];
        return splits.Length == 0
            ? new InputError(option, $"must be NAME=FOLDER, such as greedy=answers, but is '{Spelling.Excerpt(text)}'")
            : splits.FirstOrDefault(split => SystemPath.IsFolder(split.Path) || SystemPath.IsFile(split.Path), splits[0]);
    }

    private IEnumerable<Fin<(string Name, string Path)>> Folders(ParseResult parsed) =>
        (parsed.GetValue(Policies) ?? []).Select(text => Split(Policies.Name, text));

    private Fin<Scheme> Function(string text, int index, string studyRoot, IClient? client) => client is null
        ? new InputError(Own.Name, $"is for the Python and MATLAB clients; give a folder of answers with {Policies.Name}")
        : from pair in Split(Own.Name, text)
          from source in InputFile.Open(pair.Path, stream => FinSucc(Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(stream)))).Run()
          let function = new ClientFunction(source, (scenario, cancellation) => client.Ask(index, scenario, cancellation))
          select Scheme.FromOutside(pair.Name, new(FolderLayout.Answers(studyRoot, pair.Name), function));
}
