namespace NirsLab.Storage.Catalog;

/// <summary>
/// Records a subject's place in a protocol's counterbalancing. It is taken before the session starts, so two rigs
/// cannot draw the same.
/// </summary>
public sealed class Participant
{
    public Guid FamilyId { get; set; }

    public int SubjectId { get; set; }

    public Subject? Subject { get; set; }

    /// <summary>Places are counted from 1.</summary>
    public int Number { get; set; }
}
