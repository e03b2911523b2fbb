using NirsLab.Analysis.Events;
using NirsLab.Devices;

namespace NirsLab.Acquisition;

/// <summary>Moves one device's samples and markers into a live session, up to the session's end.</summary>
/// <param name="driverTitle">Names the device in the log, since its own name may hold text that a user typed.</param>
/// <param name="firstStream">The session's index of the device's first stream.</param>
internal sealed class DevicePump(
    IDevice device,
    string driverTitle,
    int firstStream,
    SampleDispatcher dispatcher,
    AlarmBoard alarms,
    SessionLog log,
    TimeProvider time
)
{
    private const double MaxSilenceSeconds = 2;
    private const double MaxSecondsWithoutMarker = 60;

    // If one stream stops sending, the device is still stopped this long after the session's end.
    private const double MaxOverrunSeconds = 2;
    private readonly HashSet<int> _streamsPastEnd = [];
    private long _lastSampleTimestamp = time.GetTimestamp();
    private bool _hasMarkers;
    private bool _wasSilent;
    private volatile bool _isLost;

    public Task Completion { get; private set; } = Task.CompletedTask;

    public bool Failed { get; private set; }

    /// <summary>Counts the blocks of samples that have arrived.</summary>
    public long Blocks { get; private set; }

    /// <summary>
    /// This is false for a device that sends only markers. Such a device is often silent, and never ends the session.
    /// </summary>
    public bool HasSignals => device.Info.Streams.Count > 0;

    public bool IsSilent => !Completion.IsCompleted && !dispatcher.IsHoldingBack && QuietSeconds >= MaxSilenceSeconds;

    private double QuietSeconds => time.GetElapsedTime(Volatile.Read(ref _lastSampleTimestamp)).TotalSeconds;

    /// <summary>Starts reading the device.</summary>
    /// <param name="endSeconds">Returns the session's end, which may move while it runs.</param>
    public void Start(DeviceContext context, Func<double> endSeconds, CancellationToken cancellation)
    {
        log.DeviceChanged(driverTitle, DeviceEvent.Opened);
        Completion = Task.Run(() => PumpAsync(context, endSeconds, cancellation), CancellationToken.None);
    }

    /// <summary>Raises or clears the alarm that the device sends nothing.</summary>
    public void WatchForSilence(bool isAtEnd = false)
    {
        var message = HasSignals ? MissingSamplesMessage() : MissingMarkersMessage(isAtEnd);
        var isSilent = message is not null;
        if (isSilent && !_wasSilent)
        {
            log.DeviceChanged(driverTitle, DeviceEvent.Silent);
        }
        else if (!isSilent && _wasSilent && !_isLost && !Completion.IsCompleted)
        {
            log.DeviceChanged(driverTitle, DeviceEvent.Back);
        }

        _wasSilent = isSilent;
        alarms.Set(AlarmKind.DeviceSilent, this, message);
    }

    private string? MissingSamplesMessage()
    {
        // A lost device has an alarm of its own.
        if (!IsSilent || _isLost)
        {
            return null;
        }

        return $"{device.Info.Name} has sent no samples for over {MaxSilenceSeconds} s. "
            + "Check its power, cable and software.";
    }

    private string? MissingMarkersMessage(bool isAtEnd)
    {
        var isOverdue = isAtEnd || QuietSeconds >= MaxSecondsWithoutMarker;
        if (_hasMarkers || !isOverdue)
        {
            return null;
        }

        return $"{device.Info.Name} has sent no marker. Check the program that should send them.";
    }

    private async Task PumpAsync(DeviceContext context, Func<double> endSeconds, CancellationToken cancellation)
    {
        try
        {
            await foreach (var output in device.ReadAsync(context, cancellation))
            {
                var wantsMore = Take(output, endSeconds);
                if (!wantsMore)
                {
                    break;
                }

                if (dispatcher.IsHoldingBack)
                {
                    await dispatcher.WaitForRoomAsync(cancellation);
                    Volatile.Write(ref _lastSampleTimestamp, time.GetTimestamp());
                }
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The session is ending.
        }
        catch (Exception error)
        {
            Failed = true;
            var message = $"{device.Info.Name} failed: {Causes.Of(error)}. What it sent until now is kept.";
            alarms.Raise(AlarmKind.DeviceFailed, this, message, error);
        }

        log.DeviceChanged(driverTitle, Failed ? DeviceEvent.Failed : DeviceEvent.Ended);
    }

    /// <summary>Hands on one output. Returns false once the device has delivered everything before the end.</summary>
    private bool Take(DeviceOutput output, Func<double> endSeconds)
    {
        switch (output)
        {
            case MarkerOutput { Marker: var marker } when marker.OnsetSeconds < endSeconds():
                _hasMarkers = true;
                dispatcher.Add(marker);
                return true;
            case GapOutput gap when gap.FromSeconds < endSeconds():
                dispatcher.Add(new GapEvent(gap.FromSeconds, gap.ToSeconds - gap.FromSeconds, device.Info.Name));
                return true;
            case AlarmOutput alarm:
                TakeAlarm(alarm);
                return true;
            case SamplesOutput { Block.SampleCount: > 0 } samples:
                dispatcher.NoteBlockStart(samples.Block.TimesSeconds[0]);
                return TakeSamples(samples.Stream, samples.Block, endSeconds());
            default:
                return true;
        }
    }

    private void TakeAlarm(AlarmOutput alarm)
    {
        if (alarm.Cause == AlarmOutput.Lost)
        {
            _isLost = alarm.Message is not null;
            log.DeviceChanged(driverTitle, _isLost ? DeviceEvent.Lost : DeviceEvent.Back);
        }

        if (alarm.Fault is not null)
        {
            log.Fault(AlarmKind.DeviceReport, alarm.Fault);
        }

        alarms.Set(AlarmKind.DeviceReport, (this, alarm.Cause), alarm.Message);
    }

    private bool TakeSamples(int stream, SampleBlock block, double endSeconds)
    {
        Volatile.Write(ref _lastSampleTimestamp, time.GetTimestamp());
        Blocks++;

        var samplesBeforeEnd = block.CountBefore(endSeconds);
        var reachesEnd = samplesBeforeEnd < block.SampleCount;
        if (samplesBeforeEnd > 0)
        {
            var kept = reachesEnd ? block.Slice(0, samplesBeforeEnd) : block;
            dispatcher.Add(firstStream + stream, kept);
        }

        if (reachesEnd)
        {
            _streamsPastEnd.Add(stream);
        }

        var hasOpenStream = _streamsPastEnd.Count < device.Info.Streams.Count;
        return hasOpenStream && block.TimesSeconds[0] < endSeconds + MaxOverrunSeconds;
    }
}
