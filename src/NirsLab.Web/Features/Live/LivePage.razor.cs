using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Cues;
using NirsLab.Acquisition.Processing;
using NirsLab.Lab.Live;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Subjects;

namespace NirsLab.Web.Features.Live;

public sealed partial class LivePage
{
    // The catalog is asked again on every eighth refresh, and whenever the rig's run changes.
    private const int RefreshesPerReload = 8;

    private Rig? _rig;
    private LiveSession? _run;
    private LiveSession? _otherStudyRun;
    private LiveSession? _lastSeenOnRig;
    private LiveSessionStatus? _status;
    private string? _subjectCode;
    private int _refreshes;
    private IReadOnlyList<QualityStatus> _quality = [];
    private bool _checking;

    [Parameter]
    public int RigId { get; set; }

    [SupplyParameterFromQuery(Name = "replay")]
    private string? ReplayId { get; set; }

    [SupplyParameterFromQuery(Name = "decoder")]
    private int? DecoderId { get; set; }

    [Inject]
    private LiveService Live { get; set; } = null!;

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private SubjectService Subjects { get; set; } = null!;

    [Inject]
    private AcquisitionService Acquisition { get; set; } = null!;

    private bool IsActive => _status is { Phase: not LiveSessionPhase.Ended };

    private ScreenBeat? Screen => Acquisition.ScreenOf(RigId).State;

    protected override void OnInitialized() => Repeat(TimeSpan.FromMilliseconds(250), RefreshAsync);

    private protected override async Task LoadAsync(Caller caller)
    {
        var rig = await Rigs.GetAsync(RigId);
        var onRig = Acquisition.SessionOn(RigId);
        var run = await Live.VisibleSessionAsync(caller, RigId);
        if (run is not null && run != _run)
        {
            _checking = run.IsPreview;
            _subjectCode = (await Subjects.ListAsync(caller)).Find(subject => subject.Id == run.Plan.SubjectId)?.Code;
        }

        (_rig, _run, _status, _lastSeenOnRig) = (rig, run, run?.Status(), onRig);
        _quality = run?.Quality() ?? [];
        _otherStudyRun = run is null && onRig is { HasEnded: false } ? onRig : null;
    }

    private async Task<bool> RefreshAsync()
    {
        if (++_refreshes % RefreshesPerReload == 0 || Acquisition.SessionOn(RigId) != _lastSeenOnRig)
        {
            await ReloadAsync();
            return true;
        }

        (_status, _quality) = (_run?.Status(), _run?.Quality() ?? []);
        return true;
    }

    private string Describe(LiveSession run, LiveSessionStatus status) =>
        string.Join(
            " · ",
            new[]
            {
                _subjectCode,
                run.Plan.Protocol?.Name ?? run.Plan.SourceName,
                run.Plan.Speed == 1 ? null : $"{run.Plan.Speed}× speed",
                run.Plan.SimulatesAnswers ? "simulated answers" : null,
                IsActive ? $"{status.Controller.Name} at the controls" : null,
            }.OfType<string>()
        );

    private async Task EndOtherPreviewAsync()
    {
        if (
            await ConfirmAsync(
                "End their preview?",
                "Someone may be fitting a cap. Nothing is lost, since a preview stores nothing.",
                "End preview"
            )
        )
        {
            await AttemptAsync(caller => Live.EndPreviewAsync(caller, RigId));
        }
    }
}
