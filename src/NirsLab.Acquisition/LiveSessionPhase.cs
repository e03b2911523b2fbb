namespace NirsLab.Acquisition;

/// <summary>Says what a live session is doing.</summary>
public enum LiveSessionPhase
{
    Preview,

    /// <summary>The session has started, but no sample is on disk yet.</summary>
    Starting,

    Recording,

    /// <summary>Every device has gone silent.</summary>
    NoSamples,

    /// <summary>Samples arrive, but the disk is not taking them.</summary>
    NotStoring,

    Ending,
    Ended,
}
