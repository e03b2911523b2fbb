namespace NirsLab.Storage.Sessions;

/// <summary>Reads all of a session's file, to find damage before anyone needs the data.</summary>
internal static class SessionCheck
{
    /// <summary>Returns how a session's file is damaged, or null if it is sound.</summary>
    public static string? FindDamage(string path)
    {
        try
        {
            using var reader = new SessionReader(Path.GetFileNameWithoutExtension(path), path, Layer.None);
            reader.CheckEverything();
            return null;
        }
        catch (DamagedSessionException damage)
        {
            return damage.How;
        }
    }
}
