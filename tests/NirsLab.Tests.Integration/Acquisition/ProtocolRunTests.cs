using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Devices.Simulator;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Scoring;
using NirsLab.Protocols.Timelines;
using NirsLab.Storage.Catalog;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks sessions that run a protocol, and the operator's changes to it.</summary>
public sealed class ProtocolRunTests : AcquisitionTest
{
    private static readonly Protocol Demo = BuiltInProtocols.Named("demo");

    public static TheoryData<string> BuiltInNames => [.. BuiltInProtocols.All.Select(protocol => protocol.Name)];

    [Fact]
    public async Task A_protocol_runs_to_its_end_and_the_stored_session_recomputes_to_the_same_decisions()
    {
        var live = await StartAsync();
        await PassUntilAsync(() => live.HasEnded, stepSeconds: 3.7);

        var (stored, reader) = await StoredAsync(live.SessionId);
        using (reader)
        {
            var header = reader.Header;
            var recording = reader.ReadRecording();
            var hemoglobin = header.Pipeline!.Apply(recording.Main, header.Montage);
            var timeline = header.Protocol!.Expand(header.Seed);

            Assert.Equal(SessionState.Completed, stored.State);
            Assert.Equal(timeline.DurationSeconds, stored.Seconds, 0.1);
            Assert.Equal(timeline.Trials(), recording.Markers);
            Assert.NotEmpty(reader.Decisions());
            var recomputed = header.Detector!.Start(hemoglobin.Info, header.Montage).Process(hemoglobin.Samples);
            Assert.Equal(recomputed, reader.Decisions());
        }
    }

    [Fact]
    public async Task A_pause_cuts_the_task_short_and_delays_the_rest_while_recording_goes_on()
    {
        var planned = Demo.Expand(5).Trials().ToList();
        var live = await StartAsync();
        Advance(24);
        Assert.Contains("taken for one", Assert.Throws<InputException>(() => live.AddMarker(First, "left")).Message);
        live.Pause(First);
        Advance(100);
        var progress = live.Status().Progress!;
        Assert.True(progress.IsPaused);
        Assert.Equal(1, progress.Trial);
        live.Resume(First);
        await PassUntilAsync(() => live.HasEnded, stepSeconds: 5);

        var (_, recording, events) = await ResultAsync(live);
        var cues = events.OfType<CueEvent>().ToList();

        // The first task lost 5.75 s, and the pause lasted 100 s.
        Assert.Equal([true, false, false, false], cues.Select(cue => cue.CutShort));
        Assert.Equal(4.25, cues[0].DurationSeconds, 1e-9);
        Assert.Equal(planned[3].OnsetSeconds + 94.25, cues[3].OnsetSeconds, 1e-9);
        Assert.Equal(recording.Main.EndSeconds * 10, recording.Main.Samples.SampleCount, 1e-6);
    }

    [Fact]
    public async Task A_skip_that_is_confirmed_late_and_a_second_repeat_change_nothing()
    {
        var live = await StartAsync();
        var seen = live.TrialToSkip();
        await PassUntilAsync(() => live.TrialToSkip() != seen, stepSeconds: 1);

        var lateSkip = Assert.Throws<InputException>(() => live.SkipTrial(First, seen));
        live.RepeatTrial(First);
        var secondRepeat = Assert.Throws<InputException>(() => live.RepeatTrial(First));
        await PassUntilAsync(() => live.HasEnded, stepSeconds: 5);

        var (_, _, events) = await ResultAsync(live);
        Assert.StartsWith("Trial 1 is no longer", lateSkip.Message, StringComparison.Ordinal);
        Assert.StartsWith("Trial 1 is already", secondRepeat.Message, StringComparison.Ordinal);
        Assert.Equal([1, 1, 2, 3, 4], events.OfType<CueEvent>().Select(cue => cue.Trial));
    }

    [Fact]
    public async Task A_skipped_trial_is_left_out_and_a_repeated_one_runs_again_and_both_are_recorded()
    {
        var live = await StartAsync();
        Assert.Throws<InputException>(() => live.RepeatTrial(First));
        live.SkipTrial(First);
        Advance(25);
        live.RepeatTrial(First);
        live.SkipTrial(First);
        await PassUntilAsync(() => live.HasEnded, stepSeconds: 5);

        var (_, _, events) = await ResultAsync(live);
        var cues = events.OfType<CueEvent>().ToList();

        Assert.Equal(
            [(2, 5.25, false), (2, 10, true), (3, 10, false), (4, 10, false)],
            cues.Select(cue => (cue.Trial, cue.DurationSeconds, cue.IsRepeat))
        );
        Assert.InRange(cues[1].OnsetSeconds - 25.25, 14, 18);
        Assert.Equal(
            [(ControlAction.Skipped, 1), (ControlAction.Repeated, 2), (ControlAction.Skipped, 2)],
            events.OfType<ControlEvent>().Select(entry => (entry.Action, entry.Trial ?? 0))
        );
    }

    [Theory]
    [MemberData(nameof(BuiltInNames))]
    public async Task The_simulated_subject_performs_a_built_in_protocol_with_its_answers(string name)
    {
        var protocol = BuiltInProtocols.Named(name);
        var timeline = protocol.Expand(3);
        var live = await Service.RecordAsync(
            new LiveSessionPlan([new SimulatorSettings(2)], First)
            {
                Protocol = protocol,
                Seed = 3,
                SimulatesAnswers = true,
            }
        );
        await PassUntilAsync(() => live.HasEnded, stepSeconds: 200);

        var (state, recording, events) = await ResultAsync(live);
        var score = Score.Of([.. events.OfType<ResponseEvent>().Select(entry => entry.Response)]);

        Assert.Equal(SessionState.Completed, state);
        Assert.Equal(timeline.Trials().Select(trial => trial.Label), recording.Markers.Select(marker => marker.Label));
        Assert.Equal(
            timeline.Periods.Count(period => period.Kind == PeriodKind.Rating),
            events.OfType<RatingEvent>().Count(rating => rating.Simulated)
        );
        Assert.Equal(timeline.Periods.Sum(period => period.Stimuli.Count), score.Stimuli);
        Assert.InRange(score.Correct, 0.75 * score.Stimuli, 0.95 * score.Stimuli);
    }

    private Task<LiveSession> StartAsync() =>
        Service.RecordAsync(Plan(new SimulatorSettings()) with { Protocol = Demo, Seed = 5 });
}
