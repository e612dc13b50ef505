using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using FdDas.Experiments;
using FdDas.Files;
using FdDas.Studies;

namespace FdDas.Cli.Clients;

/// <summary>The client at the other end of <c>fddas serve</c>. docs/clients.md describes the lines.</summary>
/// <param name="input">The client's lines. While a command runs, they are answers to its questions.</param>
/// <param name="output">The lines to the client.</param>
internal sealed class PipeClient(BlockingCollection<string> input, TextWriter output) : IClient
{
    private readonly Lock asking = new();
    private readonly Lock writing = new();

    public ClientAnswer? Ask(int function, Scenario scenario, CancellationToken cancellation)
    {
        var question = Reply.Line(Stored.Object(("call", Stored.Whole(function)), ("scenario", ScenarioDocument.From(scenario))));
        try
        {
            lock (asking)
            {
                cancellation.ThrowIfCancellationRequested();
                Send(question);
                return Parse(input.Take(cancellation));
            }
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    public void Report(StudyProgress progress) => Send(Reply.Line(Stored.Object(
        ("done", Stored.Whole(progress.Done)),
        ("total", Stored.Whole(progress.Total)),
        ("secondsLeft", Stored.Maybe(progress.Remaining, left => left.TotalSeconds)))));

    private static ClientAnswer Parse(string line)
    {
        var reply = JsonSerializer.Deserialize<Answered>(line, JsonSerializerOptions.Web);
        return reply?.Answer is { } answer
            ? new(".json", Encoding.UTF8.GetBytes(answer))
            : new(OutsideAnswers.ErrorExtension, Encoding.UTF8.GetBytes(reply?.Error ?? ""));
    }

    private void Send(string line)
    {
        lock (writing)
            output.WriteLine(line);
    }

    /// <summary>The text of an answer's JSON file, or of an error.</summary>
    private sealed record Answered(string? Answer, string? Error);
}
