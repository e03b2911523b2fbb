using System.Security.Cryptography;
using System.Text.Json;

namespace NirsLab.Storage.Backups;

/// <summary>Lists what a backup holds. It is written last, so a folder without one is no backup.</summary>
/// <param name="Source">The data folder that was backed up.</param>
/// <param name="Files">The SHA-256 of each file, by its path with forward slashes.</param>
public sealed record BackupManifest(
    int FormatVersion,
    DateTime MadeUtc,
    string Source,
    IReadOnlyDictionary<string, string> Files
)
{
    internal const int CurrentVersion = 1;
    private const string FileName = "backup.json";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>The files that were damaged, or held only what was salvaged, when the backup was made.</summary>
    public IReadOnlyList<string> Damaged { get; init; } = [];

    internal static BackupManifest Read(string backup)
    {
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllBytes(Path.Combine(backup, FileName)));
            if (document.RootElement.Deserialize<Versioned>(Json)?.FormatVersion > CurrentVersion)
            {
                throw new InputException(
                    $"The backup {backup} was made by a newer NirsLab. Update NirsLab; nothing was changed."
                );
            }

            return document.RootElement.Deserialize<BackupManifest>(Json) ?? throw new JsonException("It is empty.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            var cause = error is JsonException ? "it is damaged" : Causes.Of(error);
            var message = $"{backup} is no backup: its {FileName} cannot be read ({cause}).";
            throw DiskFaults.DiskOrInput(message, error);
        }
    }

    /// <summary>Waits until a file is on the disk, and returns its SHA-256.</summary>
    internal static string FlushAndHash(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite);
        file.Flush(flushToDisk: true);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    internal void Write(string backup)
    {
        using var file = File.Create(Path.Combine(backup, FileName));
        JsonSerializer.Serialize(file, this, Json);
        file.Flush(flushToDisk: true);
    }

    /// <summary>Reads only the version of a manifest, whose other fields may be unknown.</summary>
    private sealed record Versioned(int FormatVersion);
}
