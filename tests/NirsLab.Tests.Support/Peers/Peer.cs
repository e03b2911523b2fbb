using NirsLab.Devices.Instruments;

namespace NirsLab.Tests.Support.Peers;

/// <summary>Stands in for an instrument, making sample after sample in real time on a separate thread.</summary>
internal sealed class Peer : IDisposable
{
    private readonly Thread _thread;
    private volatile bool _isClosing;

    /// <param name="send">Given each sample's number, and the host's time at which it was due.</param>
    public Peer(double rateHz, Action<int, double> send)
    {
        var began = HostClock.NowSeconds;
        _thread = new Thread(() =>
        {
            var sample = 0;
            while (!_isClosing)
            {
                var dueSeconds = began + (sample / rateHz);
                if (dueSeconds <= HostClock.NowSeconds)
                {
                    send(sample, dueSeconds);
                    sample++;
                }
                else
                {
                    Thread.Sleep(2);
                }
            }
        });
        _thread.Start();
    }

    public void Dispose()
    {
        _isClosing = true;
        _thread.Join();
    }
}
