using NirsLab.Analysis;
using NirsLab.Analysis.Eeg;
using NirsLab.Analysis.Maps;
using NirsLab.Analysis.Quality;
using NirsLab.Analysis.Responses;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;
using Plotly.Blazor;
using Plotly.Blazor.Traces;
using static NirsLab.Web.Features.Review.Plots;

namespace NirsLab.Web.Features.Review;

internal static class AnalysisFigures
{
    private const int MostPanels = 72,
        PanelPoints = 50;

    public static Figure Quality(IReadOnlyList<QualityReport> reports)
    {
        var grid = QualityGrid.Of(reports)
            ?? throw new InputException("This session is too short for its quality to be judged.");
        var map = Heat(grid.TimesSeconds, grid.Sites, grid.Levels, "", 0, 2);
        map.ColorScale = new object[][]
        {
            [0, "#b3261e"],
            [0.33, "#b3261e"],
            [0.33, "#f0c060"],
            [0.67, "#f0c060"],
            [0.67, "#cfe6e4"],
            [1, "#cfe6e4"],
        };
        map.ColorBar.TickVals = [0.33, 1, 1.67];
        map.ColorBar.TickText = ["Bad", "Fair", "Good"];
        return Categories(map, "Time (s)", grid.Sites.Count);
    }

    public static Figure Timing(IReadOnlyList<CueEvent> cues)
    {
        var dots = Series(
            0,
            (
                [.. cues.Select(cue => cue.PlannedOnsetSeconds)],
                [.. cues.Select(cue => 1000 * (cue.OnsetSeconds - cue.PlannedOnsetSeconds))]
            ),
            "Cue"
        );
        dots.Mode = Plotly.Blazor.Traces.ScatterLib.ModeFlag.Markers;
        return Lines([dots], "Planned onset (s)", "Measured less planned (ms)", 240);
    }

    /// <summary>A small chart for each long pair, all on one scale, in the cell of a grid that is nearest its place.</summary>
    public static Figure OnHead(SessionAnalysis analysis, BlockAverage average, CancellationToken cancellation)
    {
        var pairs = analysis
            .Hemoglobin!.Info.Pairs()
            .Where(pair => double.IsFinite(average.MeanResponse(pair, Chromophore.Hbo)))
            .ToList();
        pairs =
        [
            .. pairs
                .Where(pair =>
                    !analysis.Recording.Montage.IsShort(pair) || pairs.TrueForAll(analysis.Recording.Montage.IsShort)
                )
                .Take(MostPanels),
        ];
        var (cells, columns, rows) =
            pairs.Count > 0
                ? PanelGrid.Of(pairs, analysis.Layout)
                : throw new InputException("No channel has a signal in these trials.");
        var traces = new List<ITrace>();
        var layout = new Layout
        {
            Height = 90 + (rows * Math.Clamp(900 / columns, 70, 150)),
            XAxis = [],
            YAxis = [],
            Annotations = [],
            Shapes = [],
            ShowLegend = false,
        };
        var peaks = new List<double>();
        foreach (var (index, pair) in pairs.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var (number, (column, row)) = (index == 0 ? "" : $"{index + 1}", cells[pair]);
            foreach (var (kind, colour) in new[] { (Chromophore.Hbo, HboColour), (Chromophore.Hbr, HbrColour) })
            {
                var curve = Thinned(average.Curve([pair], kind));
                peaks.Add(curve.Mean.Select(Math.Abs).Where(double.IsFinite).DefaultIfEmpty().Max());
                foreach (
                    var trace in (
                        average.TrialCount >= ReviewFigures.FewestTrialsForBands ? Band(curve, colour) : []
                    ).Append(Curve((curve.TimesSeconds, curve.Mean), $"{new HemoglobinKey(pair, kind)}", colour))
                )
                {
                    trace.XAxis = $"x{number}";
                    trace.YAxis = $"y{number}";
                    traces.Add(trace);
                }
            }

            layout.XAxis.Add(
                new()
                {
                    Domain = [(column + 0.05) / columns, (column + 0.95) / columns],
                    Anchor = $"y{number}",
                    ShowTickLabels = false,
                    ShowGrid = false,
                }
            );
            layout.YAxis.Add(
                new()
                {
                    Domain = [1 - ((row + 0.95) / rows), 1 - ((row + 0.17) / rows)],
                    Anchor = $"x{number}",
                    ShowTickLabels = false,
                    ShowGrid = false,
                }
            );
            layout.Annotations.Add(
                new()
                {
                    Text = $"{pair}",
                    Font = new() { Size = columns > 8 ? 9 : 12 },
                    XRef = "paper",
                    YRef = "paper",
                    X = (column + 0.5) / columns,
                    Y = 1 - ((row + 0.1) / rows),
                    XAnchor = Plotly.Blazor.LayoutLib.AnnotationLib.XAnchorEnum.Center,
                    YAnchor = Plotly.Blazor.LayoutLib.AnnotationLib.YAnchorEnum.Middle,
                    ShowArrow = false,
                }
            );
            layout.Shapes.Add(Shade(0, average.DurationSeconds));
            layout.Shapes[^1].XRef = $"x{number}";
            layout.Shapes[^1].YRef = $"y{number} domain";
        }

        var reach = Math.Round(1.3 * peaks.Order().ElementAt((int)(0.95 * peaks.Count)), 2) + 0.01;
        var times = average.Curve(pairs[..1], Chromophore.Hbo).TimesSeconds;
        layout.YAxis.ToList().ForEach(axis => axis.Range = [-reach, reach]);
        layout.Annotations.Add(
            new()
            {
                Text = AsText(
                    $"{(analysis.Layout is null ? "No positions. " : analysis.Layout.IsHead ? "Nose up. " : "Flat probe. ")}Each spans {times[0]:0} to {times[^1]:0} s and ±{reach:0.##} {analysis.Unit}. HbO is red and HbR blue."
                ),
                XRef = "paper",
                YRef = "paper",
                X = 0.5,
                Y = 0,
                YAnchor = Plotly.Blazor.LayoutLib.AnnotationLib.YAnchorEnum.Top,
                ShowArrow = false,
            }
        );
        return new Figure(traces, layout);
    }

    public static Figure Spectra(EegResponses eeg, int electrode) =>
        Lines(
            [
                Series(
                    0,
                    (
                        eeg.Spectra[electrode].FrequenciesHz,
                        [.. eeg.Spectra[electrode].Density.Select(power => 10 * Math.Log10(power))]
                    ),
                    eeg.Electrodes[electrode]
                ),
            ],
            "Frequency (Hz)",
            "Power (dB re 1 µV²/Hz)"
        );

    public static Figure? Desynchronisation(EegResponses eeg, int electrode)
    {
        string[] bands = ["Mu, 8–12 Hz", "Beta, 12–30 Hz"];
        var traces = bands
            .SelectMany(
                (name, band) =>
                    eeg.Desynchronisation(electrode, isBeta: band == 1) is { } curve
                        ? (
                            eeg.TrialCount >= ReviewFigures.FewestTrialsForBands ? Band(curve, SeriesColour(band)) : []
                        ).Append(Series(band, (curve.TimesSeconds, curve.Mean), name))
                        : []
            )
            .ToList();
        return traces.Count == 0 ? null : Lines(traces, "Time from onset (s)", "Change of power (%)");
    }

    public static Figure? Areas(EegResponses eeg)
    {
        var map =
            eeg.TrialCount == 0 ? null : Heat(eeg.FrequenciesHz, eeg.Electrodes, eeg.AreaUnderCurve, "Area", 0, 1);
        map?.ColorScale = new object[][] { [0, "rgb(70,35,135)"], [0.5, "rgb(244,244,242)"], [1, "rgb(175,75,5)"] };
        return map is null ? null : Categories(map, "Frequency (Hz)", eeg.Electrodes.Count);
    }

    public static Figure Rows(
        double[] times,
        IReadOnlyList<(string Title, double[] Values)> rows,
        IReadOnlyList<Core.Marker> markers
    ) =>
        Stacked(
            [
                .. rows.Select(row =>
                    (
                        row.Title,
                        (IEnumerable<Scatter>)
                            [
                                Curve(
                                    Envelope.Of(times, row.Values, MostPoints / 2),
                                    AsText(row.Title.Split('\n')[0]),
                                    SeriesColour(0)
                                ),
                            ]
                    )
                ),
            ],
            markers
        );

    private static ResponseCurve Thinned(ResponseCurve curve)
    {
        double[] Some(double[] values) =>
            [.. values.Where((_, index) => index % Math.Max(1, values.Length / PanelPoints) == 0)];
        return new(Some(curve.TimesSeconds), Some(curve.Mean), Some(curve.Lower), Some(curve.Upper));
    }

    private static HeatMap Heat(
        double[] xs,
        IReadOnlyList<string> names,
        double[][] values,
        string title,
        decimal lowest,
        decimal highest
    ) =>
        new()
        {
            X = [.. xs.Select(x => (object)Math.Round(x, 2))],
            Y = [.. names.Select(AsText)],
            Z =
            [
                .. values.Select(row => Array.ConvertAll(row, value => double.IsFinite(value) ? (float?)value : null)),
            ],
            ZMin = lowest,
            ZMax = highest,
            ColorBar = ColourBar(title),
        };

    private static Figure Categories(HeatMap map, string xTitle, int rows) =>
        new(
            [map],
            new Layout
            {
                Height = 110 + (Math.Clamp(rows, 6, 70) * 15),
                XAxis = [TimeAxis(xTitle)],
                YAxis =
                [
                    new()
                    {
                        Type = Plotly.Blazor.LayoutLib.YAxisLib.TypeEnum.Category,
                        AutoRange = Plotly.Blazor.LayoutLib.YAxisLib.AutoRangeEnum.Reversed,
                        AutoMargin = Plotly.Blazor.LayoutLib.YAxisLib.AutoMarginFlag.True,
                    },
                ],
            }
        );
}
