using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;

namespace NirsLab.Storage.Catalog;

/// <summary>
/// Stores a trained decoder with what it learned from and how well it did. It never changes, and a session keeps its
/// own copy.
/// </summary>
public sealed class SavedDecoder
{
    public int Id { get; set; }

    public int StudyId { get; set; }

    public Study? Study { get; set; }

    public string Name { get; set; } = "";

    /// <summary>This names the decoder's classes, for lists.</summary>
    public string Classes { get; set; } = "";

    public string Json { get; set; } = "";

    /// <summary>The validation is stored in the format version of <see cref="Json"/>.</summary>
    public string ValidationJson { get; set; } = "";

    public List<Session> TrainedOn { get; } = [];

    public string Author { get; set; } = "";

    public DateTime SavedUtc { get; set; }

    public Decoder Decoder() => StoredJson.Read<Decoder>(Json);

    public Validation Validation() => StoredJson.Read<Validation>(ValidationJson);
}
