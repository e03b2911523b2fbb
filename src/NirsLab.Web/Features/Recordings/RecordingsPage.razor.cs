using Microsoft.AspNetCore.Components;
using NirsLab.Web.Features.Rigs;
using NirsLab.Web.Features.Studies;

namespace NirsLab.Web.Features.Recordings;

public sealed partial class RecordingsPage
{
    private List<Upload>? _uploads;
    private List<Study> _studies = [];
    private List<Rig> _rigs = [];
    private int _chosenId;
    private int _rigId;
    private double? _distanceMm;
    private bool _askingDistance;
    private bool _askingRig;

    [Inject]
    private RecordingService Recordings { get; set; } = null!;

    [Inject]
    private StudyService Studies { get; set; } = null!;

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private IEnumerable<Upload> Shown => _uploads?.Where(upload => MatchesSearch(upload.Name, upload.Study?.Name, upload.Summary)) ?? [];

    private protected override async Task LoadAsync(Caller caller) =>
        (_studies, _rigs, _uploads) = (await Studies.JoinedAsync(caller), await Rigs.ListAsync(), await Recordings.ListAsync(caller));

    private void AskDistance(Upload upload) => (_chosenId, _distanceMm, _askingDistance) = (upload.Id, upload.AssumedDistanceMm, true);

    private Task Replay(Upload upload)
    {
        (_chosenId, _rigId, _askingRig) = (upload.Id, _rigs.FirstOrDefault()?.Id ?? 0, _rigs.Count > 1);
        return _askingRig ? Task.CompletedTask : AttemptAsync(_ => OpenRigAsync());
    }

    private Task OpenRigAsync()
    {
        Navigation.NavigateTo(_rigs.Count > 0 ? $"/rigs/{_rigId}?replay={_chosenId}" : throw new InputException("A replay runs on a rig. Add one on the Rigs page first."));
        return Task.CompletedTask;
    }

    private async Task DeleteAsync(Upload upload)
    {
        if (await ConfirmAsync($"Delete {upload.Name}?", "The uploaded file is removed for good. Sessions that replayed it are kept.", "Delete"))
        {
            await AttemptAsync(caller => Recordings.DeleteAsync(caller, upload.Id));
            await ReloadAsync();
        }
    }
}
