using System.Text;

namespace NirsLab.Tests.Support;

/// <summary>Searches the raw bytes of a lab's databases.</summary>
internal static class FolderSearch
{
    /// <summary>
    /// Returns whether the text is anywhere in the folder's databases, their logs and unused pages included.
    /// </summary>
    public static bool Holds(string folder, string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var files = Directory.GetFiles(folder, "*.db*", SearchOption.AllDirectories);
        return files
            .Where(path => !path.EndsWith("-shm", StringComparison.Ordinal))
            .Any(path => FileHolds(path, bytes));
    }

    private static bool FileHolds(string path, byte[] bytes)
    {
        try
        {
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var content = new MemoryStream();
            file.CopyTo(content);
            return content.ToArray().AsSpan().IndexOf(bytes) >= 0;
        }
        catch (FileNotFoundException)
        {
            // SQLite deletes a log when its last connection closes.
            return false;
        }
    }
}
