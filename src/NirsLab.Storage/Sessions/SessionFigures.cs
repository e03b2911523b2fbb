using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Sessions;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>What the catalog repeats from a session's file, so that lists need not open it.</summary>
internal sealed record SessionFigures(
    SessionState State,
    double Seconds,
    double MissingSeconds,
    double? Quality,
    double? Accuracy,
    string? Damage
)
{
    /// <summary>Reads the figures of a session that nobody is writing any more.</summary>
    public static SessionFigures Of(SessionReader reader) =>
        new(
            reader.State == SessionState.Running ? SessionState.Interrupted : reader.State,
            reader.Seconds(),
            reader.Missing().Seconds,
            ChannelRejection.UsableShare(reader.Quality()),
            LiveAccuracyOf(reader),
            reader.Damage
        );

    public void CopyTo(Session session)
    {
        session.State = State;
        session.Seconds = Seconds;
        session.MissingSeconds = MissingSeconds;
        session.Quality = Quality;
        session.Accuracy = Accuracy;
        session.Damage = Damage;
    }

    private static double? LiveAccuracyOf(SessionReader reader)
    {
        if (reader.Header.Decoder is not { IsOnTrainingData: false } setup)
        {
            return null;
        }

        return RunningScore.Of(setup.Decoder.Design, reader.DecoderDecisions())?.Balanced;
    }
}
