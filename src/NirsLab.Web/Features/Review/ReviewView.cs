using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Sessions;
using NirsLab.Lab.Review;
using NirsLab.Lab.Revisions;
using NirsLab.Signal;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Review;

/// <summary>What has been typed as a comment and not added yet. It outlasts a change of tab.</summary>
internal sealed class CommentDraft
{
    public string Text { get; set; } = "";
}

/// <summary>What the review page hands to its views.</summary>
/// <param name="Reopen">Opens the session again, after its annotations or imported events have changed.</param>
internal sealed record ReviewContext(
    SessionReview Review,
    PipelineDesign Design,
    Caller Me,
    Func<Task> Reopen,
    CommentDraft Comment
);

/// <summary>
/// A part of the review page. Its choices are kept in the URL, so that a shared link shows the same view.
/// </summary>
public abstract class ReviewView : LabComponent
{
    [CascadingParameter]
    private protected ReviewContext Page { get; set; } = null!;

    [Inject]
    private protected ReviewService Reviews { get; set; } = null!;

    [Inject]
    private protected NavigationManager Navigation { get; set; } = null!;

    private protected SessionReview Review => Page.Review;

    private protected bool IsRunning => Review.Session.State == SessionState.Running;

    private protected string? AskedCondition => Navigation.QueryValue("condition");

    private protected string[] AskedChannels => Navigation.QueryValues("channel");

    /// <summary>Returns a cache key for work that depends on the data, the pipeline and these choices.</summary>
    private protected string KeyOf(params object?[] choices) =>
        string.Join('\n', [Review.DataKey, Page.Design.Name, .. choices]);

    /// <summary>
    /// Runs the session through the page's pipeline. This is slow the first time, so call it from a job.
    /// </summary>
    private protected PreparedSession Prepare(CancellationToken cancellation) =>
        Review.Analysis(Page.Design, cancellation);

    private protected void ChooseChannels(IReadOnlyList<string> names)
    {
        // An empty list would vanish from the URL, which would bring the default channels back.
        string[] linked = names.Count > 0 ? [.. names] : ["none"];
        Navigation.Choose("channel", linked);
    }

    private protected async Task AnnotateAsync(Caller caller, Annotation draft)
    {
        try
        {
            await Reviews.AnnotateAsync(caller, Review.Session.Id, draft, seen: Review);
        }
        catch (StaleException)
        {
            // The user is shown what has changed, so that they can decide again.
            await Page.Reopen();
            throw;
        }

        await Page.Reopen();
    }
}
