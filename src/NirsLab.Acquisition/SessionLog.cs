using Microsoft.Extensions.Logging;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

/// <summary>Writes what happens to one session or preview to the server's log.</summary>
/// <remarks>
/// The log is kept even after a subject withdraws, so it holds only ids, driver titles and kinds of alarm. An alarm's
/// message is left out, since it may quote a file name or text that a user typed.
/// </remarks>
/// <param name="rigId">The rig, or null for a session from the command line.</param>
/// <param name="sessionId">The stored session, or null for a preview.</param>
internal sealed partial class SessionLog(ILogger logger, int? rigId, string? sessionId)
{
    private readonly ILogger _logger = logger;
    private readonly string _name = NameOf(rigId, sessionId);

    public void Started() => LogStarted(_name);

    /// <summary>Logs the end, with the stored outcome or, for a preview, the reason for which it ended.</summary>
    public void Ended(SessionState outcome) => LogEnded(_name, outcome);

    public void DeviceChanged(string driverTitle, DeviceEvent change)
    {
        var isProblem = change is DeviceEvent.Silent or DeviceEvent.Lost or DeviceEvent.Failed;
        var level = isProblem ? LogLevel.Warning : LogLevel.Information;
        LogDeviceChanged(level, _name, driverTitle, change);
    }

    public void AlarmRaised(AlarmKind kind) => LogAlarmRaised(_name, kind);

    public void AlarmCleared(AlarmKind kind) => LogAlarmCleared(_name, kind);

    /// <summary>Logs an error with its exception, unless the user's input caused it.</summary>
    public void Fault(AlarmKind kind, Exception error)
    {
        var isCausedByInput = error is InputException || error.GetBaseException() is InputException;
        var isStageAtFault = StageException.FindFault(error) is not null;
        if (isStageAtFault || !isCausedByInput)
        {
            LogFault(error, _name, kind);
        }
    }

    private static string NameOf(int? rigId, string? sessionId)
    {
        var name = sessionId is null ? "Preview" : $"Session {sessionId}";
        return rigId is null ? name : $"{name} on rig {rigId}";
    }

    [LoggerMessage(LogLevel.Information, "{Session} started.")]
    private partial void LogStarted(string session);

    [LoggerMessage(LogLevel.Information, "{Session} ended: {Outcome}.")]
    private partial void LogEnded(string session, SessionState outcome);

    [LoggerMessage("{Session}, device '{Driver}': {Change}.")]
    private partial void LogDeviceChanged(LogLevel level, string session, string driver, DeviceEvent change);

    [LoggerMessage(LogLevel.Warning, "{Session}: alarm {Alarm} raised.")]
    private partial void LogAlarmRaised(string session, AlarmKind alarm);

    [LoggerMessage(LogLevel.Information, "{Session}: alarm {Alarm} cleared.")]
    private partial void LogAlarmCleared(string session, AlarmKind alarm);

    [LoggerMessage(LogLevel.Error, "{Session}: fault in {Part}.")]
    private partial void LogFault(Exception error, string session, AlarmKind part);
}
