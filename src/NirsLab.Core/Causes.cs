namespace NirsLab.Core;

/// <summary>Words the cause of a failure, so that no message passes on the framework's own wording.</summary>
public static class Causes
{
    public const string DiskFull = "the disk is full";
    public const string DiskFailing = "the disk is failing";
    public const string Denied = "access is denied";

    // An IOException has this code when a program made it, and the system's error code otherwise.
    private const int ProgramsOwnIoCode = unchecked((int)0x80131620);

    /// <summary>Returns the cause as a phrase with no full stop.</summary>
    public static string Of(Exception error) =>
        error switch
        {
            InputException or DiskException or InvalidDataException => error.Message.TrimEnd('.'),
            FileNotFoundException { FileName: { } path } => $"{Path.GetFileName(path)} does not exist",
            FileNotFoundException or DirectoryNotFoundException => "a file or folder does not exist",
            EndOfStreamException => "the data end too early",
            UnauthorizedAccessException => Denied,
            TimeoutException => "it took too long",
            IOException when DiskException.IsDiskFull(error) => DiskFull,
            IOException when DiskException.IsDiskFault(error) => DiskFailing,
            IOException { HResult: ProgramsOwnIoCode } => error.Message.TrimEnd('.'),
            IOException => "a file is in use or cannot be reached",
            _ => "NirsLab met a fault of its own, whose details are in the log",
        };

    /// <summary>Returns the cause as a sentence.</summary>
    public static string Sentence(Exception error)
    {
        var phrase = Of(error);
        return phrase.Length == 0 ? "" : $"{char.ToUpperInvariant(phrase[0])}{phrase[1..]}.";
    }
}
