using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Rigs;

namespace NirsLab.Web.Components;

/// <summary>
/// Opens a rig's page with a stored session chosen for replay. It asks which rig if there are several.
/// </summary>
public sealed partial class ReplayButton
{
    private List<Rig> _rigs = [];
    private int _rigId;
    private bool _isAsking;

    [Parameter, EditorRequired]
    public string SessionId { get; set; } = "";

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private IEnumerable<(int, string)> RigOptions => _rigs.Select(rig => (rig.Id, rig.Name));

    private Task<bool> ReplayAsync() => AttemptAsync(ChooseRigAsync);

    private async Task ChooseRigAsync(Caller caller)
    {
        _rigs = await Rigs.ListAsync();
        if (_rigs.Count == 0)
        {
            throw new InputException("A replay runs on a rig. Add one on the Rigs page first.");
        }

        _rigId = _rigs[0].Id;
        _isAsking = _rigs.Count > 1;
        if (!_isAsking)
        {
            await OpenChosenRigAsync(caller);
        }
    }

    private Task OpenChosenRigAsync(Caller caller)
    {
        Navigation.NavigateTo($"/rigs/{_rigId}?replay={Uri.EscapeDataString(SessionId)}");
        return Task.CompletedTask;
    }
}
