using System.Runtime.CompilerServices;

namespace NirsLab.Devices.Simulator;

internal sealed class SimulatorDevice(double rateHz) : IDevice
{
    public DeviceInfo Info { get; } =
        new("Simulated subject", [new StreamInfo("Intensity", StreamKind.Intensity, rateHz, Optics.Channels)], Cap.Montage);

    public async IAsyncEnumerable<DeviceOutput> ReadAsync(DeviceContext context, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var pacer = new Pacer(context.Clock);
        var subject = new SimulatedSubject(rateHz, context.Seed, context.TaskAt);
        while (true)
        {
            var endSeconds = await pacer.NextBatchEndAsync(subject.NextSampleSeconds, cancellation);
            yield return new SamplesOutput(0, subject.SampleUntil(endSeconds));
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
