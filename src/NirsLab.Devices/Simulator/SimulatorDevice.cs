using System.Runtime.CompilerServices;

namespace NirsLab.Devices.Simulator;

/// <summary>Sends the simulated subject's light, EEG and motion at the session's pace.</summary>
internal sealed class SimulatorDevice : IDevice
{
    private readonly Cap _cap;
    private readonly SimulatorSettings _settings;

    public SimulatorDevice(SimulatorSettings settings)
    {
        var cap = settings.Montage is null ? Cap.Standard : Cap.Of(settings.Montage);
        _cap = settings.Eeg ? cap.WithElectrodes() : cap;
        _settings = settings;
        List<StreamInfo> streams = [new("Intensity", StreamKind.Intensity, settings.RateHz, Optics.ChannelsOf(cap))];
        if (settings.Eeg)
        {
            streams.Add(Electroencephalogram.StreamOf(_cap.Montage.Electrodes));
        }

        if (settings.Accelerometer)
        {
            streams.Add(Accelerometer.Stream);
        }

        Info = new DeviceInfo("Simulated subject", streams, _cap.Montage);
        foreach (var fault in settings.Faults)
        {
            Faults.Check(fault, Info.Streams);
        }
    }

    public DeviceInfo Info { get; }

    public async IAsyncEnumerable<DeviceOutput> ReadAsync(
        DeviceContext context,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var pacer = new Pacer(context.Clock);
        var signals = Info.Streams.Select(stream => SignalOf(stream, context)).ToArray();
        var faults = Info.Streams.Select(stream => new Faults(_settings.Faults, stream, context.Seed)).ToArray();
        while (true)
        {
            var nextDueSeconds = signals.Min(signal => signal.NextSampleSeconds);
            var endSeconds = await pacer.NextBatchEndAsync(nextDueSeconds, cancellation);

            // The accelerometer goes first, so that whoever cleans a sample already knows the motion up to it.
            for (var index = signals.Length - 1; index >= 0; index--)
            {
                cancellation.ThrowIfCancellationRequested();
                if (signals[index].SampleUntil(endSeconds) is { SampleCount: > 0 } block)
                {
                    yield return new SamplesOutput(index, faults[index].Spoil(block));
                }
            }
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private SampledSignal SignalOf(StreamInfo stream, DeviceContext context)
    {
        if (stream.Kind == StreamKind.Aux)
        {
            var head = _settings.Motion ? new HeadMovement(context.Seed) : null;
            return new Accelerometer(head, context.Seed);
        }

        var attention = new Attention(context.Seed, context.TaskAt);
        if (stream.Kind == StreamKind.Eeg)
        {
            return new Electroencephalogram(_cap.Montage.Electrodes, context.Seed, attention.TaskAt);
        }

        var motion = _settings.Motion ? new MotionArtifacts(_cap, context.Seed, _settings.MotionEffects) : null;
        return new SimulatedSubject(_cap, stream.RateHz, context.Seed, attention.TaskAt, motion);
    }
}
