namespace NirsLab.Storage;

/// <summary>A folder that goes away with whatever is left in it.</summary>
public sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder;

    internal Scratch(string path) => _folder = Directory.CreateDirectory(path);

    public string PathOf(string fileName) => Path.Combine(_folder.FullName, Path.GetFileName(fileName));

    public void Dispose() => _folder.Delete(recursive: true);
}
