namespace NirsLab.Storage.Catalog;

/// <summary>Lists a session in the catalog. Its samples and events are in a file of its own.</summary>
public sealed class Session : Revised
{
    public string Id { get; set; } = "";

    /// <summary>The study is null for a session from the command line that nobody has filed yet.</summary>
    public int? StudyId { get; set; }

    public Study? Study { get; set; }

    public int? SubjectId { get; set; }

    public Subject? Subject { get; set; }

    public int? RigId { get; set; }

    public Rig? Rig { get; set; }

    public string OperatorName { get; set; } = "";

    public string? ProtocolName { get; set; }

    /// <summary>
    /// This is the <see cref="SavedProtocol"/> that ran. It is null when the design came from elsewhere, such as the
    /// command line.
    /// </summary>
    public int? ProtocolId { get; set; }

    public int? ProtocolVersion { get; set; }

    /// <summary>This is the subject's number in the protocol's counterbalancing.</summary>
    public int? Participant { get; set; }

    /// <summary>This names the devices or the file that the data came from.</summary>
    public string Source { get; set; } = "";

    /// <summary>This is the session that this one replayed, if any.</summary>
    public string? ReplayOfId { get; set; }

    public bool HasFeedback { get; set; }

    public DateTime StartedUtc { get; set; }

    public SessionState State { get; set; }

    public double Seconds { get; set; }

    /// <summary>
    /// This is the most that any one stream lacks of the time that the session ran. It is null until it has been worked
    /// out from the session's file.
    /// </summary>
    public double? MissingSeconds { get; set; }

    /// <summary>This says how the session's file is damaged, or is null if no damage is known.</summary>
    public string? Damage { get; set; }

    /// <summary>
    /// This is the share of the channels' time that was not bad. It is null if the session was too short to judge.
    /// </summary>
    public double? Quality { get; set; }

    /// <summary>This is the balanced accuracy of the session's decoder.</summary>
    public double? Accuracy { get; set; }

    public ReviewState Review { get; set; }

    public string Remarks { get; set; } = "";

    /// <summary>Takes back an approval, after a change to the marks, events or subject that were approved.</summary>
    public void RevokeApproval()
    {
        if (Review == ReviewState.Approved)
        {
            Review = ReviewState.Unreviewed;
        }
    }
}

/// <summary>Says what a reviewer has decided about a session.</summary>
public enum ReviewState
{
    Unreviewed,
    Approved,
    Flagged,
}

/// <summary>Says whether a session is still running, or how it ended.</summary>
public enum SessionState
{
    Running,
    Completed,
    Aborted,
    Interrupted,
}
