using System.Diagnostics;
using System.Globalization;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;
using static System.FormattableString;

namespace FdDas.Cli.Clients;

/// <summary>
/// A client that has no pipes to a running program, as MATLAB has none: both sides leave files in a folder, and watch for
/// the other's. docs/clients.md describes them.
/// </summary>
internal sealed class MailboxClient : IClient, IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(1);

    private readonly string folder;
    private readonly CancellationTokenSource stop;
    private readonly Thread watch;
    private readonly Lock asking = new();
    private readonly Stopwatch sinceReported = Stopwatch.StartNew();

    public MailboxClient(string folder, CancellationToken signal)
    {
        this.folder = folder;
        stop = CancellationTokenSource.CreateLinkedTokenSource(signal);
        watch = new(Watch) { IsBackground = true };
        watch.Start();
    }

    /// <summary>Cancelled by a signal, and once the client has left.</summary>
    public CancellationToken Cancellation => stop.Token;

    public ClientAnswer? Ask(int function, Scenario scenario, CancellationToken cancellation)
    {
        lock (asking)
        {
            if (cancellation.IsCancellationRequested)
                return null;
            using (var file = File.Create(PathOf("scenario.mat")))
                MatWriter.Write(file, FlatVariables.Flatten(ScenarioVariables.From(scenario)));
            Post("question.txt", Invariant($"{function}"));
            while (!File.Exists(PathOf("answered.txt")))
            {
                if (cancellation.WaitHandle.WaitOne(PollInterval))
                    return null;
            }

            File.Delete(PathOf("answered.txt"));
            return Take(File.Exists(PathOf("answer" + OutsideAnswers.ErrorExtension)) ? OutsideAnswers.ErrorExtension : ".mat");
        }
    }

    public void Report(StudyProgress progress)
    {
        if (sinceReported.Elapsed < ReportInterval || File.Exists(PathOf("progress.txt")))
            return;
        Post("progress.txt", Invariant($"{progress.Done} {progress.Total} {progress.Remaining.Match(left => left.TotalSeconds, double.NaN):F0}"));
        sinceReported.Restart();
    }

    public void Dispose()
    {
        stop.Cancel();
        watch.Join();
        stop.Dispose();
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>By a rename, so that the client never reads half of it.</summary>
    private void Post(string name, string text)
    {
        File.WriteAllText(PathOf(name + ".tmp"), text);
        File.Move(PathOf(name + ".tmp"), PathOf(name), overwrite: true);
    }

    private ClientAnswer Take(string extension)
    {
        var answer = new ClientAnswer(extension, File.ReadAllBytes(PathOf("answer" + extension)));
        File.Delete(PathOf("answer" + extension));
        return answer;
    }

    private void Watch()
    {
        while (!stop.Token.WaitHandle.WaitOne(WatchInterval))
        {
            if (!IsClientThere())
                stop.Cancel();
        }
    }

    /// <summary>client.txt holds its process id. It removes that file when it leaves, which it cannot do if it is killed.</summary>
    private bool IsClientThere()
    {
        try
        {
            using var client = Process.GetProcessById(int.Parse(File.ReadAllText(PathOf("client.txt")), CultureInfo.InvariantCulture));
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException or FormatException or OverflowException)
        {
            return false;
        }
    }
}
