using NirsLab.Analysis.Sessions;
using NirsLab.Signal.Quality;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Sessions;

/// <summary>Reads a session's file in the forms that the analyses need.</summary>
internal static class SessionReading
{
    /// <summary>Returns the markers that an analysis may take for trials.</summary>
    public static IReadOnlyList<Marker> Trials(this SessionReader reader) =>
        TrialSelection.Select(reader.Events(), reader.Header.Protocol, reader.Layer.Marks);

    /// <summary>
    /// Returns the recording with NaN in whatever is marked bad, and with only the trials as markers.
    /// </summary>
    public static Recording ReadForAnalysis(this SessionReader reader) => ReadMarked(reader).Recording;

    /// <summary>Returns the marked recording together with its events and stored quality.</summary>
    public static SessionData ReadSessionData(this SessionReader reader) =>
        ReadMarked(reader) with
        {
            StoredQuality = reader.Quality(),
        };

    /// <summary>
    /// Returns the masks that live processing applied, or null for an import, whose masks must be worked out.
    /// </summary>
    public static IReadOnlyList<MaskChange>? LiveMasks(this SessionReader reader) =>
        reader.Header.RanLive() ? reader.Masks() : null;

    /// <summary>Returns the age that the live stages were given, or else the subject's age at the session.</summary>
    public static double? AgeYears(this Session session, SessionHeader header) =>
        header.AgeYears ?? session.Subject?.AgeIn(session.StartedUtc);

    /// <summary>Runs the session's decoder again on its stored samples, masks and cues.</summary>
    public static Recomputation Recompute(this SessionReader reader, CancellationToken cancellation)
    {
        var setup = reader.Header.Decoder ?? throw new InputException("This session ran no trained decoder.");
        var stored = reader.DecoderDecisions();
        var recording = reader.ReadRecording() with { Markers = Recomputation.CuesOf(stored) };
        var recomputed = setup.Decoder.DecideOn(
            recording,
            reader.Masks(),
            reader.Header.AgeYears,
            setup.StepSeconds,
            cancellation
        );
        return Recomputation.Compare(stored, recomputed);
    }

    private static SessionData ReadMarked(SessionReader reader) =>
        SessionData.Of(reader.ReadRecording(), reader.Events(), reader.Header.Protocol, reader.Layer.Marks);
}
