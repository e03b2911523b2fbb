namespace NirsLab.Acquisition.Cues;

internal enum ReportKind
{
    /// <summary>A period, or one of its stimuli, appeared.</summary>
    Onset,

    /// <summary>A period left the screen, having been in view, with its media, from its start.</summary>
    End,

    Answer,

    /// <summary>The subject left a self-paced page, with a rating if it asked for one.</summary>
    Continue,
}

/// <summary>Something that happened on the subject screen, at a time on the session clock.</summary>
internal sealed record ScreenReport(
    ReportKind Kind,
    Guid Period,
    double Seconds,
    int? Stimulus = null,
    int? Value = null
);

/// <summary>What a screen says of itself every second.</summary>
/// <param name="Revision">Of the last programme that it has taken in.</param>
/// <param name="Unsent">Reports that it still has to hand in.</param>
/// <param name="Loaded">Whether all of that programme's media are ready.</param>
/// <param name="Failed">The hash of one that it could not load.</param>
internal sealed record ScreenBeat(
    bool Visible,
    bool SoundOn,
    int Revision,
    int Unsent,
    bool Loaded,
    string? Failed = null
);
