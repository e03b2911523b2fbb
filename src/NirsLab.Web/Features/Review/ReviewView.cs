using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Components;
using NirsLab.Signal;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Review;

/// <summary>What the review page hands to its views.</summary>
/// <param name="Reopen">After the layer has changed.</param>
/// <param name="Comment">What has been typed but not added, which outlasts a change of view.</param>
internal sealed record Reviewing(
    SessionReview Review,
    PipelineDesign Design,
    Caller Me,
    Func<Task> Reopen,
    StrongBox<string> Comment
);

/// <summary>A part of the review page. Its choices are in the address, so that a link shows the same to someone else.</summary>
public abstract class ReviewView : LabComponent
{
    [CascadingParameter]
    private protected Reviewing Page { get; set; } = null!;

    private protected string? AskedCondition => Navigation.Asked("condition");

    private protected string[] AskedChannels => Navigation.AskedAll("channel");

    [Inject]
    private protected ReviewService Reviews { get; set; } = null!;

    [Inject]
    private protected NavigationManager Navigation { get; set; } = null!;

    private protected SessionReview Review => Page.Review;

    /// <summary>A key for work that depends on the data, the pipeline and these choices.</summary>
    private protected string KeyOf(params object?[] choices) =>
        string.Join('\n', [Review.DataKey, Page.Design.Name, .. choices]);

    private protected void Go(params (string Name, object? Value)[] choices) =>
        Navigation.NavigateTo(
            Navigation.GetUriWithQueryParameters(choices.ToDictionary(choice => choice.Name, choice => choice.Value)),
            replace: true
        );

    private protected void ChooseChannels(IReadOnlyList<string> rows) =>
        Go(("channel", rows.Count > 0 ? rows.ToArray() : ["none"]));

    private protected async Task AnnotateAsync(Annotation draft)
    {
        await Reviews.AnnotateAsync(await CallerAsync(), Review.Session.Id, draft);
        await Page.Reopen();
    }
}
