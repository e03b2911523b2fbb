using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Review;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>Lists a session's comments, marks and verdicts, and lets a reviewer add to them or take one back.</summary>
public sealed partial class NotesPanel
{
    // A link to a note shows this much of the signal on either side of it.
    private const double ContextSeconds = 30;

    private List<Annotation> _history = [];
    private SessionReview? _listedReview;

    /// <summary>The time that a comment is on, or null for the whole session.</summary>
    [Parameter]
    public double? AtSeconds { get; set; }

    private string Placeholder =>
        AtSeconds is { } seconds ? $"On the moment at {seconds:0.0} s" : "On the session, or the reason for a flag";

    protected override async Task OnParametersSetAsync()
    {
        if (_listedReview != Review)
        {
            _listedReview = Review;
            await AttemptAsync(async caller => _history = await Reviews.HistoryAsync(caller, Review.Session.Id));
        }
    }

    private static string RetractionOf(Annotation note) =>
        note.RetractedBy is null ? "" : $"; taken back by {note.RetractedBy}";

    private string LinkTo(double onsetSeconds, double durationSeconds)
    {
        var from = onsetSeconds - ContextSeconds;
        var to = onsetSeconds + durationSeconds + ContextSeconds;
        return $"/sessions/{Review.Session.Id}?view=signals&at={onsetSeconds:0.###}&from={from:0}&to={to:0}";
    }

    private async Task AddAsync(Caller caller, AnnotationKind kind)
    {
        var onsetSeconds = kind == AnnotationKind.Comment ? AtSeconds : null;
        var draft = new Annotation
        {
            Kind = kind,
            Text = Page.Comment.Text,
            OnsetSeconds = onsetSeconds,
        };
        await AnnotateAsync(caller, draft);
        Page.Comment.Text = "";
    }

    private Task RetractAsync(Annotation note) =>
        AttemptAsync(async caller =>
        {
            await Reviews.RetractAsync(caller, note.Id);
            await Page.Reopen();
        });
}
