using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;

namespace NirsLab.Web.Features.Subjects;

/// <summary>
/// The page that lists the subjects of the user's studies, and on which operators add and withdraw them.
/// </summary>
public sealed partial class SubjectsPage
{
    private List<Subject>? _subjects;
    private List<Study> _studies = [];
    private Subject? _seen;
    private Subject _draft = new();
    private WithdrawalDialog _withdrawal = null!;
    private bool _isEditing;
    private bool _isListOpen;
    private int _listStudyId;

    [Inject]
    private SubjectLists Lists { get; set; } = null!;

    [Inject]
    private SubjectService Subjects { get; set; } = null!;

    [Inject]
    private StudyService Studies { get; set; } = null!;

    private List<Subject>? Shown =>
        _subjects?.FindAll(subject => MatchesSearch(subject.Code, subject.Study?.Name, $"{subject.BirthYear}"));

    private IEnumerable<(int, string)> StudyOptions => _studies.Select(study => (study.Id, study.Name));

    private protected override async Task LoadAsync(Caller caller)
    {
        _studies = await Studies.JoinedAsync(caller);
        _subjects = await Subjects.ListAsync(caller, withWithdrawn: true);
    }

    private async Task EditAsync(Subject listed)
    {
        // The list may be old, so it is read again.
        await ReloadAsync();
        Edit(_subjects?.Find(subject => subject.Id == listed.Id) ?? listed);
    }

    private void Edit(Subject subject)
    {
        _seen = subject;
        _draft = new Subject
        {
            Id = subject.Id,
            StudyId = subject.StudyId,
            Code = subject.Code,
            BirthYear = subject.BirthYear,
            Sex = subject.Sex,
            Handedness = subject.Handedness,
            ConsentDate = subject.ConsentDate,
        };
        _isEditing = true;
    }

    private void OpenList()
    {
        _listStudyId = _studies[0].Id;
        _isListOpen = true;
    }

    private async Task<IReadOnlyList<string>> ImportAsync(Caller caller, byte[] table) =>
        await Lists.ImportAsync(caller, _listStudyId, table);
}
