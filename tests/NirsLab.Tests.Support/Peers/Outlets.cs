using System.Xml.Linq;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;

namespace NirsLab.Tests.Support.Peers;

/// <summary>Makes LSL streams on loopback, under unique names since tests run side by side.</summary>
internal static class Outlets
{
    public const double RateHz = 50;

    public static LslInfo Eeg() =>
        new($"Test-{Guid.NewGuid():N}", "EEG", 2, "float32", RateHz, "amplifier")
        {
            Description = Labelled("C3", "C4"),
        };

    public static XElement Labelled(params string[] labels)
    {
        var channels = labels.Select(label => new XElement(
            "channel",
            new XElement("label", label),
            new XElement("unit", "microvolts")
        ));
        return new XElement("desc", new XElement("channels", channels));
    }

    /// <summary>Opens an outlet whose clock is some seconds ahead of the host's.</summary>
    public static LslOutlet Open(this LslInfo info, double clockAhead = 0)
    {
        var unique = info with { Uid = $"{Guid.NewGuid()}" };
        return LslOutlet.Open(unique, LslScope.Machine, () => HostClock.NowSeconds + clockAhead);
    }

    /// <summary>Feeds an outlet in real time, so that sample n is (n, −n).</summary>
    public static Peer Counting(this LslOutlet outlet, Func<int, double>? stampOffset = null)
    {
        return new Peer(RateHz, Push);

        void Push(int sample, double dueSeconds)
        {
            var offsetSeconds = stampOffset?.Invoke(sample) ?? 0;
            outlet.Push(new LslSample(dueSeconds + offsetSeconds, [sample, -sample], []));
        }
    }
}
