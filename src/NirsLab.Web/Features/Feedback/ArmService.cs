using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Analysis.Feedback;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Feedback;

/// <summary>Allocates subjects to real or sham feedback, and keeps a blinded study's arms to itself.</summary>
internal sealed class ArmService(LabFolder folder, SessionStore store, TimeProvider time)
{
    private const int BlockSize = 4;
    private const int MostDonorsTried = 200;

    /// <summary>Whether a session's feedback must be kept from everyone. Beside the signals, the values alone would give the arm away.</summary>
    public static bool Conceals(Study? study, FeedbackDesign design) =>
        study?.IsBlinded == true && design.Sham != ShamKind.None;

    public async Task<FeedbackPlan> PlanAsync(FeedbackDesign design, Subject subject, bool hasDecoder)
    {
        await using var catalog = folder.OpenCatalog();
        var study = await catalog.Studies.SingleAsync(candidate => candidate.Id == subject.StudyId);
        var (donorId, yoked) = design.Sham == ShamKind.Replay ? await DonorAsync(design, subject, hasDecoder) : default;
        return new FeedbackPlan(
            new FeedbackUse(design, design.Sham != ShamKind.None && await AllocateAsync(subject))
            {
                YokedSessionId = donorId,
            },
            yoked,
            Conceals(study, design)
        );
    }

    public async Task<List<Allocation>> ArmsAsync(Caller caller, int studyId)
    {
        await using var catalog = folder.OpenCatalog();
        if ((await catalog.StudiesOf(caller).RequireAsync(study => study.Id == studyId, "study")).IsBlinded)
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
        var study = await catalog.StudiesOf(caller).RequireAsync(candidate => candidate.Id == studyId, "study");
        if (caller.Role != Role.Supervisor || !study.IsBlinded)
        {
            throw new InputException(
                study.IsBlinded ? "Only a supervisor of this study can unblind it." : "This study is not blinded."
            );
        }

        (study.IsBlinded, study.UnblindedBy, study.UnblindedUtc, study.UnblindingReason) = (
            false,
            caller.Name,
            time.GetUtcNow().UtcDateTime,
            TypedText.Required(reason, "reason", 500)
        );
        catalog.Audit(caller, AuditAction.Unblinded, studyId, $"Study {study.Name}: {study.UnblindingReason}");
        await catalog.SaveChangesAsync();
    }

    /// <summary>Permuted blocks keep the arms within two subjects of each other.</summary>
    private async Task<bool> AllocateAsync(Subject subject)
    {
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var arms = await catalog.Allocations.Where(arm => arm.Subject!.StudyId == subject.StudyId).ToListAsync();
        if (arms.Find(arm => arm.SubjectId == subject.Id) is { } known)
        {
            return known.IsSham;
        }

        var blockEnd = ((arms.Count / BlockSize) + 1) * BlockSize;
        var isSham =
            RandomNumberGenerator.GetInt32(blockEnd - arms.Count) < (blockEnd / 2) - arms.Count(arm => arm.IsSham);
        catalog.Allocations.Add(
            new Allocation
            {
                SubjectId = subject.Id,
                IsSham = isSham,
                DrawnUtc = time.GetUtcNow().UtcDateTime,
            }
        );
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
        return isSham;
    }

    /// <summary>At random among the completed sessions with the same display: another subject's real feedback if there is any.</summary>
    private async Task<(string? Id, YokedFeedback? Yoked)> DonorAsync(
        FeedbackDesign design,
        Subject subject,
        bool hasDecoder
    )
    {
        var sessions = await store.ListAsync(
            catalog =>
                catalog.Sessions.Where(session =>
                    session.StudyId == subject.StudyId && session.HasFeedback && session.State == SessionState.Completed
                ),
            MostDonorsTried
        );
        return await Task.Run(() =>
            sessions
                .Select(session => (Session: session, Use: store.TryReadHeader(session)?.Feedback))
                .Where(found =>
                    found.Use is { } use
                    && use.Design.Display == design.Display
                    && use.FollowsDecoder == design.FollowsDecoder(hasDecoder)
                    && (use.FollowsDecoder || use.Design.Region == design.Region)
                )
                .OrderBy(found =>
                    (
                        found.Session.SubjectId == subject.Id,
                        found.Use!.IsSham,
                        RandomNumberGenerator.GetInt32(int.MaxValue)
                    )
                )
                .Select(found => ((string?)found.Session.Id, Yoked: TryReadFeedback(found.Session)))
                .FirstOrDefault(found => found.Yoked?.Width > 0)
        );
    }

    private YokedFeedback? TryReadFeedback(Session session)
    {
        try
        {
            using var reader = store.Open(session);
            return new YokedFeedback(reader.Feedback(), reader.Trials());
        }
        catch (InputException)
        {
            // A damaged file is no donor.
            return null;
        }
    }
}
