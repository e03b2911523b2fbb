namespace NirsLab.Storage.Catalog;

/// <summary>
/// Records a subject's place in a protocol's counterbalancing. It is assigned before the session starts, so that two
/// rigs cannot give out the same place.
/// </summary>
public sealed class Participant
{
    public Guid FamilyId { get; set; }

    public int SubjectId { get; set; }

    public Subject? Subject { get; set; }

    /// <summary>Places are counted from 1.</summary>
    public int Number { get; set; }
}
