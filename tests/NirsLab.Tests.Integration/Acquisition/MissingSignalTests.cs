using System.Text;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Processing;
using NirsLab.Analysis.Detectors;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Sessions;
using NirsLab.Lab.Sessions;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks that whatever a session lacks is counted, and shows wherever the session does.</summary>
public sealed class MissingSignalTests : AcquisitionTest
{
    private const long RoomyDisk = 1_000_000_000;

    private long _freeBytes = RoomyDisk;

    public MissingSignalTests()
    {
        Folder.MeasureFreeBytes = _ => Interlocked.Read(ref _freeBytes);
    }

    [Fact]
    public async Task A_device_that_stops_in_a_protocol_shows_in_the_list_the_report_and_the_exports()
    {
        using var temp = new TempFolder();
        var demo = BuiltInProtocols.Named("demo");
        var missingSeconds = demo.Expand(seed: 0).Periods.Sum(period => period.DurationSeconds) - 33;
        var device = new ScriptedDevice();
        var live = await Service.RecordAsync(Plan(device) with { Protocol = demo });
        device.Send(330);
        await live.WaitForStoredSamplesAsync();
        await PassUntilAsync(() => live.HasEnded, stepSeconds: 5);

        var listed = await Cli.SucceedAsync("sessions", "--json", "--data", Folder.Root);
        Assert.Equal(missingSeconds, listed.Json[0].GetProperty("missingSeconds").GetDouble(), 0.01);
        var sentence = $"Light lacks {MissingSignal.DescribeTime(missingSeconds)} from 0:33";
        var export = await Cli.SucceedAsync("export", live.SessionId!, temp.PathOf("a.snirf"), "--data", Folder.Root);
        Assert.Contains(sentence, export.Errors);
        Assert.Contains(sentence, await File.ReadAllTextAsync(temp.PathOf("a.snirf")));
        await Cli.SucceedAsync("report", live.SessionId!, temp.PathOf("a.html"), "--data", Folder.Root);
        Assert.Contains(sentence, await File.ReadAllTextAsync(temp.PathOf("a.html")));

        using var reader = await OpenStoredAsync(live);
        Assert.Single(reader.Trials());
        using var table = new MemoryStream();
        EventRow.WriteTable(reader.Events(), firstSeconds: 0, table);
        var rows = Encoding.UTF8.GetString(table.ToArray()).Split('\n');
        Assert.Equal(3, rows.Count(row => row.Contains("(no signal),1,cue", StringComparison.Ordinal)));
        Assert.Single(rows, row => row.Contains("BAD_no_samples Light,,gap", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_second_device_that_stops_early_is_counted_and_a_whole_one_is_not()
    {
        var light = new ScriptedDevice();
        var eeg = ScriptedDevice.Eeg("Cz", "Pz");
        var live = await Service.RecordAsync(new LiveSessionPlan([light, eeg], First));
        light.Send(200);
        eeg.Send(80);
        light.End();
        eeg.End();
        await live.Completion.WaitAsync(Wait.Limit);

        using var reader = await OpenStoredAsync(live);
        Assert.Equal(0, reader.Missing().SecondsOf(0));
        Assert.Equal(12, reader.Missing().SecondsOf(1), 1e-6);
    }

    [Fact]
    public async Task Once_memory_is_full_too_the_loss_is_stored_and_the_cable_is_not_blamed()
    {
        var device = new ScriptedDevice();
        var header = new SessionHeader(DateTime.UtcNow, "test", device.Info.Streams, device.Info.Montage);
        var recorder = new Recorder(Store, await Store.CreateAsync(new Session(), header), maxQueuedValues: 1000);
        var chain = new ProcessingChain(PipelineDesign.Live, new SlopeDetector());
        var devices = await DeviceSet.OpenAsync([device]);
        var live = new LiveSession(Plan(device), devices, chain, recorder, screen: null, Time, Log);
        Interlocked.Exchange(ref _freeBytes, 0);
        live.Start();

        // The first block fills the memory, so the second is lost.
        device.Send(300);
        device.Send(200);
        await Wait.UntilAsync(() => live.Status().Streams[0].AgeSeconds is not null && recorder.IsFull);
        await PassUntilAsync(
            () => live.Status().Alarms.Any(alarm => alarm.Contains("being lost", StringComparison.Ordinal)),
            stepSeconds: 0.01
        );
        Assert.DoesNotContain(live.Status().Alarms, alarm => alarm.Contains("cable", StringComparison.Ordinal));
        Advance(50 - live.Status().Seconds);
        var stopped = live.StopAsync(First);
        await Wait.UntilAsync(() => device.IsDisposed);
        Interlocked.Exchange(ref _freeBytes, RoomyDisk);
        await stopped.WaitAsync(Wait.Limit);

        var (stored, reader) = await StoredAsync(live.SessionId);
        reader.Dispose();
        Assert.Equal(30, stored.Seconds, 1e-6);
        Assert.Equal(20, stored.MissingSeconds!.Value, 1e-6);
    }

    [Fact]
    public async Task What_waited_in_memory_at_a_crash_is_counted_as_missing()
    {
        var device = new ScriptedDevice();
        var header = new SessionHeader(DateTime.UtcNow, "test", device.Info.Streams, device.Info.Montage);
        var writer = await Store.CreateAsync(new Session(), header);
        writer.Append(new SessionBatch { Blocks = { (0, new SampleBlock([0, 0.1], [1, 2, 3, 4], channelCount: 2)) } });
        writer.NoteRunningTime(40.2);
        writer.Dispose();

        var (stored, reader) = await StoredAsync(writer.Id);
        reader.Dispose();

        Assert.Equal(SessionState.Interrupted, stored.State);
        Assert.Equal(40, stored.MissingSeconds!.Value, 1e-6);
        await using var catalog = Folder.OpenCatalog();
        Assert.Contains("found interrupted after a crash", Assert.Single(catalog.AuditEntries).What);
    }

    [Fact]
    public async Task What_a_sped_up_session_has_on_its_way_to_the_disk_is_not_missing()
    {
        var device = new ScriptedDevice();
        var header = new SessionHeader(DateTime.UtcNow, "test", device.Info.Streams, device.Info.Montage)
        {
            Speed = 50,
        };
        using var writer = await Store.CreateAsync(new Session(), header);
        writer.Append(new SessionBatch { Blocks = { (0, new SampleBlock([0, 0.1], [1, 2, 3, 4], channelCount: 2)) } });

        writer.NoteRunningTime(20);
        var keepingUp = Assert.Single(await Store.ListAsync(catalog => catalog.Sessions));
        writer.NoteRunningTime(200.2);
        var stalled = Assert.Single(await Store.ListAsync(catalog => catalog.Sessions));

        Assert.Equal(0, keepingUp.MissingSeconds);
        Assert.Equal(200, stalled.MissingSeconds!.Value, 1e-6);
    }

    [Fact]
    public void The_reserve_is_taken_from_a_roomy_disk_and_given_up_to_a_full_one()
    {
        var reserve = new DiskReserve(Folder);
        var file = new FileInfo(Path.Combine(Folder.Root, DiskReserve.FileName));

        reserve.TakeIfPossible();
        Assert.False(reserve.ReleaseIfNeeded());
        Assert.Equal(DiskReserve.Bytes, file.Length);

        _freeBytes = 0;
        Assert.True(reserve.ReleaseIfNeeded());
        _freeBytes = DiskReserve.Bytes;
        reserve.TakeIfPossible();
        Assert.False(File.Exists(file.FullName));
        Assert.True(Store.IsShortOfSpace(isEnding: false), "A running session must leave the reserve to the catalog.");
        Assert.False(Store.IsShortOfSpace(isEnding: true));
    }

    [Fact]
    public async Task A_sped_up_session_waits_for_slow_processing_and_lacks_nothing()
    {
        using var mayGoOn = new ManualResetEventSlim();
        var design = PipelineDesign.Live with
        {
            Optical = [.. PipelineDesign.Live.Optical, new Held { MayGoOn = mayGoOn }],
        };
        var device = new ScriptedDevice();
        var header = new SessionHeader(DateTime.UtcNow, "test", device.Info.Streams, device.Info.Montage);
        var recorder = new Recorder(Store, await Store.CreateAsync(new Session(), header));
        var plan = Plan(device) with { Speed = 1000, LimitSeconds = 60_000 };
        var chain = new ProcessingChain(design, new SlopeDetector());
        var live = new LiveSession(plan, await DeviceSet.OpenAsync([device]), chain, recorder, screen: null, Time, Log);
        live.Start();
        for (var block = 0; block < 60; block++)
        {
            device.Send(10_001);
        }

        // Far more ticks pass after the end than a quiet device is given.
        await Wait.UntilAsync(() => recorder.StoredSeconds > 50_000);
        var ticks = 0;
        await PassUntilAsync(() => ++ticks > 150, stepSeconds: 1);
        Assert.Equal(LiveSessionPhase.Recording, live.Status().Phase);
        Assert.Empty(live.Status().Alarms);

        var interrupted = live.InterruptAsync("The test is over.");
        await interrupted.WaitAsync(Wait.Limit);
        mayGoOn.Set();
        using var reader = await OpenStoredAsync(live);
        Assert.Equal(0, reader.Missing().Seconds);
        Assert.Contains(reader.Events(), entry =>
            entry is AlarmEvent alarm && alarm.Message.Contains("had not caught up", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_session_that_fails_as_it_is_built_is_neither_running_nor_locked()
    {
        var device = new ScriptedDevice { HasFaultyDriver = true };

        await Assert.ThrowsAsync<NotSupportedException>(() => Service.RecordAsync(Plan(device)));

        var session = Assert.Single(await Store.ListAsync(catalog => catalog.Sessions));
        Assert.Equal(SessionState.Interrupted, session.State);
        Assert.False(Store.IsBeingWritten(session));
    }

    [Fact]
    public async Task A_second_EEG_device_is_in_the_signal_check_under_names_of_its_own()
    {
        var plan = new LiveSessionPlan([ScriptedDevice.Eeg("C3", "Cz"), ScriptedDevice.Eeg("Cz", "Pz")], First);

        var preview = await Service.PreviewAsync(plan);
        preview.Override(First, "Pz", masked: true);

        var sites = preview.Quality().SelectMany(stream => stream.Sites).ToList();
        Assert.Equal(["C3", "Cz", "Cz (EEG 2)", "Pz"], sites.Select(state => state.Site.Name));
        Assert.Equal("Pz", Assert.Single(sites, state => state.IsMasked).Site.Name);
    }

    [Fact]
    public async Task A_listener_that_throws_raises_an_alarm_and_the_others_go_on()
    {
        var device = new ScriptedDevice();
        var eventLog = new SessionEventLog(recorder: null);
        var alarms = new AlarmBoard(eventLog, new SessionClock(Time, 1), new SessionLog(Log, 1, null));
        var chain = new ProcessingChain(PipelineDesign.Live, new SlopeDetector());
        var processor = new Processor(chain, await DeviceSet.OpenAsync([device]), null, eventLog, alarms, (_, _) => []);
        var heardCount = 0;
        processor.Optical!.Listen(
            processor.Isolated<SampleBlock>("The t-map is off", _ => throw new DivideByZeroException())
        );
        processor.Optical.Listen(block => heardCount += block.SampleCount);

        processor.Start();
        processor.Add(0, new SampleBlock([0], [1, 2], channelCount: 2));
        processor.Add(0, new SampleBlock([0.1], [1, 2], channelCount: 2));
        await processor.FinishAsync(new TaskCompletionSource().Task);

        Assert.Equal(2, heardCount);
        Assert.Contains("The t-map is off", Assert.Single(alarms.Messages()));
    }

    /// <summary>Holds processing up until the test lets it go on.</summary>
    [Step("held", "Held", "Waits.")]
    private sealed record Held : Stage
    {
        public required ManualResetEventSlim MayGoOn { get; init; }

        public override IReadOnlyList<StreamKind> Takes => AnyKind;

        public override bool IsCausal => true;

        public override string Describe() => Title;

        protected override StageRun Begin(StreamInfo input, StageContext context) => new Waiting(input, MayGoOn);

        private sealed class Waiting(StreamInfo input, ManualResetEventSlim mayGoOn) : StageRun
        {
            public override StreamInfo Output => input;

            public override SampleBlock Process(SampleBlock block)
            {
                mayGoOn.Wait(Wait.Limit);
                return block;
            }
        }
    }
}
