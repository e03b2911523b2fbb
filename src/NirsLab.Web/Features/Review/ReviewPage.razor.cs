using Microsoft.AspNetCore.Components;
using NirsLab.Analysis;
using NirsLab.Web.Features.Sessions;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Review;

public sealed partial class ReviewPage
{
    private const int PairsAtFirst = 3;

    private Session? _session;
    private SessionReview? _review;
    private SessionEditor _editor = null!;
    private IReadOnlyList<string> _conditions = [];
    private IReadOnlyList<string> _rows = [];
    private IReadOnlyList<string> _chosen = [];
    private bool _chosenByUser;
    private string? _condition;
    private BlockAverage? _average;
    private int _cutShort;
    private Dictionary<string, double> _mapValues = [];
    private Figure? _responseFigure;
    private Figure? _courseFigure;
    private string _summary = "";

    [Parameter]
    public string Id { get; set; } = "";

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    [Inject]
    private EventTables EventTables { get; set; } = null!;

    private string? StateNotice => _session?.State switch
    {
        SessionState.Running => "This session is still running. The page shows what was stored when you opened it.",
        SessionState.Interrupted => "This session ended unexpectedly. Everything that was stored until then is here.",
        SessionState.Aborted => "The operator aborted this session. What was recorded is kept.",
        _ => null,
    };

    private string ChoiceNote => string.Join(", ", _chosen.Take(6)) + (_chosen.Count > 6 ? ", …" : "")
        + (_chosenByUser || _average is not { TrialCount: > 0 } ? "" : ": the strongest, picked from these same trials, which flatters the curve");

    private string MapCaption => $"Mean HbO, {_average?.ResponseWindow.FromSeconds:0.#}–{_average?.ResponseWindow.ToSeconds:0.#} s after onset";

    private protected override async Task LoadAsync(Caller caller)
    {
        var isAnother = _session?.Id != Id;
        _review = isAnother ? null : _review;
        _session = await Sessions.GetAsync(caller, Id);
        if (_review is not null)
        {
            return;
        }

        StateHasChanged();
        _review = await Sessions.ReviewAsync(caller, Id, Closing);
        if (_review.Hemoglobin is { } hemoglobin)
        {
            (_rows, _conditions, _chosenByUser) = ([.. hemoglobin.Info.Pairs().Select(pair => pair.ToString())], _review.Conditions(), false);
            ChooseCondition(_conditions.Count > 0 ? _conditions[0] : null);
        }
    }

    private static string Describe(SiteSummary site) => $"{site.Site}: "
        + (site.BadShare > 0 ? $"{Reseating.Words(site.Fault)} {site.BadShare:0%} of the time" : "sound")
        + (site.Override switch { true => ", masked by the operator", false => ", kept by the operator", _ => site.IsMasked ? ", masked" : "" });

    private Task<bool> ReopenAsync()
    {
        _review = null;
        return ReloadAsync();
    }

    private async Task RemoveImportedEventsAsync()
    {
        if (await ConfirmAsync("Remove the imported events?", "Those that were recorded with the session stay.", "Remove") && await AttemptAsync(caller => EventTables.RemoveImportedAsync(caller, Id)))
        {
            await ReopenAsync();
        }
    }

    private void ChooseCondition(string? condition)
    {
        var (review, montage) = (_review!, _review!.Header.Montage);
        var pairs = review.Hemoglobin!.Info.Pairs();
        _condition = condition;
        (_average, _cutShort) = condition is null ? (null, 0) : review.Response(condition);
        var masked = review.Quality.Where(site => site.IsMasked).Select(site => site.Site).ToHashSet();
        _mapValues = pairs.Where(pair => !masked.Contains($"{pair}")).ToDictionary(pair => pair.ToString(), pair => _average?.MeanResponse(pair, Chromophore.Hbo) ?? double.NaN);
        if (!_chosenByUser)
        {
            var strongest = _average?.Strongest(montage, pairs.Count).Where(pair => !masked.Contains($"{pair}")).Take(PairsAtFirst).ToList() ?? [];
            _chosen = [.. (strongest.Count > 0 ? strongest : pairs.OrderBy(montage.IsShort).Take(PairsAtFirst)).Select(pair => pair.ToString())];
        }

        Draw();
    }

    private void ChooseRows(IReadOnlyList<string> rows)
    {
        (_chosen, _chosenByUser) = (rows, true);
        Draw();
    }

    private void Draw()
    {
        var pairs = _review!.Hemoglobin!.Info.Pairs().Where(pair => _chosen.Contains(pair.ToString())).ToList();
        _courseFigure = ReviewFigures.TimeCourse(_review, pairs);
        if (_average is { TrialCount: > 0 })
        {
            var (hbo, hbr) = (_average.Curve(pairs, Chromophore.Hbo), _average.Curve(pairs, Chromophore.Hbr));
            _responseFigure = ReviewFigures.Response(hbo, hbr, _average, _review.Unit);
            _summary = Summarise(_average, hbo);
        }
    }

    private string Summarise(BlockAverage average, ResponseCurve hbo)
    {
        var afterOnset = hbo.TimesSeconds.Zip(hbo.Mean).Where(point => point.First >= 0 && double.IsFinite(point.Second)).ToList();
        if (afterOnset.Count == 0)
        {
            return "Choose at least one channel that has a signal.";
        }

        var (seconds, peak) = afterOnset.MaxBy(point => point.Second);
        var leftOut = average.LeftOutCount + _cutShort;
        return $"Mean HbO peaks at {peak:0.00} {_review!.Unit}, {seconds:0.0} s after onset, over {Wording.Count(average.TrialCount, "trial")}."
            + (average.TrialCount >= ReviewFigures.FewestTrialsForBands ? " Bands are 95% intervals across trials." : " That is too few for an interval.")
            + (leftOut > 0 ? $" Left out as cut short or incomplete: {Wording.Count(leftOut, "trial")}." : "");
    }
}
