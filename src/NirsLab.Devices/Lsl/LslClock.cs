using System.Globalization;
using System.Net;
using System.Net.Sockets;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Measures a sender's clock against ours every two seconds, and fits its drift.</summary>
internal sealed class LslClock : IDisposable
{
    private const int Probes = 8;
    private const double ProbeSeconds = 0.064;
    private static readonly TimeSpan WaveInterval = TimeSpan.FromSeconds(1.5);

    private readonly CancellationTokenSource _closing = new();
    private readonly ClockFit _fit = new();
    private readonly Lock _gate = new();

    /// <summary>Returns once it has a first measure, or the sender has failed to answer.</summary>
    public LslClock(LslInfo info, LslScope scope)
    {
        var socket = scope.Bind(SocketType.Dgram, 0);
        var sender = new IPEndPoint(info.Address, info.ServicePort);
        Measure(socket, sender, isHurried: true);
        new Thread(() =>
        {
            using (socket)
            {
                while (!_closing.Token.WaitHandle.WaitOne(WaveInterval))
                {
                    Measure(socket, sender, isHurried: false);
                }
            }
        })
        {
            IsBackground = true,
        }.Start();
    }

    /// <summary>What to add to the sender's time for ours; null if it has never answered.</summary>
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

    internal static (double RoundTrip, double Correction)? Reply(string text, int wave, double heardSeconds) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : double.NaN)
            .ToList()
            is [var id, var sent, var received, var answered]
        && id == wave
        && Math.Abs(sent + received + answered) < 1e15
            ? (heardSeconds - sent - (answered - received), (sent - received + heardSeconds - answered) / 2)
            : null;

    private void Measure(Socket socket, IPEndPoint sender, bool isHurried)
    {
        var wave = Random.Shared.Next();
        var replies = new List<(double RoundTrip, double Correction)>();
        for (var probe = 0; probe < Probes; probe++)
        {
            socket.Say(Probe(wave, HostClock.NowSeconds), sender);
            var heard = socket
                .Hear(HostClock.NowSeconds + ProbeSeconds, _closing.Token)
                .Select(reply => Reply(reply.Text, wave, HostClock.NowSeconds))
                .OfType<(double, double)>();
            replies.AddRange(isHurried ? heard.Take(1) : heard);
        }

        lock (_gate)
        {
            if (replies.Count >= (_fit.IsEmpty ? 1 : Probes - 2))
            {
                _fit.Add(HostClock.NowSeconds, replies.Min().Correction);
            }
        }
    }
}
