using NirsLab.Signal;
using NirsLab.Web.Hosting;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Review.Views;

public sealed partial class SignalsView
{
    private const int MostShown = 8,
        RowsAtFirst = 3;

    private Lazy<(string, double[], IReadOnlyList<(string, double[])>)?> _decisions = null!;
    private IReadOnlyList<string> _rows = [];
    private IReadOnlyList<string> _chosen = [];
    private Figure? _figure;
    private string? _obstacle;
    private string? _key;
    private CancellationTokenSource? _drawing;
    private double? _moment;
    private double? _linkedMoment;
    private Annotation _draft = new();
    private double? _spanEnd;
    private bool _marking;

    /// <summary>A stream's number, after <c>raw</c> or <c>processed</c>.</summary>
    private string? AskedShown => Navigation.Asked("show");

    private double? AskedFrom => Navigation.AskedNumber("from");

    private double? AskedTo => Navigation.AskedNumber("to");

    private double? AskedMoment => Navigation.AskedNumber("at");

    private double From =>
        AskedFrom < AskedTo && double.IsFinite(AskedTo.Value - AskedFrom.Value) ? AskedFrom.Value : Review.FirstSeconds;

    private double To =>
        AskedFrom < AskedTo && double.IsFinite(AskedTo.Value - AskedFrom.Value) ? AskedTo.Value : Review.EndSeconds;

    private int MainStream => Math.Max(0, Review.Header.Streams.ToList().FindIndex(stream => stream.IsOptical));

    private string Shown => ShowOptions.Any(option => option.Item1 == AskedShown) ? AskedShown! : $"raw{MainStream}";

    private IEnumerable<(string, string)> ShowOptions =>
        Review
            .Header.Streams.Index()
            .SelectMany(stream =>
                new[]
                {
                    (
                        $"raw{stream.Index}",
                        $"Raw: {(stream.Item.IsOptical ? Wording.Of(stream.Item.Kind).ToLowerInvariant() : stream.Item.Name)}"
                    ),
                    (
                        $"processed{stream.Index}",
                        $"Processed: {(stream.Item.IsOptical ? "HbO and HbR" : stream.Item.Name)}"
                    ),
                }.Take(
                    stream.Item.Kind == StreamKind.Eeg || (stream.Item.IsOptical && stream.Index == MainStream) ? 2 : 1
                )
            );

    protected override void OnInitialized() => _decisions = new(() => Review.Read(TimelineFigure.Decisions));

    protected override async Task OnParametersSetAsync()
    {
        _moment = _linkedMoment == (_linkedMoment = AskedMoment) ? _moment : AskedMoment;
        if (_key == (_key = KeyOf([Shown, From, To, Review.Layer.Annotations.Count, .. AskedChannels])))
        {
            return;
        }

        _drawing?.Cancel();
        using var drawing = _drawing = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        var review = Review;
        var design = Page.Design;
        var isRaw = Shown.StartsWith("raw", StringComparison.Ordinal);
        var asked = AskedChannels;
        var from = From;
        var to = To;
        var stream = int.Parse(Shown.AsSpan(isRaw ? 3 : 9), provider: null);
        try
        {
            var processed = isRaw
                ? null
                : await Background.RunAsync(
                    () =>
                        review.Header.Streams[stream].IsOptical
                            ? review.Analysis(design, drawing.Token).RequireHemoglobin()
                            : TimelineFigure.ProcessedEeg(review, stream, design, from, to),
                    drawing.Token
                );
            var info = processed?.Info ?? review.Header.Streams[stream];
            var sites = Site.In(processed?.Info ?? review.Header.Streams[stream]);
            var chosen = (
                asked is [_, ..] ? sites.Where(site => asked.Contains(site.Name)) : sites.Take(RowsAtFirst)
            ).ToList();
            int[] columns = [.. chosen.Take(MostShown).SelectMany(site => site.Columns)];
            var figure = await Task.Run(() =>
                TimelineFigure.Of(
                    review,
                    info,
                    [.. chosen.Take(MostShown)],
                    processed is null
                        ? TimelineFigure.Raw(review, stream, columns, from, to)
                        : TimelineFigure.Within(processed, columns, from, to),
                    _decisions.Value,
                    from,
                    to
                )
            );
            drawing.Token.ThrowIfCancellationRequested();
            (_figure, _obstacle, _rows, _chosen) = (
                figure,
                null,
                [.. sites.Select(site => site.Name)],
                chosen.ConvertAll(site => site.Name)
            );
        }
        catch (Exception error) when (error is InputException or StageException or OperationCanceledException)
        {
            _obstacle = drawing.IsCancellationRequested ? _obstacle : error.Message;
        }
        finally
        {
            _drawing = _drawing == drawing ? null : _drawing;
        }
    }

    private static double? Rounded(double? seconds) => seconds is null ? null : Math.Round(seconds.Value, 3);

    private void Pick(double seconds) =>
        Go(("at", Rounded(_moment = Math.Clamp(seconds, Review.FirstSeconds, Review.EndSeconds - 0.001))));

    // A span starts as the stretch in view, but never as the whole session.
    private void Mark(AnnotationKind kind)
    {
        var (start, end) =
            From > Review.FirstSeconds || To < Review.EndSeconds
                ? (Math.Round(Math.Max(From, Review.FirstSeconds), 1), Math.Round(To, 1))
                : (Rounded(_moment), (double?)null);
        _draft =
            kind == AnnotationKind.BadSpan
                ? new Annotation { Kind = kind, OnsetSeconds = start }
                : new Annotation { Kind = kind, Label = _chosen is [var first, ..] ? first : null };
        _spanEnd = end;
        _marking = true;
    }

    private Task StoreMarkAsync()
    {
        _draft.DurationSeconds = _spanEnd - _draft.OnsetSeconds ?? 0;
        return AnnotateAsync(_draft);
    }
}
