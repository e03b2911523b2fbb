using NirsLab.Formats.Archives;

namespace NirsLab.Formats;

public static class RecordingArchive
{
    /// <summary>
    /// Unpacks a zip archive into a folder, which is made if need be. An archive that is damaged, encrypted or too large, or that has a link or
    /// an entry outside the folder, is refused with an <see cref="InputException"/>, and nothing of it is left.
    /// </summary>
    public static void Unpack(string zipPath, string folder)
    {
        try
        {
            RecordingFiles.RequireWithinLimit(zipPath);
            ZipUnpacker.Unpack(zipPath, folder);
        }
        catch (Exception exception) when (exception is InputException or IOException or UnauthorizedAccessException)
        {
            var cause = exception is InputException ? exception.Message : "Check that it exists, and that the disk has room and may be written to.";
            throw new InputException($"Cannot unpack \"{Path.GetFileName(zipPath)}\". {cause}", exception);
        }
    }
}
