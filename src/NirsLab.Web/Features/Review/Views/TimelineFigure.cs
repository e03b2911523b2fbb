using NirsLab.Analysis;
using NirsLab.Analysis.Events;
using NirsLab.Lab.Review;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Charts;
using NirsLab.Web.Text;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>
/// Draws a stretch of a session: some channels one above another, with its decisions and events on the same axis.
/// </summary>
/// <param name="range">The stretch in view, in seconds.</param>
internal sealed class TimelineFigure(SessionReview review, Extent range)
{
    private const int MaxPoints = 1600;
    private const int MaxEventsOfAKind = 1500;
    private const int MaxHoverLength = 160;
    private const int EventDotSize = 9;

    // The first numbered colours go to the wavelengths of raw light, so decisions start after them.
    private const int FirstDecisionColour = 2;

    private static readonly EventLane Responses = new(0, "Response", DotShape.Circle);
    private static readonly EventLane Gaps = new(1, "Gap", DotShape.Square);
    private static readonly EventLane Alarms = new(2, "Alarm", DotShape.Triangle);
    private static readonly EventLane Notes = new(3, "Note", DotShape.Diamond);

    // The room under the lanes is for the markers' labels.
    private static readonly Axis EventAxis = new("Events")
    {
        Range = new Extent(-3, 4),
        IsBare = true,
        HasZeroLine = false,
    };

    private readonly Axis _time = Axis.Time with { Range = range };

    /// <summary>
    /// Returns a panel of everything that the decoder, or else the slope detector, decided live. It is null if neither
    /// ran.
    /// </summary>
    public static Panel? ReadDecisions(SessionReader reader)
    {
        if (reader.Header.Decoder is { } setup)
        {
            // A decoder with a sliding window shows those decisions, and any other shows its decisions on trials.
            var decoded = reader
                .DecoderDecisions()
                .Where(decision => decision.IsSliding == setup.StepSeconds.HasValue)
                .ToList();
            var times = decoded.Select(decision => decision.Seconds).ToArray();
            var curves = new List<Series>();
            foreach (var (index, entry) in setup.Decoder.Design.Classes.Index())
            {
                var probabilities = decoded.Select(decision => decision.Probabilities?[index] ?? double.NaN);
                curves.Add(Curve.Numbered(FirstDecisionColour + index, entry.Name, times, [.. probabilities]));
            }

            return new Panel(Axis.Time, new Axis("Probability"), curves);
        }

        var slopes = reader.Decisions();
        if (slopes.Count == 0)
        {
            return null;
        }

        var slopeTimes = slopes.Select(decision => decision.TimeSeconds).ToArray();
        var scores = slopes.Select(decision => decision.Score).ToArray();
        return new Panel(
            Axis.Time,
            new Axis("Slope (SD)"),
            [Curve.Numbered(FirstDecisionColour, "Slope detector", slopeTimes, scores)]
        );
    }

    /// <summary>Draws the figure.</summary>
    /// <param name="window">The samples of every column of the sites, in the sites' order.</param>
    public Figure Draw(StreamInfo info, IReadOnlyList<Site> sites, SignalWindow window, Panel? decisions)
    {
        var panels = new List<Panel>();
        var columns = new Queue<double[]>(window.Columns);
        var marks = review.Layer.Marks;
        foreach (var site in sites)
        {
            // The first pair's entries in the legend explain the colours of all.
            var isInLegend = panels.Count == 0 && site.Columns.Length > 1;
            var curves = new List<Series>();
            foreach (var (index, column) in site.Columns.Index())
            {
                var channel = info.Channels[column];
                var curve = Curve.OfSignal(
                    channel.Name,
                    ChartColours.Of(channel, index),
                    window.Times,
                    columns.Dequeue(),
                    MaxPoints
                );
                curves.Add(curve with { Width = Curve.ThinWidth, IsInLegend = isInLegend });
            }

            var name = marks.Sites.Contains(site.Name) ? $"{site.Name}, bad" : site.Name;
            panels.Add(new Panel(_time, new Axis($"{name}\n({info.Channels[site.Columns[0]].Unit})"), curves));
        }

        if (decisions is not null)
        {
            panels.Add(decisions with { X = _time, Series = [.. decisions.Series.Cast<Curve>().Select(CutToRange)] });
        }

        var markersInView = review.Markers.Where(IsInView).ToList();
        var badShades = marks.Spans.Select(span => new Shade(span.FromSeconds, span.ToSeconds) { IsBad = true });
        var figure = Figure.Stack([.. panels, DrawEvents()]) with
        {
            ShowsLegend = true,
            LabelsShadesBelow = true,
            Shades = [.. badShades],
        };
        return figure.WithMarkers(markersInView);
    }

    private static EventLane? LaneOf(SessionEvent entry) =>
        entry switch
        {
            CueEvent or MarkerEvent or MaskEvent => null,
            ResponseEvent or RatingEvent => Responses,
            GapEvent => Gaps,
            AlarmEvent => Alarms,
            _ => Notes,
        };

    private static Curve DrawLane(EventLane lane, List<EventDot> dots)
    {
        var times = dots.Select(dot => dot.Seconds).ToArray();
        var heights = Enumerable.Repeat((double)lane.Row, dots.Count).ToArray();
        var texts = dots.ConvertAll(dot => dot.Text[..Math.Min(dot.Text.Length, MaxHoverLength)]);
        return Curve.Numbered(lane.Row, lane.Name, times, heights).AsDots(lane.Shape, EventDotSize) with
        {
            HoverTexts = texts,
        };
    }

    private bool IsInView(Marker marker) =>
        marker.OnsetSeconds <= range.To && marker.OnsetSeconds + marker.DurationSeconds >= range.From;

    private Curve CutToRange(Curve curve)
    {
        var first = curve.Xs.Count(seconds => seconds < range.From);
        var end = curve.Xs.Count(seconds => seconds <= range.To);
        var (times, values) = Envelope.Of(curve.Xs[first..end], curve.Ys[first..end], MaxPoints);
        return curve with { Xs = times, Ys = values, Width = Curve.ThinWidth };
    }

    private Panel DrawEvents()
    {
        var inView = EventDots().Where(dot => dot.Seconds >= range.From && dot.Seconds <= range.To);
        var lanes = inView
            .GroupBy(dot => dot.Lane)
            .Select(dots => DrawLane(dots.Key, [.. dots.Take(MaxEventsOfAKind)]));

        // A panel with no curve at all would not be drawn.
        var placeholder = new Curve("", ChartColours.Neutral, [], []) { IsInLegend = false };
        return new Panel(_time, EventAxis, [.. lanes.DefaultIfEmpty(placeholder)]);
    }

    private IEnumerable<EventDot> EventDots()
    {
        foreach (var entry in review.Events)
        {
            if (LaneOf(entry) is { } lane)
            {
                yield return new EventDot(
                    lane,
                    entry.OnsetSeconds,
                    $"{EventWording.Kind(entry)}: {EventWording.Detail(entry)}"
                );
            }
        }

        foreach (var note in review.Layer.Annotations)
        {
            if (note is { Kind: AnnotationKind.Comment, OnsetSeconds: { } seconds })
            {
                yield return new EventDot(Notes, seconds, $"{note.Author}: {note.Text}");
            }
        }
    }

    private sealed record EventLane(int Row, string Name, DotShape Shape);

    private sealed record EventDot(EventLane Lane, double Seconds, string Text);
}
