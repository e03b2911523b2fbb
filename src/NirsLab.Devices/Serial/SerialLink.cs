using System.IO.Ports;
using NirsLab.Devices.Instruments;
using NirsLab.Formats;

namespace NirsLab.Devices.Serial;

/// <summary>Reads a board's samples from a serial port, and numbers them so that lost samples appear as gaps.</summary>
internal sealed class SerialLink : Link
{
    // Many boards restart when their port is opened, and miss the first command.
    private const double StartTimeoutSeconds = 5;
    private const double RepeatSeconds = 2;

    private readonly SerialSettings _settings;
    private readonly byte[] _buffer = new byte[1 << 14];
    private readonly int _valueCount;
    private SerialPort? _port;
    private Framer _framer;
    private long _nextSample;
    private double? _lastCounter;

    public SerialLink(SerialSettings settings, CancellationToken cancellation)
    {
        _settings = settings;
        _framer = Framer.For(settings.Frame);
        try
        {
            var firstRows = OpenPort(cancellation);
            _valueCount = firstRows[^1]!.Length;
            if (settings.CounterColumn is { } counter && (counter < 1 || counter > _valueCount))
            {
                throw new InputException(
                    $"The board sends {_valueCount} values, so value {counter} cannot be its counter."
                );
            }

            var headings =
                _framer.Headings?.Length == _valueCount ? _framer.Headings : [.. Enumerable.Repeat("", _valueCount)];
            Info = new LinkInfo(
                "Serial board",
                "Serial",
                ChannelMap.Named(headings),
                RateHz: null,
                StampsAreSampleNumbers: true
            );
            EmitRows(firstRows);
        }
        catch
        {
            Close();
            throw;
        }
    }

    public override LinkInfo Info { get; }

    protected override void Read(CancellationToken closing)
    {
        while (!closing.IsCancellationRequested)
        {
            EmitRows(_framer.Take(Receive()));
        }
    }

    protected override void Reconnect(CancellationToken closing)
    {
        _framer = Framer.For(_settings.Frame);
        _lastCounter = null;
        var firstRows = OpenPort(closing);
        if (firstRows[^1]!.Length != _valueCount)
        {
            throw new IOException("it is back with another number of values");
        }

        Emit(new Restart());
        EmitRows(firstRows);
    }

    protected override void Close()
    {
        try
        {
            using var port = _port;
            if (port is { IsOpen: true })
            {
                Send(_settings.StopCommand);
            }
        }
        catch (Exception error) when (IsConnectionError(error) || error is InvalidOperationException)
        {
            // It has been unplugged.
        }

        _port = null;
    }

    /// <summary>
    /// Opens the port and starts the board. Returns the first samples, once two have the same number of values.
    /// </summary>
    private List<double[]?> OpenPort(CancellationToken cancellation)
    {
        _port = new SerialPort(_settings.Port, _settings.BaudRate) { ReadTimeout = 100, WriteTimeout = 300 };
        try
        {
            _port.Open();
        }
        catch (ArgumentException)
        {
            throw new IOException("it is no serial port");
        }

        RaiseTerminalReady();
        var rows = new List<double[]?>();
        var startSeconds = HostClock.NowSeconds;
        var startCommandsSent = 0;
        var bytes = 0L;
        while (!HasSettledValueCount(rows))
        {
            cancellation.ThrowIfCancellationRequested();
            if (HostClock.NowSeconds - startSeconds > StartTimeoutSeconds)
            {
                throw new IOException(
                    bytes == 0
                        ? "the board sends nothing"
                        : $"the board sent {bytes} bytes that are no samples of this profile"
                );
            }

            if (rows.Count == 0 && HostClock.NowSeconds - startSeconds >= startCommandsSent * RepeatSeconds)
            {
                Send(_settings.StartCommand);
                startCommandsSent++;
            }

            var received = Receive();
            bytes += received.Length;
            rows.AddRange(_framer.Take(received));
        }

        var valueCount = rows[^1]!.Length;
        return [.. rows.SkipWhile(row => row?.Length != valueCount)];
    }

    private static bool HasSettledValueCount(List<double[]?> rows)
    {
        if (rows.LastOrDefault() is not { Length: <= MaxChannels } last)
        {
            return false;
        }

        return rows.Count(row => row?.Length == last.Length) >= 2;
    }

    private void RaiseTerminalReady()
    {
        try
        {
            _port!.DtrEnable = true;
        }
        catch (IOException)
        {
            // USB boards wait for the DTR signal, but a virtual port cannot set it.
        }
    }

    private void Send(string command)
    {
        if (SerialSettings.BytesOf(command) is { Length: > 0 } bytes)
        {
            _port!.Write(bytes, 0, bytes.Length);
        }
    }

    private Span<byte> Receive()
    {
        try
        {
            var count = _port!.Read(_buffer, 0, _buffer.Length);
            if (count <= 0)
            {
                throw new EndOfStreamException();
            }

            return _buffer.AsSpan(0, count);
        }
        catch (TimeoutException)
        {
            // An unplugged port may simply time out. Asking for its byte count makes it throw.
            _ = _port!.BytesToRead;
            return [];
        }
    }

    /// <summary>Returns how many samples the board's counter has skipped since its last value.</summary>
    private long SamplesLostBefore(double counter)
    {
        var step = counter - (_lastCounter ?? double.NaN);
        if (!double.IsFinite(step))
        {
            return 0;
        }

        // The counter wraps round, so the step is taken modulo its range, and is never negative.
        var wrap = _settings.CounterWrap;
        return (long)(((step - 1) % wrap) + wrap) % wrap;
    }

    private void EmitRows(List<double[]?> rows)
    {
        var stamps = new List<double>();
        var values = new List<double>();
        foreach (var row in rows)
        {
            if (row?.Length == _valueCount)
            {
                if (_settings.CounterColumn is { } column)
                {
                    var counter = row[column - 1];
                    _nextSample += SamplesLostBefore(counter);
                    _lastCounter = counter;
                }
                stamps.Add(_nextSample);
                _nextSample++;
                values.AddRange(row);
            }
            else if (_lastCounter is null)
            {
                // With no counter to go by, a damaged row stands for one lost sample.
                _nextSample++;
            }
        }

        if (stamps.Count > 0)
        {
            Emit(new Chunk([.. stamps], [.. values]));
        }
    }
}
