using NirsLab.Analysis.Eeg;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Responses;
using NirsLab.Signal;
using NirsLab.Signal.Layouts;
using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Sessions;

/// <summary>
/// A session without its rejected channels, run through one pipeline. The review pages and the report take their
/// results from this.
/// </summary>
public sealed class PreparedSession
{
    private const int MaxConditions = 24;

    private readonly SessionData _data;
    private readonly StageContext _context;
    private RecordedStream? _light;

    private PreparedSession(SessionData data, PipelineDesign design, ChannelRejection rejection)
    {
        _data = data;
        _context = StageContext.Of(data.Recording, data.AgeYears);
        Design = design;
        Rejection = rejection;
        Conditions = ConditionsOf(data);
    }

    /// <summary>The recording, whose markers are the trials that may be analysed.</summary>
    public Recording Recording => _data.Recording;

    public PipelineDesign Design { get; }

    public ChannelRejection Rejection { get; }

    /// <summary>The names of the pairs and electrodes that no analysis uses.</summary>
    public IReadOnlyList<string> Excluded => Rejection.RejectedSites;

    /// <summary>The labels of the trials, in the order in which they are offered.</summary>
    public IReadOnlyList<string> Conditions { get; }

    /// <summary>The stages that the light went through, or null if there is no usable light.</summary>
    public Pipeline? Pipeline { get; private set; }

    /// <summary>The pipeline's output, or null if <see cref="Failure"/> kept it from giving any.</summary>
    public RecordedStream? Hemoglobin { get; private set; }

    /// <summary>The reason why there is no hemoglobin, or null if there is.</summary>
    public Exception? Failure { get; private set; }

    public HeadLayout? Layout { get; private set; }

    public RecordedStream? Eeg => Recording.Streams.FirstOrDefault(stream => stream.Info.Kind == StreamKind.Eeg);

    /// <summary>
    /// The hemoglobin's unit, which is micromolar unless the instrument gave concentration times pathlength.
    /// </summary>
    public string Unit => Hemoglobin?.Info.Channels[0].Unit ?? Units.Micromolar;

    /// <summary>
    /// The stages that prepare the light for the GLM. They include no filter, since the GLM models drift and fast noise
    /// itself, and filtered data would make its p-values wrong.
    /// </summary>
    public Pipeline GlmPipeline =>
        Design == PipelineDesign.Review ? Glm.Preprocessing(Recording.Main.Info) : PipelineWithoutFilters();

    /// <summary>Rejects the session's bad channels and runs its light through the pipeline.</summary>
    public static PreparedSession Prepare(SessionData data, PipelineDesign design, CancellationToken cancellation)
    {
        var session = new PreparedSession(data, design, ChannelRejection.Of(data));
        cancellation.ThrowIfCancellationRequested();
        try
        {
            session.ProcessLight(cancellation);
        }
        catch (InputException error)
        {
            // The session's EEG, events and quality can still be reviewed.
            session.Failure = error;
        }

        return session;
    }

    public RecordedStream RequireHemoglobin() =>
        Hemoglobin ?? throw new InputException($"No hemoglobin can be shown. {Failure?.Message}");

    /// <summary>Returns the condition that was asked for if the session has it, and otherwise its first.</summary>
    public string RequireCondition(string? asked)
    {
        if (asked is not null && Conditions.Contains(asked))
        {
            return asked;
        }

        if (Conditions.Count > 0)
        {
            return Conditions[0];
        }

        if (TrialSelection.AllMarkers(_data.Events).Count == 0)
        {
            throw new InputException("This session has no markers, so there are no trials to average.");
        }

        throw new InputException(
            "No trial is left to average: each marker touches a bad span, was cut short or not shown, "
                + "or is an operator's own."
        );
    }

    public IReadOnlyList<Marker> TrialsOf(string? condition) =>
        [.. Recording.Markers.Where(marker => marker.Label == condition)];

    public BlockAverage Average(string condition)
    {
        var average = BlockAverage.Of(RequireHemoglobin(), TrialsOf(condition));
        if (average.TrialCount == 0)
        {
            throw new InputException(
                $"No trial of “{condition}” is whole, with 5 s of signal before it and its response after it, "
                    + "so there is nothing to average."
            );
        }

        return average;
    }

    /// <summary>Returns the hemoglobin with all of its frequencies.</summary>
    public RecordedStream Unfiltered(CancellationToken cancellation)
    {
        RequireHemoglobin();
        return ToHemoglobin(PipelineWithoutFilters(), cancellation);
    }

    public Glm Fit(GlmSettings settings, CancellationToken cancellation)
    {
        RequireHemoglobin();
        RequireCondition(null);
        var hemoglobin = ToHemoglobin(GlmPipeline, cancellation);
        var trials = Recording.Markers.Where(marker => Conditions.Contains(marker.Label)).ToList();
        var glm = Glm.Fit(hemoglobin, Recording.Montage, trials, settings, cancellation);
        glm.NoteUnfitted(Conditions.Count, Recording.Markers.DistinctBy(marker => marker.Label).Count());
        return glm;
    }

    public EegResponses EegOf(string? condition, CancellationToken cancellation)
    {
        var eeg = Eeg ?? throw new InputException("This session has no EEG.");
        return EegResponses.Of(WithoutExcluded(eeg), TrialsOf(condition), cancellation);
    }

    private static List<string> ConditionsOf(SessionData data)
    {
        var commonestLabels = data
            .Recording.Markers.CountBy(marker => marker.Label)
            .OrderByDescending(count => count.Value)
            .Take(MaxConditions)
            .Select(count => count.Key);

        // An operator's markers are seldom a condition, so they come last.
        var operatorsLabels = data
            .Events.OfType<MarkerEvent>()
            .Where(marker => marker.IsOperators)
            .Select(marker => marker.Label)
            .ToHashSet();
        return [.. commonestLabels.OrderBy(operatorsLabels.Contains).ThenBy(label => label, StringComparer.Ordinal)];
    }

    private void ProcessLight(CancellationToken cancellation)
    {
        var main = Recording.Main;
        if (!main.Info.IsOptical)
        {
            throw new InputException("This session has no fNIRS signal.");
        }

        if (Site.In(main.Info).All(site => Excluded.Contains(site.Name)))
        {
            throw new InputException("Every fNIRS channel is bad for most of the session, or marked so.");
        }

        _light = WithoutExcluded(main);
        Pipeline = Design.For(main.Info.Kind);
        Hemoglobin = ToHemoglobin(Pipeline, cancellation);
        Layout = HeadLayout.Of(Recording.Montage, Hemoglobin.Info.Pairs());
    }

    private Pipeline PipelineWithoutFilters() => Design.For(Recording.Main.Info.Kind).Without(StageRole.Filter);

    private RecordedStream WithoutExcluded(RecordedStream stream)
    {
        if (Excluded.Count == 0)
        {
            return stream;
        }

        var maskedThroughout = Excluded.Select(site => new MaskChange(double.NegativeInfinity, site, IsMasked: true));
        return Masks.Apply(stream, [.. maskedThroughout]);
    }

    private RecordedStream ToHemoglobin(Pipeline pipeline, CancellationToken cancellation)
    {
        var output = pipeline.Apply(_light!, _context with { Cancellation = cancellation });
        if (output.Info.Kind != StreamKind.Hemoglobin)
        {
            throw new InputException($"The pipeline '{Design.Name}' does not end in hemoglobin.");
        }

        return output;
    }
}
