using NirsLab.Acquisition;
using NirsLab.Acquisition.Processing;
using NirsLab.Analysis.Detectors;
using NirsLab.Analysis.Events;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks that a failing device, stage or disk raises an alarm and loses nothing.</summary>
public sealed class FaultTests : AcquisitionTest
{
    [Fact]
    public async Task Recording_shows_only_once_samples_are_stored_and_silence_raises_an_alarm()
    {
        var device = new ScriptedDevice();
        var live = await Service.RecordAsync(Plan(device));
        Assert.Equal(LiveSessionPhase.Starting, live.Status().Phase);

        device.Send(1);
        await Wait.UntilAsync(() => live.Status().Phase == LiveSessionPhase.Recording);
        var (stored, reader) = await StoredAsync(live.SessionId);
        reader.Dispose();
        Assert.Equal(0.1, stored.Seconds);

        await PassUntilAsync(() => live.Status().Alarms.Count > 0);
        var silent = live.Status();
        Assert.Contains("Test device has sent no samples", Assert.Single(silent.Alarms));
        Assert.Equal(LiveSessionPhase.NoSamples, silent.Phase);
        Assert.True(silent.Streams[0].AgeSeconds >= 2);

        await PassUntilAsync(() =>
        {
            device.Send(1);
            return live.Status().Alarms.Count == 0;
        });
        device.End();
        var (_, _, events) = await ResultAsync(live);
        var alarm = Assert.Single(events.OfType<AlarmEvent>());
        Assert.True(alarm.OnsetSeconds >= 2 && alarm.ClearedSeconds >= alarm.OnsetSeconds);
    }

    [Fact]
    public async Task A_stage_that_throws_raises_an_alarm_while_raw_recording_goes_on()
    {
        var device = new ScriptedDevice();
        var design = PipelineDesign.Live with { Optical = [.. PipelineDesign.Live.Optical, new Faulty()] };
        var (live, _) = await StartByHandAsync(device, design);

        device.Send(10);
        await Wait.UntilAsync(() => live.Status().Alarms.Count > 0);
        device.Send(90);
        device.End();

        var (state, recording, events) = await ResultAsync(live);
        Assert.Equal((SessionState.Completed, 100), (state, recording.Main.Samples.SampleCount));
        Assert.Matches("Faulty stage.*raw recording goes on", Assert.Single(events.OfType<AlarmEvent>()).Message);
    }

    [Fact]
    public async Task A_full_disk_raises_an_alarm_and_nothing_is_lost_once_there_is_room_even_after_the_end()
    {
        var device = new ScriptedDevice();
        var (live, writer) = await StartByHandAsync(device, PipelineDesign.Live);
        using var blocker = SessionFile.Connect(
            writer.Connection.DataSource,
            Microsoft.Data.Sqlite.SqliteOpenMode.ReadWrite
        );
        blocker.Execute(
            "CREATE TRIGGER no_room BEFORE INSERT ON blocks BEGIN SELECT RAISE(ABORT, 'database or disk is full'); END"
        );

        device.Send(50);
        await PassUntilAsync(() =>
            live.Status().Alarms.Any(alarm => alarm.Contains("Samples cannot be stored", StringComparison.Ordinal))
        );
        Assert.Equal(LiveSessionPhase.NotStoring, live.Status().Phase);
        device.Send(50);
        device.End();

        // The session must stay open for as long as it holds samples that it could not store.
        await Task.WhenAny(live.Completion, Task.Delay(2000));
        Assert.False(live.HasEnded);
        blocker.Execute("DROP TRIGGER no_room");

        var (state, recording, _) = await ResultAsync(live);
        Assert.Equal(SessionState.Completed, state);
        Assert.Single(Log.Entries, entry => entry.Error is Microsoft.Data.Sqlite.SqliteException);
        Assert.Equal(Enumerable.Range(0, 100).Select(index => index / 10.0), recording.Main.Samples.TimesSeconds);
    }

    [Fact]
    public async Task Stop_does_not_wait_for_a_device_that_hangs()
    {
        var device = new ScriptedDevice { IgnoresStop = true };
        var live = await Service.RecordAsync(Plan(device));
        device.Send(3);
        await live.WaitForStoredSamplesAsync();

        await live.StopAsync(First).WaitAsync(Wait.Limit);

        var (state, recording, _) = await ResultAsync(live);
        Assert.Equal((SessionState.Completed, 3), (state, recording.Main.Samples.SampleCount));
    }

    private async Task<(LiveSession, SessionWriter)> StartByHandAsync(ScriptedDevice device, PipelineDesign design)
    {
        var header = new SessionHeader(DateTime.UtcNow, "test", device.Info.Streams, device.Info.Montage);
        var writer = await Store.CreateAsync(new Session(), header);
        var devices = await DeviceSet.OpenAsync([device]);
        var chain = new ProcessingChain(design, new SlopeDetector());
        var live = new LiveSession(Plan(device), devices, chain, new Recorder(Store, writer), screen: null, Time, Log);
        live.Start();
        return (live, writer);
    }

    /// <summary>Throws as soon as it is given samples.</summary>
    [Step("faulty", "Faulty", "Throws.")]
    private sealed record Faulty : Stage
    {
        public override IReadOnlyList<StreamKind> Takes => AnyKind;

        public override bool IsCausal => true;

        public override string Describe() => Title;

        protected override StageRun Begin(StreamInfo input, StageContext context) => new Throwing(input);

        private sealed class Throwing(StreamInfo input) : StageRun
        {
            public override StreamInfo Output => input;

            public override SampleBlock Process(SampleBlock block) => throw new DivideByZeroException();
        }
    }
}
