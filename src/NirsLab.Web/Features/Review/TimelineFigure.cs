using NirsLab.Analysis;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;
using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib;
using static NirsLab.Web.Features.Review.Plots;

namespace NirsLab.Web.Features.Review;

/// <summary>A stretch of a session: some channels one above another, with its events and decisions on the same axis.</summary>
internal static class TimelineFigure
{
    private const int Points = 1600;
    private const int MostEvents = 1500;

    // Filters need this much on either side to settle.
    private const double MarginSeconds = 10;
    private const double MostProcessedValues = 40e6;

    /// <summary>Reads no more than is drawn.</summary>
    public static (double[] Times, double[][] Columns) Raw(
        SessionReview review,
        int stream,
        int[] columns,
        double from,
        double to
    ) => review.Read(reader => reader.Window(stream, columns, from, to));

    /// <summary>Hours of EEG do not fit in memory, so only the stretch in view is processed.</summary>
    public static RecordedStream ProcessedEeg(
        SessionReview review,
        int stream,
        PipelineDesign design,
        double from,
        double to
    )
    {
        var info = review.Header.Streams[stream];
        var (times, columns) =
            (to - from) * info.RateHz * info.Channels.Count <= MostProcessedValues
                ? review.Read(reader =>
                    reader.Window(
                        stream,
                        [.. Enumerable.Range(0, info.Channels.Count)],
                        from - MarginSeconds,
                        to + MarginSeconds,
                        isWhole: true
                    )
                )
                : throw new InputException(
                    $"Zoom in to {MostProcessedValues / info.RateHz / info.Channels.Count / 60:0} minutes or less to see this EEG through the pipeline."
                );
        var block = new SampleBlock(
            times,
            [.. Enumerable.Range(0, times.Length).SelectMany(sample => columns.Select(column => column[sample]))],
            columns.Length
        );
        return design.For(StreamKind.Eeg).Apply(new RecordedStream(info, block), review.Header.Montage);
    }

    public static (double[] Times, double[][] Columns) Within(
        RecordedStream stream,
        int[] columns,
        double from,
        double to
    )
    {
        var first = stream.Samples.CountBefore(from);
        var end = stream.Samples.CountBefore(to);
        return (
            stream.TimesSeconds[first..end],
            Array.ConvertAll(columns, column =>
                Enumerable.Range(first, end - first).Select(sample => stream.Samples[sample, column]).ToArray()
            )
        );
    }

    /// <summary>What the decoder or else the detector made of it live.</summary>
    public static (string Title, double[] Times, IReadOnlyList<(string Name, double[] Values)> Curves)? Decisions(
        SessionReader reader
    )
    {
        if (
            reader.Header.Decoder is { } use
            && reader.DecoderDecisions().Where(decision => decision.IsSliding == use.StepSeconds.HasValue).ToList()
                is var decoded
        )
        {
            return (
                "Probability",
                [.. decoded.Select(decision => decision.Seconds)],
                [
                    .. use.Decoder.Design.Classes.Select(
                        (entry, index) =>
                            (
                                entry.Name,
                                decoded.Select(decision => decision.Probabilities?[index] ?? double.NaN).ToArray()
                            )
                    ),
                ]
            );
        }

        if (reader.Decisions() is [_, ..] slopes)
        {
            return (
                "Slope (SD)",
                [.. slopes.Select(decision => decision.TimeSeconds)],
                [("Slope detector", slopes.Select(decision => decision.Score).ToArray())]
            );
        }

        return null;
    }

    public static Figure Of(
        SessionReview review,
        StreamInfo info,
        IReadOnlyList<Site> sites,
        (double[] Times, double[][] Columns) window,
        (string Title, double[] Times, IReadOnlyList<(string Name, double[] Values)> Curves)? decisions,
        double from,
        double to
    )
    {
        var columns = new Queue<double[]>(window.Columns);
        List<(string Title, IEnumerable<Scatter> Curves)> rows =
        [
            .. sites.Select(site =>
                (
                    $"{site.Name}{(review.Layer.BadSites.Contains(site.Name) ? ", bad" : "")}\n({info.Channels[site.Columns[0]].Unit})",
                    (IEnumerable<Scatter>)
                        [
                            .. site.Columns.Select(
                                (column, place) =>
                                    Curve(
                                        Envelope.Of(window.Times, columns.Dequeue(), Points),
                                        AsText(info.Channels[column].Name),
                                        ColourOf(info.Channels[column], place)
                                    )
                            ),
                        ]
                )
            ),
        ];
        if (decisions is var (title, times, curves))
        {
            var inView = times.Count(seconds => seconds < from)..times.Count(seconds => seconds <= to);
            rows.Add(
                (
                    title,
                    curves.Select(
                        (curve, index) =>
                            Series(index + 2, Envelope.Of(times[inView], curve.Values[inView], Points), curve.Name)
                    )
                )
            );
        }

        rows.Add(("Events", Lane(review, from, to)));
        var figure = Stacked(
            rows,
            [
                .. review.Markers.Where(marker =>
                    marker.OnsetSeconds <= to && marker.OnsetSeconds + marker.DurationSeconds >= from
                ),
            ],
            layout =>
            {
                layout.XAxis[0].Range = [from, to];
                layout.YAxis[^1].Range = [-3, 4];
                layout.YAxis[^1].ShowTickLabels = false;
                layout.YAxis[^1].ShowGrid = false;
                layout.YAxis[^1].ZeroLine = false;
                layout.ShowLegend = true;
                foreach (var label in layout.Annotations.Where(label => label.YRef == "paper"))
                {
                    // In the events' lane, where it hides no signal.
                    label.Y = 0;
                    label.YShift = 8;
                    label.YAnchor = Plotly.Blazor.LayoutLib.AnnotationLib.YAnchorEnum.Bottom;
                }

                foreach (var (start, end) in review.Layer.BadSpans)
                {
                    layout.Shapes.Add(Shade(start, end - start));
                    layout.Shapes[^1].FillColor = "rgba(201,138,0,0.3)";
                }
            }
        );
        foreach (
            var curve in figure
                .Traces.OfType<Scatter>()
                .Take(sites.Sum(site => site.Columns.Length))
                .Skip(sites is [{ Columns.Length: > 1 and var named }, ..] ? named : 0)
        )
        {
            // The first pair's entries explain the colours of all.
            curve.ShowLegend = false;
        }

        return figure;
    }

    private static string ColourOf(Channel channel, int place) =>
        (channel.Key as HemoglobinKey)?.Chromophore switch
        {
            Chromophore.Hbo => HboColour,
            Chromophore.Hbr => HbrColour,
            _ => SeriesColour(place),
        };

    private static IEnumerable<Scatter> Lane(SessionReview review, double from, double to)
    {
        string[] kinds = ["Response", "Gap", "Alarm", "Note"];
        string[] symbols = ["circle", "square", "triangle-up", "diamond"];
        var entries = review
            .Events.Where(entry => entry is not (CueEvent or MarkerEvent or MaskEvent))
            .Select(entry =>
                (
                    Kind: entry switch
                    {
                        ResponseEvent or RatingEvent => 0,
                        GapEvent => 1,
                        AlarmEvent => 2,
                        _ => 3,
                    },
                    Seconds: entry.OnsetSeconds,
                    Text: $"{EventWording.Kind(entry)}: {EventWording.Detail(entry)}"
                )
            )
            .Concat(
                review
                    .Layer.Annotations.Where(note => note is { Kind: AnnotationKind.Comment, OnsetSeconds: not null })
                    .Select(note => (Kind: 3, Seconds: note.OnsetSeconds!.Value, Text: $"{note.Author}: {note.Text}"))
            );
        return entries
            .Where(entry => entry.Seconds >= from && entry.Seconds <= to)
            .GroupBy(entry => entry.Kind, entry => entry)
            .Select(own =>
            {
                var dots = Series(
                    own.Key,
                    (
                        [.. own.Take(MostEvents).Select(entry => entry.Seconds)],
                        [.. own.Take(MostEvents).Select(_ => (double)own.Key)]
                    ),
                    kinds[own.Key]
                );
                (dots.Mode, dots.HoverInfo, dots.TextArray) = (
                    ModeFlag.Markers,
                    HoverInfoFlag.Text,
                    [.. own.Take(MostEvents).Select(entry => AsText(entry.Text[..Math.Min(entry.Text.Length, 160)]))]
                );
                dots.Marker = new()
                {
                    Size = 9,
                    Color = dots.Line.Color,
                    Symbol = Enum.Parse<Plotly.Blazor.Traces.ScatterLib.MarkerLib.SymbolEnum>(
                        symbols[own.Key].Replace("-", "", StringComparison.Ordinal),
                        ignoreCase: true
                    ),
                };
                return dots;
            })
            .DefaultIfEmpty(Curve(([], []), "", NeutralColour));
    }
}
