using NirsLab.Signal;
using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>
/// Runs a design's pipelines on a session's masked streams, and passes the results to a feature extractor for each
/// modality.
/// </summary>
internal sealed class FeaturePipeline
{
    private readonly List<PacedPipeline> _pipelines = [];
    private readonly IReadOnlyList<StreamInfo> _streams;
    private readonly Montage _montage;
    private readonly double? _ageYears;

    /// <param name="scalpPairs">
    /// The short pairs for the scalp control, or null to extract neither the scalp nor the motion control.
    /// </param>
    public FeaturePipeline(
        DecoderDesign design,
        DecoderInputs inputs,
        IReadOnlyList<StreamInfo> streams,
        Montage montage,
        double? ageYears,
        IReadOnlyList<OptodePair>? scalpPairs = null
    )
    {
        _streams = streams;
        _montage = montage;
        _ageYears = ageYears;
        if (design.Optical is { } light)
        {
            var pipeline = Start(design.Pipeline, DecoderInputs.OpticalIn(streams)!);
            var hemoglobin = pipeline.Run.Output;
            Add(
                Modality.Light,
                pipeline,
                new HemoglobinFeatureExtractor(light, hemoglobin, inputs.Pairs, inputs.TaskSeconds)
            );
            if (scalpPairs is { Count: > 0 })
            {
                Add(
                    Modality.Scalp,
                    pipeline,
                    new HemoglobinFeatureExtractor(light, hemoglobin, scalpPairs, inputs.TaskSeconds)
                );
            }
        }

        if (design.Eeg is { } eeg)
        {
            var pipeline = Start(design.Pipeline, DecoderInputs.EegIn(streams)!);
            Add(Modality.Eeg, pipeline, new EegFeatureExtractor(eeg, pipeline.Run.Output, inputs.Electrodes));
        }

        if (scalpPairs is not null && MotionTrack.Among(streams) is { } motion)
        {
            var task = design.Optical?.Window ?? design.Eeg!.Window;
            var rest = design.Optical?.RestWindow ?? design.Eeg!.RestWindow;
            var accelerometer = streams[motion.Stream];
            var pipeline = Start(design.Pipeline, accelerometer);
            Add(Modality.Motion, pipeline, new MotionFeatureExtractor(task, rest, accelerometer, [.. motion.Columns]));
        }
    }

    public Dictionary<Modality, FeatureExtractor> Extractors { get; } = [];

    /// <summary>
    /// Returns a finished recording's masked blocks, with the accelerometer first so that nothing waits for it.
    /// </summary>
    public static IEnumerable<(int Stream, SampleBlock Block)> Blocks(
        Recording recording,
        IReadOnlyList<MaskChange> masks
    )
    {
        var auxiliaryFirst = recording.Streams.Index().OrderBy(entry => entry.Item.Info.Kind != StreamKind.Aux);
        foreach (var (index, stream) in auxiliaryFirst)
        {
            var masked = stream.Info.Kind == StreamKind.Aux ? stream : Masks.Apply(stream, masks);
            foreach (var block in masked.Blocks())
            {
                yield return (index, block);
            }
        }
    }

    /// <summary>Returns an array with a place for each modality's summary of a window.</summary>
    public static double[]?[] EmptySummaries() => new double[]?[Enum.GetValues<Modality>().Length];

    /// <summary>Returns all of the time that any modality's features of a window are taken from.</summary>
    public (double From, double To) SpanOf(CueWindow window)
    {
        var spans = Extractors.Values.Select(extractor => extractor.SpanOf(window)).ToList();
        return (spans.Min(span => span.From), spans.Max(span => span.To));
    }

    public void Request(CueWindow window)
    {
        foreach (var extractor in Extractors.Values)
        {
            extractor.Request(window);
        }
    }

    public void Take(int stream, SampleBlock block)
    {
        foreach (var pipeline in _pipelines)
        {
            pipeline.Take(stream, block);
        }
    }

    /// <summary>Processes the blocks that were still waiting for the accelerometer.</summary>
    public void Drain()
    {
        foreach (var pipeline in _pipelines)
        {
            pipeline.Finish();
        }
    }

    private PacedPipeline Start(PipelineDesign design, StreamInfo stream)
    {
        var index = _streams.ToList().IndexOf(stream);
        var pipeline = new PacedPipeline(design.For(stream.Kind), _streams, index, _montage, _ageYears);
        _pipelines.Add(pipeline);
        return pipeline;
    }

    private void Add(Modality modality, PacedPipeline pipeline, FeatureExtractor extractor)
    {
        Extractors[modality] = extractor;
        pipeline.Processed += extractor.Take;
    }
}
