using System.Net;
using System.Runtime.InteropServices;
using NirsLab.Acquisition;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Access;
using NirsLab.Lab.Live;
using NirsLab.Lab.Review;
using NirsLab.Lab.Sessions;
using NirsLab.Protocols;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Reports;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks annotations, approval, filters and the analyses of review.</summary>
public sealed class ReviewTests
{
    [Fact]
    public async Task Analyses_respect_the_layer_and_the_recording_stays_as_it_was()
    {
        await using var lab = await TestLab.StartAsync();
        var id = await lab.AddSessionAsync(lab.SubjectId, 1);
        var reviews = lab.Get<ReviewService>();
        var before = await reviews.OpenAsync(lab.Supervisor, id);
        Annotation[] marks =
        [
            new()
            {
                Kind = AnnotationKind.BadSpan,
                OnsetSeconds = 22,
                DurationSeconds = 3,
            },
            new() { Kind = AnnotationKind.BadChannel, Label = "S2_D3" },
            new() { Kind = AnnotationKind.RemovedEvent, EventId = before.Events[1].Id },
            new()
            {
                Kind = AnnotationKind.CorrectedEvent,
                EventId = before.Events[3].Id,
                OnsetSeconds = 126,
                DurationSeconds = 9,
                Label = "other",
            },
        ];
        foreach (var mark in marks)
        {
            await reviews.AnnotateAsync(lab.Supervisor, id, mark);
        }

        var review = await reviews.OpenAsync(lab.Supervisor, id, before);
        var analysis = review.Analysis(PipelineDesign.Review, default);
        Assert.Equal(
            [(90, SimulatedStudy.Moving), (126, "other"), (160, SimulatedStudy.Moving), (195, SimulatedStudy.Still)],
            analysis.Recording.Markers.Select(marker => ((int)marker.OnsetSeconds, marker.Label))
        );
        Assert.Equal(["S2_D3"], analysis.Excluded);
        var pairs = analysis.Fit(new(), default).Estimates.Select(estimate => $"{estimate.Channel.Pair}").ToHashSet();
        Assert.Equal((23, false), (pairs.Count, pairs.Contains("S2_D3")));
        var hemoglobin = analysis.Hemoglobin!.Samples;
        bool HasValueAt(double seconds) => double.IsFinite(hemoglobin[hemoglobin.CountBefore(seconds), 0]);
        Assert.True(HasValueAt(21));
        Assert.False(HasValueAt(23));
        Assert.True(HasValueAt(26));
        Assert.All(review.Read(reader => reader.ReadRecording().Main.Samples.Values), value =>
            Assert.True(double.IsFinite(value))
        );

        foreach (var note in await reviews.HistoryAsync(lab.Operator, id))
        {
            await reviews.RetractAsync(lab.Operator, note.Id);
        }

        var retracted = await reviews.OpenAsync(lab.Supervisor, id, review);
        Assert.Equal(before.Markers, retracted.Analysis(PipelineDesign.Review, default).Recording.Markers);
        var history = await reviews.HistoryAsync(lab.Operator, id);
        Assert.Equal(4, history.Count(note => note is { Author: "supervisor", RetractedBy: "operator" }));
    }

    [Fact]
    public async Task An_approval_is_a_supervisors_and_lapses_when_the_marks_change()
    {
        await using var lab = await TestLab.StartAsync();
        var id = await lab.AddSessionAsync(lab.SubjectId, 1, trials: 1);
        var reviews = lab.Get<ReviewService>();
        async Task<ReviewState> StateAfterAsync(Caller caller, Annotation note)
        {
            await reviews.AnnotateAsync(caller, id, note);
            var reopened = await reviews.OpenAsync(caller, id);
            return reopened.Session.Review;
        }

        await Assert.ThrowsAsync<InputException>(() =>
            StateAfterAsync(lab.Operator, new() { Kind = AnnotationKind.Approval })
        );
        await Assert.ThrowsAsync<NotFoundException>(() =>
            StateAfterAsync(lab.Outsider, new() { Kind = AnnotationKind.Comment, Text = "Hello" })
        );
        await Assert.ThrowsAsync<InputException>(() =>
            StateAfterAsync(
                lab.Supervisor,
                new()
                {
                    Kind = AnnotationKind.BadSpan,
                    OnsetSeconds = 500,
                    DurationSeconds = 1,
                }
            )
        );
        await Assert.ThrowsAsync<InputException>(() =>
            StateAfterAsync(lab.Supervisor, new() { Kind = AnnotationKind.BadChannel, Label = "S9_D9" })
        );
        Assert.Equal(
            ReviewState.Approved,
            await StateAfterAsync(lab.Supervisor, new() { Kind = AnnotationKind.Approval })
        );
        Assert.Equal(
            ReviewState.Approved,
            await StateAfterAsync(lab.Operator, new() { Kind = AnnotationKind.Comment, Text = "Thanks" })
        );
        Assert.Equal(
            ReviewState.Unreviewed,
            await StateAfterAsync(lab.Operator, new() { Kind = AnnotationKind.BadChannel, Label = "S2_D3" })
        );
        Assert.Equal(
            ReviewState.Flagged,
            await StateAfterAsync(lab.Operator, new() { Kind = AnnotationKind.Flag, Text = "Cap slipped" })
        );

        foreach (
            var (user, status) in new[] { (lab.Supervisor, HttpStatusCode.OK), (lab.Outsider, HttpStatusCode.NotFound) }
        )
        {
            using var client = lab.Client(await lab.SignInAsync(user));
            var report = await client.GetAsync($"/api/v1/sessions/{id}/report");
            Assert.Equal(status, report.StatusCode);
        }
    }

    [Fact]
    public async Task An_approval_lapses_when_events_are_imported_or_removed_or_the_subject_changes()
    {
        await using var lab = await TestLab.StartAsync();
        var id = await lab.AddSessionAsync(lab.SubjectId, 1, trials: 1);
        var other = await lab.AddSubjectAsync("P-02");
        var reviews = lab.Get<ReviewService>();
        var tables = lab.Get<EventTables>();
        var sessions = lab.Get<SessionService>();
        Task ImportAsync() => tables.ImportAsync(lab.Operator, id, "onset,duration,label\n10,5,x"u8.ToArray());
        (Func<Task> Change, bool Lapses)[] changes =
        [
            (ImportAsync, true),
            (ImportAsync, false),
            (() => tables.RemoveImportedAsync(lab.Operator, id), true),
            (() => sessions.EditAsync(lab.Operator, id, lab.SubjectId, "Tired"), false),
            (() => sessions.EditAsync(lab.Operator, id, other, "Tired"), true),
        ];
        var isApproved = false;
        foreach (var (change, lapses) in changes)
        {
            if (!isApproved)
            {
                await reviews.AnnotateAsync(lab.Supervisor, id, new() { Kind = AnnotationKind.Approval });
            }

            isApproved = !lapses;
            await change();
            var session = await sessions.GetAsync(lab.Operator, id);
            Assert.Equal(lapses ? ReviewState.Unreviewed : ReviewState.Approved, session.Review);
        }

        var review = await reviews.OpenAsync(lab.Operator, id);
        Assert.Contains(
            "Approved, which has since lapsed",
            await lab.Get<ReportWriter>().WriteAsync(review, PipelineDesign.Review, default),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("finger-tapping", false)]
    [InlineData(null, true)]
    public async Task An_operators_marker_is_a_trial_only_where_no_protocol_ran(string? protocol, bool isTrial)
    {
        await using var lab = await TestLab.StartAsync();
        var live = await lab.Get<LiveService>()
            .RecordAsync(
                lab.Operator,
                lab.Setup with
                {
                    ProtocolId = protocol is null ? null : await lab.ProtocolIdAsync(protocol),
                    Speed = 10,
                }
            );
        await Wait.UntilAsync(() => live.Status().Seconds > 1);
        live.AddMarker(lab.Operator.AsLiveSessionOperator(), "cough");
        await live.StopAsync(lab.Operator.AsLiveSessionOperator());

        var review = await lab.Get<ReviewService>().OpenAsync(lab.Operator, live.SessionId!);
        Assert.Equal(isTrial, review.Read(reader => reader.Trials()).Any(trial => trial.Label == "cough"));
        Assert.Contains(review.Read(reader => reader.ReadRecording()).Markers, marker => marker.Label == "cough");
    }

    [Fact]
    public async Task A_session_whose_trials_are_all_marked_bad_is_not_said_to_have_no_markers()
    {
        await using var lab = await TestLab.StartAsync();
        var id = await lab.AddSessionAsync(lab.SubjectId, 1, trials: 1);
        var reviews = lab.Get<ReviewService>();
        await reviews.AnnotateAsync(
            lab.Supervisor,
            id,
            new()
            {
                Kind = AnnotationKind.BadSpan,
                OnsetSeconds = 21,
                DurationSeconds = 1,
            }
        );

        var review = await reviews.OpenAsync(lab.Supervisor, id);
        var analysis = review.Analysis(PipelineDesign.Review, default);
        Assert.Contains(
            "touches a bad span",
            Assert.Throws<InputException>(() => analysis.RequireCondition(null)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_running_session_feeds_a_t_map_that_peaks_opposite_the_hand()
    {
        await using var lab = await TestLab.StartAsync();
        var live = await lab.Get<AcquisitionService>()
            .RecordAsync(
                new LiveSessionPlan([new SimulatorSettings()], lab.Operator.AsLiveSessionOperator())
                {
                    Protocol = BuiltInProtocols.Named("left-right-hand"),
                    Seed = 1,
                    Speed = 200,
                }
            );
        await live.Completion;

        var frames = await live.Feed.WatchAsync(null, default).ToListAsync();
        var pairs = live.Feed.Hemoglobin!.Pairs();
        var lastChunk = frames.SelectMany(frame => frame.Chunks).Last(chunk => chunk.Trace == "model");
        var tValues = MemoryMarshal.Cast<byte, float>(lastChunk.Values).ToArray();

        // The newest sample holds a t-value for each pair in each of the two conditions.
        var latest = tValues[^(2 * pairs.Count)..];
        var peaks = latest.Chunk(pairs.Count).Select(values => pairs[Array.IndexOf(values, values.Max())]).ToList();
        Assert.Equal(["left", "right"], live.Feed.Conditions);
        Assert.Matches("^S[34]_.* S[12]_", string.Join(' ', peaks));
    }

    [Fact]
    public async Task Each_filter_finds_its_sessions()
    {
        await using var lab = await TestLab.StartAsync();
        var other = await lab.AddSubjectAsync("P-02");
        var plain = await lab.AddSessionAsync(
            lab.SubjectId,
            1,
            session => session.StartedUtc = new DateTime(2026, 3, 1, 23, 59, 0, DateTimeKind.Utc),
            trials: 1
        );
        var odd = await lab.AddSessionAsync(
            other,
            2,
            session =>
            {
                session.ProtocolName = "100%";
                session.OperatorName = "night";
                session.Quality = 0.5;
                session.Review = ReviewState.Flagged;
                session.StartedUtc = new DateTime(2026, 3, 2, 0, 0, 0, DateTimeKind.Utc);
            },
            trials: 1
        );
        (SessionFilter Filter, string[] Ids)[] cases =
        [
            (new(Study: lab.StudyId), [odd, plain]),
            (new(Study: lab.StudyId + 1), []),
            (new(Subject: other), [odd]),
            (new(Protocol: "100%"), [odd]),
            (new(Protocol: ""), [plain]),
            (new("%"), [odd]),
            (new(Operator: "operator"), [plain]),
            (new(To: new DateOnly(2026, 3, 1)), [plain]),
            (new(From: new DateOnly(2026, 3, 2)), [odd]),
            (new(Quality: "good"), [plain]),
            (new(Quality: "poor"), [odd]),
            (new(Review: "flagged"), [odd]),
            (new(Subject: other, Review: "unreviewed"), []),
        ];
        foreach (var (filter, ids) in cases)
        {
            var found = await lab.Get<SessionService>().ListAsync(lab.Supervisor, filter);
            Assert.Equal(ids, found.Select(session => session.Id));
        }
    }

    [Fact]
    public async Task A_long_stretch_is_drawn_from_few_points_that_keep_each_spike()
    {
        await using var lab = await TestLab.StartAsync();
        double[] times = [.. Enumerable.Range(0, 303_000).Select(sample => sample / 1000.0)];
        var values = new double[times.Length];
        values[123_456] = 500;
        values[302_900] = -300;
        var stream = new RecordedStream(
            new("EEG", StreamKind.Eeg, 1000, [new(new LabelKey("Cz"), Units.Microvolt)]),
            new SampleBlock(times, values, 1)
        );
        var id = await lab.ImportAsync(new Recording([stream], Montage.Empty, []));
        var review = await lab.Get<ReviewService>().OpenAsync(lab.Supervisor, id);

        var (drawn, columns) = review.Read(reader => reader.Window(0, [0], 0, 303));
        Assert.InRange(drawn.Length, 1000, 6000);
        Assert.Equal(123.456, drawn[Array.IndexOf(columns[0], 500)], 0.13);
        Assert.Equal(302.9, drawn[Array.IndexOf(columns[0], -300)], 0.13);
        Assert.Equal(values[123_000..124_001], review.Read(reader => reader.Window(0, [0], 123, 124)).Columns[0]);
    }
}
