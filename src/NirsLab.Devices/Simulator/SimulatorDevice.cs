using System.Runtime.CompilerServices;

namespace NirsLab.Devices.Simulator;

internal sealed class SimulatorDevice : IDevice
{
    private readonly Cap _cap;
    private readonly SimulatorSettings _settings;

    public SimulatorDevice(SimulatorSettings settings)
    {
        var cap = settings.Montage is null ? Cap.Standard : Cap.Of(settings.Montage);
        _cap = settings.Eeg ? cap.WithElectrodes() : cap;
        _settings = settings;
        StreamInfo?[] streams =
        [
            new("Intensity", StreamKind.Intensity, settings.RateHz, Optics.ChannelsOf(cap)),
            settings.Eeg ? Electroencephalogram.StreamOf(_cap.Montage.Electrodes) : null,
            settings.Accelerometer ? Accelerometer.Stream : null,
        ];
        Info = new DeviceInfo("Simulated subject", [.. streams.OfType<StreamInfo>()], _cap.Montage);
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
        var streams = Info
            .Streams.Select(stream =>
                (Signal: SignalOf(stream, context), Faults: new Faults(_settings.Faults, stream, context.Seed))
            )
            .ToArray();
        while (true)
        {
            var endSeconds = await pacer.NextBatchEndAsync(
                streams.Min(stream => stream.Signal.NextSampleSeconds),
                cancellation
            );

            // The accelerometer goes first, so that whoever cleans a sample already knows the motion up to it.
            for (var index = streams.Length - 1; index >= 0; index--)
            {
                cancellation.ThrowIfCancellationRequested();
                if (streams[index].Signal.SampleUntil(endSeconds) is { SampleCount: > 0 } block)
                {
                    yield return new SamplesOutput(index, streams[index].Faults.Spoil(block));
                }
            }
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private SampledSignal SignalOf(StreamInfo stream, DeviceContext context) =>
        stream.Kind switch
        {
            StreamKind.Eeg => new Electroencephalogram(
                _cap.Montage.Electrodes,
                context.Seed,
                new Attention(context.Seed, context.TaskAt).TaskAt
            ),
            StreamKind.Aux => new Accelerometer(_settings.Motion ? new HeadMovement(context.Seed) : null, context.Seed),
            _ => new SimulatedSubject(
                _cap,
                stream.RateHz,
                context.Seed,
                new Attention(context.Seed, context.TaskAt).TaskAt,
                _settings.Motion ? new MotionArtifacts(_cap, context.Seed, _settings.MotionEffects) : null
            ),
        };
}
