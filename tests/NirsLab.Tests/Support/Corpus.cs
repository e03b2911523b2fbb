namespace NirsLab.Tests.Support;

/// <summary>Public recordings that are kept outside the project.</summary>
internal static class Corpus
{
    public static string Recording(string relativePath)
    {
        var root = Environment.GetEnvironmentVariable("NIRSLAB_CORPUS");
        if (string.IsNullOrEmpty(root))
        {
            Prerequisite.Missing("Set NIRSLAB_CORPUS to the folder that holds recordings/ to run this test.");
        }

        return Path.GetFullPath(Path.Combine(root, "recordings", relativePath));
    }
}
