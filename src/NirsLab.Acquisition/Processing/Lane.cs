using NirsLab.Acquisition.Feed;
using NirsLab.Signal;

namespace NirsLab.Acquisition.Processing;

/// <summary>One stream's quality and its pipeline. When the pipeline fails, quality is still followed.</summary>
internal sealed class Lane
{
    private readonly PacedPipeline? _pipeline;
    private readonly Action<Exception> _fail;
    private bool _failed;

    public Lane(int stream, ProcessingChain chain, DeviceSet devices, QualityWatch quality, Action<Exception> fail)
    {
        Stream = stream;
        Quality = quality;
        _fail = fail;
        try
        {
            _pipeline = chain.Start(devices, stream);
            History = new TraceHistory(_pipeline.Run.Output);
            _pipeline.Processed = History.Append;
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    public int Stream { get; }

    public QualityWatch Quality { get; }

    /// <summary>Null when the pipeline could not start.</summary>
    public TraceHistory? History { get; }

    public IReadOnlyList<StageLoad> Loads() => _pipeline?.Run.Loads() ?? [];

    /// <param name="listener">Given each processed block, which holds only during the call.</param>
    public void Listen(Action<SampleBlock> listener) => _pipeline?.Processed += listener;

    /// <param name="block">Of any stream, and masked already.</param>
    public void Take(int stream, SampleBlock block)
    {
        try
        {
            (_failed ? null : _pipeline)?.Take(stream, block);
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    public void Finish() => (_failed ? null : _pipeline)?.Finish();

    private void Fail(Exception error)
    {
        _failed = true;
        _fail(error);
    }
}
