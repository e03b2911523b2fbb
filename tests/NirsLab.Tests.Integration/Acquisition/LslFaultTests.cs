using System.Net.Sockets;
using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Simulator;
using NirsLab.Formats;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Tests.Support.Peers;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks LSL senders that misbehave, on loopback and the real clock.</summary>
public sealed class LslFaultTests() : AcquisitionTest(isRealTime: true)
{
    private readonly LslInfo _eeg = Outlets.Eeg();

    private LiveSessionPlan Listening => Plan(new LslSettings(_eeg.Name));

    [Fact]
    public async Task A_sender_on_another_clock_is_corrected_and_its_markers_keep_their_own_times()
    {
        using var signal = _eeg.Open(clockAhead: 5000);
        using var markers = new LslInfo($"{_eeg.Name}-M", "Markers", 1, "int32", 0, "").Open(clockAhead: -300);
        var live = await Service.RecordAsync(
            Listening with
            {
                Devices = [new LslSettings(_eeg.Name) { DelayMs = 100 }, new LslSettings(markers.Info.Name)],
                AcceptsWarnings = true,
            }
        );
        await Wait.UntilAsync(() => signal.HasReceiver && markers.HasReceiver);
        using (new Peer(Outlets.RateHz, (sample, due) =>
            {
                signal.Push(new LslSample(due + 5000, [sample, -sample], []));
                markers.Push(new LslSample(due - 300 + (sample % 2 * 0.007), [sample], []));
            }))
        {
            await Wait.UntilAsync(() => live.Events().OfType<MarkerEvent>().Count() > 60);
        }

        await live.StopAsync(First);

        var (_, recording, _) = await ResultAsync(live);
        Assert.Equal(
            Enumerable.Range(0, 50).Select(sample => (double)sample),
            recording.Main.Samples.Column(0).Take(50)
        );
        foreach (var (sample, marker) in recording.Markers.Take(50).Index())
        {
            // The samples are moved back by their delay of 0.1 s, and every other marker was stamped 7 ms late.
            var expectedLagSeconds = 0.1 + (sample % 2 * 0.007);
            Assert.Equal(expectedLagSeconds, marker.OnsetSeconds - recording.Main.TimesSeconds[sample], 0.003);
        }

        using var file = SessionFile.Connect(
            Store.FilePath(live.SessionId!),
            Microsoft.Data.Sqlite.SqliteOpenMode.ReadWrite
        );
        var firstStamps = file.Query("SELECT device_times FROM blocks", row =>
            BitConverter.ToDouble(row.GetFieldValue<byte[]>(0))
        );
        Assert.Equal(HostClock.NowSeconds + 5000, firstStamps[0], 120.0);
    }

    [Fact]
    public async Task A_stream_that_sends_nothing_and_one_on_Unix_time_are_heard_of_before_the_start()
    {
        using var outlet = _eeg.Open();
        await Wait.RefusedAsync("is there, but sends no samples", () => Service.RecordAsync(Listening));
        const double UnixTimeSeconds = 1.8e9;
        using var peer = outlet.Counting(_ => UnixTimeSeconds);
        await Wait.RefusedAsync("such as Unix time", () => Service.RecordAsync(Listening));
        Assert.Empty(await Store.ListAsync(catalog => catalog.Sessions));

        var live = await Service.RecordAsync(Listening with { AcceptsWarnings = true, LimitSeconds = 1 });
        var (state, recording, _) = await ResultAsync(live);

        Assert.Equal(SessionState.Completed, state);
        Assert.InRange(recording.Main.TimesSeconds[0], -Wait.Limit.TotalSeconds, 1);
        Assert.Contains(recording.Notices, notice =>
            notice.Contains("timed by their arrival", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Silence_on_an_open_socket_and_an_empty_marker_stream_raise_alarms_and_disturb_no_other_device()
    {
        using var outlet = _eeg.Open();
        using var markers = LslDescription.OfMarkers($"{_eeg.Name}-M").Open();
        LiveSession live;
        using (outlet.Counting())
        {
            live = await Service.RecordAsync(
                Listening with
                {
                    Devices = [new SimulatorSettings(), new LslSettings(_eeg.Name), new LslSettings(markers.Info.Name)],
                    AcceptsWarnings = true,
                }
            );
        }

        await AlarmAsync(live, $"'{_eeg.Name}' has sent no samples");
        await live.StopAsync(First);

        var (state, recording, events) = await ResultAsync(live);
        Assert.Equal(SessionState.Completed, state);
        Assert.Equal(
            Enumerable.Range(0, recording.Main.TimesSeconds.Length).Select(sample => sample / 10.0),
            recording.Main.TimesSeconds
        );
        Assert.Contains(events, entry =>
            entry is AlarmEvent alarm && alarm.Message.Contains("has sent no marker", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_sender_that_restarts_is_found_again_and_the_gap_is_stored_with_no_sample_invented(
        bool closesItsSocket
    )
    {
        using var feed = new ScriptedOutlet(_eeg, (writer, _) =>
        {
            for (var sample = 0; sample < 20; sample++)
            {
                var stamp = sample < 3 ? double.NaN : HostClock.NowSeconds;
                writer.Write(new LslSample(stamp, [1000 + sample, 0], Texts: []));
            }
        });
        var live = await Service.RecordAsync(Listening with { AcceptsWarnings = true });
        await live.WaitForStoredSamplesAsync();
        feed.StopAnswering(closesItsSocket);
        await AlarmAsync(live, closesItsSocket ? "is lost" : "has sent no samples");

        using var outlet = _eeg.Open(clockAhead: 70);
        using var peer = outlet.Counting(_ => 70);
        await Wait.UntilAsync(() =>
            live.Events().OfType<GapEvent>().Any(gap => gap.DurationSeconds > 0.1)
            && live.Status().Alarms.All(alarm => !alarm.Contains("LSL", StringComparison.Ordinal))
        );
        await live.StopAsync(First);

        var (_, recording, events) = await ResultAsync(live);
        var values = recording.Main.Samples.Column(0);
        var times = recording.Main.TimesSeconds;
        var gap = events.OfType<GapEvent>().MaxBy(gap => gap.DurationSeconds)!;
        Assert.Equal(
            [.. Enumerable.Range(1000, 20), .. Enumerable.Range((int)values[20], values.Length - 20)],
            values.Select(value => (int)value)
        );
        Assert.InRange(times[0], -Wait.Limit.TotalSeconds, 1);
        Assert.Equal(times[20], gap.OnsetSeconds + gap.DurationSeconds, 1e-9);
    }

    [Fact]
    public async Task Samples_before_the_first_stamp_are_timed_by_it_even_when_the_network_splits_its_sample()
    {
        using var feed = new ScriptedOutlet(_eeg, (writer, stream) =>
        {
            writer.Write(new(double.NaN, [0, 0], []));
            writer.Write(new(double.NaN, [1, 0], []));
            writer.Write(new(HostClock.NowSeconds, [], []));
            Thread.Sleep(100);
            stream.Write([.. BitConverter.GetBytes(2f), .. BitConverter.GetBytes(0f)]);
        });
        var live = await Service.RecordAsync(Listening with { AcceptsWarnings = true });
        await live.WaitForStoredSamplesAsync();
        await AlarmAsync(live, "has sent no samples");
        await live.StopAsync(First);

        var (_, recording, _) = await ResultAsync(live);
        var times = recording.Main.TimesSeconds;
        Assert.Equal([0, 1, 2], times.Select(seconds => Math.Round((seconds - times[0]) * Outlets.RateHz)));
    }

    [Theory]
    [InlineData(new byte[] { 0x47, 0x45, 0x54 }, "no sample")]
    [InlineData(
        new byte[] { 1, 8, 255, 255, 255, 255, 255, 255, 255, 127 },
        "announced a text of 9223372036854775807 bytes"
    )]
    public async Task Garbage_or_an_absurd_length_is_an_alarm(byte[] garbage, string reason)
    {
        using var feed = new ScriptedOutlet(LslDescription.OfMarkers(_eeg.Name), (_, stream) => stream.Write(garbage));

        var live = await Service.RecordAsync(
            Listening with
            {
                Devices = [new SimulatorSettings(), new LslSettings(_eeg.Name)],
            }
        );

        await Wait.UntilAsync(() =>
            live.Events().OfType<AlarmEvent>().Any(alarm => alarm.Message.Contains(reason, StringComparison.Ordinal))
        );
        await Wait.UntilAsync(() => live.Status().Phase == LiveSessionPhase.Recording);
    }

    [Fact]
    public async Task Namesakes_are_refused_until_one_is_chosen()
    {
        using var one = _eeg.Open();
        using var other = (_eeg with { SourceId = "second" }).Open();
        using var peer = other.Counting();

        await Wait.RefusedAsync("2 LSL streams are named", () => Service.RecordAsync(Listening));

        var chosen = new LslSettings(_eeg.Name) { SourceId = "second" };
        var live = await Service.RecordAsync(Plan(chosen) with { AcceptsWarnings = true });
        Assert.True(await live.WaitForStoredSamplesAsync());
        Assert.False(one.HasReceiver);
    }

    [Fact]
    public async Task A_rig_publishes_its_hemoglobin_and_cues_on_outlets_that_outlast_the_preview()
    {
        var plan = Plan(new SimulatorSettings()) with
        {
            Publishing = new(_eeg.Name, LslScope.Machine),
            Protocol = BuiltInProtocols.Named("demo") with
            {
                Blocks = [new("", 1, [new RestStep(0.5), new TrialsStep(["left"], 1, 0.5, 60, 60)])],
            },
        };
        await Service.PreviewAsync(plan);
        var follower = await Service.RecordAsync(
            Plan(new LslSettings($"{_eeg.Name} Hemoglobin"), rigId: 2) with
            {
                Devices = [new LslSettings($"{_eeg.Name} Hemoglobin"), new LslSettings($"{_eeg.Name} Markers")],
                AcceptsWarnings = true,
            }
        );

        await Service.RecordAsync(plan);

        await Wait.UntilAsync(() => follower.Events().OfType<MarkerEvent>().Any(marker => marker.Label == "left"));
        Assert.Equal("S1_D3 hbo", follower.Feed.Views[0].Stream.Channels[0].Name);
        var distanceMm = follower.Feed.Montage.DistanceMm(new OptodePair(1, 3))!.Value;
        Assert.Equal(30, Math.Round(distanceMm));
        Assert.DoesNotContain(follower.Events(), entry =>
            entry is AlarmEvent alarm && alarm.Message.Contains("is lost", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_streamed_file_is_recorded_with_the_same_samples_until_its_end()
    {
        using var temp = new TempFolder();
        var source = await SimulatedFile.WriteAsync(temp.PathOf("source.snirf"), 2);
        var streaming = Cli.SucceedAsync("stream", source, "--name", _eeg.Name, "--wait");
        await Wait.UntilAsync(async () =>
        {
            var streams = await LslResolver.ListAsync(LslScope.Machine, default);
            return streams.Exists(stream => stream.Name == _eeg.Name);
        });

        var recorded = await Cli.SucceedAsync(
            "record",
            "--source",
            $"lsl:{_eeg.Name}",
            "--patience",
            "0.5",
            "--data",
            Folder.Root
        );
        var id = recorded.Output.Trim();

        await streaming;
        await Cli.SucceedAsync("export", id, temp.PathOf("copy.snirf"), "--data", Folder.Root);
        var sent = RecordingFiles.Read(source).Main;
        var copy = RecordingFiles.Read(temp.PathOf("copy.snirf")).Main;
        Assert.Equal(sent.Info.Channels, copy.Info.Channels);
        Assert.Equal(sent.Samples.Values, copy.Samples.Values);
        Assert.All(sent.TimesSeconds.Zip(copy.TimesSeconds), times => Assert.Equal(times.First, times.Second, 0.005));
    }

    private static Task AlarmAsync(LiveSession live, string text) =>
        Wait.UntilAsync(() => live.Status().Alarms.Any(alarm => alarm.Contains(text, StringComparison.Ordinal)));

    /// <summary>Serves an outlet that sends what the test writes, and then keeps its connection open.</summary>
    private sealed class ScriptedOutlet : IDisposable
    {
        private readonly CancellationTokenSource _silence = new();
        private readonly LoopbackServer _server;
        private readonly Thread _responder;

        public ScriptedOutlet(LslInfo info, Action<LslFeedWriter, Stream> feed)
        {
            var socket = LslOutlet.FirstFree(LslScope.Machine, SocketType.Dgram);
            _server = new LoopbackServer(stream =>
            {
                if (LslFeedWriter.Answer(new PeerStream(stream), stream, info) is { } writer)
                {
                    feed(writer, stream);
                }
                else
                {
                    stream.Socket.Close();
                }
            });
            info = info with
            {
                DataPort = _server.Port,
                ServicePort = ((System.Net.IPEndPoint)socket.LocalEndPoint!).Port,
            };
            _responder = new Thread(() =>
            {
                using (socket)
                {
                    LslResponder.Serve(socket, info, _ => true, () => HostClock.NowSeconds, _silence.Token);
                }
            });
            _responder.Start();
        }

        public void StopAnswering(bool closesItsSocket)
        {
            _silence.Cancel();
            _responder.Join();
            if (closesItsSocket)
            {
                _server.DropConnections();
            }
        }

        public void Dispose()
        {
            StopAnswering(true);
            _server.Dispose();
            _silence.Dispose();
        }
    }
}
