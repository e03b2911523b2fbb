using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Sessions;
using NirsLab.Signal;
using NirsLab.Signal.Modes;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Figures;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Pipelines;

public sealed partial class PipelinePreview
{
    private List<Session>? _sessions;
    private string? _sessionId;
    private (string Id, Recording Recording, double? AgeYears)? _opened;
    private (RecordedStream Before, RecordedStream After)? _result;
    private string _site = "";
    private Figure? _figure;
    private Figure? _spectrum;
    private string? _error;
    private string? _drawnFor;
    private bool _working;

    [Parameter, EditorRequired]
    public IReadOnlyList<Stage> Stages { get; set; } = [];

    [Parameter]
    public bool IsEeg { get; set; }

    /// <summary>The one stage whose effect to show; null for all together.</summary>
    [Parameter]
    public int? Compared { get; set; }

    [Parameter]
    public bool IsValid { get; set; }

    /// <summary>Any session can be asked for by its link, beyond the newest that are listed.</summary>
    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private string? LinkedSessionId => Navigation.Asked("session");

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    [Inject]
    private SessionStore Store { get; set; } = null!;

    private string Wanted => StoredJson.Write((object[])[Stages, IsEeg, Compared ?? -1, _sessionId ?? ""]);

    protected override async Task OnInitializedAsync()
    {
        await AttemptAsync(async caller => _sessions = await Sessions.ReplayableAsync(caller, LinkedSessionId));
        _sessionId = _sessions?.FirstOrDefault()?.Id;
    }

    protected override Task OnParametersSetAsync() => RefreshAsync();

    /// <summary>One computation at a time; when it ends, the next takes whatever is wanted by then.</summary>
    private async Task RefreshAsync()
    {
        while (!_working && IsValid && _sessionId is { } id && _drawnFor != Wanted && !Closing.IsCancellationRequested)
        {
            (_working, _drawnFor) = (true, Wanted);
            StateHasChanged();
            try
            {
                var session = await Sessions.GetAsync(await CallerAsync(), id);
                var stages = Stages;
                var isEeg = IsEeg;
                var compared = Compared;
                _result = await Task.Run(() => Compute(session, stages, isEeg, compared));
                _error = null;
                Draw(_site);
            }
            catch (InputException error)
            {
                _result = null;
                _error = error.Message;
            }
            finally
            {
                _working = false;
            }
        }
    }

    private (RecordedStream Before, RecordedStream After) Compute(
        Session session,
        IReadOnlyList<Stage> stages,
        bool isEeg,
        int? compared
    )
    {
        if (_opened?.Id != session.Id)
        {
            _opened = (
                session.Id,
                SessionExport.RecordingOf(Store, session),
                session.Subject?.AgeIn(session.StartedUtc)
            );
        }

        var (_, recording, ageYears) = _opened.Value;
        var input = recording.Streams.FirstOrDefault(stream =>
            isEeg ? stream.Info.Kind == StreamKind.Eeg : stream.Info.IsOptical
        ) ?? throw new InputException($"This session has no {(isEeg ? "EEG" : "optical data")}. Choose another.");
        var context = StageContext.Of(recording, ageYears);
        var before = new Pipeline([.. stages.Take(compared ?? 0)]).For(input.Info.Kind).Apply(input, context);
        return (
            before,
            new Pipeline(compared is { } index ? [stages[index]] : stages).For(before.Info.Kind).Apply(before, context)
        );
    }

    private void Draw(string site)
    {
        var (before, after) = _result!.Value;
        var sites = Site.In(before.Info);
        _site = sites.Any(candidate => candidate.Name == site) ? site : sites[0].Name;
        _figure = StageFigures.BeforeAndAfter(before, after, _site, _opened!.Value.Recording.Markers);
        var column = sites.First(candidate => candidate.Name == _site).Columns[0];
        _spectrum =
            Stages.ElementAtOrDefault(Compared ?? -1) is ModeFilter
                ? SpectrumFigures.HilbertHuangOf(
                    before.Samples.Column(column),
                    before.Info.RateHz,
                    before.Info.Channels[column]
                )
                : null;
    }
}
