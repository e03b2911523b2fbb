using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Feedback;

namespace NirsLab.Web.Features.Feedback;

/// <summary>The dialogs that list who gets real and who gets sham feedback, and that unblind a study.</summary>
public sealed partial class ArmDialogs
{
    private Study _study = new();
    private List<Allocation>? _arms;
    private bool _isUnblinding;
    private string _reason = "";

    [Parameter]
    public EventCallback Unblinded { get; set; }

    [Inject]
    private ArmService Arms { get; set; } = null!;

    /// <summary>Lists a study's arms, or asks whether to unblind it while they are hidden.</summary>
    public async Task OpenAsync(Study study)
    {
        _study = study;
        _reason = "";
        _isUnblinding = study.IsBlinded;
        if (!study.IsBlinded)
        {
            await AttemptAsync(async caller => _arms = await Arms.ArmsAsync(caller, study.Id));
        }

        StateHasChanged();
    }

    private Task UnblindAsync(Caller caller) => Arms.UnblindAsync(caller, _study.Id, _reason);

    private void CloseArms() => _arms = null;
}
