using Microsoft.EntityFrameworkCore;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Sessions;
using NirsLab.Web.Hosting;

namespace NirsLab.Web.Features.Decoders;

/// <summary>What a session offers for training.</summary>
/// <param name="Labels">How many whole trials it has of each.</param>
internal sealed record Calibration(Session Session, SessionHeader Header, IReadOnlyDictionary<string, int> Labels);

/// <summary>A decoder that has been validated, and is not saved yet.</summary>
internal sealed record Trained(Decoder Decoder, Validation Validation, IReadOnlyList<Session> Sessions);

/// <summary>Decoders belong to the study whose sessions they learned from.</summary>
internal sealed class DecoderService(LabFolder folder, SessionService sessions, SessionStore store, TimeProvider time)
{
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
        return new Calibration(session, reader.Header, reader.Trials().CountBy(marker => marker.Label).ToDictionary());
    }

    /// <param name="bySubject">Holds out one subject at a time, which says how it will do on a new person.</param>
    public async Task<Trained> TrainAsync(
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

        var (decoder, validation) = await Background.RunAsync(
            () =>
                new Training(
                    design,
                    [.. chosen.Select(session => RecordingOf(session, bySubject))],
                    bySubject ? "subject" : "session"
                )
                {
                    OverTime = true,
                    Cores = Background.Cores,
                    Progress = progress,
                }.Run(cancellation),
            cancellation
        );
        return new Trained(decoder, validation, chosen);
    }

    public async Task<int> SaveAsync(Caller caller, string name, Trained trained)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        var saved = new SavedDecoder
        {
            StudyId = trained.Sessions[0].StudyId!.Value,
            Name = TypedText.Required(name, "decoder's name", 60),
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
        var removed = catalog
            .Decoders.Remove(await catalog.DecodersOf(caller).RequireAsync(saved => saved.Id == id, "decoder"))
            .Entity;
        catalog.Audit(caller, AuditAction.Deleted, removed.StudyId, $"Decoder {removed.Name}");
        await catalog.SaveChangesAsync();
    }

    public async Task<Recomputation> RecomputeAsync(Caller caller, string sessionId, CancellationToken cancellation)
    {
        var session = await sessions.GetAsync(caller, sessionId);
        return await Background.RunAsync(
            () =>
            {
                using var reader = store.Open(session);
                return Recomputation.Of(reader, cancellation);
            },
            cancellation
        );
    }

    private static IQueryable<SavedDecoder> Visible(CatalogContext catalog, Caller caller) =>
        catalog
            .DecodersOf(caller)
            .AsNoTracking()
            .Include(saved => saved.Study)
            .Include(saved => saved.TrainedOn)
                .ThenInclude(session => session.Subject);

    private TrainingRecording RecordingOf(Session session, bool bySubject)
    {
        using var reader = store.Open(session);
        return new TrainingRecording(
            $"Session {session.Id}",
            bySubject ? $"{session.SubjectId}" : session.Id,
            reader.ReadForAnalysis()
        )
        {
            Masks = reader.Header.RanLive() ? reader.Masks() : null,
            AgeYears = reader.Header.AgeYears ?? session.Subject?.AgeIn(session.StartedUtc),
        };
    }
}
