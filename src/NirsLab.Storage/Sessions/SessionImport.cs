using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using NirsLab.Signal.Quality;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>Makes a finished session of a recording from elsewhere. It appears whole or not at all.</summary>
internal static class SessionImport
{
    /// <param name="progress">Told the fraction done.</param>
    public static async Task ImportAsync(
        this SessionStore store,
        Session session,
        Recording recording,
        string softwareVersion,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var header = new SessionHeader(
            recording.StartedUtc ?? DateTime.UtcNow,
            softwareVersion,
            [.. recording.Streams.Select(stream => stream.Info)],
            recording.Montage
        )
        {
            Devices = ["Imported file"],
            Notices = recording.Notices,
            IsStartUnknown = recording.StartedUtc is null,
        };
        session.Id = SessionStore.NewId(header.StartedUtc);
        session.StartedUtc = header.StartedUtc;
        session.State = SessionState.Completed;
        using var scratch = store.Folder.CreateScratch();
        try
        {
            await Task.Run(
                () => Write(scratch.PathOf("session.db"), session.Id, header, recording, progress, cancellation),
                cancellation
            );
            using (var written = new SessionReader(session.Id, scratch.PathOf("session.db"), Layer.None))
            {
                (session.Seconds, (session.Quality, _)) = (written.Seconds(), written.Figures());
            }

            await using var catalog = store.Folder.OpenCatalog();
            await using var transaction = await catalog.Database.BeginTransactionAsync(cancellation);
            await SessionStore.AddLineAsync(catalog, session);

            // Locked, so that nobody takes the file for a stray before its line is committed.
            await using var sessionLock = store.TryLock(session.Id);
            File.Move(scratch.PathOf("session.db"), store.FilePath(session.Id));
            await transaction.CommitAsync(CancellationToken.None);
        }
        catch (Exception error) when (error is SqliteException or DbUpdateException or IOException)
        {
            throw new InputException(
                $"The session could not be stored ({error.GetBaseException().Message.TrimEnd('.')}). Check the server's free disk space.",
                error
            );
        }
    }

    private static void Write(
        string path,
        string id,
        SessionHeader header,
        Recording recording,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        using var writer = new SessionWriter(id, path, header, sessionLock: null);
        var done = 0.0;
        var total = recording.Streams.Sum(stream => (double)stream.TimesSeconds.Length * stream.Info.Channels.Count);
        foreach (var (index, stream) in recording.Streams.Index())
        {
            foreach (var block in stream.Blocks().Where(block => block.SampleCount > 0))
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Append(new SessionBatch { Blocks = { (index, block) } });
                progress((done += block.Values.Length) / total);
            }
        }

        var markers = new SessionBatch();
        markers.Events.AddRange(
            recording.Markers.Select(marker => new MarkerEvent(
                marker.OnsetSeconds,
                marker.DurationSeconds,
                marker.Label,
                marker.Value
            ))
        );
        markers.Quality.AddRange(
            recording
                .Streams.Where(stream =>
                    stream == recording.Main ? stream.Info.Kind != StreamKind.Aux : stream.Info.Kind == StreamKind.Eeg
                )
                .SelectMany(QualityMonitor.Skim)
        );
        writer.Append(markers);
        writer.SetState(SessionState.Completed);
    }
}
