using System.Xml.Linq;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;

namespace NirsLab.Tests.Support.Peers;

/// <summary>Makes LSL streams on loopback, under names of their own since tests run side by side.</summary>
internal static class Outlets
{
    public const double RateHz = 50;

    public static LslInfo Eeg() =>
        new($"Test-{Guid.NewGuid():N}", "EEG", 2, "float32", RateHz, "amplifier")
        {
            Description = Labelled("C3", "C4"),
        };

    public static XElement Labelled(params string[] labels) =>
        new(
            "desc",
            new XElement(
                "channels",
                labels.Select(label => new XElement(
                    "channel",
                    new XElement("label", label),
                    new XElement("unit", "microvolts")
                ))
            )
        );

    public static LslOutlet Open(this LslInfo info, double clockAhead = 0) =>
        LslOutlet.Open(info with { Uid = $"{Guid.NewGuid()}" }, LslScope.Machine, () =>
            HostClock.NowSeconds + clockAhead
        );

    /// <summary>Feeds an outlet in real time, so that sample n is (n, −n).</summary>
    public static Peer Counting(this LslOutlet outlet, Func<int, double>? stampOffset = null) =>
        new(RateHz, (sample, due) =>
            outlet.Push(new LslSample(due + (stampOffset?.Invoke(sample) ?? 0), [sample, -sample], []))
        );
}
