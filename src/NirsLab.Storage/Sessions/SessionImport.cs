using NirsLab.Analysis.Events;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>Stores a recording from elsewhere as a finished session, which appears whole or not at all.</summary>
/// <param name="quality">The quality of the recording's channels, which nobody followed live.</param>
/// <param name="progress">Is told the share of the samples that has been stored.</param>
public sealed class SessionImport(
    SessionStore store,
    Recording recording,
    IReadOnlyList<QualityReport> quality,
    Action<double> progress
)
{
    /// <summary>
    /// Writes the session's file and adds the session to the catalog, filling in its id, start and length.
    /// </summary>
    public async Task StoreAsync(Session session, string softwareVersion, CancellationToken cancellation)
    {
        var streams = recording.Streams.Select(stream => stream.Info).ToList();
        var startedUtc = recording.StartedUtc ?? DateTime.UtcNow;
        var header = new SessionHeader(startedUtc, softwareVersion, streams, recording.Montage)
        {
            Devices = ["Imported file"],
            Notices = recording.Notices,
            IsStartUnknown = recording.StartedUtc is null,
        };
        session.Id = SessionStore.NewId(startedUtc);
        session.StartedUtc = startedUtc;

        try
        {
            using var scratch = store.Folder.CreateScratch();
            var draftPath = scratch.PathOf("session.db");
            await Task.Run(() => WriteFile(draftPath, session.Id, header, cancellation), cancellation);
            using (var written = new SessionReader(session.Id, draftPath, Layer.None))
            {
                SessionFigures.Of(written).CopyTo(session);
            }

            await PublishAsync(session, draftPath, cancellation);
        }
        catch (Exception error) when (DiskFaults.IsFileOrDatabaseFailure(error))
        {
            throw DiskFaults.Explain("The session could not be stored", error);
        }
    }

    private void WriteFile(string path, string id, SessionHeader header, CancellationToken cancellation)
    {
        using var writer = new SessionWriter(id, path, header);
        var totalValues = recording.Streams.Sum(stream =>
            (double)stream.TimesSeconds.Length * stream.Info.Channels.Count
        );
        var storedValues = 0.0;
        foreach (var (index, stream) in recording.Streams.Index())
        {
            foreach (var block in stream.Blocks().Where(block => block.SampleCount > 0))
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Append(new SessionBatch { Blocks = { (index, block) } });
                storedValues += block.Values.Length;
                progress(storedValues / totalValues);
            }
        }

        var finalBatch = new SessionBatch();
        finalBatch.Events.AddRange(recording.Markers.Select(AsEvent));
        finalBatch.Quality.AddRange(quality);
        writer.Append(finalBatch);
        writer.Close(SessionState.Completed);
    }

    private static MarkerEvent AsEvent(Marker marker) =>
        new(marker.OnsetSeconds, marker.DurationSeconds, marker.Label, marker.Value);

    private async Task PublishAsync(Session session, string draftPath, CancellationToken cancellation)
    {
        await using var catalog = store.Folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync(cancellation);
        await SessionStore.AddRowAsync(catalog, session);

        // The lock keeps another process from finding the file and listing it before this row is committed.
        await using var sessionLock = store.TryLock(session.Id);
        File.Move(draftPath, store.FilePath(session.Id));
        await transaction.CommitAsync(CancellationToken.None);
    }
}
