using Bunit;
using NirsLab.Lab.Protocols;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Web.Features.Protocols.Designer;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks what the designer shows and saves as a protocol is edited.</summary>
public sealed class DesignerPageTests : ComponentTest
{
    private int _protocolId;

    [Fact]
    public async Task Text_that_is_no_number_is_pointed_out_and_not_saved_until_it_is_mended()
    {
        var page = await OpenBlankAsync();

        await page.Field("Task (s)").InputAsync("ten");
        page.Shows("To mend before saving");
        page.Shows("This shows the design as it was before the problems.");
        await page.Button("Save").ClickAsync();
        page.Shows("Not saved. Block 1, step 2, Task (s): it must be from");

        await page.Field("Task (s)").InputAsync("5,5");
        Assert.Empty(page.FindAll(".form-error"));
        await page.Button("Save").ClickAsync();

        var saved = await SavedDesignAsync();
        Assert.Equal(5.5, saved.Expand(seed: 1).Trials().First().DurationSeconds);
        Assert.Equal("Saved", page.Find("[data-testid=save-state]").TextContent.Trim());
    }

    [Fact]
    public async Task Every_kind_of_cue_is_offered_with_the_fields_that_it_describes()
    {
        var page = await OpenBlankAsync();

        foreach (var kind in CueCatalog.All)
        {
            await ChooseAsync(page, "Cue", kind.Title);

            Assert.All(kind.Fields, described => page.Field(described.Label));
            page.Shows(kind.Description ?? "");
            Assert.DoesNotContain("To mend before saving", page.Text(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task An_n_back_cue_sets_the_length_of_its_task_and_is_saved_as_typed()
    {
        var page = await OpenBlankAsync();

        await ChooseAsync(page, "Cue", "Digit n-back");
        await page.Field("Targets (%)").InputAsync("35");
        await page.Button("Save").ClickAsync();

        page.Shows("As long as the n-back series");
        var saved = await SavedDesignAsync();
        Assert.Equal(new DigitNBackCue(N: 2, TargetRate: 0.35), saved.Conditions.Single().Cue);
    }

    [Fact]
    public async Task A_removed_condition_comes_back_with_its_trials()
    {
        var page = await OpenBlankAsync();

        await page.Find("[aria-label='Remove condition 1']").ClickAsync();
        page.Shows("Removed condition 1.");
        page.Shows("Add a condition above first.");
        await page.Button("Undo").ClickAsync();

        Assert.Equal("15", page.Find("[data-testid=trials]").TextContent);
        Assert.Equal("Saved", page.Find("[data-testid=save-state]").TextContent.Trim());
    }

    private async Task<IRenderedComponent<DesignerPage>> OpenBlankAsync()
    {
        var created = await Lab.Get<ProtocolService>().CreateAsync(Lab.Operator, Lab.StudyId, Starters.Blank, []);
        _protocolId = created.Id;
        var page = Context.Render<DesignerPage>(parameters => parameters.Add(designer => designer.Id, created.Id));
        page.Shows("Condition 1");
        return page;
    }

    private async Task<Protocol> SavedDesignAsync()
    {
        var saved = await Lab.Get<ProtocolService>().GetAsync(Lab.Operator, _protocolId);
        return saved.Design();
    }
}
