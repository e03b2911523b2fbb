namespace NirsLab.Storage.Catalog;

/// <summary>A subject's arm, drawn before their first session with a sham and kept for all later ones.</summary>
internal sealed class Allocation
{
    public int SubjectId { get; set; }

    public Subject? Subject { get; set; }

    public bool IsSham { get; set; }

    public DateTime DrawnUtc { get; set; }
}
