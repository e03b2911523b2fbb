namespace NirsLab.Storage.Catalog;

/// <summary>
/// Stores a cap's layout for the whole lab. A session keeps its own copy, so editing one changes no recording.
/// </summary>
public sealed class SavedMontage : Revised
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public int FormatVersion { get; set; } = 1;

    public string Json { get; set; } = "";

    public Montage Layout() => StoredJson.Read<Montage>(Json);
}
