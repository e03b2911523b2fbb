using System.Globalization;
using System.Net;
using System.Net.Sockets;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Measures a sender's clock against ours every two seconds, and fits its drift.</summary>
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
    /// Takes a first measurement, or finds that the sender does not answer, and goes on in the background.
    /// </summary>
    public void Start(LslInfo info, LslScope scope)
    {
        var socket = scope.Bind(SocketType.Dgram, 0);
        var sender = new IPEndPoint(info.Address, info.ServicePort);
        Measure(socket, sender, isHurried: true);
        var thread = new Thread(() => KeepMeasuring(socket, sender)) { IsBackground = true };
        thread.Start();
    }

    /// <summary>Returns what to add to the sender's time to get ours, or null if it has never answered.</summary>
    public double? Correction()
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
    internal static (double RoundTrip, double Correction)? Reply(string text, int wave, double heardSeconds)
    {
        static double Parse(string word) =>
            double.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

        var numbers = text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Parse).ToList();
        if (numbers is not [var id, var sent, var received, var answered] || id != wave)
        {
            return null;
        }

        var areTimes = Math.Abs(sent + received + answered) < LslSample.MaxStamp;
        if (!areTimes)
        {
            return null;
        }

        var roundTrip = heardSeconds - sent - (answered - received);
        var correction = (sent - received + heardSeconds - answered) / 2;
        return (roundTrip, correction);
    }

    private void KeepMeasuring(Socket socket, IPEndPoint sender)
    {
        using (socket)
        {
            while (!_closing.Token.WaitHandle.WaitOne(WaveInterval))
            {
                Measure(socket, sender, isHurried: false);
            }
        }
    }

    private void Measure(Socket socket, IPEndPoint sender, bool isHurried)
    {
        var wave = Random.Shared.Next();
        var replies = new List<(double RoundTrip, double Correction)>();
        for (var probe = 0; probe < ProbesPerWave; probe++)
        {
            socket.SendText(Probe(wave, HostClock.NowSeconds), sender);
            var heard = socket
                .ReceiveUntil(HostClock.NowSeconds + ProbeSeconds, _closing.Token)
                .Select(reply => Reply(reply.Text, wave, HostClock.NowSeconds))
                .OfType<(double, double)>();
            replies.AddRange(isHurried ? heard.Take(1) : heard);
        }

        lock (_gate)
        {
            if (replies.Count >= (_fit.IsEmpty ? 1 : ProbesPerWave - MaxLostProbes))
            {
                // The quickest round trip leaves the least room for error.
                _fit.Add(HostClock.NowSeconds, replies.Min().Correction);
            }
        }
    }
}
