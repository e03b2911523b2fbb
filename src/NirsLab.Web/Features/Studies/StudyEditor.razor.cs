using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Studies;

namespace NirsLab.Web.Features.Studies;

/// <summary>The dialog in which an operator creates a study, or changes it and its members.</summary>
public sealed partial class StudyEditor
{
    private List<Account> _accounts = [];
    private Study? _seen;
    private Study _draft = new();
    private HashSet<string> _memberIds = [];
    private bool _isOpen;

    [Parameter]
    public EventCallback Saved { get; set; }

    [Inject]
    private StudyService Studies { get; set; } = null!;

    [Inject]
    private AccountService Accounts { get; set; } = null!;

    internal Task OpenAsync(Study listed) =>
        AttemptAsync(async caller =>
        {
            // The page's list may be old, so the study is read again.
            var rows = await Studies.ListAsync(caller);
            var study = rows.Find(row => row.Study.Id == listed.Id)?.Study ?? listed;
            _seen = study;
            _accounts = await Accounts.ListAsync(caller);
            _draft = new Study
            {
                Id = study.Id,
                Name = study.Name,
                Description = study.Description,
                IsBlinded = study.IsBlinded,
            };
            _memberIds = study.Id == 0 ? [caller.Id] : [.. study.Members.Select(member => member.Id)];
            _isOpen = true;
            StateHasChanged();
        });

    private void ToggleMember(Account account)
    {
        if (!_memberIds.Remove(account.Id))
        {
            _memberIds.Add(account.Id);
        }
    }

    private Task SaveAsync(Caller caller) =>
        Studies.SaveAsync(caller, _draft.Id, _draft.Name, _draft.Description, _memberIds, _draft.IsBlinded, _seen);
}
