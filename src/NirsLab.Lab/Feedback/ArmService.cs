using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Analysis.Feedback;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Revisions;
using NirsLab.Lab.Sessions;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Feedback;

/// <summary>Allocates subjects to real or sham feedback, and conceals the arms of a blinded study.</summary>
public sealed class ArmService(LabFolder folder, SessionStore store, TimeProvider time)
{
    private const int BlockSize = 4;
    private const int MaxDonorsTried = 200;
    private const int MaxReasonLength = 500;

    /// <summary>
    /// Returns whether a session's feedback must be kept from everyone. Beside the signals, its values alone would give
    /// the arm away.
    /// </summary>
    public static bool Conceals(Study? study, FeedbackDesign design) =>
        study?.IsBlinded == true && design.Sham != ShamKind.None;

    /// <summary>
    /// Decides what feedback a subject gets, and stores nothing. An arm that is drawn here for a subject who has none
    /// yet counts only once <see cref="SettleAsync"/> has stored it.
    /// </summary>
    public async Task<FeedbackPlan> PlanAsync(FeedbackDesign design, Subject subject, bool hasDecoder)
    {
        await using var catalog = folder.OpenCatalog();
        var study = await catalog.Studies.SingleAsync(candidate => candidate.Id == subject.StudyId);

        // The donor is the earlier session whose feedback a sham replays. One is chosen in the real arm too, so that
        // having a donor does not reveal the arm.
        var donor = design.Sham == ShamKind.Replay ? await ChooseDonorAsync(design, subject, hasDecoder) : null;
        var isSham = design.Sham != ShamKind.None && await IsInShamArmAsync(catalog, subject);
        var setup = new FeedbackSetup(design, isSham) { YokedSessionId = donor?.SessionId };
        return new FeedbackPlan(setup, donor?.Feedback, Conceals(study, design));
    }

    /// <summary>Stores the arm of a plan, or refuses if the plan no longer fits the study.</summary>
    /// <param name="catalog">The catalog, inside the transaction that lists the session.</param>
    public async Task SettleAsync(CatalogContext catalog, FeedbackPlan plan, Subject subject)
    {
        var design = plan.Setup.Design;
        var isSham = plan.Setup.IsSham;
        if (design.Sham == ShamKind.None)
        {
            return;
        }

        var study = await catalog.Studies.SingleAsync(candidate => candidate.Id == subject.StudyId);
        var drawn = await DrawnInStudyAsync(catalog, subject);
        var known = drawn.Find(arm => arm.SubjectId == subject.Id);
        var isArmOpen = known is null ? PlacesLeft(drawn, isSham) > 0 : known.IsSham == isSham;
        if (!isArmOpen || Conceals(study, design) != plan.IsConcealed)
        {
            throw new InputException("The study's arms or its blinding have just changed. Press Start again.");
        }

        if (known is null)
        {
            var allocation = new Allocation
            {
                SubjectId = subject.Id,
                IsSham = isSham,
                DrawnUtc = time.GetUtcNow().UtcDateTime,
            };
            catalog.Allocations.Add(allocation);
            await catalog.SaveChangesAsync();
        }
    }

    /// <summary>Lists the arms that have been drawn in a study that is not blinded.</summary>
    public async Task<List<Allocation>> ArmsAsync(Caller caller, int studyId)
    {
        await using var catalog = folder.OpenCatalog();
        var study = await catalog.RequireStudyAsync(caller, studyId);
        if (study.IsBlinded)
        {
            throw new InputException("This study is blinded. Its arms show once a supervisor has unblinded it.");
        }

        return await catalog
            .Allocations.AsNoTracking()
            .Include(arm => arm.Subject)
            .Where(arm => arm.Subject!.StudyId == studyId)
            .OrderBy(arm => arm.Subject!.Code)
            .ToListAsync();
    }

    public async Task UnblindAsync(Caller caller, int studyId, string reason)
    {
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var study = await catalog.RequireStudyAsync(caller, studyId);
        if (!study.IsBlinded)
        {
            throw new InputException("This study is not blinded.");
        }

        if (caller.Role != Role.Supervisor)
        {
            throw new InputException("Only a supervisor of this study can unblind it.");
        }

        study.UnblindingReason = TypedText.Required(reason, "reason", MaxReasonLength);
        catalog.RaiseRevision(caller, study);
        study.IsBlinded = false;
        study.UnblindedBy = caller.Name;
        study.UnblindedUtc = time.GetUtcNow().UtcDateTime;
        catalog.Audit(caller, AuditAction.Unblinded, studyId, $"Study {study.Name}: {study.UnblindingReason}");
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
    }

    /// <summary>
    /// Draws the next arm of a permuted block, which keeps the arms within two subjects of each other.
    /// </summary>
    private static bool DrawIsSham(List<Allocation> drawn)
    {
        var shamPlaces = PlacesLeft(drawn, isSham: true);
        var realPlaces = PlacesLeft(drawn, isSham: false);
        return RandomNumberGenerator.GetInt32(shamPlaces + realPlaces) < shamPlaces;
    }

    /// <summary>Counts the places that an arm has left in the present block.</summary>
    private static int PlacesLeft(List<Allocation> drawn, bool isSham)
    {
        var subjectsAtBlockEnd = ((drawn.Count / BlockSize) + 1) * BlockSize;
        return (subjectsAtBlockEnd / 2) - drawn.Count(arm => arm.IsSham == isSham);
    }

    private static Task<List<Allocation>> DrawnInStudyAsync(CatalogContext catalog, Subject subject) =>
        catalog.Allocations.Where(arm => arm.Subject!.StudyId == subject.StudyId).ToListAsync();

    private static bool HasSameDisplayAndDriver(FeedbackSetup earlier, FeedbackDesign design, bool hasDecoder)
    {
        if (earlier.Design.Display != design.Display || earlier.FollowsDecoder != design.FollowsDecoder(hasDecoder))
        {
            return false;
        }

        return earlier.FollowsDecoder || earlier.Design.Region == design.Region;
    }

    private static async Task<bool> IsInShamArmAsync(CatalogContext catalog, Subject subject)
    {
        var drawn = await DrawnInStudyAsync(catalog, subject);
        var known = drawn.Find(arm => arm.SubjectId == subject.Id);
        return known?.IsSham ?? DrawIsSham(drawn);
    }

    /// <summary>
    /// Chooses the completed session whose feedback a sham replays, or returns null if the study has none.
    /// </summary>
    private async Task<Donor?> ChooseDonorAsync(FeedbackDesign design, Subject subject, bool hasDecoder)
    {
        IQueryable<Session> CompletedWithFeedback(CatalogContext catalog) =>
            catalog
                .Sessions.Where(session => session.StudyId == subject.StudyId)
                .Where(session => session.HasFeedback && session.State == SessionState.Completed);

        var sessions = await store.ListAsync(CompletedWithFeedback, MaxDonorsTried);
        return await Task.Run(() => ChooseDonor(sessions, design, subject, hasDecoder));
    }

    private Donor? ChooseDonor(List<Session> sessions, FeedbackDesign design, Subject subject, bool hasDecoder)
    {
        var candidates = new List<(Session Session, bool IsSham)>();
        foreach (var session in sessions)
        {
            var setup = store.TryReadHeader(session)?.Feedback;
            if (setup is not null && HasSameDisplayAndDriver(setup, design, hasDecoder))
            {
                candidates.Add((session, setup.IsSham));
            }
        }

        // Another subject's feedback is best, and real feedback is better than sham. Chance decides among equals.
        // OrderBy puts false before true.
        var bestFirst = candidates
            .OrderBy(candidate => candidate.Session.SubjectId == subject.Id)
            .ThenBy(candidate => candidate.IsSham)
            .ThenBy(_ => RandomNumberGenerator.GetInt32(int.MaxValue));
        foreach (var (session, _) in bestFirst)
        {
            var feedback = TryReadFeedback(session);
            if (feedback?.Width > 0)
            {
                return new Donor(session.Id, feedback);
            }
        }

        return null;
    }

    private YokedFeedback? TryReadFeedback(Session session)
    {
        try
        {
            using var reader = store.Open(session);
            return new YokedFeedback(reader.Feedback(), reader.Trials());
        }
        catch (Exception error) when (error is InputException or DiskException)
        {
            // A session whose file cannot be read is passed over.
            return null;
        }
    }

    private sealed record Donor(string SessionId, YokedFeedback Feedback);
}
