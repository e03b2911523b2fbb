namespace NirsLab.Storage.Catalog;

/// <summary>A session's line in the catalog. Its samples and events are in a file of its own.</summary>
public sealed class Session
{
    public string Id { get; set; } = "";

    /// <summary>Null for a session from the command line that nobody has filed yet.</summary>
    public int? StudyId { get; set; }

    public Study? Study { get; set; }

    public int? SubjectId { get; set; }

    public Subject? Subject { get; set; }

    public int? RigId { get; set; }

    public Rig? Rig { get; set; }

    public string OperatorName { get; set; } = "";

    public string? ProtocolName { get; set; }

    /// <summary>The <see cref="SavedProtocol"/> that it ran; null when the design came from elsewhere, such as the command line.</summary>
    public int? ProtocolId { get; set; }

    public int? ProtocolVersion { get; set; }

    /// <summary>The subject's number in the protocol's counterbalancing.</summary>
    public int? Participant { get; set; }

    public string Source { get; set; } = "";

    /// <summary>The session that this one replayed, if any.</summary>
    public string? ReplayOfId { get; set; }

    public bool HasFeedback { get; set; }

    public DateTime StartedUtc { get; set; }

    public SessionState State { get; set; }

    public double Seconds { get; set; }

    /// <summary>The share of its channels' time that was not bad; null if it was too short to judge.</summary>
    public double? Quality { get; set; }

    /// <summary>Its decoder's balanced accuracy.</summary>
    public double? Accuracy { get; set; }

    public ReviewState Review { get; set; }

    public string Remarks { get; set; } = "";

    /// <summary>An approval is of the data as they were marked and filed then.</summary>
    internal void LapseApproval() => Review = Review == ReviewState.Approved ? ReviewState.Unreviewed : Review;
}

public enum ReviewState
{
    Unreviewed,
    Approved,
    Flagged,
}

public enum SessionState
{
    Running,
    Completed,
    Aborted,
    Interrupted,
}
