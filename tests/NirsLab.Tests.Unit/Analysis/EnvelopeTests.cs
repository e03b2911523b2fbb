using NirsLab.Analysis;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks how a long trace is thinned for drawing.</summary>
public sealed class EnvelopeTests
{
    [Fact]
    public void Thinning_keeps_spikes_and_breaks_the_line_at_a_gap()
    {
        double[] times = [.. Enumerable.Range(0, 10_000).Select(index => index < 5003 ? index : index + 100.0)];
        var values = new double[times.Length];
        values[1234] = 7;
        values[8765] = -9;

        var thinned = Envelope.Of(times, values, 200);

        var points = thinned.Times.Zip(thinned.Values).ToList();
        Assert.InRange(points.Count, 100, 203);
        Assert.Contains((1234, 7), points);
        Assert.Contains((8865, -9), points);
        Assert.InRange(Assert.Single(points, point => double.IsNaN(point.Second)).First, 5002, 5103);
    }
}
