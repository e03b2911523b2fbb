using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;

namespace NirsLab.Web.Features.Subjects;

public sealed partial class SubjectsPage
{
    private List<Subject>? _subjects;
    private List<Study> _studies = [];
    private Subject _draft = new();
    private WithdrawalDialog _withdrawal = null!;
    private bool _editing;
    private bool _listing;
    private int _listStudyId;

    [Inject]
    private SubjectLists Lists { get; set; } = null!;

    [Inject]
    private SubjectService Subjects { get; set; } = null!;

    [Inject]
    private StudyService Studies { get; set; } = null!;

    private IEnumerable<Subject> Shown =>
        _subjects?.Where(subject => MatchesSearch(subject.Code, subject.Study?.Name, $"{subject.BirthYear}")) ?? [];

    private protected override async Task LoadAsync(Caller caller) =>
        (_studies, _subjects) = (
            await Studies.JoinedAsync(caller),
            await Subjects.ListAsync(caller, withWithdrawn: true)
        );

    private void Edit(Subject subject)
    {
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
        _editing = true;
    }
}
