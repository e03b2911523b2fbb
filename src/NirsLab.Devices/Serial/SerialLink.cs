using System.IO.Ports;
using NirsLab.Devices.Instruments;
using NirsLab.Formats;

namespace NirsLab.Devices.Serial;

internal sealed class SerialLink : Link
{
    // Many boards restart when their port is opened, and miss the first command.
    private const double StartPatienceSeconds = 5,
        RepeatSeconds = 2;

    private readonly SerialSettings _settings;
    private readonly byte[] _buffer = new byte[1 << 14];
    private readonly int _width;
    private SerialPort? _port;
    private Framer _framer;
    private long _nextSample;
    private double? _counter;

    public SerialLink(SerialSettings settings, CancellationToken cancellation)
    {
        _settings = settings;
        _framer = Framer.For(settings.Frame);
        try
        {
            var first = Start(cancellation);
            _width = first[^1]!.Length;
            if (settings.CounterColumn is { } counter && (counter < 1 || counter > _width))
            {
                throw new InputException($"The board sends {_width} values, so value {counter} cannot be its counter.");
            }

            Info = new LinkInfo(
                "Serial board",
                "Serial",
                ChannelMap.Named(
                    _framer.Headings?.Length == _width ? _framer.Headings : [.. Enumerable.Repeat("", _width)]
                ),
                null,
                Counts: true
            );
            HandOn(first);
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
            HandOn(_framer.Take(Receive()));
        }
    }

    protected override void Reconnect(CancellationToken closing)
    {
        _framer = Framer.For(_settings.Frame);
        _counter = null;
        var first = Start(closing);
        Emit(
            first[^1]!.Length == _width
                ? new Restart()
                : throw new IOException("it is back with another number of values")
        );
        HandOn(first);
    }

    protected override void Close()
    {
        try
        {
            using var port = _port;
            Send(port?.IsOpen == true ? _settings.StopCommand : "");
        }
        catch (Exception error) when (IsFault(error) || error is InvalidOperationException)
        {
            // It has been unplugged.
        }

        _port = null;
    }

    /// <summary>Returns the first samples, once two are of one width.</summary>
    private List<double[]?> Start(CancellationToken cancellation)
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
        var began = HostClock.NowSeconds;
        var asked = 0;
        var bytes = 0L;
        while (rows is not [.., { Length: <= MostChannels } last] || rows.Count(row => row?.Length == last.Length) < 2)
        {
            cancellation.ThrowIfCancellationRequested();
            if (HostClock.NowSeconds - began > StartPatienceSeconds)
            {
                throw new IOException(
                    bytes == 0
                        ? "the board sends nothing"
                        : $"the board sent {bytes} bytes that are no samples of this profile"
                );
            }

            if (rows.Count == 0 && HostClock.NowSeconds - began >= asked * RepeatSeconds)
            {
                Send(_settings.StartCommand);
                asked++;
            }

            var received = Receive();
            bytes += received.Length;
            rows.AddRange(_framer.Take(received));
        }

        return [.. rows.SkipWhile(row => row?.Length != rows[^1]!.Length)];
    }

    private void RaiseTerminalReady()
    {
        try
        {
            _port!.DtrEnable = true;
        }
        catch (IOException)
        {
            // USB boards wait for that line; a virtual port has none.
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
            return _buffer.AsSpan(
                0,
                _port!.Read(_buffer, 0, _buffer.Length) is > 0 and var count ? count : throw new EndOfStreamException()
            );
        }
        catch (TimeoutException)
        {
            // An unplugged port may only fall silent, but cannot say how much it holds.
            _ = _port!.BytesToRead;
            return [];
        }
    }

    private void HandOn(List<double[]?> rows)
    {
        var stamps = new List<double>();
        var values = new List<double>();
        foreach (var row in rows)
        {
            if (row?.Length == _width)
            {
                var counter = _settings.CounterColumn is { } column ? row[column - 1] : (double?)null;
                _nextSample =
                    counter - _counter is { } step && double.IsFinite(step)
                        ? _nextSample
                            + (long)(((step - 1) % _settings.CounterWrap) + _settings.CounterWrap)
                                % _settings.CounterWrap
                        : _nextSample;
                _counter = counter;
                stamps.Add(_nextSample++);
                values.AddRange(row);
            }
            else if (_counter is null)
            {
                _nextSample++;
            }
        }

        if (stamps.Count > 0)
        {
            Emit(new Chunk([.. stamps], [.. values]));
        }
    }
}
