namespace NirsLab.Acquisition.Cues;

/// <summary>Says what a subject screen reports.</summary>
public enum ReportKind
{
    /// <summary>A period, or one of its stimuli, appeared.</summary>
    Onset,

    /// <summary>A period ended, after being fully visible, with its media, since its onset.</summary>
    End,

    Answer,

    /// <summary>The subject left a self-paced page, with a rating if it asked for one.</summary>
    Continue,
}

/// <summary>Reports something that happened on the subject screen, at a time on the session clock.</summary>
public sealed record ScreenReport(
    ReportKind Kind,
    Guid Period,
    double Seconds,
    int? Stimulus = null,
    int? Value = null
);
