using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Live;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Revisions;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Subjects;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Live;

/// <summary>
/// Lets an operator choose the subject, protocol and decoder, check the signals, and start a session.
/// </summary>
public sealed partial class SetupBar
{
    // The lists are reloaded this often, since others may add subjects or import recordings while this bar is open.
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromSeconds(3);

    private static readonly (double, string)[] SpeedOptions =
    [
        (1, "Real time"),
        (2, "2×"),
        (5, "5×"),
        (10, "10×"),
        (20, "20×"),
        (50, "50×"),
    ];
    private static readonly (bool, string)[] AnswerOptions =
    [
        (true, "Simulated subject"),
        (false, "Person at the screen"),
    ];
    private static readonly (bool, string)[] DecisionOptions = [(true, "Twice a second"), (false, "Once a trial")];
    private static readonly (int, string)[] ReplayProtocolOptions = [(0, "The recording's own markers")];

    private SaveForm _form = null!;
    private SetupChoices? _choices;
    private List<string> _rigWarnings = [];
    private string? _protocolNotice;

    [Parameter, EditorRequired]
    public Rig Rig { get; set; } = null!;

    /// <summary>The rig's current preview or last session, whose choices are offered again.</summary>
    [Parameter]
    public LiveSession? LastSession { get; set; }

    /// <summary>The stored session that a link has asked to replay.</summary>
    [Parameter]
    public string? ReplayId { get; set; }

    /// <summary>The decoder that a link has asked to use.</summary>
    [Parameter]
    public int? DecoderId { get; set; }

    /// <summary>Is raised when a preview or session may have started or ended.</summary>
    [Parameter]
    public EventCallback Changed { get; set; }

    [Inject]
    private LiveService Live { get; set; } = null!;

    [Inject]
    private SubjectService Subjects { get; set; } = null!;

    [Inject]
    private ProtocolService Protocols { get; set; } = null!;

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    [Inject]
    private DecoderService Decoders { get; set; } = null!;

    [Inject]
    private AcquisitionService Acquisition { get; set; } = null!;

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private RigChanges RigChanges { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private SetupChoices Choices => _choices!;

    private IEnumerable<string> Warnings =>
        _rigWarnings.Append(_protocolNotice).Append(Choices.DecoderWarning).OfType<string>();

    private bool IsPreviewing => LastSession is { IsPreview: true, HasEnded: false };

    protected override Task OnInitializedAsync() => AttemptAsync(LoadAsync);

    private async Task LoadAsync(Caller caller)
    {
        var savedProtocols = await Protocols.ListAsync(caller);
        var protocols = await Task.Run(() => savedProtocols.ConvertAll(OfferedProtocol.Of));
        var replayable = await Sessions.ReplayableAsync(caller, ReplayId ?? Live.SetupOf(LastSession)?.ReplayId);
        var subjects = await Subjects.ListAsync(caller);
        var decoders = await Decoders.ListAsync(caller);

        _choices = new SetupChoices(Rig, subjects, replayable, protocols, decoders);
        _choices.ChooseDefaults(ReplayId, DecoderId);
        if (LastSession is not null && Live.SetupOf(LastSession) is { } lastSetup)
        {
            _choices.Restore(lastSetup, LastSession.Plan, IsPreviewing);
        }

        SetupAddress.Restore(Navigation, Choices);
        await RefreshRigAsync(caller);
        Repeat(RefreshInterval, RefreshListsAsync);
    }

    private void KeepChoicesInAddress()
    {
        _protocolNotice = null;
        SetupAddress.Keep(Navigation, Choices);
    }

    /// <summary>
    /// Loads the rig together with its warnings, so that a start names the revision that they were about. Returns
    /// whether either has changed.
    /// </summary>
    private async Task<bool> RefreshRigAsync(Caller caller)
    {
        var rig = await Rigs.GetAsync(Rig.Id);
        List<string> warnings = [];
        if (Choices is { Subject: { } subject, ReplayId: null })
        {
            warnings = await RigChanges.SinceLastSessionAsync(caller, rig, subject.StudyId);
        }

        var hasChanged = rig.Revision != Choices.Rig.Revision || !warnings.SequenceEqual(_rigWarnings);
        Choices.Rig = rig;
        _rigWarnings = warnings;
        return hasChanged;
    }

    /// <summary>Loads the protocols again, and returns whether any has changed.</summary>
    private async Task<bool> RefreshProtocolsAsync(Caller caller)
    {
        var saved = await Protocols.ListAsync(caller);
        if (Choices.OffersExactly(saved))
        {
            return false;
        }

        var offered = await Task.Run(() => saved.ConvertAll(OfferedProtocol.Of));
        _protocolNotice = Choices.UpdateProtocols(offered) ?? _protocolNotice;
        return true;
    }

    /// <summary>Loads what is offered again, and returns whether it has changed.</summary>
    private async Task<bool> RefreshListsAsync()
    {
        try
        {
            var caller = await CallerAsync();
            var replayable = await Sessions.ReplayableAsync(caller, Choices.ReplayId);
            var subjects = await Subjects.ListAsync(caller);
            var hasChanged = Choices.UpdateLists(subjects, replayable);
            hasChanged |= await RefreshProtocolsAsync(caller);
            hasChanged |= await RefreshRigAsync(caller);
            return hasChanged;
        }
        catch (InputException)
        {
            // The user has lost their access, and the page is about to reload.
            return false;
        }
    }

    // A preview belongs to the subject's study, so it starts again when the subject or the source changes.
    private async Task FollowChoicesAsync()
    {
        _form.ClearError();
        var protocolIdBefore = Choices.ProtocolId;
        Choices.KeepWithinStudy();
        if (Choices.ProtocolId != protocolIdBefore)
        {
            KeepChoicesInAddress();
        }

        await AttemptAsync(RefreshRigAsync);
        if (IsPreviewing)
        {
            await _form.SaveAsync(PreviewAsync);
        }
    }

    private async Task PreviewAsync(Caller caller)
    {
        // The form ignores a second save while this one runs. So if the subject or source is changed while the preview
        // is starting, this loop starts it again.
        LiveSessionSetup started;
        do
        {
            // A preview stores nothing, so it runs on the rig as it is now.
            started = Choices.ToSetup() with { RigRevision = null };
            await Live.PreviewAsync(caller, started);
        } while (started.SubjectId != Choices.SubjectId || started.ReplayId != Choices.ReplayId);
    }

    private Task EndPreviewAsync(Caller caller) => Live.EndPreviewAsync(caller, Rig.Id);

    private async Task StartAsync(Caller caller)
    {
        var setup = Choices.ToSetup();

        // Without a subject who has consented, the start is refused below, and there is nothing to ask.
        if (Choices.Subject is { ConsentDate: not null } subject)
        {
            var isConfirmed = await ConfirmSubjectAsync(subject) && await ConfirmScreenAsync();
            if (!isConfirmed)
            {
                throw new OperationCanceledException();
            }
        }

        try
        {
            await RecordAsync(caller, setup);
        }
        catch (StaleException)
        {
            await RefreshListsAsync();
            StateHasChanged();
            throw;
        }

        // The next session gets a seed of its own.
        if (setup.Seed is not null)
        {
            Choices.Seed = null;
            KeepChoicesInAddress();
        }
    }

    private async Task RecordAsync(Caller caller, LiveSessionSetup setup)
    {
        try
        {
            await Live.RecordAsync(caller, setup);
        }
        catch (DeviceWarningException warning)
        {
            if (!await ConfirmAsync("A device is not in order", warning.Message, "Start anyway"))
            {
                throw new OperationCanceledException();
            }

            await Live.RecordAsync(caller, setup with { AcceptsWarnings = true });
        }
    }

    /// <summary>Asks whether to go on if the subject is being recorded on another rig.</summary>
    private async Task<bool> ConfirmSubjectAsync(Subject subject)
    {
        var isReplay = Choices.ReplayId is not null;
        if (isReplay || !Acquisition.Sessions().Any(session => IsRecordingElsewhere(session, subject)))
        {
            return true;
        }

        var warning = $"{subject.Code} is being recorded on another rig.";
        return await ConfirmAsync("Is this the right subject?", warning, "Start anyway");
    }

    private bool IsRecordingElsewhere(LiveSession session, Subject subject)
    {
        var isRecording = session is { HasEnded: false, IsPreview: false, Plan.ReplayOfId: null };
        return isRecording && session.Plan.SubjectId == subject.Id && session.Plan.RigId != Rig.Id;
    }

    /// <summary>Asks whether to go on if the subject screen cannot present the protocol.</summary>
    private async Task<bool> ConfirmScreenAsync()
    {
        var problem = FindScreenProblem();
        return problem is null || await ConfirmAsync("The subject screen is not ready", problem, "Start anyway");
    }

    private string? FindScreenProblem()
    {
        if (Choices.Timeline is not { } timeline)
        {
            return null;
        }

        return Acquisition.ScreenOf(Rig.Id).State switch
        {
            null => "No subject screen is connected, so the subject will see no cues.",
            { Visible: false } =>
                "The subject screen's window is hidden, so trials will count as not shown. Bring it to the front.",
            { SoundOn: false } when timeline.HasSound =>
                "This protocol has sounds, and the subject screen's sound is off. Click or tap that screen once.",
            _ => null,
        };
    }
}
