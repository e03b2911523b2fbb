using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Subjects;

namespace NirsLab.Web.Features.Sessions;

/// <summary>The dialog in which an operator files a session under another subject, or changes its remarks.</summary>
public sealed partial class SessionEditor
{
    private List<Subject> _subjects = [];
    private Session _seen = new();
    private int? _subjectId;
    private string _remarks = "";
    private bool _isOpen;

    [Parameter]
    public EventCallback Saved { get; set; }

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    [Inject]
    private SubjectService Subjects { get; set; } = null!;

    internal Task OpenAsync(Session listed) =>
        AttemptAsync(async caller =>
        {
            // The page may be old, so the session is read again.
            var session = await Sessions.GetAsync(caller, listed.Id);

            // A session stays in its study. One that is not filed yet may go into any.
            var subjects = await Subjects.ListAsync(caller);
            _subjects = subjects.FindAll(subject => session.StudyId is null || subject.StudyId == session.StudyId);
            _seen = session;
            _subjectId = session.SubjectId;
            _remarks = session.Remarks;
            _isOpen = true;
            StateHasChanged();
        });

    private Task SaveAsync(Caller caller) => Sessions.EditAsync(caller, _seen.Id, _subjectId, _remarks, _seen);
}
