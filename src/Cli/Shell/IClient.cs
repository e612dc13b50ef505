using FdDas.Experiments;
using FdDas.Studies;

namespace FdDas.Cli;

/// <summary>A client in another language, whose functions are schemes of the study that it has started.</summary>
internal interface IClient
{
    /// <summary>
    /// Has the client call one of its functions, counted from 0 in the order of --own. It gives null only after cancellation,
    /// which the client's end brings about too. Several threads may call it, and take turns.
    /// </summary>
    ClientAnswer? Ask(int function, Scenario scenario, CancellationToken cancellation);

    void Report(StudyProgress progress);
}
