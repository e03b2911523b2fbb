namespace NirsLab.Acquisition.Cues;

/// <summary>Holds the state that a subject screen sends every second.</summary>
/// <param name="Revision">The revision of the last programme that the screen has received.</param>
/// <param name="Unsent">How many reports the screen has not sent yet.</param>
/// <param name="Loaded">Whether all of that programme's media are ready.</param>
/// <param name="Failed">The hash of an image or sound that it could not load.</param>
public sealed record ScreenBeat(
    bool Visible,
    bool SoundOn,
    int Revision,
    int Unsent,
    bool Loaded,
    string? Failed = null
);
