using NirsLab.Acquisition;
using NirsLab.Acquisition.Cues;
using NirsLab.Analysis.Events;
using NirsLab.Devices.Simulator;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks what is stored for what a subject screen reports, or fails to report.</summary>
public sealed class ScreenReportTests : AcquisitionTest
{
    // Tasks are planned at 10, 30 and 50 s.
    private static readonly Protocol Taps = new(
        "taps",
        "",
        [new("tap", new DisplayCue("Tap"), new SubjectTask(Activity.RightHand))],
        [new("", 1, [new RestStep(10), new TrialsStep(["tap"], 3, 10, 10, 10)])]
    );

    private ScreenLink Link => Service.ScreenOf(1);

    [Fact]
    public async Task The_measured_onset_is_the_marker_and_a_cue_not_confirmed_to_its_end_is_not_shown()
    {
        var (live, tasks) = await StartAsync(Taps);
        Advance(35);
        Link.Report([
            Onset(tasks[0], 10.012),
            Onset(tasks[0], 10.9),
            End(tasks[0], 20.004),
            Onset(tasks[1], 30.008),
            Onset(tasks[2], double.NaN),
            Onset(tasks[2], 50),
        ]);

        var (recording, events) = await FinishAsync(live);

        Assert.Equal(
            [("tap", 10.012), ("tap (not shown)", 30.008), ("tap (not shown)", 50)],
            recording.Markers.Select(marker => (marker.Label, marker.OnsetSeconds))
        );
        Assert.Equal(9.992, recording.Markers[0].DurationSeconds, 1e-9);
        Assert.Equal(
            [(true, 10), (true, 30), (false, 50)],
            events.OfType<CueEvent>().Select(cue => (cue.Measured, cue.PlannedOnsetSeconds))
        );
        Assert.Contains(events, entry =>
            entry is AlarmEvent alarm && alarm.Message.Contains("closed or off the network", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_report_that_comes_late_corrects_what_was_stored()
    {
        var (live, tasks) = await StartAsync(Taps);
        Advance(25);
        await PassUntilAsync(() => live.Events().OfType<CueEvent>().Any(cue => cue.NotShown), stepSeconds: 0.01);

        Link.Report([Onset(tasks[0], 10.01), End(tasks[0], 20.01)]);

        var (recording, _) = await FinishAsync(live);
        Assert.Equal("tap", recording.Markers[0].Label);
    }

    [Fact]
    public async Task A_cue_that_a_cut_off_screen_showed_during_a_pause_is_stored_as_it_happened()
    {
        var (live, tasks) = await StartAsync(Taps);
        Advance(5);
        live.Pause(First);
        Advance(20);
        Link.Report([Onset(tasks[0], 10), End(tasks[0], 20)]);
        live.Resume(First);

        var (recording, _) = await FinishAsync(live);

        Assert.Equal(
            [("tap", 10), ("tap (not shown)", 30)],
            recording.Markers.Take(2).Select(marker => (marker.Label, marker.OnsetSeconds))
        );
    }

    [Fact]
    public async Task A_self_paced_page_waits_and_the_protocol_goes_on_from_the_moment_of_its_answer()
    {
        var (live, periods) = await StartAsync(
            Taps with
            {
                Blocks = [new("", 1, [new RatingStep("Tired?"), new BreakStep("Break"), .. Taps.Blocks[0].Steps])],
            },
            tasksOnly: false
        );
        Advance(100);
        Assert.Null(live.Status().Progress!.PeriodSecondsLeft);

        Link.Report([Onset(periods[0], 1), new ScreenReport(ReportKind.Continue, periods[0].Id, 90, Value: 4)]);
        live.Continue(First);

        var (_, events) = await FinishAsync(live);
        var rating = Assert.Single(events.OfType<RatingEvent>());
        Assert.Equal(("Tired?", 4, 89), (rating.Question, rating.Value, rating.ReactionSeconds));
        Assert.Equal(110.25, events.OfType<CueEvent>().First().PlannedOnsetSeconds);
    }

    [Fact]
    public async Task Only_stimuli_whose_whole_window_was_on_screen_count_as_unanswered()
    {
        var (live, tasks) = await StartAsync(
            Taps with
            {
                Conditions = [new("tap", new DigitNBackCue(1, Digits: 5), new SubjectTask(Activity.Mental))],
            }
        );
        var task = tasks[0];
        var expected = tasks[0].Stimuli.Select(stimulus => stimulus.Expected).ToList();
        Advance(19);
        Link.Report([
            Onset(task, 10),
            .. Enumerable.Range(0, 4).Select(item => Onset(task, 10 + (2 * item)) with { Stimulus = item }),
        ]);
        // The first stimulus is answered rightly and then again, and the second wrongly.
        Link.Report([
            new(ReportKind.Answer, task.Id, 10.5, 0, expected[0]),
            new(ReportKind.Answer, task.Id, 10.9, 0, 1 - expected[0]),
            new(ReportKind.Answer, task.Id, 12.25, 1, 1 - expected[1]),
        ]);

        var (_, events) = await FinishAsync(live);
        var responses = events.OfType<ResponseEvent>().Select(entry => entry.Response);

        Assert.Equal(
            [(true, 0.5), (false, 0.25), (false, null)],
            responses.Select(response => (response.IsCorrect, response.Answer?.ReactionSeconds))
        );
    }

    [Fact]
    public async Task A_session_does_not_start_while_the_screen_cannot_load_its_image()
    {
        var image = new MediaRef(new string('a', 64), "hand.png");
        Link.Beat("window", new ScreenBeat(Visible: true, SoundOn: true, Revision: 0, Unsent: 0, Loaded: true));
        var condition = Taps.Conditions[0] with { Cue = new DisplayCue { Image = image } };
        var protocol = Taps with { Conditions = [condition] };
        var starting = Service.RecordAsync(Plan(new SimulatorSettings()) with { Protocol = protocol });
        await Wait.UntilAsync(() => Link.MayFetch(image.Hash));

        Link.Beat(
            "window",
            new ScreenBeat(Visible: true, SoundOn: true, Revision: 1, Unsent: 0, Loaded: false, image.Hash)
        );

        await Wait.RefusedAsync("cannot load hand.png", () => starting);
        Assert.Empty(await Store.ListAsync(catalog => catalog.Sessions));
    }

    [Fact]
    public async Task Trials_from_before_a_screen_was_paired_are_not_shown()
    {
        var live = await Service.RecordAsync(Plan(new SimulatorSettings()) with { Protocol = Taps });
        await PassUntilAsync(
            () => live.Status().Seconds > 45 && live.Events().OfType<CueEvent>().Count() == 2,
            stepSeconds: 1
        );
        var programme = await Link.FollowAsync(CancellationToken.None).FirstAsync();
        var lastTask = programme.Periods.Last(period => period.Kind == PeriodKind.Task);

        Link.Beat("window", new ScreenBeat(Visible: true, SoundOn: true, Revision: 0, Unsent: 0, Loaded: true));
        await PassUntilAsync(() => live.Events().OfType<CueEvent>().First().NotShown, stepSeconds: 0.05);
        Advance(61 - live.Status().Seconds);
        Link.Report([Onset(lastTask, 50), End(lastTask, 60)]);

        var (_, events) = await FinishAsync(live);
        Assert.Equal([true, true, false], events.OfType<CueEvent>().Select(cue => cue.NotShown));
    }

    private static ScreenReport Onset(ProgrammePeriod period, double seconds) =>
        new(ReportKind.Onset, period.Id, seconds);

    private static ScreenReport End(ProgrammePeriod period, double seconds) => new(ReportKind.End, period.Id, seconds);

    private async Task<(LiveSession Live, List<ProgrammePeriod> Periods)> StartAsync(
        Protocol protocol,
        bool tasksOnly = true
    )
    {
        Link.Beat("window", new ScreenBeat(Visible: true, SoundOn: true, Revision: 0, Unsent: 0, Loaded: true));
        var live = await Service.RecordAsync(Plan(new SimulatorSettings()) with { Protocol = protocol });

        // A session with a screen starts with a countdown, which this skips.
        Advance(-live.Status().Seconds);
        var programme = await Link.FollowAsync(CancellationToken.None).FirstAsync();
        var periods = programme.Periods.Where(period => !tasksOnly || period.Kind == PeriodKind.Task);
        return (live, periods.ToList());
    }

    private async Task<(Recording Recording, IReadOnlyList<SessionEvent> Events)> FinishAsync(LiveSession live)
    {
        await PassUntilAsync(() => live.HasEnded, stepSeconds: 1);
        var (_, recording, events) = await ResultAsync(live);
        return (recording, events);
    }
}
