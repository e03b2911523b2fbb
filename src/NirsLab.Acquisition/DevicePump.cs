using NirsLab.Devices;

namespace NirsLab.Acquisition;

/// <summary>Moves one device's samples and markers into a run, up to the run's end.</summary>
internal sealed class DevicePump(IDevice device, int firstStream, Intake intake, AlarmBoard alarms, TimeProvider time)
{
    private const double SilenceLimitSeconds = 2;

    // A stream that has run dry must not keep its device going long past the end.
    private const double LongestOverrunSeconds = 2;

    private readonly HashSet<int> _streamsPastEnd = [];
    private long _lastSampleTimestamp = time.GetTimestamp();

    public Task Completion { get; private set; } = Task.CompletedTask;

    public bool Failed { get; private set; }

    public long Blocks { get; private set; }

    public bool IsSilent => !Completion.IsCompleted && time.GetElapsedTime(Volatile.Read(ref _lastSampleTimestamp)).TotalSeconds >= SilenceLimitSeconds;

    public void Start(DeviceContext context, Func<double> endSeconds, CancellationToken cancellation) =>
        Completion = Task.Run(() => PumpAsync(context, endSeconds, cancellation), CancellationToken.None);

    public void WatchForSilence() => alarms.Set(
        this,
        IsSilent ? $"{device.Info.Name} has sent no samples for over {SilenceLimitSeconds} s. Check its power, cable and software." : null);

    private async Task PumpAsync(DeviceContext context, Func<double> endSeconds, CancellationToken cancellation)
    {
        try
        {
            await foreach (var output in device.ReadAsync(context, cancellation))
            {
                if (!Take(output, endSeconds()))
                {
                    return;
                }

                await intake.WaitForRoomAsync(cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The run is ending.
        }
        catch (Exception error)
        {
            Failed = true;
            alarms.Raise(device, $"{device.Info.Name} failed: {error.Message} What it sent until now is kept.", error);
        }
    }

    /// <summary>Returns false once the device has delivered everything before the end.</summary>
    private bool Take(DeviceOutput output, double endSeconds)
    {
        if (output is MarkerOutput { Marker: var marker } && marker.OnsetSeconds < endSeconds)
        {
            intake.Add(marker);
        }

        if (output is not SamplesOutput { Block: { SampleCount: > 0 } block } samples)
        {
            return true;
        }

        Volatile.Write(ref _lastSampleTimestamp, time.GetTimestamp());
        Blocks++;
        var wanted = block.CountBefore(endSeconds);
        if (wanted > 0)
        {
            intake.Add(firstStream + samples.Stream, wanted == block.SampleCount ? block : block.Slice(0, wanted));
        }

        if (wanted < block.SampleCount)
        {
            _streamsPastEnd.Add(samples.Stream);
        }

        return _streamsPastEnd.Count < device.Info.Streams.Count && block.TimesSeconds[0] < endSeconds + LongestOverrunSeconds;
    }
}
