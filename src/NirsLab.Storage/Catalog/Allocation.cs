namespace NirsLab.Storage.Catalog;

/// <summary>
/// Records a subject's arm, which is drawn before their first session with a sham and kept for all later ones.
/// </summary>
public sealed class Allocation
{
    public int SubjectId { get; set; }

    public Subject? Subject { get; set; }

    public bool IsSham { get; set; }

    public DateTime DrawnUtc { get; set; }
}
