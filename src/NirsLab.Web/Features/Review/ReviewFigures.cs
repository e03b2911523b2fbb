using NirsLab.Analysis;
using Plotly.Blazor;
using Plotly.Blazor.Traces;
using static NirsLab.Web.Features.Review.Plots;

namespace NirsLab.Web.Features.Review;

internal static class ReviewFigures
{
    /// <summary>With two trials the interval is so wide that it hides the curve.</summary>
    public const int FewestTrialsForBands = 3;

    public static Figure Response(ResponseCurve hbo, ResponseCurve hbr, BlockAverage average, string unit) => new(
        [
            .. average.TrialCount >= FewestTrialsForBands ? Band(hbo, HboColour).Concat(Band(hbr, HbrColour)) : [],
            Curve((hbo.TimesSeconds, hbo.Mean), "HbO", HboColour),
            Curve((hbr.TimesSeconds, hbr.Mean), "HbR", HbrColour),
        ],
        new Layout
        {
            Height = 340,
            XAxis = [TimeAxis("Time from onset (s)")],
            YAxis = [ValueAxis($"Change from baseline ({AsText(unit)})")],
            Shapes = [Shade(0, average.DurationSeconds)],
        });

    public static Figure TimeCourse(SessionReview review, IReadOnlyList<OptodePair> pairs)
    {
        var hemoglobin = review.Hemoglobin!;
        var times = hemoglobin.Samples.TimesSeconds;
        var layout = new Layout
        {
            Height = 300,
            XAxis = [TimeAxis("Time (s)")],
            YAxis = [ValueAxis($"Change ({AsText(review.Unit)})")],
        }.WithMarkers(review.Markers);
        List<ITrace> traces =
        [
            Curve(Envelope.Of(times, PairMean.Of(hemoglobin, pairs, Chromophore.Hbo), MostPoints), "HbO", HboColour),
            Curve(Envelope.Of(times, PairMean.Of(hemoglobin, pairs, Chromophore.Hbr), MostPoints), "HbR", HbrColour),
        ];
        if (review is { Decisions.Count: > 0, Header.Detector: { } detector })
        {
            AddDetector(traces, layout, review.Decisions, detector);
        }

        return new Figure(traces, layout);
    }

    /// <summary>One channel above another, each on its own scale.</summary>
    public static Figure Raw(RecordedStream stream, int[] columns, IReadOnlyList<Core.Marker> markers)
    {
        var values = stream.Columns(columns);
        var traces = columns.Select((column, row) =>
        {
            var curve = Curve(Envelope.Of(stream.TimesSeconds, values[row], MostPoints / 2), AsText(stream.Info.Channels[column].Name), NeutralColour);
            (curve.YAxis, curve.Line.Width) = (row == 0 ? "y" : $"y{row + 1}", 1);
            return curve;
        });
        var axes = columns.Select((column, row) =>
        {
            var axis = ValueAxis($"{AsText(stream.Info.Channels[column].Name)}<br>({AsText(stream.Info.Channels[column].Unit)})");
            (axis.Domain, axis.AutoMargin) = ([1 - ((row + 0.9) / columns.Length), 1 - ((double)row / columns.Length)], Plotly.Blazor.LayoutLib.YAxisLib.AutoMarginFlag.True);
            return axis;
        });
        var time = TimeAxis("Time (s)");
        time.Anchor = columns.Length < 2 ? "y" : $"y{columns.Length}";
        return new Figure([.. traces], new Layout { Height = 80 + (95 * Math.Max(1, columns.Length)), XAxis = [time], YAxis = [.. axes], ShowLegend = false }.WithMarkers(markers));
    }

    /// <summary>One pair or electrode before some stages, above the same after them.</summary>
    public static Figure BeforeAndAfter(RecordedStream before, RecordedStream after, string site, IReadOnlyList<Core.Marker> markers)
    {
        string[] others = ["184,119,11", "138,99,210", "42,157,120"];
        var traces = new List<ITrace>();
        var layout = new Layout { Height = 480, XAxis = [TimeAxis("Time (s)")], YAxis = [] };
        foreach (var (stream, title, axis, domain) in new[] { (before, "Before", "y", new object[] { 0.54, 1 }), (after, "After", "y2", [0, 0.46]) })
        {
            // A stage may give channels of its own, such as sources, and then the first few stand in.
            var columns = Signal.Site.In(stream.Info).FirstOrDefault(candidate => candidate.Name == site)?.Columns ?? [.. Enumerable.Range(0, Math.Min(3, stream.Info.Channels.Count))];
            foreach (var (place, (column, values)) in columns.Zip(stream.Columns(columns)).Index())
            {
                var channel = stream.Info.Channels[column];
                var colour = (channel.Key as HemoglobinKey)?.Chromophore switch { Chromophore.Hbo => HboColour, Chromophore.Hbr => HbrColour, _ => others[place % others.Length] };
                var curve = Curve(Envelope.Of(stream.TimesSeconds, values, MostPoints), AsText(channel.Name), colour);
                (curve.YAxis, curve.Line.Width, curve.ShowLegend) = (axis, 1, !traces.OfType<Scatter>().Any(drawn => drawn.Name == curve.Name));
                traces.Add(curve);
            }

            layout.YAxis.Add(ValueAxis($"{title} ({AsText(stream.Info.Channels[columns[0]].Unit)})"));
            layout.YAxis[^1].Domain = domain;
        }

        layout.XAxis[0].Anchor = "y2";
        return new Figure(traces, layout.WithMarkers(markers));
    }

    public static Figure Spectrum(Signal.HilbertHuang spectrum, Channel channel)
    {
        var frequency = ValueAxis("Frequency (Hz)");
        frequency.Type = Plotly.Blazor.LayoutLib.YAxisLib.TypeEnum.Log;
        var map = new HeatMap
        {
            X = [.. spectrum.TimesSeconds.Cast<object>()],
            Y = [.. spectrum.FrequenciesHz.Cast<object>()],
            Z = [.. spectrum.Amplitudes.Select(row => Array.ConvertAll(row, amplitude => (float)amplitude))],
            ColorScale = "Viridis",
            ColorBar = new() { Title = new() { Text = AsText(channel.Unit) } },
        };
        return new Figure([map], new Layout { Height = 320, XAxis = [TimeAxis($"Hilbert-Huang spectrum of {AsText(channel.Name)} before the stage: time (s)")], YAxis = [frequency] });
    }

    private static void AddDetector(List<ITrace> traces, Layout layout, IReadOnlyList<Decision> decisions, SlopeDetector detector)
    {
        double[] times = [.. decisions.Select(decision => decision.TimeSeconds)];
        var scores = Curve(Envelope.Of(times, [.. decisions.Select(decision => decision.Score)], MostPoints), "Slope detector, as it ran live", NeutralColour);
        var threshold = Curve(([times[0], times[^1]], [detector.ThresholdSd, detector.ThresholdSd]), "Threshold", NeutralColour);
        (scores.YAxis, threshold.YAxis, threshold.Line.Dash) = ("y2", "y2", "dash");
        traces.AddRange(scores, threshold);
        layout.Height = 420;
        layout.YAxis.Add(ValueAxis("Slope (SD)"));
        (layout.YAxis[0].Domain, layout.YAxis[1].Domain, layout.XAxis[0].Anchor) = ([0.36, 1], [0, 0.3], "y2");
    }
}
