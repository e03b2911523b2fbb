using Microsoft.AspNetCore.Components;
using NirsLab.Web.Features.Accounts;

namespace NirsLab.Web.Features.Studies;

public sealed partial class StudiesPage
{
    private List<StudyRow>? _studies;
    private List<Account> _accounts = [];
    private Study _draft = new();
    private HashSet<string> _memberIds = [];
    private bool _editing;

    [Inject]
    private StudyService Studies { get; set; } = null!;

    [Inject]
    private AccountService Accounts { get; set; } = null!;

    private IEnumerable<StudyRow> Shown => _studies?.Where(row => MatchesSearch(row.Study.Name, row.Study.Description, MembersOf(row.Study))) ?? [];

    private protected override async Task LoadAsync(Caller caller) => _studies = await Studies.ListAsync(caller);

    private static string MembersOf(Study study) => string.Join(", ", study.Members.Select(member => member.UserName).Order());

    private Task<bool> EditAsync(Study? study) => AttemptAsync(async caller =>
    {
        _accounts = await Accounts.ListAsync(caller);
        _draft = new Study { Id = study?.Id ?? 0, Name = study?.Name ?? "", Description = study?.Description ?? "" };
        _memberIds = study is null ? [caller.Id] : [.. study.Members.Select(member => member.Id)];
        _editing = true;
    });
}
