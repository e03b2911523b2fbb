namespace NirsLab.Tests.Unit;

/// <summary>Finds the source files of the checkout that the tests were built in.</summary>
internal static class SourceTree
{
    public static string Root { get; } = FindRoot();

    /// <summary>
    /// Lists the files under a folder that have one of some extensions, without those that a build made.
    /// </summary>
    public static IEnumerable<string> FilesIn(string folder, params string[] extensions)
    {
        var files = Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories);
        return files.Where(file => extensions.Contains(Path.GetExtension(file)) && !IsBuilt(file));
    }

    private static bool IsBuilt(string file) =>
        Path.GetRelativePath(Root, file).Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj");

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "NirsLab.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("These tests must run inside a checkout.");
        }

        return folder.FullName;
    }
}
