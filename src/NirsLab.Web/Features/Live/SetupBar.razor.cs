using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;
using NirsLab.Devices;
using NirsLab.Protocols;
using NirsLab.Web.Features.Recordings;
using NirsLab.Web.Features.Rigs;
using NirsLab.Web.Features.Subjects;

namespace NirsLab.Web.Features.Live;

public sealed partial class SetupBar
{
    private static readonly double[] Speeds = [1, 2, 5, 10, 20, 50];

    private static readonly (string?, string)[] ProtocolOptions =
    [
        .. BuiltInProtocols.All.Select(protocol => (protocol.Name, $"{protocol.Name} ({protocol.Expand(0).DurationSeconds / 60:0} min)")),
        (null, "None: record until stopped"),
    ];

    private List<Subject>? _subjects;
    private List<Upload> _uploads = [];
    private int? _subjectId;
    private int? _replayId;
    private string? _protocolName = BuiltInProtocols.All[0].Name;
    private int? _seed;
    private double _speed = 1;
    private bool _busy;

    [Parameter, EditorRequired]
    public Rig Rig { get; set; } = null!;

    [Parameter]
    public Run? LastRun { get; set; }

    [Parameter]
    public int? ReplayId { get; set; }

    [Parameter]
    public EventCallback Changed { get; set; }

    [Inject]
    private LiveService Live { get; set; } = null!;

    [Inject]
    private SubjectService Subjects { get; set; } = null!;

    [Inject]
    private RecordingService Recordings { get; set; } = null!;

    [Inject]
    private AcquisitionService Acquisition { get; set; } = null!;

    private static IEnumerable<(double, string)> SpeedOptions => Speeds.Select(speed => (speed, speed == 1 ? "Real time" : $"{speed}×"));

    private bool IsPreviewing => LastRun is { IsPreview: true, HasEnded: false };

    private int? StudyId => _subjects?.Find(subject => subject.Id == _subjectId)?.StudyId;

    private RunSetup Setup => new(Rig.Id, _subjectId, _replayId, _replayId is null ? _protocolName : null, _speed, _seed);

    private IEnumerable<(int?, string)> SubjectOptions => _subjects?.Select(subject => ((int?)subject.Id, $"{subject.Code} · {subject.Study?.Name}")) ?? [];

    private IEnumerable<(int?, string)> SourceOptions => _uploads
        .Where(upload => upload.StudyId == (StudyId ?? upload.StudyId))
        .Select(upload => ((int?)upload.Id, $"Replay of {upload.Name}"))
        .Prepend((null, Rig.DescribeDevices()))
        .Skip(Rig.Devices().Count == 0 ? 1 : 0);

    protected override Task OnInitializedAsync() => AttemptAsync(async caller =>
    {
        (_uploads, _subjects) = (await Recordings.ListAsync(caller), await Subjects.ListAsync(caller));

        // After a session the subject must be chosen again, so that the next person is not filed under the last.
        _subjectId = IsPreviewing ? LastRun?.Plan.SubjectId : null;
        _replayId = _uploads.Find(upload => IsPreviewing ? IsBeingPreviewed(upload) : upload.Id == ReplayId)?.Id;
    });

    private bool IsBeingPreviewed(Upload upload) => LastRun?.Plan.Devices is [ReplaySettings replay] && Path.GetFileName(replay.Path) == upload.StoredName;

    private void KeepSourceInStudy() => _replayId = SourceOptions.Any(option => option.Item1 == _replayId) ? _replayId : null;

    private async Task StartAsync(Caller caller)
    {
        var setup = Setup;
        if (setup is { SubjectId: not null, ProtocolName: not null } && !Acquisition.ScreenOf(Rig.Id).IsConnected
            && !await ConfirmAsync("Start with no subject screen?", "No screen is connected, so the subject will see no cues.", "Start anyway"))
        {
            return;
        }

        await Live.RecordAsync(caller, setup);
    }

    private async Task RunAsync(Func<Caller, Task> action)
    {
        _busy = true;
        await AttemptAsync(action);
        _busy = false;
        await Changed.InvokeAsync();
    }
}
