using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Formats.Bids;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Sessions;

namespace NirsLab.Web.Features.Studies;

/// <summary>A whole study as a BIDS dataset.</summary>
internal sealed class StudyExport(LabFolder folder, SessionStore store)
{
    /// <summary>Its completed and interrupted sessions. An aborted one was given up, and a replay is a copy of another.</summary>
    public async Task<BidsStudy> DescribeAsync(Caller caller, int studyId)
    {
        await using var catalog = folder.OpenCatalog();
        var study = await catalog
            .StudiesOf(caller)
            .AsNoTracking()
            .RequireAsync(candidate => candidate.Id == studyId, "study");
        var sessions = (
            await store.ListAsync(all =>
                all.Sessions.Where(session => session.StudyId == studyId && session.ReplayOfId == null)
            )
        )
            .Where(session => session is { State: SessionState.Completed or SessionState.Interrupted, Seconds: > 0 })
            .OrderBy(session => session.StartedUtc)
            .ToList();
        if (sessions.Count == 0)
        {
            throw new InputException("This study has no finished session to export.");
        }

        return new BidsStudy(
            study.Name,
            study.Description,
            AcquisitionService.SoftwareVersion,
            [.. sessions.GroupBy(session => session.SubjectId).Select(own => Describe([.. own]))]
        );
    }

    private BidsSubject Describe(List<Session> sessions)
    {
        var subject = sessions[0].Subject!;
        var headers = sessions.ConvertAll(store.TryReadHeader);
        return new BidsSubject(
            subject.Code,
            headers.Find(header => header?.IsStartUnknown == false) is { } first
                ? subject.AgeIn(first.StartedUtc)
                : null,
            subject.Sex == Sex.Unknown ? null : subject.Sex.ToString().ToLowerInvariant(),
            subject.Handedness switch
            {
                Handedness.Right => "right",
                Handedness.Left => "left",
                Handedness.Both => "ambidextrous",
                _ => null,
            },
            [
                .. sessions.Zip(headers, (session, header) =>
                    new BidsRun(session.ProtocolName ?? "unspecified", string.Join(", ", header?.Devices ?? []), () =>
                        SessionExport.RecordingOf(store, session)
                    )
                ),
            ]
        );
    }
}
