using NirsLab.Devices;

namespace NirsLab.Acquisition;

/// <summary>Moves one device's samples and markers into a run, up to the run's end.</summary>
internal sealed class DevicePump(IDevice device, int firstStream, Intake intake, AlarmBoard alarms, TimeProvider time)
{
    private const double SilenceLimitSeconds = 2,
        NoMarkerSeconds = 60;

    // A stream that has run dry must not keep its device going long past the end.
    private const double LongestOverrunSeconds = 2;

    private readonly HashSet<int> _streamsPastEnd = [];
    private long _lastSampleTimestamp = time.GetTimestamp();
    private bool _hasMarkers;
    private volatile bool _isLost;

    public Task Completion { get; private set; } = Task.CompletedTask;

    public bool Failed { get; private set; }

    public long Blocks { get; private set; }

    /// <summary>False for a device that sends only markers, whose silence is ordinary and ends nothing.</summary>
    public bool HasSignals => device.Info.Streams.Count > 0;

    public bool IsSilent => !Completion.IsCompleted && QuietSeconds >= SilenceLimitSeconds;

    private double QuietSeconds => time.GetElapsedTime(Volatile.Read(ref _lastSampleTimestamp)).TotalSeconds;

    public void Start(DeviceContext context, Func<double> endSeconds, CancellationToken cancellation) =>
        Completion = Task.Run(() => PumpAsync(context, endSeconds, cancellation), CancellationToken.None);

    public void WatchForSilence(bool isAtEnd = false) =>
        alarms.Set(
            this,
            !HasSignals
                ? !_hasMarkers && (isAtEnd || QuietSeconds >= NoMarkerSeconds)
                    ? $"{device.Info.Name} has sent no marker. Check the program that should send them."
                    : null
                : IsSilent && !_isLost
                    ? $"{device.Info.Name} has sent no samples for over {SilenceLimitSeconds} s. Check its power, cable and software."
                    : null
        );

    private async Task PumpAsync(DeviceContext context, Func<double> endSeconds, CancellationToken cancellation)
    {
        try
        {
            await foreach (var output in device.ReadAsync(context, cancellation))
            {
                if (!Take(output, endSeconds))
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
    private bool Take(DeviceOutput output, Func<double> endSeconds)
    {
        switch (output)
        {
            case MarkerOutput { Marker: var marker } when marker.OnsetSeconds < endSeconds():
                _hasMarkers = true;
                intake.Add(marker);
                return true;
            case GapOutput gap when gap.FromSeconds < endSeconds():
                intake.Add(new GapEvent(gap.FromSeconds, gap.ToSeconds - gap.FromSeconds, device.Info.Name));
                return true;
            case TroubleOutput trouble:
                _isLost = trouble.Cause == TroubleOutput.Lost ? trouble.Message is not null : _isLost;
                alarms.Set((this, trouble.Cause), trouble.Message);
                return true;
            case SamplesOutput { Block.SampleCount: > 0 } samples:
                intake.Notice(samples.Block.TimesSeconds[0]);
                return Take(samples.Stream, samples.Block, endSeconds());
            default:
                return true;
        }
    }

    private bool Take(int stream, SampleBlock block, double endSeconds)
    {
        Volatile.Write(ref _lastSampleTimestamp, time.GetTimestamp());
        Blocks++;
        var wanted = block.CountBefore(endSeconds);
        if (wanted > 0)
        {
            intake.Add(firstStream + stream, wanted == block.SampleCount ? block : block.Slice(0, wanted));
        }

        if (wanted < block.SampleCount)
        {
            _streamsPastEnd.Add(stream);
        }

        return _streamsPastEnd.Count < device.Info.Streams.Count
            && block.TimesSeconds[0] < endSeconds + LongestOverrunSeconds;
    }
}
