using Microsoft.AspNetCore.Components;
using MudBlazor;
using NirsLab.Lab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>The page on which a user edits one version of a protocol, beside a preview of its timeline.</summary>
public sealed partial class DesignerPage
{
    // Advice on the protocol as a whole names no field, so a click on it moves the focus to this part.
    private const string FirstBlock = "Block 1";

    private SaveForm? _form;
    private EditedProtocol? _editing;
    private FieldScope _scope = null!;
    private List<SavedProtocol> _versions = [];
    private string? _newVersionNotice;
    private bool _isAskingForCopy;
    private string _copyName = "";

    [Parameter]
    public int Id { get; set; }

    [Inject]
    private ProtocolService Protocols { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private EditedProtocol Editing => _editing!;

    private SavedProtocol Saved => Editing.Saved;

    private bool IsUnsaved => _editing?.IsUnsaved == true;

    private bool IsReadOnly => !CanOperate || !Saved.IsLatest;

    private string PathOfThisVersion => $"/protocols/{Saved.Id}";

    private string SaveStateIcon => IsUnsaved ? Icons.Material.Outlined.Edit : Icons.Material.Filled.Check;

    private string SaveText => Saved.IsUsed ? $"Save as version {Saved.Version + 1}" : "Save";

    private string? Notice
    {
        get
        {
            if (!Saved.IsLatest)
            {
                return "This is an earlier version, kept as its sessions ran it. The latest is listed under Versions.";
            }

            if (!CanOperate)
            {
                return "Supervisors can look at a protocol and rehearse it. Changing it needs an operator.";
            }

            if (Saved.IsUsed)
            {
                return $"A session has used version {Saved.Version}, so it stays as it is. "
                    + $"Saving your changes makes version {Saved.Version + 1}.";
            }

            return _newVersionNotice;
        }
    }

    private protected override async Task LoadAsync(Caller caller)
    {
        // The page is also given its parameters again for other reasons, and must then keep the draft.
        if (_editing?.Saved.Id == Id)
        {
            return;
        }

        _editing = null;
        var saved = await Protocols.GetAsync(caller, Id);
        var versions = await Protocols.VersionsAsync(caller, saved.FamilyId);
        StartEditing(saved, versions);
    }

    private void StartEditing(SavedProtocol saved, List<SavedProtocol> versions)
    {
        _editing = new EditedProtocol(saved);
        _versions = versions;
        _newVersionNotice = null;
        ShowEdit();
    }

    /// <summary>
    /// Gives the fields the draft's present problems, and drops the reason why an earlier draft was refused.
    /// </summary>
    private void ShowEdit()
    {
        _scope = new FieldScope(Editing.MessageFor) { IsDisabled = IsReadOnly };
        _form?.ClearError();
    }

    private void UndoRemoval()
    {
        Editing.UndoRemoval();
        ShowEdit();
    }

    private bool IsPathOfThisVersion(string path) => path == PathOfThisVersion;

    private async Task GoToAsync(Problem finding)
    {
        if (!await _scope.FocusAsync(finding.Field))
        {
            await _scope.FocusAsync(FirstBlock);
        }
    }

    private async Task SaveAsync(Caller caller)
    {
        // The user may move to another version while this one is being saved.
        var editing = Editing;
        var before = editing.Saved;
        if (editing.Problems.Count > 0)
        {
            // The service refuses the design below, and says why.
            await GoToAsync(editing.Problems[0]);
        }

        var saved = await Protocols.SaveAsync(caller, before.Id, before.Revision, editing.Design);
        _versions = await Protocols.VersionsAsync(caller, saved.FamilyId);
        editing.MarkSaved(saved);
        if (saved.Id != before.Id)
        {
            _newVersionNotice = $"Saved as version {saved.Version}, since a session has used version {before.Version}.";
            Navigation.NavigateTo(PathOfThisVersion, replace: true);
        }
    }

    private async Task AskForCopyAsync(Caller caller)
    {
        var protocols = await Protocols.ListAsync(caller);
        var takenNames = protocols.Where(other => other.StudyId == Saved.StudyId).Select(other => other.Name);
        _copyName = FreeName.From(Editing.Design.Name, takenNames);
        _isAskingForCopy = true;
    }

    private async Task SaveCopyAsync(Caller caller)
    {
        var copy = await Protocols.CreateAsync(caller, Saved.StudyId, Editing.Design with { Name = _copyName }, []);
        StartEditing(copy, versions: [copy]);
        Navigation.NavigateTo(PathOfThisVersion);
    }
}
