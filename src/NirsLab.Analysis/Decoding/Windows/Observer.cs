using NirsLab.Signal;
using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>What a window can be summed up from. The last two are controls, which should not tell the classes apart.</summary>
internal enum Source
{
    Light,
    Eeg,
    Scalp,
    Motion,
}

/// <summary>Runs a design's pipelines on a session's masked streams, and passes the result through its lenses.</summary>
internal sealed class Observer
{
    private readonly List<PacedPipeline> _pipelines = [];
    private readonly IReadOnlyList<StreamInfo> _streams;
    private readonly Montage _montage;
    private readonly double? _ageYears;

    /// <param name="scalpPairs">Null to leave the controls out.</param>
    public Observer(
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
            Add(
                Source.Light,
                pipeline,
                new HemoglobinLens(light, pipeline.Run.Output, inputs.Pairs, inputs.TaskSeconds)
            );
            if (scalpPairs is { Count: > 0 })
            {
                Add(
                    Source.Scalp,
                    pipeline,
                    new HemoglobinLens(light, pipeline.Run.Output, scalpPairs, inputs.TaskSeconds)
                );
            }
        }

        if (design.Eeg is { } eeg)
        {
            var pipeline = Start(design.Pipeline, DecoderInputs.EegIn(streams)!);
            Add(Source.Eeg, pipeline, new RhythmLens(eeg, pipeline.Run.Output, inputs.Electrodes));
        }

        if (scalpPairs is not null && MotionTrack.Among(streams) is { } motion)
        {
            var (task, rest) = design.Optical is { } slow
                ? (slow.Window, slow.RestWindow)
                : (design.Eeg!.Window, design.Eeg.RestWindow);
            Add(
                Source.Motion,
                Start(design.Pipeline, streams[motion.Stream]),
                new MotionLens(task, rest, streams[motion.Stream], [.. motion.Columns])
            );
        }
    }

    public Dictionary<Source, Lens> Lenses { get; } = [];

    /// <summary>A finished recording's masked blocks, with the accelerometer first so that nothing waits for it.</summary>
    public static IEnumerable<(int Stream, SampleBlock Block)> Blocks(
        Recording recording,
        IReadOnlyList<MaskChange> masks
    ) =>
        from stream in recording.Streams.Index()
        orderby stream.Item.Info.Kind != StreamKind.Aux
        from block in (stream.Item.Info.Kind == StreamKind.Aux ? stream.Item : Masks.Apply(stream.Item, masks)).Blocks()
        select (stream.Index, block);

    public void Expect(Moment moment)
    {
        foreach (var lens in Lenses.Values)
        {
            lens.Expect(moment);
        }
    }

    public void Take(int stream, SampleBlock block)
    {
        foreach (var pipeline in _pipelines)
        {
            pipeline.Take(stream, block);
        }
    }

    public void Drain() => _pipelines.ForEach(pipeline => pipeline.Finish());

    private PacedPipeline Start(PipelineDesign design, StreamInfo stream)
    {
        _pipelines.Add(
            new PacedPipeline(design.For(stream.Kind), _streams, _streams.ToList().IndexOf(stream), _montage, _ageYears)
        );
        return _pipelines[^1];
    }

    private void Add(Source source, PacedPipeline pipeline, Lens lens) =>
        pipeline.Processed += (Lenses[source] = lens).Take;
}
