using System.Runtime.CompilerServices;
using NirsLab.Devices.Demodulation;
using NirsLab.Formats.Tables;

namespace NirsLab.Devices.Instruments;

/// <summary>
/// Represents any real instrument. It puts what its link receives on the session clock, and reports gaps and alarms. It
/// never invents a sample.
/// </summary>
internal sealed class InstrumentDevice : IDevice
{
    // Two samples that are further apart than this have a gap between them.
    private const double GapPeriods = 1.75;
    private const double JumpAlarmSeconds = 20;
    private const double MaxBackwardStepSeconds = 0.5;

    // A marker whose stamp is further than this from its arrival is on some other clock.
    private const double MaxMarkerLagSeconds = 30;
    private const double MaxMarkerLeadSeconds = 2;

    private readonly InstrumentSettings _settings;
    private readonly Link _link;
    private readonly InitialSamples _initial;
    private readonly IRouter _router;
    private readonly Timebase _timebase;
    private readonly List<SampleBlock> _blocks = [];
    private readonly List<DeviceOutput> _outputs = [];
    private double _originSeconds;
    private double? _latestSeconds;
    private double? _lostAtSeconds;
    private double? _jumpedAtSeconds;

    public InstrumentDevice(InstrumentSettings settings, Link link, InitialSamples initial)
    {
        _settings = settings;
        _link = link;
        _initial = initial;
        var name = link.Info.Name;
        var channels = link.Info.Channels;
        _router = settings.Demodulation is null
            ? new ChannelRouter(settings, link.Info, initial.RateHz)
            : new DemodulatingRouter(settings.Plan(initial.RateHz), channels.Headings.Count, settings.FullScale);
        _timebase = new Timebase(1 / initial.RateHz, channels.Headings.Count, link.Info.StampsAreSampleNumbers)
        {
            OnSamples = AddSamples,
            OnMarker = AddMarker,
            OnClockJump = RaiseClockAlarm,
        };
        var chunks = initial.Arrivals.OfType<Chunk>().ToList();
        Info = new DeviceInfo(name, _router.Streams, _router.Montage)
        {
            Warnings = CheckFirstChunks(chunks),
            Notices = ListNotices(),
        };
        Columns = PreviewColumns(chunks.LastOrDefault());
    }

    public DeviceInfo Info { get; }

    /// <summary>This previews the raw channels, for mapping them. It is null when there is nothing to map.</summary>
    public TablePreview? Columns { get; }

    public async IAsyncEnumerable<DeviceOutput> ReadAsync(
        DeviceContext context,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        _originSeconds = HostClock.OriginOf(context.Clock) + (_settings.DelayMs / 1000);
        Handle(_initial.Arrivals);
        _initial.Arrivals.Clear();
        while (true)
        {
            // The last pass of this loop still sends everything that has arrived.
            var now = HostClock.NowSeconds;
            var hasGivenUp = _lostAtSeconds is { } lostAt && now - lostAt > context.PatienceSeconds;
            var isLastPass = cancellation.IsCancellationRequested || hasGivenUp;
            Handle(_link.Drain());
            _timebase.Release(isLastPass ? double.PositiveInfinity : now);
            if (_jumpedAtSeconds is { } jumpedAt && now - jumpedAt > JumpAlarmSeconds)
            {
                _jumpedAtSeconds = null;
                _outputs.Add(AlarmOutput.Cleared(AlarmOutput.Clock));
            }

            foreach (var output in _outputs)
            {
                yield return output;
            }

            if (_blocks.Count > 0)
            {
                var raw = SampleBlock.Concat(_blocks, _blocks[0].ChannelCount);
                foreach (var output in _router.Route(raw))
                {
                    yield return output;
                }
            }

            _outputs.Clear();
            _blocks.Clear();
            if (isLastPass)
            {
                cancellation.ThrowIfCancellationRequested();
                yield break;
            }

            // The wait also ends at short intervals while nothing arrives, so that the timeouts above are checked.
            await _link.Arrived.WaitAsync(CancellationToken.None);
        }
    }

    public async ValueTask DisposeAsync() => await Task.Run(_link.Dispose);

    private static string DescribeOffset(double seconds)
    {
        var direction = seconds > 0 ? "ahead of" : "behind";
        return $"{Math.Abs(seconds):0.0} s {direction}";
    }

    /// <summary>
    /// Checks the instrument's clock by its first samples, and returns the warnings for the operator.
    /// </summary>
    private List<string> CheckFirstChunks(List<Chunk> chunks)
    {
        var name = _link.Info.Name;
        var warnings = new List<string>();
        if (chunks.Count == 0 && _link.Info.Channels.Headings.Count > 0)
        {
            warnings.Add($"{name} is there, but sends no samples. Start the measurement in its own software.");
        }

        if (chunks.Count > 0 && _timebase.CheckClock(chunks[^1]) is { } aheadSeconds)
        {
            warnings.Add(
                $"{name} stamps its samples {DescribeOffset(aheadSeconds)} its LSL clock, as if on another one such "
                    + "as Unix time. They will be timed by their arrival, which is less exact."
            );
        }

        var stamps = chunks.SelectMany(chunk => chunk.Stamps).ToList();
        if (stamps.Zip(stamps.Skip(1)).Any(step => step.Second < step.First - MaxBackwardStepSeconds))
        {
            warnings.Add($"The timestamps of {name} jump backwards.");
        }

        return warnings;
    }

    private List<string> ListNotices()
    {
        var name = _link.Info.Name;
        var notices = new List<string>();
        if (_settings.Map is null && _settings.Demodulation is null)
        {
            notices.AddRange(_link.Info.Channels.Notices);
        }

        if (_initial.IsRateMeasured)
        {
            notices.Add($"{name} does not say its sample rate. It was measured as {_initial.RateHz} Hz.");
        }

        if (_settings.DelayMs != 0)
        {
            notices.Add($"{_settings.DelayMs} ms of delay are taken off the times of {name}.");
        }

        return notices;
    }

    private TablePreview? PreviewColumns(Chunk? latest)
    {
        var channels = _link.Info.Channels;
        if (channels.Headings.Count == 0 || _settings.Demodulation is not null)
        {
            return null;
        }

        var rows = new List<string[]>();
        if (latest is not null)
        {
            var lastSample = latest.Values[^channels.Headings.Count..];
            rows.Add([.. lastSample.Select(value => $"{value:G4}")]);
        }

        var isRecognised = _router.Streams[0].Kind != StreamKind.Aux;
        return new TablePreview(channels.Headings, rows, new TableMapping(channels.Columns), isRecognised);
    }

    private void Handle(List<Arrival> arrivals)
    {
        foreach (var arrival in arrivals)
        {
            switch (arrival)
            {
                case Chunk { Stamps.Length: > 0 } chunk:
                    _timebase.Take(InSeconds(chunk));
                    break;
                case SentMarker sent when _link.Info.StampsAreSampleNumbers:
                    _timebase.Take(InSeconds(sent));
                    break;
                case SentMarker sent:
                    TakeStampedMarker(sent);
                    break;
                case Restart:
                    _timebase.Restart();
                    break;
                case Outage outage:
                    TakeOutage(outage);
                    break;
                default:
                    break;
            }
        }
    }

    private Chunk InSeconds(Chunk chunk)
    {
        if (!_link.Info.StampsAreSampleNumbers)
        {
            return chunk;
        }

        return chunk with
        {
            Stamps = Array.ConvertAll(chunk.Stamps, sample => sample / _initial.RateHz),
        };
    }

    private SentMarker InSeconds(SentMarker counted)
    {
        var marker = counted.Marker with
        {
            OnsetSeconds = counted.Marker.OnsetSeconds / _initial.RateHz,
            DurationSeconds = counted.Marker.DurationSeconds / _initial.RateHz,
        };
        return counted with { Marker = marker };
    }

    /// <summary>
    /// Times a marker by its stamp if that agrees with the sender's measured clock, and otherwise by its arrival.
    /// </summary>
    private void TakeStampedMarker(SentMarker sent)
    {
        if (sent.ClockOffsetSeconds is not { } clockOffsetSeconds)
        {
            AddMarker(sent.Marker with { OnsetSeconds = sent.HostSeconds });
            return;
        }

        // The lag is how long the marker took from its stamp to its arrival.
        var lagSeconds = sent.HostSeconds - sent.Marker.OnsetSeconds - clockOffsetSeconds;
        if (lagSeconds is > -MaxMarkerLeadSeconds and < MaxMarkerLagSeconds)
        {
            AddMarker(sent.Marker with { OnsetSeconds = sent.HostSeconds - lagSeconds });
            return;
        }

        AddMarker(sent.Marker with { OnsetSeconds = sent.HostSeconds });
        RaiseClockAlarm(-lagSeconds);
    }

    /// <summary>Raises the alarm when the connection is first lost, and clears it when it is back.</summary>
    private void TakeOutage(Outage outage)
    {
        if (!outage.IsOver && _lostAtSeconds is null)
        {
            _lostAtSeconds = outage.HostSeconds;
            var message = $"{Info.Name} is lost ({outage.Reason}). It is taken up again as soon as it is back.";
            _outputs.Add(new AlarmOutput(AlarmOutput.Lost, message) { Fault = outage.Fault });
        }
        else if (outage.IsOver && _lostAtSeconds is not null)
        {
            _lostAtSeconds = null;
            _outputs.Add(AlarmOutput.Cleared(AlarmOutput.Lost));
        }
    }

    private void AddMarker(Marker marker) =>
        _outputs.Add(new MarkerOutput(marker with { OnsetSeconds = marker.OnsetSeconds - _originSeconds }));

    private void AddSamples(SampleBlock block)
    {
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            var seconds = block.TimesSeconds[sample] - _originSeconds;
            block.TimesSeconds[sample] = seconds;
            if (_latestSeconds is { } latest && seconds - latest > GapPeriods / _initial.RateHz)
            {
                _outputs.Add(new GapOutput(latest + (1 / _initial.RateHz), seconds));
            }

            _latestSeconds = seconds;
        }

        _blocks.Add(block);
    }

    private void RaiseClockAlarm(double seconds)
    {
        if (_jumpedAtSeconds is null)
        {
            _outputs.Add(
                new AlarmOutput(
                    AlarmOutput.Clock,
                    $"The timestamps of {Info.Name} are {DescribeOffset(seconds)} where they belong, "
                        + "so it is timed by arrival. Check that computer's clock."
                )
            );
        }

        _jumpedAtSeconds = HostClock.NowSeconds;
    }
}
