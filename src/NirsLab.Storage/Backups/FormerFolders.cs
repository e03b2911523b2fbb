using System.Text.Json;

namespace NirsLab.Storage.Backups;

/// <summary>
/// Lists the data folders that a restored lab had before. A backup names the folder that it was made of, so this is how
/// the lab knows its earlier backups.
/// </summary>
internal sealed record FormerFolders(int FormatVersion, IReadOnlyList<string> Folders)
{
    private const int CurrentVersion = 1;
    private const string FileName = "former-folders.json";

    public static IReadOnlyList<string> Of(string root)
    {
        var path = Path.Combine(root, FileName);
        try
        {
            var stored = JsonSerializer.Deserialize<FormerFolders>(File.ReadAllText(path), JsonSerializerOptions.Web);
            return stored?.Folders ?? [];
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            // Without the list, earlier backups are neither listed nor deleted.
            return [];
        }
    }

    public static void Add(string root, string formerFolder)
    {
        var updated = new FormerFolders(CurrentVersion, [.. Of(root).Union([formerFolder])]);
        File.WriteAllText(Path.Combine(root, FileName), JsonSerializer.Serialize(updated, JsonSerializerOptions.Web));
    }
}
