using Microsoft.Playwright;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Subjects;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;
using NirsLab.Tests.Support.Lab;
using NirsLab.Tests.Support.Samples;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

/// <summary>Checks the protocol designer in a browser: uploads, typing, export and versions.</summary>
public sealed class DesignerTests
{
    private const string Markup = "<b>右手</b> & \"x\"";
    private const string Typed = "Typed faster than the server answers.";

    [Fact]
    public async Task An_operator_uploads_an_image_mends_a_field_and_carries_the_protocol_through_a_file()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var page = await chromium.SignInAsync(lab, "operator", "/");
        await page.NewProtocolAsync("pictures");
        var condition = page.Part("Condition 1");

        await condition.Field("Image").SetInputFilesAsync(ClaimedAsPng("drawing.png", Designs.Svg));
        await condition.ShowsAsync("drawing.png is not a PNG");
        await condition.Field("Image").SetInputFilesAsync(ClaimedAsPng("dot.png", Designs.Png));
        await condition.Field("Name").FillAsync(Markup);
        await page.Field("Preview").ShowsAsync(Markup);

        await page.Field("Task (s)").FillAsync("ten");
        await page.Button("Save").ClickAsync();
        await page.ShowsAsync("Not saved. Block 1, step 2, Task (s): it must be from");
        await Expect(page.Field("Task (s)")).ToBeFocusedAsync();
        await page.Field("Task (s)").ClearAsync();
        await page.Field("Task (s)").PressSequentiallyAsync("5,50");
        await page.Field("Description").PressSequentiallyAsync(Typed);
        await Expect(page.Field("Description")).ToHaveValueAsync(Typed);
        await page.Button("Remove condition 1").ClickAsync();
        await page.Button("Undo").ClickAsync();
        await page.SaveProtocolAsync();

        var path = lab.Temp.PathOf("exported.json");
        var download = await page.RunAndWaitForDownloadAsync(() => page.Link("Export").ClickAsync());
        await download.SaveAsAsync(path);
        var exported = ProtocolFile.Read(path).Design;
        Assert.Equal(new Marker(20, 5.5, Markup), exported.Expand(1).Trials().First());
        Assert.Equal(Typed, exported.Description);

        await page.Link("Protocols").ClickAsync();
        await page.Button("Import").ClickAsync();
        await page.Field("Protocol file").SetInputFilesAsync(path);
        await page.Locator("h1").ShowsAsync("pictures 2");
        await Expect(page.GetByAltText("dot.png")).ToHaveJSPropertyAsync("naturalWidth", 1);
    }

    [Fact]
    public async Task A_draft_outlives_a_stray_click_a_session_and_someone_elses_save()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var protocols = lab.Get<ProtocolService>();
        var page = await chromium.SignInAsync(lab, "operator", "/");
        await page.DesignShortNBackAsync("short");
        var first = (await protocols.ListAsync(lab.Operator)).Single(saved => saved.Name == "short");
        Assert.Equal(
            [PeriodKind.Instruction, PeriodKind.Instruction, PeriodKind.Task, PeriodKind.Rest, PeriodKind.Rating],
            first.Design().Expand(1).Periods.Select(period => period.Kind)
        );
        Assert.Equal(new DigitNBackCue(1, 10, 0.5, 1, 0.3), first.Design().Conditions.Single().Cue);

        await page.Field("Description").FillAsync("second");
        await page.GetByTestId("save-state").ShowsAsync("Not saved");
        await page.Link("Subjects").ClickAsync();
        await page.Button("Cancel").ClickAsync();
        await protocols.FreezeForSessionAsync(
            lab.Operator,
            first.Id,
            (await lab.Get<SubjectService>().ListAsync(lab.Operator)).Single()
        );
        await page.SaveProtocolAsync();
        await page.ShowsAsync("Saved as version 2, since a session has used version 1.");

        var second = (await protocols.VersionsAsync(lab.Operator, first.FamilyId))[0];
        await protocols.SaveAsync(
            lab.Operator,
            second.Id,
            second.Revision,
            second.Design() with
            {
                Description = "theirs",
            }
        );
        await page.Field("Description").FillAsync("mine");
        await page.Button("Save").ClickAsync();
        await page.ShowsAsync("after you opened it");
        await page.Button("Save a copy").ClickAsync();
        await page.Button("Create").ClickAsync();
        await page.Locator("h1").ShowsAsync("short 2");
        Assert.Equal(
            ["theirs", "mine"],
            (await protocols.ListAsync(lab.Operator)).TakeLast(2).Select(saved => saved.Design().Description)
        );

        var supervisor = await chromium.SignInAsync(lab, "supervisor", $"/protocols/{second.Id}");
        await Expect(supervisor.Field("Description")).ToBeDisabledAsync();
        await supervisor.Link("Version 1").ClickAsync();
        await supervisor.ShowsAsync("This is an earlier version");
    }

    private static FilePayload ClaimedAsPng(string name, byte[] content) =>
        new()
        {
            Name = name,
            MimeType = "image/png",
            Buffer = content,
        };
}
