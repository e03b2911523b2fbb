using Microsoft.EntityFrameworkCore;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Sessions;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Jobs;
using NirsLab.Lab.Sessions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Decoders;

/// <summary>What one session offers for training a decoder.</summary>
/// <param name="Labels">How many whole trials the session has of each label.</param>
public sealed record Calibration(Session Session, SessionHeader Header, IReadOnlyDictionary<string, int> Labels);

/// <summary>A decoder that has been trained and validated, and is not saved yet.</summary>
public sealed record UnsavedDecoder(Decoder Decoder, Validation Validation, IReadOnlyList<Session> Sessions);

/// <summary>Trains and keeps decoders. A decoder belongs to the study whose sessions it learned from.</summary>
public sealed class DecoderService(
    LabFolder folder,
    SessionService sessions,
    SessionStore store,
    JobRunner jobs,
    TimeProvider time
)
{
    private const int MaxNameLength = 60;

    /// <summary>Lists the decoders of the caller's studies, newest first.</summary>
    public async Task<List<SavedDecoder>> ListAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        return await Visible(catalog, caller).OrderByDescending(saved => saved.Id).ToListAsync();
    }

    public async Task<SavedDecoder> GetAsync(Caller caller, int id)
    {
        await using var catalog = folder.OpenCatalog();
        return await Visible(catalog, caller).RequireAsync(saved => saved.Id == id, "decoder");
    }

    public async Task<Calibration> DescribeAsync(Caller caller, string sessionId)
    {
        var session = await sessions.GetAsync(caller, sessionId);
        using var reader = store.Open(session);
        var trialCounts = reader.Trials().CountBy(marker => marker.Label).ToDictionary();
        return new Calibration(session, reader.Header, trialCounts);
    }

    /// <summary>Trains a decoder on sessions of one study, and cross-validates it.</summary>
    /// <param name="bySubject">
    /// Whether to hold out one subject at a time, which says how it will do on a new person.
    /// </param>
    public async Task<UnsavedDecoder> TrainAsync(
        Caller caller,
        IReadOnlyList<string> sessionIds,
        DecoderDesign design,
        bool bySubject,
        Action<TrainingProgress> progress,
        CancellationToken cancellation
    )
    {
        var chosen = new List<Session>();
        foreach (var id in sessionIds.Distinct())
        {
            chosen.Add(await sessions.GetAsync(caller, id));
        }

        if (chosen.Exists(session => session.StudyId is null || session.StudyId != chosen[0].StudyId))
        {
            throw new InputException("Choose sessions of one study.");
        }

        return await jobs.RunAsync("Training a decoder", Train, cancellation);

        UnsavedDecoder Train()
        {
            var recordings = chosen.ConvertAll(session => ReadForTraining(session, bySubject));
            var heldOutUnit = bySubject ? "subject" : "session";
            var training = new Training(design, recordings, heldOutUnit)
            {
                OverTime = true,
                Cores = JobRunner.Cores,
                Progress = progress,
            };
            var (decoder, validation) = training.Run(cancellation);
            return new UnsavedDecoder(decoder, validation, chosen);
        }
    }

    /// <summary>Saves a decoder in the study that it learned from, and returns its id.</summary>
    public async Task<int> SaveAsync(Caller caller, string name, UnsavedDecoder trained)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        var saved = new SavedDecoder
        {
            StudyId = trained.Sessions[0].StudyId!.Value,
            Name = TypedText.Required(name, "decoder's name", MaxNameLength),
            Classes = string.Join(", ", trained.Decoder.Design.Classes.Select(entry => entry.Name)),
            Json = StoredJson.Write(trained.Decoder),
            ValidationJson = StoredJson.Write(trained.Validation),
            Author = caller.Name,
            SavedUtc = time.GetUtcNow().UtcDateTime,
        };
        foreach (var id in trained.Sessions.Select(session => session.Id))
        {
            saved.TrainedOn.Add(await catalog.SessionsOf(caller).RequireAsync(session => session.Id == id, "session"));
        }

        catalog.Decoders.Add(saved);
        catalog.Audit(caller, AuditAction.Created, saved.StudyId, $"Decoder {saved.Name}");
        await catalog.SaveUniqueAsync($"This study already has a decoder named {saved.Name}.");
        return saved.Id;
    }

    public async Task DeleteAsync(Caller caller, int id)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        var decoder = await catalog.DecodersOf(caller).RequireAsync(saved => saved.Id == id, "decoder");
        catalog.Decoders.Remove(decoder);
        catalog.Audit(caller, AuditAction.Deleted, decoder.StudyId, $"Decoder {decoder.Name}");
        await catalog.SaveChangesAsync();
    }

    /// <summary>
    /// Runs a session's decoder again on what was stored, and compares the decisions with the live ones.
    /// </summary>
    public async Task<Recomputation> RecomputeAsync(Caller caller, string sessionId, CancellationToken cancellation)
    {
        var session = await sessions.GetAsync(caller, sessionId);
        return await jobs.RunAsync("Recomputing a session's decisions", Recompute, cancellation);

        Recomputation Recompute()
        {
            using var reader = store.Open(session);
            return reader.Recompute(cancellation);
        }
    }

    /// <summary>
    /// Returns the codes of the subjects whom a session's decoder learned from, if the session's own subject is not
    /// among them. The list is empty otherwise, and once the decoder has been deleted.
    /// </summary>
    public async Task<List<string>> LearnedOnlyFromOthersAsync(Caller caller, string sessionId, string decoderName)
    {
        var session = await sessions.GetAsync(caller, sessionId);
        await using var catalog = folder.OpenCatalog();
        var decoder = await Visible(catalog, caller)
            .Where(saved => saved.StudyId == session.StudyId && saved.Name == decoderName)
            .SingleOrDefaultAsync(saved => saved.SavedUtc <= session.StartedUtc);

        // A replay's signals are those of the original's subject, whoever it is filed under.
        var recorded = await catalog.Sessions.SingleOrDefaultAsync(other => other.Id == session.ReplayOfId) ?? session;
        if (decoder is null || decoder.TrainedOn.Exists(source => source.SubjectId == recorded.SubjectId))
        {
            return [];
        }

        var codes = decoder.TrainedOn.Select(source => source.Subject?.Code).OfType<string>();
        return [.. codes.Distinct().Order(StringComparer.Ordinal)];
    }

    private static IQueryable<SavedDecoder> Visible(CatalogContext catalog, Caller caller) =>
        catalog
            .DecodersOf(caller)
            .AsNoTracking()
            .Include(saved => saved.Study)
            .Include(saved => saved.TrainedOn)
                .ThenInclude(session => session.Subject);

    private TrainingRecording ReadForTraining(Session session, bool bySubject)
    {
        using var reader = store.Open(session);
        // Recordings with the same group are held out together in cross-validation.
        var group = bySubject ? $"{session.SubjectId}" : session.Id;
        return new TrainingRecording($"Session {session.Id}", group, reader.ReadForAnalysis())
        {
            Masks = reader.LiveMasks(),
            AgeYears = session.AgeYears(reader.Header),
        };
    }
}
