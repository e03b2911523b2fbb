namespace NirsLab.Tests.Support;

/// <summary>Finds the public recordings that are kept outside the project.</summary>
internal static class Corpus
{
    public static string Recording(string relativePath) => Find("recordings", relativePath);

    /// <summary>Returns the path of bytes captured from a real LSL or FieldTrip peer.</summary>
    public static string Capture(string relativePath) => Find("wire/captures", relativePath);

    private static string Find(string folder, string relativePath)
    {
        var root = Environment.GetEnvironmentVariable("NIRSLAB_CORPUS");
        if (string.IsNullOrEmpty(root))
        {
            Prerequisite.Missing($"Set NIRSLAB_CORPUS to the folder that holds {folder}/ to run this test.");
        }

        return Path.GetFullPath(Path.Combine(root, folder, relativePath));
    }
}
