using NirsLab.Acquisition.Feed;
using NirsLab.Signal;

namespace NirsLab.Acquisition.Processing;

/// <summary>
/// Follows one stream's quality and runs its pipeline. When the pipeline fails, quality is still followed.
/// </summary>
internal sealed class StreamProcessor
{
    private readonly PacedPipeline? _pipeline;
    private readonly Action<Exception> _onFailure;
    private bool _failed;

    public StreamProcessor(
        int stream,
        ProcessingChain chain,
        DeviceSet devices,
        LiveQuality quality,
        Action<Exception> onFailure
    )
    {
        StreamIndex = stream;
        Quality = quality;
        _onFailure = onFailure;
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

    public int StreamIndex { get; }

    public LiveQuality Quality { get; }

    /// <summary>This holds the pipeline's recent output. It is null when the pipeline could not start.</summary>
    public TraceHistory? History { get; }

    public IReadOnlyList<StageLoad> Loads() => _pipeline?.Run.Loads() ?? [];

    /// <summary>Adds a listener to the pipeline's output.</summary>
    /// <param name="listener">Is called with each processed block, which is valid only during the call.</param>
    public void Listen(Action<SampleBlock> listener) => _pipeline?.Processed += listener;

    /// <summary>Feeds the pipeline, which may also use other streams, such as an accelerometer's.</summary>
    /// <param name="block">A block of any stream, with its bad channels masked already.</param>
    public void Take(int stream, SampleBlock block)
    {
        if (_failed)
        {
            return;
        }

        try
        {
            _pipeline?.Take(stream, block);
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    public void Finish()
    {
        if (!_failed)
        {
            _pipeline?.Finish();
        }
    }

    private void Fail(Exception error)
    {
        _failed = true;
        _onFailure(error);
    }
}
