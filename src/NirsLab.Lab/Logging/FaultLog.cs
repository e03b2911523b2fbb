using Microsoft.Extensions.Logging;
using NirsLab.Signal;

namespace NirsLab.Lab.Logging;

/// <summary>The three causes that a failure can have, which call for different answers.</summary>
public enum FaultKind
{
    /// <summary>The user gave or asked for something that cannot be used.</summary>
    Input,

    /// <summary>The computer's disk is full, failing or locked, or has damaged the catalog.</summary>
    Disk,

    /// <summary>Our own code, or a plugin's, is wrong.</summary>
    Bug,
}

/// <summary>
/// Words failures for the user, and logs those that are not the user's own mistake.
/// </summary>
public sealed partial class FaultLog(ILogger<FaultLog> logger)
{
    public static FaultKind KindOf(Exception error)
    {
        if (error is InputException)
        {
            return StageException.FindFault(error) is null ? FaultKind.Input : FaultKind.Bug;
        }

        var isDiskFault =
            error is DiskException || DiskFaults.IsFileOrDatabaseFailure(error) || DiskFaults.IsCorruption(error);
        return isDiskFault ? FaultKind.Disk : FaultKind.Bug;
    }

    /// <summary>Returns what to tell the user about a failure.</summary>
    public static string MessageOf(Exception error)
    {
        if (error is InputException or DiskException)
        {
            return error.Message;
        }

        // A damaged session file has a message of its own, so this is the catalog.
        if (DiskFaults.IsCorruption(error))
        {
            return DiskFaults.DamagedCatalog;
        }

        if (KindOf(error) == FaultKind.Disk)
        {
            return DiskFaults.Explain("The disk could not be read or written", error).Message;
        }

        return "This failed through a fault in NirsLab, not through anything that you did. "
            + "The details are in the logs folder of the lab's data.";
    }

    /// <summary>Logs a failure unless it is the user's mistake, and returns what to tell the user.</summary>
    /// <param name="activity">
    /// What was being done. It must hold nothing that a user typed, and no subject's code.
    /// </param>
    public string Report(string activity, Exception error)
    {
        var kind = KindOf(error);
        if (kind != FaultKind.Input)
        {
            LogFault(activity, kind, error);
        }

        return MessageOf(error);
    }

    [LoggerMessage(LogLevel.Error, "{Activity} failed. Cause: {Kind}.")]
    private partial void LogFault(string activity, FaultKind kind, Exception error);
}
