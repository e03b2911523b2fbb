using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Live;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Subjects;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Live;

public sealed partial class SetupBar
{
    private static readonly double[] Speeds = [1, 2, 5, 10, 20, 50];

    private List<Subject>? _subjects;
    private List<Session> _replayable = [];
    private int? _subjectId;
    private string? _replayId;
    private List<(SavedProtocol Saved, Timeline Timeline)> _protocols = [];
    private int? _lastStudyId;
    private int? _protocolId;
    private bool _simulatesAnswers = true;
    private List<SavedDecoder> _decoders = [];
    private int? _decoderId;
    private bool _slides = true;
    private FeedbackDisplay? _replayFeedback;
    private int? _seed;
    private double _speed = 1;
    private bool _busy;

    [Parameter, EditorRequired]
    public Rig Rig { get; set; } = null!;

    [Parameter]
    public LiveSession? LastRun { get; set; }

    [Parameter]
    public string? ReplayId { get; set; }

    [Parameter]
    public int? DecoderId { get; set; }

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

    private static IEnumerable<(double, string)> SpeedOptions =>
        Speeds.Select(speed => (speed, speed == 1 ? "Real time" : $"{speed}×"));

    private bool IsRealTime => _replayId is null && Rig.Devices().Any(device => device is InstrumentSettings);

    private bool IsPreviewing => LastRun is { IsPreview: true, HasEnded: false };

    private int? StudyId => _subjects?.Find(subject => subject.Id == _subjectId)?.StudyId;

    private Timeline? Timeline =>
        _replayId is null ? _protocols.Find(protocol => protocol.Saved.Id == _protocolId).Timeline : null;

    private bool CanSimulateAnswers =>
        Timeline?.NeedsAnswers == true && Rig.Devices().All(device => device is SimulatorSettings);

    private LiveSessionSetup Setup =>
        new(
            Rig.Id,
            _subjectId,
            _replayId,
            _replayId is null ? _protocolId : null,
            IsRealTime ? 1 : _speed,
            _seed,
            CanSimulateAnswers && _simulatesAnswers
        )
        {
            DecoderId = _decoderId,
            Slides = _slides,
            ReplayFeedback = _replayFeedback,
        };

    private IEnumerable<(int?, string)> DecoderOptions =>
        _decoders
            .Where(saved => saved.StudyId == (StudyId ?? saved.StudyId))
            .Select(saved => ((int?)saved.Id, $"{saved.Name} ({saved.Classes})"))
            .Prepend((null, "None"));

    private IEnumerable<(SavedProtocol Saved, Timeline Timeline)> StudyProtocols =>
        _protocols.Where(protocol =>
            protocol.Saved.StudyId == (StudyId ?? _lastStudyId ?? _subjects?.FirstOrDefault()?.StudyId)
        );

    private IEnumerable<(int?, string)> ProtocolOptions =>
        StudyProtocols
            .Select(protocol =>
                ((int?)protocol.Saved.Id, $"{protocol.Saved.Name} ({Wording.Clock(protocol.Timeline.DurationSeconds)})")
            )
            .Append((null, "None: record until stopped"));

    private IEnumerable<(int?, string)> SubjectOptions => SelectOptions.OfSubjects(_subjects ?? []);

    private IEnumerable<(string?, string)> SourceOptions =>
        _replayable
            .Where(session => session.StudyId == (StudyId ?? session.StudyId))
            .Select(session => ((string?)session.Id, $"{LivePlanner.ReplayName(session)} · {session.Subject?.Code}"))
            .Prepend((null, Rig.DescribeDevices()))
            .Skip(Rig.Devices().Count == 0 ? 1 : 0);

    protected override Task OnInitializedAsync() =>
        AttemptAsync(async caller =>
        {
            var protocols = await Protocols.ListAsync(caller);
            _protocols = await Task.Run(() =>
                protocols.Select(saved => (saved, saved.Design().Expand(seed: 1))).ToList()
            );
            (_replayable, _subjects) = (
                await Sessions.ReplayableAsync(caller, ReplayId ?? Live.SetupOf(LastRun)?.ReplayId),
                await Subjects.ListAsync(caller)
            );
            _decoders = await Decoders.ListAsync(caller);
            _decoderId = _decoders.Find(saved => saved.Id == DecoderId)?.Id;

            var linked = _replayable.Find(session => session.Id == ReplayId);
            (_replayId, _subjectId) = (linked?.Id, linked?.SubjectId);
            _protocolId = ProtocolNamed(null);
            if (Live.SetupOf(LastRun) is { } last)
            {
                Restore(last);
            }

            Repeat(ListInterval, RefreshListsAsync);
        });

    private void Restore(LiveSessionSetup last)
    {
        _speed = last.Speed;
        _simulatesAnswers =
            last.SimulatesAnswers
            || _protocols.Find(protocol => protocol.Saved.Id == last.ProtocolId).Timeline?.NeedsAnswers != true;
        _lastStudyId = LastRun?.Plan.StudyId;
        if (last.ReplayId is null)
        {
            // A protocol that has been edited since has another id.
            _protocolId = ProtocolOptions.Any(option => option.Item1 == last.ProtocolId)
                ? last.ProtocolId
                : ProtocolNamed(LastRun?.Plan.Protocol?.Name);
        }

        // After a session the subject must be chosen again, so that the next person is not filed under the last.
        if (IsPreviewing)
        {
            _subjectId = last.SubjectId;
            _replayId = last.ReplayId;
            _seed = last.Seed;
            _decoderId = last.DecoderId;
            _slides = last.Slides;
            _replayFeedback = last.ReplayFeedback;
        }
    }

    private int? ProtocolNamed(string? name) =>
        StudyProtocols
            .OrderByDescending(protocol => protocol.Saved.Name == name)
            .Select(protocol => (int?)protocol.Saved.Id)
            .FirstOrDefault();

    private void KeepChoicesInStudy()
    {
        _decoderId = DecoderOptions.Any(option => option.Item1 == _decoderId) ? _decoderId : null;
        _replayId = SourceOptions.Any(option => option.Item1 == _replayId) ? _replayId : null;
        if (!ProtocolOptions.Any(option => option.Item1 == _protocolId))
        {
            _protocolId = ProtocolNamed(_protocols.Find(protocol => protocol.Saved.Id == _protocolId).Saved.Name);
        }
    }

    // The preview belongs to the subject's study, so it follows the choice.
    private Task FollowChoicesAsync()
    {
        KeepChoicesInStudy();
        return IsPreviewing ? RunAsync(caller => Live.PreviewAsync(caller, Setup)) : Task.CompletedTask;
    }

    private async Task StartAsync(Caller caller)
    {
        var setup = Setup;
        var doubt = (Timeline, Acquisition.ScreenOf(Rig.Id).State) switch
        {
            (null, _) => null,
            (_, null) => "No subject screen is connected, so the subject will see no cues.",
            (_, { Visible: false }) =>
                "The subject screen's window is hidden, so trials will count as not shown. Bring it to the front.",
            ({ HasSound: true }, { SoundOn: false }) =>
                "This protocol has sounds, and the subject screen's sound is off. Click or tap that screen once.",
            _ => null,
        };

        // Without a subject who has consented, the start is refused, and there is nothing to ask.
        if (
            _subjects?.Find(subject => subject.Id == _subjectId) is not { ConsentDate: not null } chosen
            || (
                await IsRightSubjectAsync(chosen)
                && (doubt is null || await ConfirmAsync("The subject screen is not ready", doubt, "Start anyway"))
            )
        )
        {
            try
            {
                await Live.RecordAsync(caller, setup);
            }
            catch (DeviceWarningException warning)
            {
                if (await ConfirmAsync("A device is not in order", warning.Message, "Start anyway"))
                {
                    await Live.RecordAsync(caller, setup with { AcceptsWarnings = true });
                }
            }
        }
    }

    private async Task<bool> IsRightSubjectAsync(Subject subject) =>
        _replayId is not null
        || !Acquisition
            .Sessions()
            .Any(run =>
                run is { HasEnded: false, IsPreview: false, Plan.ReplayOfId: null }
                && run.Plan.SubjectId == subject.Id
                && run.Plan.RigId != Rig.Id
            )
        || await ConfirmAsync(
            "Is this the right subject?",
            $"{subject.Code} is being recorded on another rig.",
            "Start anyway"
        );

    private async Task RunAsync(Func<Caller, Task> action)
    {
        _busy = true;
        await AttemptAsync(action);
        _busy = false;
        await Changed.InvokeAsync();
    }
}
