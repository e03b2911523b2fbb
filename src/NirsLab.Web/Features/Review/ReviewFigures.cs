using NirsLab.Analysis;
using NirsLab.Signal;
using NirsLab.Signal.Modes;
using Plotly.Blazor;
using Plotly.Blazor.Traces;
using static NirsLab.Web.Features.Review.Plots;

namespace NirsLab.Web.Features.Review;

internal static class ReviewFigures
{
    /// <summary>With two trials the interval is so wide that it hides the curve.</summary>
    public const int FewestTrialsForBands = 3;

    public static Figure Response(ResponseSummary response) =>
        new(
            [
                .. response.Average.TrialCount >= FewestTrialsForBands
                    ? Band(response.Hbo, HboColour).Concat(Band(response.Hbr, HbrColour))
                    : [],
                Curve((response.Hbo.TimesSeconds, response.Hbo.Mean), "HbO", HboColour),
                Curve((response.Hbr.TimesSeconds, response.Hbr.Mean), "HbR", HbrColour),
            ],
            new Layout
            {
                Height = 340,
                XAxis = [TimeAxis("Time from onset (s)")],
                YAxis = [ValueAxis($"Change from baseline ({AsText(response.Unit)})")],
                Shapes = [Shade(0, response.Average.DurationSeconds)],
            }
        );

    public static Figure TimeCourse(
        SessionAnalysis analysis,
        IReadOnlyList<OptodePair> pairs,
        IReadOnlyList<Core.Marker> markers
    )
    {
        Scatter Mean(Chromophore kind, string name, string colour) =>
            Curve(
                Envelope.Of(
                    analysis.Hemoglobin!.TimesSeconds,
                    PairMean.Of(analysis.Hemoglobin, pairs, kind),
                    MostPoints
                ),
                name,
                colour
            );
        return Marked(
            [Mean(Chromophore.Hbo, "HbO", HboColour), Mean(Chromophore.Hbr, "HbR", HbrColour)],
            new Layout
            {
                Height = 240,
                XAxis = [TimeAxis("Time (s)")],
                YAxis = [ValueAxis($"Change ({AsText(analysis.Unit)})")],
            },
            markers
        );
    }

    /// <summary>One pair or electrode before some stages, above the same after them.</summary>
    public static Figure BeforeAndAfter(
        RecordedStream before,
        RecordedStream after,
        string site,
        IReadOnlyList<Core.Marker> markers
    )
    {
        string[] others = ["184,119,11", "138,99,210", "42,157,120"];
        var traces = new List<ITrace>();
        var layout = new Layout
        {
            Height = 480,
            XAxis = [TimeAxis("Time (s)")],
            YAxis = [],
        };
        foreach (
            var (stream, title, axis, domain) in new[]
            {
                (before, "Before", "y", new object[] { 0.54, 1 }),
                (after, "After", "y2", [0, 0.46]),
            }
        )
        {
            // A stage may give channels of its own, such as sources, and then the first few stand in.
            var columns = Site.In(stream.Info).FirstOrDefault(candidate => candidate.Name == site)?.Columns
                ?? [.. Enumerable.Range(0, Math.Min(3, stream.Info.Channels.Count))];
            foreach (var (place, (column, values)) in columns.Zip(stream.Columns(columns)).Index())
            {
                var channel = stream.Info.Channels[column];
                var colour = (channel.Key as HemoglobinKey)?.Chromophore switch
                {
                    Chromophore.Hbo => HboColour,
                    Chromophore.Hbr => HbrColour,
                    _ => others[place % others.Length],
                };
                var curve = Curve(Envelope.Of(stream.TimesSeconds, values, MostPoints), AsText(channel.Name), colour);
                (curve.YAxis, curve.Line.Width, curve.ShowLegend) = (
                    axis,
                    1,
                    !traces.OfType<Scatter>().Any(drawn => drawn.Name == curve.Name)
                );
                traces.Add(curve);
            }

            layout.YAxis.Add(ValueAxis($"{title} ({AsText(stream.Info.Channels[columns[0]].Unit)})"));
            layout.YAxis[^1].Domain = domain;
        }

        layout.XAxis[0].Anchor = "y2";
        return Marked(traces, layout, markers);
    }

    public static Figure Spectrum(HilbertHuang spectrum, Channel channel)
    {
        var frequency = ValueAxis("Frequency (Hz)");
        frequency.Type = Plotly.Blazor.LayoutLib.YAxisLib.TypeEnum.Log;
        var map = new HeatMap
        {
            X = [.. spectrum.TimesSeconds.Cast<object>()],
            Y = [.. spectrum.FrequenciesHz.Cast<object>()],
            Z = [.. spectrum.Amplitudes.Select(row => Array.ConvertAll(row, amplitude => (float)amplitude))],
            ColorScale = "Viridis",
            ColorBar = ColourBar(AsText(channel.Unit)),
        };
        return new Figure(
            [map],
            new Layout
            {
                Height = 320,
                XAxis = [TimeAxis($"Hilbert-Huang spectrum of {AsText(channel.Name)}: time (s)")],
                YAxis = [frequency],
            }
        );
    }
}
