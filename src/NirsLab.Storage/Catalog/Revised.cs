namespace NirsLab.Storage.Catalog;

/// <summary>
/// Something that users edit. A save names the revision that its user saw, so that it cannot undo a later one unseen.
/// </summary>
public abstract class Revised
{
    /// <summary>The revision goes up with every change.</summary>
    public int Revision { get; set; }

    /// <summary>This names who made the latest change. It is empty if that is not known.</summary>
    public string RevisedBy { get; set; } = "";
}
