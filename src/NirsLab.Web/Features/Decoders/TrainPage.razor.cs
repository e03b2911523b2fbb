using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Sessions;
using NirsLab.Signal;

namespace NirsLab.Web.Features.Decoders;

public sealed partial class TrainPage
{
    private const int MostListed = 50;

    private readonly List<Calibration> _chosen = [];
    private List<Session>? _sessions;
    private List<PipelineDesign> _pipelines = [];

    /// <summary>Each marker label's class; null for one that is not used.</summary>
    private OrderedDictionary<string, string?> _classOf = [];
    private bool _withRest;
    private bool _bySubject = true;
    private DecoderDesign? _offered;
    private DecoderDesign? _design;
    private volatile TrainingProgress? _progress;
    private CancellationTokenSource? _cancel;
    private UnsavedDecoder? _trained;
    private string? _trainedFor;
    private string? _refusal;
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

    private bool BySubject =>
        _bySubject && _chosen.DistinctBy(calibration => calibration.Session.SubjectId).Count() > 1;

    private DecoderDesign? Wanted =>
        _design is null
            ? null
            : _design with
            {
                Classes =
                [
                    .. _classOf
                        .Where(entry => entry.Value is not null)
                        .GroupBy(entry => entry.Value!, entry => entry.Key)
                        .Select(pooled => new DecoderClass(pooled.Key, [.. pooled])),
                    .. _withRest ? [DecoderClass.Rest] : Array.Empty<DecoderClass>(),
                ],
            };

    private string Choices =>
        StoredJson.Write((object?[])[Wanted, BySubject, _chosen.ConvertAll(calibration => calibration.Session.Id)]);

    /// <summary>A result is shown, and can be saved, only while the form still says what it came from.</summary>
    private bool IsCurrent => _trained is not null && _trainedFor == Choices;

    protected override void OnInitialized() =>
        Repeat(TimeSpan.FromMilliseconds(250), () => Task.FromResult(_progress is not null));

    private protected override async Task LoadAsync(Caller caller)
    {
        if (_sessions is null)
        {
            _pipelines =
            [
                .. (await Pipelines.ListAsync())
                    .Select(saved => saved.Design() with { Name = $"{saved.Name}, version {saved.Version}" })
                    .Where(design => design.IsLive),
            ];
            if (LinkedSessionId is not null)
            {
                await ToggleAsync(caller, LinkedSessionId);
            }
        }

        _sessions = (await Sessions.ListAsync(caller, new(Search), MostListed)).FindAll(session =>
            session is { State: not SessionState.Running, Seconds: > 0, StudyId: not null }
        );
    }

    private int TrialsOf(string label) => _chosen.Sum(calibration => calibration.Labels.GetValueOrDefault(label));

    private async Task ToggleAsync(Caller caller, string id)
    {
        if (_chosen.RemoveAll(calibration => calibration.Session.Id == id) == 0)
        {
            _chosen.Add(await Decoders.DescribeAsync(caller, id));
        }

        var labels = _chosen
            .SelectMany(calibration => calibration.Labels.Keys)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        if (!labels.SequenceEqual(_classOf.Keys) || _classOf.Values.All(name => name is null))
        {
            _classOf = new(
                labels.Select(label =>
                    KeyValuePair.Create(label, TrialsOf(label) >= Training.MinTrialsPerClass ? label : null)
                )
            );
            _withRest = _classOf.Values.Count(name => name is not null) == 1;
        }

        // What the user has set stays, unless the sessions now offer other signals.
        var offered =
            _chosen.Count == 0
                ? null
                : DecoderDesign.DefaultFor(
                    [],
                    [.. _chosen.Select(calibration => (calibration.Header.Streams, calibration.Header.Montage))]
                );
        if (StoredJson.Write(offered) != StoredJson.Write(_offered))
        {
            _design = _offered = offered;
        }
    }

    private async Task TrainAsync()
    {
        using var cancel = _cancel = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        (_progress, _refusal, _trained, _trainedFor) = (
            new TrainingProgress("Waiting for its turn", 0),
            null,
            null,
            Choices
        );
        try
        {
            var design = Wanted ?? throw new InputException("Choose at least one session to learn from.");
            _trained = await Decoders.TrainAsync(
                await CallerAsync(),
                _chosen.ConvertAll(calibration => calibration.Session.Id),
                design,
                BySubject,
                progress => _progress = progress,
                cancel.Token
            );
            (_tries, _name) = (
                _tries + 1,
                _name.Length > 0
                    ? _name
                    : string.Concat(
                        $"{_chosen[0].Session.Subject?.Code} {string.Join("-", design.Classes.Select(entry => entry.Name))}".Take(
                            60
                        )
                    )
            );
        }
        catch (Exception error) when (error is InputException or OperationCanceledException)
        {
            _refusal = (error as InputException)?.Message;
        }
        finally
        {
            _progress = null;
            _cancel = null;
        }
    }

    private Task<bool> StoreAsync() =>
        AttemptAsync(async caller =>
            Navigation.NavigateTo($"/decoders/{await Decoders.SaveAsync(caller, _name, _trained!)}")
        );
}
