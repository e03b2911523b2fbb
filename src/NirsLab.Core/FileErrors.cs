namespace NirsLab.Core;

/// <summary>Words why a file that a user has named cannot be opened.</summary>
public static class FileErrors
{
    /// <summary>Returns whether an error from opening a file is about its path or the disk.</summary>
    public static bool IsAboutFile(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>Returns the cause and the remedy, in whole sentences.</summary>
    public static string Describe(string path, Exception error)
    {
        if (Directory.Exists(path))
        {
            return "It is a folder. Name a file in it.";
        }

        return error switch
        {
            FileNotFoundException or DirectoryNotFoundException => "It does not exist.",
            UnauthorizedAccessException => "Access to it is denied. Check its permissions.",
            ArgumentException or PathTooLongException => "That cannot be the name of a file.",
            _ when DiskException.IsDiskFault(error) => "The disk is failing. Copy the file from elsewhere.",
            _ => "Another program may hold it. Close that program, or copy the file again.",
        };
    }
}
