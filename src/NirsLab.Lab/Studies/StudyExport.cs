using NirsLab.Acquisition;
using NirsLab.Formats.Bids;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Sessions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Studies;

/// <summary>Exports a whole study as a BIDS dataset.</summary>
public sealed class StudyExport(LabFolder folder, SessionStore store)
{
    /// <summary>
    /// Describes the study's completed and interrupted sessions, without reading their samples yet. An aborted session
    /// was given up, and a replay is a copy of another, so those are left out.
    /// </summary>
    public async Task<BidsStudy> DescribeAsync(Caller caller, int studyId)
    {
        await using var catalog = folder.OpenCatalog();
        var study = await catalog.RequireStudyAsync(caller, studyId);
        var sessions = await store.ListAsync(context => context.Sessions.Where(session => session.StudyId == studyId));
        var exported = sessions.Where(IsExported).OrderBy(session => session.StartedUtc).ToList();
        if (exported.Count == 0)
        {
            throw new InputException("This study has no finished session to export.");
        }

        var subjects = exported
            .GroupBy(session => session.SubjectId)
            .Select(ofSubject => DescribeSubject([.. ofSubject]));
        return new BidsStudy(study.Name, study.Description, AcquisitionService.SoftwareVersion, [.. subjects]);
    }

    /// <summary>
    /// Checks and audits an export, and returns the work that writes the zipped dataset to a stream. A refusal thus
    /// comes before the first byte is sent.
    /// </summary>
    public async Task<Func<Stream, Task>> BeginAsync(Caller caller, int studyId, CancellationToken cancellation)
    {
        var study = await DescribeAsync(caller, studyId);
        var codes = string.Join(", ", study.Subjects.Select(subject => subject.Code));
        await folder.AuditAsync(caller, AuditAction.Exported, studyId, $"BIDS dataset of {codes}");
        return target => WriteZipAsync(study, target, cancellation);
    }

    private static bool IsExported(Session session) =>
        session is { ReplayOfId: null, State: SessionState.Completed or SessionState.Interrupted, Seconds: > 0 };

    private static string? BidsTermFor(Handedness handedness) =>
        handedness switch
        {
            Handedness.Unknown => null,
            Handedness.Right => "right",
            Handedness.Left => "left",
            Handedness.Both => "ambidextrous",
            _ => throw new ArgumentOutOfRangeException(nameof(handedness)),
        };

    private async Task WriteZipAsync(BidsStudy study, Stream target, CancellationToken cancellation)
    {
        using var scratch = folder.CreateScratch();
        var workFolder = Directory.CreateDirectory(scratch.PathOf("bids")).FullName;

        // The writer blocks for as long as the download lasts, so it gets a thread of its own.
        await Task.Factory.StartNew(
            () => BidsDataset.WriteZip(study, target, workFolder, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    private BidsSubject DescribeSubject(List<Session> sessions)
    {
        var subject = sessions[0].Subject!;
        var headers = sessions.ConvertAll(store.TryReadHeader);
        var firstDated = headers.Find(header => header is { IsStartUnknown: false });
        var age = firstDated is null ? null : subject.AgeIn(firstDated.StartedUtc);
        var sex = subject.Sex == Sex.Unknown ? null : subject.Sex.ToString().ToLowerInvariant();
        var runs = sessions.Zip(headers, DescribeRun);
        return new BidsSubject(subject.Code, age, sex, BidsTermFor(subject.Handedness), [.. runs]);
    }

    private BidsRun DescribeRun(Session session, SessionHeader? header)
    {
        var task = session.ProtocolName ?? "unspecified";
        var devices = string.Join(", ", header?.Devices ?? []);
        return new BidsRun(task, devices, () => SessionExport.RecordingOf(store, session));
    }
}
