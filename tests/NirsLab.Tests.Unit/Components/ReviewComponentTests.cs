using Bunit;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using NirsLab.Lab.Review;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;
using NirsLab.Web.Features.Review;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks the review page on a short recording of the simulated subject.</summary>
public sealed class ReviewComponentTests : ComponentTest
{
    [Fact]
    public async Task The_summary_shows_the_sessions_facts()
    {
        var sessionId = await Lab.RecordAsync();

        var page = OpenPage(sessionId);

        var facts = page.WaitForElement("dl.facts").TextContent;
        Assert.StartsWith("P-01", page.Find("h1").TextContent, StringComparison.Ordinal);
        Assert.Contains(sessionId, facts, StringComparison.Ordinal);
        Assert.Contains($"{Lab.Operator.Name}, on ", facts, StringComparison.Ordinal);
        Assert.Contains("at 20× speed", facts, StringComparison.Ordinal);
        Assert.Contains("ch at 10 Hz", facts, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_comment_is_stored_and_listed_and_leaves_the_field_empty()
    {
        var sessionId = await Lab.RecordAsync();
        var page = OpenPage(sessionId);

        await TypeAsync(page, "Comment", "The cap slipped.");
        await page.InvokeAsync(() => page.Find("[aria-label=Review] form").SubmitAsync());

        page.Shows("The cap slipped.");
        page.WaitForAssertion(() => Assert.Empty(page.Field("Comment").GetAttribute("value") ?? ""));
        var comment = await OnlyAnnotationAsync(sessionId);
        Assert.Equal(AnnotationKind.Comment, comment.Kind);
        Assert.Equal("The cap slipped.", comment.Text);
        Assert.Equal(Lab.Operator.Name, comment.Author);
    }

    [Fact]
    public async Task The_channel_that_is_chosen_in_the_dialog_is_marked_as_bad()
    {
        var sessionId = await Lab.RecordAsync();
        var review = await Lab.Get<ReviewService>().OpenAsync(Lab.Operator, sessionId);
        var lastSite = review.Header.Streams.SelectMany(Site.In).Last().Name;
        var page = OpenPage(sessionId, "?view=signals");

        page.Shows("Mark a bad channel");
        await page.InvokeAsync(() => page.Button("Mark a bad channel").ClickAsync(new MouseEventArgs()));
        await ChooseAsync(Dialogs, "Channel", lastSite);
        await TypeAsync(Dialogs, "Reason", "Hair");
        await Dialogs.InvokeAsync(() => Dialogs.Find("form").SubmitAsync());

        page.Shows($"{lastSite} is bad. Hair");
        var mark = await OnlyAnnotationAsync(sessionId);
        Assert.Equal(AnnotationKind.BadChannel, mark.Kind);
        Assert.Equal(lastSite, mark.Label);
    }

    private static async Task TypeAsync<T>(IRenderedComponent<T> component, string label, string text)
        where T : IComponent
    {
        // The page renders in the background, so the field is found and changed in one turn of the renderer.
        component.Shows(label);
        await component.InvokeAsync(() => component.Field(label).ChangeAsync(new ChangeEventArgs { Value = text }));
    }

    private IRenderedComponent<ReviewPage> OpenPage(string sessionId, string query = "")
    {
        Navigation.NavigateTo($"/sessions/{sessionId}{query}");
        return Context.Render<ReviewPage>(parameters => parameters.Add(page => page.Id, sessionId));
    }

    private async Task<Annotation> OnlyAnnotationAsync(string sessionId) =>
        Assert.Single(await Lab.Get<ReviewService>().HistoryAsync(Lab.Operator, sessionId));
}
