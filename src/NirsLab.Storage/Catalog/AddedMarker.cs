namespace NirsLab.Storage.Catalog;

/// <summary>
/// An event that was added to a finished session from a table. The session's own file is never changed.
/// </summary>
public sealed class AddedMarker
{
    public int Id { get; set; }

    public string SessionId { get; set; } = "";

    public Session? Session { get; set; }

    public double OnsetSeconds { get; set; }

    public double DurationSeconds { get; set; }

    public string Label { get; set; } = "";

    public double Value { get; set; }

    public string Author { get; set; } = "";

    public DateTime AddedUtc { get; set; }
}
