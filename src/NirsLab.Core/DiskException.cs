namespace NirsLab.Core;

/// <summary>
/// The computer could not read or store something, as when a disk is full or failing. This is not the user's mistake:
/// the message is shown with its remedy, and the fault is also logged.
/// </summary>
internal sealed class DiskException(string message, Exception? cause = null) : Exception(message, cause);
