using System.Globalization;
using System.Net.Sockets;
using Microsoft.Data.Sqlite;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Display;

namespace NirsLab.Lab.Logging;

/// <summary>Writes an entry of the log, leaving out the parts of an exception that could identify a subject.</summary>
internal sealed class LogFormatter : ITextFormatter
{
    private static readonly MessageTemplateTextFormatter Line = new(
        "{UtcTimestamp:yyyy-MM-dd HH:mm:ss.fff}Z {Level:u3} {SourceContext}: {Message:l}{NewLine}",
        CultureInfo.InvariantCulture
    );

    public void Format(LogEvent logEvent, TextWriter output)
    {
        Line.Format(logEvent, output);
        for (var error = logEvent.Exception; error is not null; error = error.InnerException)
        {
            var detail = HasImpersonalMessage(error) ? error.Message : $"code 0x{error.HResult:X}";
            output.WriteLine($"  {error.GetType().FullName}: {detail}");
            if (error.StackTrace is not null)
            {
                output.WriteLine(error.StackTrace);
            }
        }
    }

    // Other exceptions quote file names, keys and typed text, and a file is often named after its subject.
    private static bool HasImpersonalMessage(Exception error) =>
        error
            is SqliteException
                or SocketException
                or NullReferenceException
                or IndexOutOfRangeException
                or InvalidCastException
                or ObjectDisposedException
                or OutOfMemoryException
                or TimeoutException;
}
