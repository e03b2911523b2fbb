using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Subjects;

namespace NirsLab.Web.Features.Sessions;

/// <summary>The dialog in which an operator files a session under another subject, or changes its remarks.</summary>
public sealed partial class SessionEditor
{
    private List<Subject> _subjects = [];
    private string _sessionId = "";
    private int? _subjectId;
    private string _remarks = "";
    private bool _isOpen;

    [Parameter]
    public EventCallback Saved { get; set; }

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    [Inject]
    private SubjectService Subjects { get; set; } = null!;

    internal Task OpenAsync(Session session) =>
        AttemptAsync(async caller =>
        {
            // A session stays in its study. One that is not filed yet may go into any.
            var subjects = await Subjects.ListAsync(caller);
            _subjects = subjects.FindAll(subject => session.StudyId is null || subject.StudyId == session.StudyId);
            _sessionId = session.Id;
            _subjectId = session.SubjectId;
            _remarks = session.Remarks;
            _isOpen = true;
            StateHasChanged();
        });

    private Task SaveAsync(Caller caller) => Sessions.EditAsync(caller, _sessionId, _subjectId, _remarks);
}
