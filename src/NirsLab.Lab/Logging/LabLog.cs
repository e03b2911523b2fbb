using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Serilog;
using Serilog.Extensions.Logging;

namespace NirsLab.Lab.Logging;

/// <summary>
/// The lab's log of starts, stops, device events, jobs and faults. It is for whoever looks after the server, and holds
/// nothing about subjects. Who did what to a study is in the audit log.
/// </summary>
internal static class LabLog
{
    private const long MaxFileBytes = 5_000_000;
    private const int FilesKept = 30;

    /// <summary>
    /// Opens the log, which starts a new file each day and whenever one is full. Nothing is created until the first
    /// entry, and an entry that cannot be written is dropped, so that a full disk cannot stop a recording through its
    /// log.
    /// </summary>
    public static ILoggerProvider Open(LabFolder folder)
    {
        // A verb that only reads files must not create a lab for the sake of its log.
        if (!folder.HoldsData)
        {
            return NullLoggerProvider.Instance;
        }

        // The file is shared, since a verb may run beside the server.
        var logger = new LoggerConfiguration()
            .WriteTo.File(
                new LogFormatter(),
                Path.Combine(folder.Root, "logs", "nirslab-.log"),
                fileSizeLimitBytes: MaxFileBytes,
                shared: true,
                rollingInterval: RollingInterval.Day,
                rollOnFileSizeLimit: true,
                retainedFileCountLimit: FilesKept
            )
            .CreateLogger();
        return new SerilogLoggerProvider(logger, dispose: true);
    }
}
