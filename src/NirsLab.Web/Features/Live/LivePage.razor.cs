using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Components;
using MudBlazor;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Cues;
using NirsLab.Acquisition.Processing;
using NirsLab.Lab.Live;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Subjects;

namespace NirsLab.Web.Features.Live;

/// <summary>A rig's page, on which an operator sets up and runs a session, and anyone in its study can watch.</summary>
public sealed partial class LivePage
{
    // The catalog is asked again on every eighth refresh, and whenever the rig's session changes.
    private const int RefreshesPerReload = 8;

    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(250);

    private Rig? _rig;
    private LiveSessionStatus? _status;
    private IReadOnlyList<QualityStatus> _quality = [];
    private string? _subjectCode;
    private Session? _interrupted;
    private bool _isQualityChosen;
    private int _refreshCount;

    // This is the rig's current or last session, whether or not the user may see it.
    private LiveSession? _sessionOnRig;

    // The rig's session is in the first of these if the user may see it, and in the second if another study is running
    // it.
    private LiveSession? _session;
    private LiveSession? _otherStudysSession;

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
    private LabFolder Folder { get; set; } = null!;

    [Inject]
    private SubjectService Subjects { get; set; } = null!;

    [Inject]
    private AcquisitionService Acquisition { get; set; } = null!;

    private bool IsActive => _status is { Phase: not LiveSessionPhase.Ended };

    private bool IsPreview => _session?.IsPreview == true;

    private bool IsInControl => _status?.Controller.Id == Me?.Id;

    private bool CanUseRig => CanOperate && _otherStudysSession is null;

    private bool CanOverrideMasks => CanOperate && IsActive && IsInControl;

    /// <summary>
    /// Whether there are signals to show. They stay on show after a session has ended, but not after a preview.
    /// </summary>
    [MemberNotNullWhen(true, nameof(_session), nameof(_status))]
    private bool ShowsSession => _session is not null && _status is not null && (IsActive || !IsPreview);

    /// <summary>
    /// Whether the session's controls are shown in place of the set-up bar. They are not during the user's own preview.
    /// </summary>
    [MemberNotNullWhen(true, nameof(_session), nameof(_status))]
    private bool ShowsControls => ShowsSession && CanUseRig && IsActive && !(IsPreview && IsInControl);

    private bool ShowsQuality => _isQualityChosen && _quality.Count > 0;

    private LiveSessionPhase? Phase => _status?.Phase ?? _otherStudysSession?.Status().Phase;

    private IEnumerable<string> PreviewWarnings => IsActive && _session is { IsPreview: true } ? _session.Warnings : [];

    private ScreenBeat? Screen => Acquisition.ScreenOf(RigId).State;

    private string ScreenIcon => Screen?.Visible == true ? Icons.Material.Filled.Link : Icons.Material.Filled.LinkOff;

    private string ScreenState =>
        Screen switch
        {
            null => "No screen connected",
            { Visible: true } => "Screen connected",
            { Visible: false } => "Screen hidden",
        };

    protected override void OnInitialized() => Repeat(RefreshInterval, RefreshAsync);

    private protected override async Task LoadAsync(Caller caller)
    {
        var rig = await Rigs.GetAsync(RigId);
        var onRig = Acquisition.SessionOn(RigId);
        var visible = await Live.VisibleSessionAsync(caller, RigId);
        if (visible is not null && visible != _session)
        {
            _isQualityChosen = visible.IsPreview;
            var subjects = await Subjects.ListAsync(caller);
            _subjectCode = subjects.Find(subject => subject.Id == visible.Plan.SubjectId)?.Code;
        }

        var isUsedByOthers = visible is null && onRig is { HasEnded: false };
        _interrupted = onRig is null ? await InterruptedSessions.LatestOnRigAsync(Folder, caller, RigId) : null;
        _rig = rig;
        _sessionOnRig = onRig;
        _session = visible;
        _otherStudysSession = isUsedByOthers ? onRig : null;
        ReadStatus();
    }

    private async Task<bool> RefreshAsync()
    {
        _refreshCount++;
        var isReloadDue = _refreshCount % RefreshesPerReload == 0;
        if (isReloadDue || Acquisition.SessionOn(RigId) != _sessionOnRig)
        {
            await ReloadAsync();
        }

        // This needs no disk, so the page stays true even when the catalog cannot be read.
        ReadStatus();

        return true;
    }

    private void ReadStatus()
    {
        _status = _session?.Status();
        _quality = _session?.Quality() ?? [];
    }

    private string Describe(LiveSessionPlan plan, LiveSessionStatus status)
    {
        string?[] parts =
        [
            _subjectCode,
            plan.Protocol?.Name ?? plan.SourceName,
            plan.Speed == 1 ? null : $"{plan.Speed}× speed",
            plan.SimulatesAnswers ? "simulated answers" : null,
            IsActive ? $"{status.Controller.Name} at the controls" : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }

    private string DescribeMasked()
    {
        var maskedCount = _quality.SelectMany(stream => stream.Sites).Count(site => site.IsMasked);
        return maskedCount > 0 ? $": {maskedCount} masked" : "";
    }

    private async Task EndOtherPreviewAsync()
    {
        const string Consequence = "Someone may be fitting a cap. Nothing is lost, since a preview stores nothing.";
        if (await ConfirmAsync("End their preview?", Consequence, "End preview"))
        {
            await AttemptAsync(caller => Live.EndPreviewAsync(caller, RigId));
        }
    }
}
