using NirsLab.Analysis.Eeg;
using NirsLab.Analysis.Maps;
using NirsLab.Analysis.Responses;
using NirsLab.Signal;
using NirsLab.Signal.Filters;
using NirsLab.Signal.Modes;
using NirsLab.Signal.Quality;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Review;

/// <summary>A recording through one pipeline, without its bad channels. Pages and the report work from this.</summary>
internal sealed class SessionAnalysis
{
    private const int MostConditions = 24;

    private readonly StageContext _context;
    private readonly RecordedStream? _light;
    private readonly bool _hasMarkers;

    /// <param name="reports">None for a file, whose quality is judged now.</param>
    public SessionAnalysis(
        Recording recording,
        PipelineDesign design,
        double? ageYears,
        IReadOnlyList<QualityReport> reports,
        IReadOnlyList<SessionEvent> events,
        IReadOnlySet<string> markedBad,
        CancellationToken cancellation
    )
    {
        Recording = recording;
        Design = design;
        _context = StageContext.Of(recording, ageYears);
        Reports =
            reports.Count > 0
                ? reports
                :
                [
                    .. recording
                        .Streams.Where(stream => stream == recording.Main || stream == Eeg)
                        .Where(stream => stream.Info.Kind != StreamKind.Aux)
                        .SelectMany(QualityMonitor.Skim),
                ];
        Trouble = SiteSummary.Of(Reports, recording, events);
        Excluded = [.. Trouble.Where(site => site.IsMasked).Select(site => site.Site).Union(markedBad)];

        // An operator's own markers are seldom a condition, so they come last.
        var asides = events
            .OfType<MarkerEvent>()
            .Where(marker => marker.IsOperators)
            .Select(marker => marker.Label)
            .ToHashSet();
        Conditions =
        [
            .. recording
                .Markers.CountBy(marker => marker.Label)
                .OrderByDescending(count => count.Value)
                .Take(MostConditions)
                .Select(count => count.Key)
                .OrderBy(asides.Contains)
                .ThenBy(label => label, StringComparer.Ordinal),
        ];
        _hasMarkers = events.Any(entry => entry.AsMarker() is not null);
        cancellation.ThrowIfCancellationRequested();
        try
        {
            if (!recording.Main.Info.IsOptical)
            {
                throw new InputException("This session has no fNIRS signal.");
            }

            if (Site.In(recording.Main.Info).All(site => Excluded.Contains(site.Name)))
            {
                throw new InputException("Every fNIRS channel is bad for most of the session, or marked so.");
            }

            _light = WithoutExcluded(recording.Main);
            Pipeline = design.For(_light.Info.Kind);
            Hemoglobin = Run(Pipeline);
            Layout = HeadLayout.Of(recording.Montage, Hemoglobin.Info.Pairs());
        }
        catch (Exception error) when (error is InputException or StageException)
        {
            Obstacle = error.Message;
        }
    }

    /// <summary>Its markers are the trials that may be analysed.</summary>
    public Recording Recording { get; }

    public PipelineDesign Design { get; }

    public IReadOnlyList<QualityReport> Reports { get; }

    public IReadOnlyList<SiteSummary> Trouble { get; }

    /// <summary>The pairs and electrodes that no analysis uses.</summary>
    public IReadOnlyList<string> Excluded { get; }

    public IReadOnlyList<string> Conditions { get; }

    public Pipeline? Pipeline { get; }

    public RecordedStream? Hemoglobin { get; }

    /// <summary>Why there is no hemoglobin.</summary>
    public string? Obstacle { get; }

    public HeadLayout? Layout { get; }

    public RecordedStream? Eeg => Recording.Streams.FirstOrDefault(stream => stream.Info.Kind == StreamKind.Eeg);

    /// <summary>Micromolar, unless the source gave concentration times pathlength.</summary>
    public string Unit => Hemoglobin?.Info.Channels[0].Unit ?? Units.Micromolar;

    /// <summary>The GLM models drift and fast noise itself, and filtered data would make its p-values wrong.</summary>
    public Pipeline GlmPipeline =>
        Design == PipelineDesign.Review ? Glm.Preprocessing(Recording.Main.Info) : WithoutFilters;

    private Pipeline WithoutFilters =>
        new([
            .. Design
                .For(Recording.Main.Info.Kind)
                .Stages.Where(stage => stage is not (RecursiveFilter or MovingAverage or ModeFilter)),
        ]);

    public RecordedStream RequireHemoglobin() =>
        Hemoglobin ?? throw new InputException($"No hemoglobin can be shown. {Obstacle}");

    /// <summary>The one that was asked for if there is such, else the first.</summary>
    public string RequireCondition(string? asked)
    {
        if (Conditions.Contains(asked))
        {
            return asked!;
        }

        if (Conditions.Count > 0)
        {
            return Conditions[0];
        }

        throw new InputException(
            _hasMarkers
                ? "No trial is left to average: each marker touches a bad span, was cut short or not shown, or is an operator's own."
                : "This session has no markers, so there are no trials to average."
        );
    }

    public IReadOnlyList<Marker> TrialsOf(string? condition) =>
        [.. Recording.Markers.Where(marker => marker.Label == condition)];

    public BlockAverage Average(string condition)
    {
        if (BlockAverage.Of(RequireHemoglobin(), TrialsOf(condition)) is not { TrialCount: > 0 } average)
        {
            throw new InputException(
                $"No trial of “{condition}” is whole, with 5 s of signal before it and its response after it, so there is nothing to average."
            );
        }

        return average;
    }

    /// <summary>The hemoglobin with all of its frequencies.</summary>
    public RecordedStream Unfiltered() => Hemoglobin is null ? RequireHemoglobin() : Run(WithoutFilters);

    public Glm Fit(GlmSettings settings, CancellationToken cancellation)
    {
        RequireHemoglobin();
        RequireCondition(null);
        return Glm.Fit(
            Run(GlmPipeline),
            Recording.Montage,
            [.. Recording.Markers.Where(marker => Conditions.Contains(marker.Label))],
            settings,
            cancellation
        );
    }

    public EegResponses EegOf(string? condition, CancellationToken cancellation) =>
        EegResponses.Of(
            WithoutExcluded(Eeg ?? throw new InputException("This session has no EEG.")),
            TrialsOf(condition),
            cancellation
        );

    private RecordedStream WithoutExcluded(RecordedStream stream) =>
        Excluded.Count == 0
            ? stream
            : Masks.Apply(stream, [.. Excluded.Select(site => new MaskChange(double.NegativeInfinity, site, true))]);

    private RecordedStream Run(Pipeline pipeline)
    {
        if (pipeline.Apply(_light!, _context) is not { Info.Kind: StreamKind.Hemoglobin } hemoglobin)
        {
            throw new InputException($"The pipeline '{Design.Name}' does not end in hemoglobin.");
        }

        return hemoglobin;
    }
}
