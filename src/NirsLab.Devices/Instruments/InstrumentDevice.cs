using System.Runtime.CompilerServices;
using NirsLab.Devices.Demodulation;
using NirsLab.Formats.Tables;

namespace NirsLab.Devices.Instruments;

/// <summary>Any real instrument: times what its link receives, and says what went wrong. It never makes a sample up.</summary>
internal sealed class InstrumentDevice : IDevice
{
    private const double GapPeriods = 1.75,
        JumpAlarmSeconds = 20,
        OldestMarkerSeconds = 30,
        EarliestMarkerSeconds = 2;

    private readonly InstrumentSettings _settings;
    private readonly Link _link;
    private readonly Opening _opening;
    private readonly IRouter _router;
    private readonly Timebase _timebase;
    private readonly List<SampleBlock> _blocks = [];
    private readonly List<DeviceOutput> _outputs = [];
    private double _originSeconds;
    private double? _latestSeconds,
        _lostAt,
        _jumpedAt;

    public InstrumentDevice(InstrumentSettings settings, Link link, Opening opening)
    {
        _settings = settings;
        _link = link;
        _opening = opening;
        var name = link.Info.Name;
        var channels = link.Info.Channels;
        _router = settings.Demodulation is null
            ? new ChannelRouter(settings, link.Info, opening.RateHz)
            : new DemodulatingRouter(settings.Plan(opening.RateHz), channels.Headings.Count, settings.FullScale);
        _timebase = new Timebase(1 / opening.RateHz, channels.Headings.Count, link.Info.Counts)
        {
            Timed = Add,
            Marked = Add,
            Jumped = Warn,
        };
        var latest = opening.Arrivals.OfType<Chunk>().LastOrDefault();
        var isUnmapped = settings is { Map: null, Demodulation: null };
        string?[] warnings =
        [
            latest is null && channels.Headings.Count > 0
                ? $"{name} is there, but sends no samples. Start the measurement in its own software."
                : null,
            latest is not null && _timebase.Judge(latest) is { } off
                ? $"{name} stamps its samples {Offset(off)} its LSL clock, as if on another one such as Unix time. They will be timed by their arrival, which is less exact."
                : null,
            opening.Arrivals.OfType<Chunk>().SelectMany(chunk => chunk.Stamps).ToList() is var stamps
            && stamps.Zip(stamps.Skip(1)).Any(step => step.Second < step.First - 0.5)
                ? $"The timestamps of {name} jump backwards."
                : null,
        ];
        string?[] notices =
        [
            .. isUnmapped ? channels.Notices : [],
            opening.IsRateMeasured
                ? $"{name} does not say its sample rate. It was measured as {opening.RateHz} Hz."
                : null,
            settings.DelayMs != 0 ? $"{settings.DelayMs} ms of delay are taken off the times of {name}." : null,
        ];
        Info = new DeviceInfo(name, _router.Streams, _router.Montage)
        {
            Warnings = [.. warnings.OfType<string>()],
            Notices = [.. notices.OfType<string>()],
        };
        Columns =
            channels.Headings.Count == 0 || settings.Demodulation is not null
                ? null
                : new TablePreview(
                    channels.Headings,
                    latest is null
                        ? []
                        :
                        [
                            [.. latest.Values[^channels.Headings.Count..].Select(value => $"{value:G4}")],
                        ],
                    new TableMapping(channels.Columns),
                    _router.Streams[0].Kind != StreamKind.Aux
                );
    }

    public DeviceInfo Info { get; }

    public TablePreview? Columns { get; }

    public async IAsyncEnumerable<DeviceOutput> ReadAsync(
        DeviceContext context,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        _originSeconds = HostClock.OriginOf(context.Clock) + (_settings.DelayMs / 1000);
        _opening.Arrivals.ForEach(Take);
        _opening.Arrivals.Clear();
        while (true)
        {
            // Whatever has arrived by the end is handed on too.
            var now = HostClock.NowSeconds;
            var isLast = cancellation.IsCancellationRequested || now - _lostAt > context.PatienceSeconds;
            _link.TakeAll().ForEach(Take);
            _timebase.Release(isLast ? double.PositiveInfinity : now);
            if (now - _jumpedAt > JumpAlarmSeconds)
            {
                _jumpedAt = null;
                _outputs.Add(new TroubleOutput("clock", null));
            }

            foreach (
                var output in _blocks.Count == 0
                    ? _outputs
                    : _outputs.Concat(_router.Route(SampleBlock.Concat(_blocks, _blocks[0].ChannelCount)))
            )
            {
                yield return output;
            }

            _outputs.Clear();
            _blocks.Clear();
            if (isLast)
            {
                cancellation.ThrowIfCancellationRequested();
                yield break;
            }

            await _link.Arrived.WaitAsync(CancellationToken.None);
        }
    }

    public async ValueTask DisposeAsync() => await Task.Run(_link.Dispose);

    private static string Offset(double seconds) =>
        $"{Math.Abs(seconds):0.0} s {(seconds > 0 ? "ahead of" : "behind")}";

    private void Take(Arrival arrival)
    {
        switch (arrival)
        {
            case Chunk { Stamps.Length: > 0 } chunk:
                _timebase.Take(
                    _link.Info.Counts
                        ? chunk with
                        {
                            Stamps = Array.ConvertAll(chunk.Stamps, sample => sample / _opening.RateHz),
                        }
                        : chunk
                );
                break;
            case SentMarker { Marker: var marker } sent when _link.Info.Counts:
                _timebase.Take(
                    sent with
                    {
                        Marker = marker with
                        {
                            OnsetSeconds = marker.OnsetSeconds / _opening.RateHz,
                            DurationSeconds = marker.DurationSeconds / _opening.RateHz,
                        },
                    }
                );
                break;
            case SentMarker { Marker: var marker }:
                var lag = arrival.HostSeconds - marker.OnsetSeconds - arrival.Correction;
                var isOnClock = lag is > -EarliestMarkerSeconds and < OldestMarkerSeconds;
                Add(marker with { OnsetSeconds = arrival.HostSeconds - (isOnClock ? lag!.Value : 0) });
                if (!isOnClock && lag is not null)
                {
                    Warn(-lag.Value);
                }

                break;
            case Restart:
                _timebase.Restart();
                break;
            case Outage { Reason: var reason } when (reason is null) != (_lostAt is null):
                _lostAt = reason is null ? null : arrival.HostSeconds;
                _outputs.Add(
                    new TroubleOutput(
                        TroubleOutput.Lost,
                        reason is null
                            ? null
                            : $"{Info.Name} is lost ({reason}). It is taken up again as soon as it is back."
                    )
                );
                break;
            default:
                break;
        }
    }

    private void Add(Marker marker) =>
        _outputs.Add(new MarkerOutput(marker with { OnsetSeconds = marker.OnsetSeconds - _originSeconds }));

    private void Add(SampleBlock block)
    {
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            var seconds = block.TimesSeconds[sample] -= _originSeconds;
            if (_latestSeconds is { } latest && seconds - latest > GapPeriods / _opening.RateHz)
            {
                _outputs.Add(new GapOutput(latest + (1 / _opening.RateHz), seconds));
            }

            _latestSeconds = seconds;
        }

        _blocks.Add(block);
    }

    private void Warn(double seconds)
    {
        if (_jumpedAt is null)
        {
            _outputs.Add(
                new TroubleOutput(
                    "clock",
                    $"The timestamps of {Info.Name} are {Offset(seconds)} where they belong, so it is timed by arrival. Check that computer's clock."
                )
            );
        }

        _jumpedAt = HostClock.NowSeconds;
    }
}
