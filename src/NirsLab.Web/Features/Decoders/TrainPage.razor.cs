using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Sessions;
using NirsLab.Signal;

namespace NirsLab.Web.Features.Decoders;

/// <summary>
/// The page on which a user chooses sessions, classes and a method, validates a decoder, and saves it.
/// </summary>
public sealed partial class TrainPage
{
    private const int MaxListedSessions = 50;
    private const int MaxSuggestedNameLength = 60;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);
    private static readonly (bool, string)[] TestOptions =
    [
        (true, "Each subject, unseen"),
        (false, "Each session, unseen"),
    ];

    private readonly List<Calibration> _chosen = [];
    private readonly ClassChoices _classes = new();
    private List<Session>? _sessions;
    private List<PipelineDesign> _pipelines = [];
    private bool _holdsOutSubjects = true;
    private DecoderDesign? _defaultDesign;
    private DecoderDesign? _design;
    private volatile TrainingProgress? _progress;
    private CancellationTokenSource? _training;
    private UnsavedDecoder? _result;
    private string? _choicesOfResult;
    private string _name = "";
    private int _tries;

    [SupplyParameterFromQuery(Name = "session")]
    private string? LinkedSessionId { get; set; }

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    [Inject]
    private DecoderService Decoders { get; set; } = null!;

    [Inject]
    private PipelineService Pipelines { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    /// <summary>The sessions that match the search, and those that are already chosen.</summary>
    private IEnumerable<Session> ListedSessions =>
        _chosen
            .Select(calibration => calibration.Session)
            .UnionBy(_sessions!, session => session.Id)
            .OrderByDescending(session => session.StartedUtc);

    private List<string> ChosenIds => _chosen.ConvertAll(calibration => calibration.Session.Id);

    private bool HasSeveralSubjects => _chosen.DistinctBy(calibration => calibration.Session.SubjectId).Count() > 1;

    private bool TestsBySubject => _holdsOutSubjects && HasSeveralSubjects;

    /// <summary>
    /// All of the choices in the form, as one text, so that a change to any of them is easy to detect.
    /// </summary>
    private string Choices =>
        StoredJson.Write(
            new
            {
                Design = _design,
                Classes = _classes.Classes(),
                TestsBySubject,
                ChosenIds,
            }
        );

    /// <summary>The result of the last training, or null if the form has been changed since.</summary>
    private UnsavedDecoder? CurrentResult => _result is not null && _choicesOfResult == Choices ? _result : null;

    protected override void OnInitialized() => Repeat(ProgressInterval, () => Task.FromResult(_progress is not null));

    private protected override async Task LoadAsync(Caller caller)
    {
        if (_sessions is null)
        {
            await LoadPipelinesAsync();
            if (LinkedSessionId is not null)
            {
                await ToggleAsync(caller, LinkedSessionId);
            }
        }

        var found = await Sessions.ListAsync(caller, new SessionFilter(Search), MaxListedSessions);
        _sessions = found.FindAll(session =>
            session is { State: not SessionState.Running, Seconds: > 0, StudyId: not null }
        );
    }

    private async Task LoadPipelinesAsync()
    {
        var pipelines = await Pipelines.ListAsync();
        var designs = pipelines.Select(saved =>
            saved.Design() with
            {
                Name = $"{saved.Name}, version {saved.Version}",
            }
        );
        _pipelines = [.. designs.Where(design => design.IsLive)];
    }

    private bool IsChosen(string sessionId) => _chosen.Exists(calibration => calibration.Session.Id == sessionId);

    private async Task ToggleAsync(Caller caller, string sessionId)
    {
        if (IsChosen(sessionId))
        {
            _chosen.RemoveAll(calibration => calibration.Session.Id == sessionId);
        }
        else
        {
            _chosen.Add(await Decoders.DescribeAsync(caller, sessionId));
        }

        _classes.Offer(_chosen);
        OfferDesign();
    }

    /// <summary>
    /// Starts from the default for the chosen sessions. What the user has set stays, unless the sessions now have other
    /// signals.
    /// </summary>
    private void OfferDesign()
    {
        var recordings = _chosen.ConvertAll(calibration => (calibration.Header.Streams, calibration.Header.Montage));
        var defaultDesign = recordings.Count == 0 ? null : DecoderDesign.DefaultFor([], [.. recordings]);
        if (StoredJson.Write(defaultDesign) != StoredJson.Write(_defaultDesign))
        {
            _defaultDesign = defaultDesign;
            _design = defaultDesign;
        }
    }

    private async Task TrainAsync(Caller caller)
    {
        if (_design is null)
        {
            throw new InputException("Choose at least one session to learn from.");
        }

        var design = _design with { Classes = _classes.Classes() };
        using var training = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        _training = training;
        _progress = new TrainingProgress("Waiting for its turn", 0);
        _result = null;
        _choicesOfResult = Choices;
        StateHasChanged();
        try
        {
            _result = await Decoders.TrainAsync(
                caller,
                ChosenIds,
                design,
                TestsBySubject,
                progress => _progress = progress,
                training.Token
            );
            _tries++;
            if (_name.Length == 0)
            {
                _name = SuggestName(design);
            }
        }
        finally
        {
            _progress = null;
            _training = null;
            StateHasChanged();
        }
    }

    private string SuggestName(DecoderDesign design)
    {
        var classNames = string.Join("-", design.Classes.Select(decoderClass => decoderClass.Name));
        var name = $"{_chosen[0].Session.Subject?.Code} {classNames}";
        return name[..Math.Min(name.Length, MaxSuggestedNameLength)];
    }

    private async Task SaveAsync(Caller caller)
    {
        var id = await Decoders.SaveAsync(caller, _name, _result!);
        Navigation.NavigateTo($"/decoders/{id}");
    }
}
