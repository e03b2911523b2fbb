using System.Text;

namespace NirsLab.Tests.Support;

internal static class FolderSearch
{
    /// <summary>Whether the text is anywhere in the folder's databases, their logs and unused pages included.</summary>
    public static bool Holds(string folder, string text) =>
        Directory
            .GetFiles(folder, "*.db*", SearchOption.AllDirectories)
            .Where(path => !path.EndsWith("-shm", StringComparison.Ordinal))
            .Any(path =>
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
                    return content.ToArray().AsSpan().IndexOf(Encoding.UTF8.GetBytes(text)) >= 0;
                }
                catch (FileNotFoundException)
                {
                    // A log goes when its last connection closes.
                    return false;
                }
            });
}
