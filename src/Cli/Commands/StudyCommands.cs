using System.CommandLine;

namespace FdDas.Cli;

internal static partial class Program
{
    static partial void AddStudyCommands(RootCommand root, Terminal terminal)
    {
        root.Add(GenerateCommand.Create(terminal));
        root.Add(new SweepCommand(terminal).Create());
        root.Add(FiguresCommand.Create(terminal));
    }
}
