using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Jobs;
using NirsLab.Lab.Review;
using NirsLab.Signal;
using NirsLab.Web.Charts;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>
/// The review tab that shows the signals over time, to zoom into, play back, comment on and mark as bad.
/// </summary>
public sealed partial class SignalsView
{
    private const int MaxSitesShown = 8;
    private const int SitesShownAtFirst = 3;
    private const int LinkDecimals = 3;
    private const double LastPickableMarginSeconds = 0.001;

    private Lazy<Panel?> _decisions = null!;
    private MarkDialog _markDialog = null!;
    private Drawing _drawn = new(Figure: null, AllSites: [], ChosenSites: []);
    private string? _key;
    private string? _errorMessage;
    private CancellationTokenSource? _redrawCancellation;
    private double? _cursorSeconds;
    private double? _linkedSeconds;

    [Inject]
    private JobRunner Jobs { get; set; } = null!;

    private SignalChoice Signal => SignalChoice.Find(Review.Header.Streams, Navigation.QueryValue("show"));

    private IEnumerable<(string, string)> SignalOptions =>
        SignalChoice.AllOf(Review.Header.Streams).Select(choice => (choice.Key, choice.Title));

    /// <summary>The stretch in view, which is the whole session unless the URL names a valid stretch.</summary>
    private Extent Range
    {
        get
        {
            var from = Navigation.QueryNumber("from");
            var to = Navigation.QueryNumber("to");
            if (from < to && double.IsFinite(to.Value - from.Value))
            {
                return new Extent(from.Value, to.Value);
            }

            return new Extent(Review.FirstSeconds, Review.EndSeconds);
        }
    }

    protected override void OnInitialized() =>
        _decisions = new Lazy<Panel?>(() => Review.Read(TimelineFigure.ReadDecisions));

    protected override async Task OnParametersSetAsync()
    {
        // Playback moves the cursor without changing the URL, so the cursor is set here only when the URL's time
        // changes.
        var linkedSeconds = Navigation.QueryNumber("at");
        if (linkedSeconds != _linkedSeconds)
        {
            _linkedSeconds = linkedSeconds;
            _cursorSeconds = linkedSeconds;
        }

        var key = KeyOf([Signal.Key, Range, Review.Layer.Annotations.Count, .. AskedChannels]);
        if (key != _key)
        {
            _key = key;
            await RedrawAsync();
        }
    }

    private static double? Rounded(double? seconds) => seconds is null ? null : Math.Round(seconds.Value, LinkDecimals);

    private async Task RedrawAsync()
    {
        _redrawCancellation?.Cancel();
        using var drawing = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        _redrawCancellation = drawing;
        try
        {
            var drawn = await DrawAsync(Review, Signal, Range, AskedChannels, drawing.Token);
            drawing.Token.ThrowIfCancellationRequested();
            _drawn = drawn;
            _errorMessage = null;
        }
        catch (Exception) when (drawing.IsCancellationRequested)
        {
            // A newer drawing has taken over, or the user has left.
        }
        catch (Exception error)
        {
            _errorMessage = Explain(error);
        }

        if (_redrawCancellation == drawing)
        {
            _redrawCancellation = null;
        }
    }

    private async Task<Drawing> DrawAsync(
        SessionReview review,
        SignalChoice signal,
        Extent range,
        string[] askedSites,
        CancellationToken cancellation
    )
    {
        var processed = signal.IsRaw ? null : await ProcessAsync(review, signal.Stream, range, cancellation);
        var info = processed?.Info ?? review.Header.Streams[signal.Stream];
        var allSites = Site.In(info);
        var chosen =
            askedSites.Length > 0
                ? allSites.Where(site => askedSites.Contains(site.Name)).ToList()
                : [.. allSites.Take(SitesShownAtFirst)];
        var shown = chosen.Take(MaxSitesShown).ToList();
        var figure = await Task.Run(Draw, cancellation);
        return new Drawing(figure, [.. allSites.Select(site => site.Name)], chosen.ConvertAll(site => site.Name));

        Figure Draw()
        {
            var columns = shown.SelectMany(site => site.Columns).ToArray();
            var window = processed is null
                ? review.Read(reader => reader.Window(signal.Stream, columns, range.From, range.To))
                : SignalWindows.Cut(processed, columns, range.From, range.To);
            return new TimelineFigure(review, range).Draw(info, shown, window, _decisions.Value);
        }
    }

    private Task<RecordedStream> ProcessAsync(
        SessionReview review,
        int stream,
        Extent range,
        CancellationToken cancellation
    )
    {
        var design = Page.Design;
        return Jobs.RunAsync("Processing the signals in view", Process, cancellation);

        RecordedStream Process() =>
            review.Header.Streams[stream].IsOptical
                ? review.Analysis(design, cancellation).RequireHemoglobin()
                : SignalWindows.ProcessEeg(review, stream, design, range.From, range.To, cancellation);
    }

    private void ChooseSignal(string key) => Navigation.Choose(("show", key), ("channel", null));

    private void Zoom(Extent? range) => Navigation.Choose(("from", Rounded(range?.From)), ("to", Rounded(range?.To)));

    private void PickTime(double seconds)
    {
        _cursorSeconds = Math.Clamp(seconds, Review.FirstSeconds, Review.EndSeconds - LastPickableMarginSeconds);
        Navigation.Choose("at", Rounded(_cursorSeconds));
    }

    // The dialog proposes the stretch in view if the user has zoomed in, and otherwise starts at the cursor.
    private void MarkSpan()
    {
        var range = Range;
        var isZoomedIn = range.From > Review.FirstSeconds || range.To < Review.EndSeconds;
        if (isZoomedIn)
        {
            _markDialog.OpenForSpan(Math.Round(Math.Max(range.From, Review.FirstSeconds), 1), Math.Round(range.To, 1));
        }
        else
        {
            _markDialog.OpenForSpan(Rounded(_cursorSeconds), toSeconds: null);
        }
    }

    private void MarkChannel() => _markDialog.OpenForChannel(_drawn.ChosenSites.FirstOrDefault());

    private sealed record Drawing(Figure? Figure, List<string> AllSites, List<string> ChosenSites);
}
