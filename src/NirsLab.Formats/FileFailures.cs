namespace NirsLab.Formats;

/// <summary>
/// Distinguishes a bad file from a failing disk, and writes the user's message for each. Any other exception is a bug
/// in NirsLab, and is left as it is.
/// </summary>
internal static class FileFailures
{
    /// <summary>
    /// Returns whether an exception that reading threw is about the file or the disk, and so is no bug.
    /// </summary>
    public static bool IsExpectedInReading(Exception exception) =>
        IsUserFacingOrFileSystemError(exception) || exception is OutOfMemoryException;

    /// <summary>
    /// Returns whether an exception that writing threw is about the recording or the disk, and so is no bug.
    /// </summary>
    public static bool IsExpectedInWriting(Exception exception) => KnownCauseOf(exception) is not null;

    /// <summary>Returns whether an exception, or one that it wraps, comes from a full or failing disk.</summary>
    public static bool IsDiskFault(Exception exception)
    {
        var cause = exception.GetBaseException();
        return exception is DiskException || DiskException.IsDiskFault(cause) || IsFileSizeLimit(cause);
    }

    /// <summary>
    /// Returns whether an exception from another project's parser means that the file's bytes are damaged. Such a
    /// parser can fail in any way, so this filter belongs only around the call to the parser itself.
    /// </summary>
    public static bool IsParserFailure(Exception exception) =>
        exception is not InputException && !IsDiskFault(exception);

    /// <summary>Returns the exception for a file that another project's parser failed on.</summary>
    public static InputException Undecodable(Exception parserFailure) =>
        new(DescribeUnreadable(parserFailure), parserFailure);

    /// <summary>Returns the exception that a user is shown for a file that could not be read.</summary>
    public static Exception CannotRead(string path, Exception exception)
    {
        var cause = exception switch
        {
            InputException or DiskException => exception.Message,
            _ when IsDiskFault(exception) =>
                "A disk is failing, or the one for temporary files is full. Check the disk, or free some space.",
            _ => DescribeUnreadable(exception),
        };
        return ToDiskOrInputException($"Cannot read {QuotedName(path)}. {cause}", exception);
    }

    /// <summary>Returns the exception that a user is shown for a file that could not be written.</summary>
    public static Exception CannotWrite(string path, Exception exception)
    {
        var knownCause = KnownCauseOf(exception);
        var cause = knownCause switch
        {
            InputException or DiskException => knownCause.Message,
            DirectoryNotFoundException => "Its folder does not exist. Create the folder, or choose another.",
            UnauthorizedAccessException => "Access is denied. Choose a folder that you may write to.",
            _ => "The disk may be full, or the name taken by a folder or an open file. Choose another place.",
        };
        return ToDiskOrInputException($"Cannot write {QuotedName(path)}. {cause}", exception);
    }

    private static bool IsUserFacingOrFileSystemError(Exception exception) =>
        exception is InputException or DiskException or IOException or UnauthorizedAccessException
        || IsFileSizeLimit(exception);

    // On Unix, .NET reports a file that is too large for its file system, or for the user's limit, as a bad argument.
    private static bool IsFileSizeLimit(Exception exception) =>
        exception is ArgumentOutOfRangeException { ParamName: "value" }
        && exception.TargetSite?.DeclaringType?.FullName
            is "System.IO.RandomAccess"
                or "System.IO.Strategies.FileStreamHelpers";

    // PureHDF wraps what the disk throws, so the inner exceptions count too.
    private static Exception? KnownCauseOf(Exception? exception)
    {
        while (exception is not null && !IsUserFacingOrFileSystemError(exception))
        {
            exception = exception.InnerException;
        }

        return exception;
    }

    // The exception's own message is never shown, since it may hold the file's folder.
    private static string DescribeUnreadable(Exception exception) =>
        exception switch
        {
            UnauthorizedAccessException => "Access to it is denied. Check its permissions.",
            OutOfMemoryException =>
                "It is damaged, or too large for this computer's memory. Export a shorter part of it.",
            IOException and not EndOfStreamException =>
                "It is damaged, or another program holds it. Close that program, or copy the file again.",
            _ => "It is damaged, or is stored in a way that NirsLab cannot decode. Copy or export it again.",
        };

    private static Exception ToDiskOrInputException(string message, Exception exception) =>
        IsDiskFault(exception) ? new DiskException(message, exception) : new InputException(message, exception);

    private static string QuotedName(string path) => $"\"{Path.GetFileName(Path.TrimEndingDirectorySeparator(path))}\"";
}
