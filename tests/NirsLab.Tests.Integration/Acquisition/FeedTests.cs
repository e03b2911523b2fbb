using System.Runtime.InteropServices;
using NirsLab.Acquisition.Feed;
using NirsLab.Devices;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks what the viewers of a live session are sent.</summary>
public sealed class FeedTests : AcquisitionTest
{
    [Fact]
    public async Task A_late_viewer_gets_the_recent_history_once_and_in_order()
    {
        var device = new ScriptedDevice();
        var live = await Service.RecordAsync(Plan(device));
        live.AddMarker(First, "early");
        device.Send(4000);
        device.End();
        await live.Completion;

        var frames = await live.Feed.WatchAsync(rawStream: 0, CancellationToken.None).ToListAsync();

        Assert.Equal(["hbo", "hbr"], frames[0].Setup!.Traces["hemoglobin"].Channels.Select(channel => channel.Part));
        Assert.Equal("early", Assert.Single(frames[0].Markers!).Label);
        foreach (var trace in new[] { "raw", "hemoglobin" })
        {
            var times = frames
                .SelectMany(frame => frame.Chunks)
                .Where(chunk => chunk.Trace == trace)
                .SelectMany(chunk => MemoryMarshal.Cast<byte, double>(chunk.Times).ToArray());
            // The history holds the last 300 s of the 400 s that were sent.
            Assert.Equal(Enumerable.Range(999, 3001).Select(index => index / 10.0), times);
        }
    }

    [Fact]
    public async Task A_reader_sleeps_until_there_is_news_and_misses_none_that_came_while_it_was_busy()
    {
        var wakeup = new Wakeup(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        wakeup.Set();
        wakeup.Set();
        await wakeup.WaitAsync(CancellationToken.None).WaitAsync(Wait.Limit);

        var next = wakeup.WaitAsync(CancellationToken.None);
        Assert.False(next.IsCompleted);
        wakeup.Set();
        await next.WaitAsync(Wait.Limit);
    }

    [Fact]
    public void A_fast_stream_is_reduced_without_hiding_a_spike()
    {
        var history = new TraceHistory(new StreamInfo("EEG", StreamKind.Eeg, 1000, [new(new LabelKey("Cz"), "µV")]));
        var values = new double[10_000];
        values[4321] = 150;

        double[] times = [.. Enumerable.Range(0, values.Length).Select(index => index / 1000.0)];
        history.Append(new SampleBlock(times, values, 1));

        var drawn = MemoryMarshal.Cast<byte, float>(history.ReadFrom(0).Values).ToArray();
        Assert.InRange(drawn.Length, 500, 600);
        Assert.Equal(150, drawn.Max());
    }
}
