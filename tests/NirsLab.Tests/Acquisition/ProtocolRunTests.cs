using NirsLab.Acquisition;
using NirsLab.Devices;
using NirsLab.Protocols;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;

namespace NirsLab.Tests.Acquisition;

public sealed class ProtocolRunTests : AcquisitionTest
{
    private static readonly Protocol Demo = BuiltInProtocols.Named("demo");

    [Fact]
    public async Task A_protocol_runs_to_its_end_and_the_stored_session_recomputes_to_the_same_decisions()
    {
        var run = await StartAsync();
        await PassUntilAsync(() => run.HasEnded, stepSeconds: 3.7);

        var (line, reader) = await StoredAsync(run.SessionId);
        using (reader)
        {
            var (header, recording) = (reader.Header, reader.ReadRecording());
            var hemoglobin = header.Pipeline!.Apply(recording.Main, header.Montage);
            var timeline = header.Protocol!.Expand(header.Seed);

            Assert.Equal(SessionState.Completed, line.State);
            Assert.Equal(timeline.DurationSeconds, line.Seconds, 0.1);
            Assert.Equal(timeline.Trials(), recording.Markers);
            Assert.NotEmpty(reader.Decisions());
            Assert.Equal(header.Detector!.Start(hemoglobin.Info, header.Montage).Process(hemoglobin.Samples), reader.Decisions());
        }
    }

    [Fact]
    public async Task A_pause_cuts_the_task_short_and_delays_the_rest_while_recording_goes_on()
    {
        var planned = Demo.Expand(5).Trials().ToList();
        var run = await StartAsync();
        Advance(24);
        run.Pause(First);
        Advance(100);
        Assert.Equal((true, 1), (run.Status().Progress!.IsPaused, run.Status().Progress!.Trial));
        run.Resume(First);
        await PassUntilAsync(() => run.HasEnded, stepSeconds: 5);

        var (_, recording, events) = await ResultAsync(run);
        var cues = events.OfType<CueEvent>().ToList();

        // The first task lost 5.8 s, and the pause lasted 100 s.
        Assert.Equal([true, false, false, false], cues.Select(cue => cue.CutShort));
        Assert.Equal(4.2, cues[0].DurationSeconds, 1e-9);
        Assert.Equal(planned[3].OnsetSeconds + 94.2, cues[3].OnsetSeconds, 1e-9);
        Assert.Equal(recording.Main.EndSeconds * 10, recording.Main.Samples.SampleCount, 1e-6);
    }

    [Fact]
    public async Task The_onset_that_the_screen_measured_is_the_marker()
    {
        var run = await StartAsync();
        var screen = Service.ScreenOf(1);
        await using var following = screen.FollowAsync(CancellationToken.None).GetAsyncEnumerator();
        await following.MoveNextAsync();
        var tasks = following.Current!.Periods.Where(period => period.Period.Kind == PeriodKind.Task).ToList();

        Advance(21);
        screen.ReportShown(tasks[0].Id, 20.012);
        screen.ReportShown(tasks[0].Id, 20.9);
        screen.ReportShown(tasks[1].Id, double.NaN);
        await PassUntilAsync(() => run.HasEnded, stepSeconds: 5);

        var (_, recording, events) = await ResultAsync(run);
        Assert.Equal(20.012, recording.Markers[0].OnsetSeconds);
        Assert.Equal([(true, 20), (false, tasks[1].OnsetSeconds)], events.OfType<CueEvent>().Take(2).Select(cue => (cue.Measured, cue.PlannedOnsetSeconds)));
    }

    private Task<Run> StartAsync() => Service.RecordAsync(Plan(new SimulatorSettings()) with { Protocol = Demo, Seed = 5 });
}
