namespace NirsLab.Core;

/// <summary>
/// The computer could not read or store something, as when a disk is full or failing. This is not the user's mistake:
/// the message is shown with its remedy, and the fault is also logged.
/// </summary>
public sealed class DiskException(string message, Exception? cause = null) : Exception(message, cause)
{
    // .NET gives the errno as the HResult on Linux and macOS, and the Win32 error's HRESULT on Windows.
    private const int UnixInputOutputError = 5;
    private const int UnixFileTooLarge = 27;
    private const int UnixNoSpace = 28;
    private const int MacQuotaExceeded = 69;
    private const int LinuxQuotaExceeded = 122;
    private const int WindowsCrcError = unchecked((int)0x80070017);
    private const int WindowsHandleDiskFull = unchecked((int)0x80070027);
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private const int WindowsDeviceError = unchecked((int)0x8007045D);

    /// <summary>Returns whether an error means a full or failing disk, rather than a wrong path.</summary>
    public static bool IsDiskFault(Exception error) =>
        error is IOException
        && error.HResult
            is UnixInputOutputError
                or UnixFileTooLarge
                or UnixNoSpace
                or MacQuotaExceeded
                or LinuxQuotaExceeded
                or WindowsCrcError
                or WindowsHandleDiskFull
                or WindowsDiskFull
                or WindowsDeviceError;

    /// <summary>Returns whether an error means that the disk, or the user's share of it, is full.</summary>
    public static bool IsDiskFull(Exception error) =>
        IsDiskFault(error) && error.HResult is not (UnixInputOutputError or WindowsCrcError or WindowsDeviceError);

    /// <summary>Returns a disk exception for a full or failing disk, and otherwise an input exception.</summary>
    public static Exception OrInput(string message, Exception error) =>
        IsDiskFault(error) ? new DiskException(message, error) : new InputException(message, error);
}
