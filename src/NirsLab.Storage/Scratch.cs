namespace NirsLab.Storage;

/// <summary>Holds a temporary folder, which is deleted with whatever is left in it.</summary>
public sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder;

    internal Scratch(string path) => _folder = Directory.CreateDirectory(path);

    public string PathOf(string fileName) =>
        Path.Combine(_folder.FullName, FileNames.AvoidingDevices(Path.GetFileName(fileName)));

    public void Dispose()
    {
        try
        {
            _folder.Delete(recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Windows cannot delete a file while a virus scanner reads it. That does no harm, since the server deletes
            // all scratch folders when it next starts.
        }
    }
}
