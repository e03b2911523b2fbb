using System.Globalization;
using System.Net;
using System.Net.Sockets;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>
/// Measures a sender's clock against ours, and fits its drift. It sends a burst of probes, which LSL calls a wave,
/// every two seconds.
/// </summary>
internal sealed class LslClock : IDisposable
{
    private const int ProbesPerWave = 8;
    private const int MaxLostProbes = 2;
    private const double ProbeSeconds = 0.064;
    private static readonly TimeSpan WaveInterval = TimeSpan.FromSeconds(1.5);

    private readonly CancellationTokenSource _closing = new();
    private readonly ClockFit _fit = new();
    private readonly Lock _gate = new();

    /// <summary>
    /// Makes a first measurement, which may find that the sender does not answer, and then keeps measuring in the
    /// background.
    /// </summary>
    public void Start(LslInfo info, LslScope scope)
    {
        var socket = scope.Bind(SocketType.Dgram, 0);
        var sender = new IPEndPoint(info.Address, info.ServicePort);
        Measure(socket, sender, stopsAtFirstReply: true);
        var thread = new Thread(() => KeepMeasuring(socket, sender)) { IsBackground = true };
        thread.Start();
    }

    /// <summary>Returns what to add to the sender's time to get ours, or null if it has never answered.</summary>
    public double? OffsetSeconds()
    {
        lock (_gate)
        {
            return _fit.IsEmpty ? null : _fit.At(HostClock.NowSeconds);
        }
    }

    public void Dispose() => _closing.Cancel();

    internal static string Probe(int wave, double seconds) =>
        string.Create(CultureInfo.InvariantCulture, $"LSL:timedata\r\n{wave} {seconds}\r\n");

    /// <summary>Reads the answer to a probe as NTP does. Returns null if it is no answer to this wave.</summary>
    internal static (double RoundTrip, double OffsetSeconds)? Reply(string text, int wave, double arrivalSeconds)
    {
        static double Parse(string word) =>
            double.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

        var numbers = text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Parse).ToList();
        if (numbers is not [var id, var sent, var received, var answered] || id != wave)
        {
            return null;
        }

        var arePlausibleTimes = Math.Abs(sent + received + answered) < LslSample.MaxStamp;
        if (!arePlausibleTimes)
        {
            return null;
        }

        var roundTrip = arrivalSeconds - sent - (answered - received);
        var offsetSeconds = (sent - received + arrivalSeconds - answered) / 2;
        return (roundTrip, offsetSeconds);
    }

    private void KeepMeasuring(Socket socket, IPEndPoint sender)
    {
        using (socket)
        {
            while (!_closing.Token.WaitHandle.WaitOne(WaveInterval))
            {
                Measure(socket, sender, stopsAtFirstReply: false);
            }
        }
    }

    private void Measure(Socket socket, IPEndPoint sender, bool stopsAtFirstReply)
    {
        var wave = Random.Shared.Next();
        var replies = new List<(double RoundTrip, double OffsetSeconds)>();
        for (var probe = 0; probe < ProbesPerWave; probe++)
        {
            socket.SendText(Probe(wave, HostClock.NowSeconds), sender);
            var answers = socket
                .ReceiveUntil(HostClock.NowSeconds + ProbeSeconds, _closing.Token)
                .Select(reply => Reply(reply.Text, wave, HostClock.NowSeconds))
                .OfType<(double, double)>();
            replies.AddRange(stopsAtFirstReply ? answers.Take(1) : answers);
        }

        lock (_gate)
        {
            var minReplies = _fit.IsEmpty ? 1 : ProbesPerWave - MaxLostProbes;
            if (replies.Count >= minReplies)
            {
                // The quickest round trip leaves the least room for error.
                _fit.Add(HostClock.NowSeconds, replies.Min().OffsetSeconds);
            }
        }
    }
}
