using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Routing;
using NirsLab.Lab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Web.Features.Protocols.Designer.Fields;

namespace NirsLab.Web.Features.Protocols.Designer;

public sealed partial class DesignerPage
{
    private EditedProtocol? _editing;
    private OldFieldScope _scope = null!;
    private List<SavedProtocol> _versions = [];
    private bool _isSaving;
    private bool _isAskingCopy;
    private string _copyName = "";
    private string? _refusal;
    private string? _outcome;

    [Parameter]
    public int Id { get; set; }

    [Inject]
    private ProtocolService Protocols { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private EditedProtocol Editing => _editing!;

    private bool IsReadOnly => !CanOperate || !Editing.Saved.IsLatest;

    private string OwnUrl => $"/protocols/{Editing.Saved.Id}";

    private string? Notice =>
        Editing.Saved switch
        {
            { IsLatest: false } =>
                "This is an earlier version, kept as its sessions ran it. The latest is listed under Versions.",
            _ when !CanOperate => "Supervisors can look at a protocol and rehearse it. Changing it needs an operator.",
            { IsUsed: true, Version: var version } =>
                $"A session has used version {version}, so it stays as it is. Saving your changes makes version {version + 1}.",
            _ => _outcome,
        };

    private protected override async Task LoadAsync(Caller caller)
    {
        // The page is also given its parameters again for other reasons, and must then keep the draft.
        if (_editing?.Saved.Id != Id)
        {
            _editing = null;
            _outcome = null;
            var saved = await Protocols.GetAsync(caller, Id);
            _versions = await Protocols.VersionsAsync(caller, saved.FamilyId);
            _editing = new EditedProtocol(saved);
            ShowEdit();
        }
    }

    private void ShowEdit()
    {
        _scope = new OldFieldScope(Editing.Saved.StudyId, Editing.Problems);
        _refusal = null;
    }

    private void Apply(Action edit)
    {
        edit();
        ShowEdit();
    }

    private async Task GoToAsync(Problem finding)
    {
        if ((_scope.Find(finding.Field) ?? _scope.Find("Block 1")) is { } element)
        {
            await element.FocusAsync();
        }
    }

    private async Task SaveVersionAsync()
    {
        if (_isSaving)
        {
            return;
        }

        var editing = Editing;
        var before = Editing.Saved;
        var design = Editing.Design;
        try
        {
            _isSaving = true;
            var caller = await CallerAsync();
            var saved = await Protocols.SaveAsync(caller, before.Id, before.Revision, design);
            _versions = await Protocols.VersionsAsync(caller, saved.FamilyId);
            editing.MarkSaved(saved);
            _refusal = null;
            if (saved.Id != before.Id)
            {
                _outcome = $"Saved as version {saved.Version}, since a session has used version {before.Version}.";
                Navigation.NavigateTo(OwnUrl, replace: true);
            }
        }
        catch (InputException error)
        {
            _refusal = error.Message;
            if (editing.Problems is [var first, ..])
            {
                await GoToAsync(first);
            }
        }
        finally
        {
            _isSaving = false;
        }
    }

    private async Task AskCopyAsync() =>
        _isAskingCopy = await AttemptAsync(async caller =>
        {
            var taken = (await Protocols.ListAsync(caller))
                .Where(saved => saved.StudyId == Editing.Saved.StudyId)
                .Select(saved => saved.Name);
            _copyName = FreeName.From(Editing.Design.Name, taken);
        });

    private async Task SaveCopyAsync()
    {
        var copy = await Protocols.CreateAsync(
            await CallerAsync(),
            Editing.Saved.StudyId,
            Editing.Design with
            {
                Name = _copyName ?? "",
            },
            []
        );
        _editing = new EditedProtocol(copy);
        _versions = [copy];
        _outcome = null;
        ShowEdit();
        Navigation.NavigateTo(OwnUrl);
    }

    private async Task ConfirmLeavingAsync(LocationChangingContext leaving)
    {
        if (
            _editing?.IsUnsaved == true
            && Navigation.ToAbsoluteUri(leaving.TargetLocation).AbsolutePath != OwnUrl
            && !await ConfirmAsync("Leave without saving?", "Your changes to this protocol will be lost.", "Leave")
        )
        {
            leaving.PreventNavigation();
        }
    }
}
