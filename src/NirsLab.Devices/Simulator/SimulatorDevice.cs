using System.Runtime.CompilerServices;

namespace NirsLab.Devices.Simulator;

internal sealed class SimulatorDevice(Cap cap, double rateHz) : IDevice
{
    public DeviceInfo Info { get; } =
        new("Simulated subject", [new StreamInfo("Intensity", StreamKind.Intensity, rateHz, Optics.ChannelsOf(cap))], cap.Montage);

    public async IAsyncEnumerable<DeviceOutput> ReadAsync(DeviceContext context, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var pacer = new Pacer(context.Clock);
        var subject = new SimulatedSubject(cap, rateHz, context.Seed, context.TaskAt);
        while (true)
        {
            var endSeconds = await pacer.NextBatchEndAsync(subject.NextSampleSeconds, cancellation);
            yield return new SamplesOutput(0, subject.SampleUntil(endSeconds));
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
