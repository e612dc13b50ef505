using System.CommandLine;

namespace FdDas.Cli;

internal static partial class Program
{
    static partial void AddFileCommands(RootCommand root, Terminal terminal)
    {
        root.Add(CheckCommand.Create(terminal));
        root.Add(ImportCommand.Create(terminal));
        root.Add(ExportCommand.Create(terminal));
    }
}
