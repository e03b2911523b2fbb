using NirsLab.Devices.Instruments;

namespace NirsLab.Tests.Support.Peers;

/// <summary>A stand-in instrument that makes sample after sample in real time, on a thread of its own.</summary>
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
            for (var sample = 0; !_isClosing; Thread.Sleep(2))
            {
                for (; began + (sample / rateHz) <= HostClock.NowSeconds; sample++)
                {
                    send(sample, began + (sample / rateHz));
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
