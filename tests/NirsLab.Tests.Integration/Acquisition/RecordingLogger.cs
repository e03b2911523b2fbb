using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using NirsLab.Acquisition;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Keeps all that the acquisition service logs.</summary>
internal sealed class RecordingLogger : ILogger<AcquisitionService>
{
    public ConcurrentQueue<(string Message, Exception? Error)> Entries { get; } = new();

    public IEnumerable<string> Messages => Entries.Select(entry => entry.Message);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Entries.Enqueue((formatter(state, exception), exception));
}
