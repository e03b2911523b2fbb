using System.Runtime.InteropServices;
using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Devices;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Oxymon;
using NirsLab.Devices.Serial;
using NirsLab.Tests.Support.Peers;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks the drivers that count samples, in sessions on the real clock.</summary>
public sealed class InstrumentTests() : AcquisitionTest(isRealTime: true)
{
    [Fact]
    public async Task A_FieldTrip_buffer_loses_nothing_to_a_dropped_connection_and_an_overrun_is_a_gap()
    {
        using var server = new FieldTripServer { RingSamples = 30, Samples = 1000 };
        var live = await StartAsync(server.Settings);
        await AdvanceToAsync(1020);
        server.Mark(1005, "left");
        server.DropConnections();
        await AdvanceToAsync(1040);

        // Forty new samples overrun a ring of thirty, so ten are lost.
        await AdvanceToAsync(1080);

        var (recording, events) = await StopAsync(live);

        Assert.Equal(
            [.. Enumerable.Range(1000, 40), .. Enumerable.Range(1050, 30)],
            recording.Main.Samples.Column(0).Select(value => (int)value)
        );
        Assert.Equal(
            ("C3", StreamKind.Eeg, "left"),
            (recording.Main.Info.Channels[0].Name, recording.Main.Info.Kind, Assert.Single(recording.Markers).Label)
        );
        Assert.Equal(recording.Main.TimesSeconds[5], recording.Markers[0].OnsetSeconds, 0.02);
        Assert.Contains(events.OfType<GapEvent>(), gap =>
            Math.Abs(gap.OnsetSeconds + gap.DurationSeconds - recording.Main.TimesSeconds[40]) < 1e-9
        );

        async Task AdvanceToAsync(int samples)
        {
            await Task.Delay(10 * (samples - server.Samples));
            server.Samples = samples;
            await StoredUntilAsync(live, samples - 1);
        }
    }

    [Fact]
    public async Task A_board_that_sends_lines_is_started_named_and_stopped_and_a_damaged_line_is_a_gap()
    {
        using var board = new PseudoTerminal();
        var starting = StartAsync(
            new SerialSettings(board.Port)
            {
                RateHz = 10,
                StartCommand = @"S\r\n",
                StopCommand = @"\x02",
            }
        );
        await Wait.UntilAsync(() => board.Received().StartsWith("S\r\n", StringComparison.Ordinal));
        board.Send("openNIRS ready\r\nS1_D1 760;S1_D1 850\r\n0;0,5\r\n1;0,5\r\n2;0?5\r\n3;0,5\r\n");
        var live = await starting;
        await StoredUntilAsync(live, 3);

        var (recording, events) = await StopAsync(live);

        Assert.Equal(["S1_D1 760", "S1_D1 850"], recording.Main.Info.Channels.Select(channel => channel.Name));
        Assert.Equal([0, 0.5, 1, 0.5, 3, 0.5], recording.Main.Samples.Values);
        Assert.Equal(0.1, Assert.Single(events.OfType<GapEvent>()).DurationSeconds, 0.02);
        await Wait.UntilAsync(() => board.Received().EndsWith('\x02'));
    }

    [Fact]
    public async Task Frames_are_found_after_a_lost_byte_the_counter_shows_gaps_and_unplugging_is_an_alarm()
    {
        // A frame is two sync bytes, the counter and the value -2 in three bytes each, and one trailing byte.
        static byte[] Frame(int count) => [0xA5, 0x5A, 0, 0, (byte)count, 0xFF, 0xFF, 0xFE, 0x77];
        using var board = new PseudoTerminal();
        var starting = StartAsync(
            new SerialSettings(board.Port)
            {
                RateHz = 100,
                CounterColumn = 1,
                Frame = new("A55A", 2, 3, ValueKind.SignedInteger, IsBigEndian: true, TrailingBytes: 1),
            }
        );
        await Wait.UntilAsync(() => board.Received().Length > 0);
        board.Send([1, 2, .. Frame(254), .. Frame(255), .. Frame(0)[..^2], .. Frame(1), .. Frame(5), .. Frame(6)]);
        var live = await starting;
        await StoredUntilAsync(live, 5);
        board.Dispose();
        await Wait.UntilAsync(() =>
            live.Status().Alarms.Any(alarm => alarm.Contains("Serial board is lost", StringComparison.Ordinal))
        );

        var (recording, events) = await StopAsync(live);

        Assert.Equal([254, -2, 255, -2, 1, -2, 5, -2], recording.Main.Samples.Values);
        Assert.Equal([1, 3], events.OfType<GapEvent>().Select(gap => Math.Round(100 * gap.DurationSeconds)));
    }

    [Fact]
    public async Task An_Oxymon_file_is_followed_across_half_written_records()
    {
        using var temp = new TempFolder();
        await using var file = new FileStream(
            temp.PathOf("a.oxy3.tmp"),
            FileMode.Create,
            FileAccess.Write,
            FileShare.Read,
            bufferSize: 0
        );
        const int ValuesPerRecord = 26;
        var header = new byte[4];
        short[] counts = [.. Enumerable.Range(0, 3 * ValuesPerRecord).Select(index => (short)(400 * index))];
        byte[] bytes = [.. header, .. MemoryMarshal.AsBytes<short>(counts)];

        // Byte 80 is in the middle of the second record.
        file.Write(bytes.AsSpan(..80));
        var live = await StartAsync(new OxymonSettings(file.Name));
        file.Write(bytes.AsSpan(80..));
        await StoredUntilAsync(live, 5.2 * Math.Log(10));

        var (recording, _) = await StopAsync(live);

        Assert.Equal(
            (StreamKind.OpticalDensity, 3, "S2_D2 850"),
            (recording.Main.Info.Kind, recording.Main.TimesSeconds.Length, recording.Main.Info.Channels[11].Name)
        );
        Assert.Equal((ValuesPerRecord + 11) * 400 / 4000.0 * Math.Log(10), recording.Main.Samples[1, 11], 1e-12);
        Assert.Equal(4.096 - ((ValuesPerRecord + 16) * 400 / 8000.0), recording.Streams[1].Samples[1, 0], 1e-12);
    }

    private Task<LiveSession> StartAsync(DeviceSettings device) =>
        Service.RecordAsync(Plan(device) with { AcceptsWarnings = true });

    /// <summary>Waits until the newest stored sample has this value in its first channel.</summary>
    private Task StoredUntilAsync(LiveSession live, double firstValue) =>
        Wait.UntilAsync(async () =>
        {
            await live.WaitForStoredSamplesAsync();
            using var reader = await OpenStoredAsync(live);
            var latest = reader.ReadRecording().Main.Samples.Column(0)[^1];
            return Math.Abs(latest - firstValue) < 1e-9;
        });

    private async Task<(Recording Recording, IReadOnlyList<SessionEvent> Events)> StopAsync(LiveSession live)
    {
        await live.StopAsync(First);
        var (_, recording, events) = await ResultAsync(live);
        return (recording, events);
    }
}
