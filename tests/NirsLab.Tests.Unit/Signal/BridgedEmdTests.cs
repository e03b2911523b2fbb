using NirsLab.Signal.Modes;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks the empirical modes of a signal with a bad span.</summary>
public sealed class BridgedEmdTests
{
    [Fact]
    public void A_gap_stays_blank_in_every_mode_and_spoils_nothing_around_it()
    {
        static double Fast(int sample) => Math.Sin(sample * 0.6);
        double[] signal = [.. Enumerable.Range(0, 1000).Select(sample => Fast(sample) + Math.Sin(sample * 0.05))];
        Array.Fill(signal, double.NaN, startIndex: 500, count: 20);

        var modes = BridgedEmd.Decompose(signal, CancellationToken.None);

        Assert.All(modes, mode => Assert.Equal(signal.Select(double.IsNaN), mode.Select(double.IsNaN)));
        Assert.All(Enumerable.Range(100, 200), sample => Assert.Equal(Fast(sample), modes[0][sample], 0.1));
    }
}
