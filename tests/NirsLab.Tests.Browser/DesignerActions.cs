using Microsoft.Playwright;

namespace NirsLab.Tests.Browser;

/// <summary>Does what a person does in the protocol designer.</summary>
internal static class DesignerActions
{
    /// <summary>Finds a card of the form, such as "Condition 1" or "Block 1, step 2".</summary>
    public static ILocator Part(this IPage page, string name) =>
        page.GetByRole(AriaRole.Group, new() { Name = name, Exact = true });

    public static ILocator Field(this ILocator part, string label) => part.GetByLabel(label, new() { Exact = true });

    /// <summary>Leaves the page in the designer, on a blank protocol.</summary>
    public static async Task NewProtocolAsync(this IPage page, string name)
    {
        await page.Link("Protocols").ClickAsync();
        await page.Button("New protocol").ClickAsync();
        await page.EnterAsync("Name", name);
        await page.Button("Create").ClickAsync();
        await page.Part("Condition 1").WaitForAsync();
    }

    public static async Task SaveProtocolAsync(this IPage page, string button = "Save")
    {
        await page.Button(button).ClickAsync();
        await Assertions.Expect(page.GetByTestId("save-state")).ToHaveTextAsync("Saved");
    }

    /// <summary>
    /// Designs and saves a protocol of 17 s: a self-paced instruction page, one series of ten 1-back digits with three
    /// targets, and a rating.
    /// </summary>
    public static async Task DesignShortNBackAsync(this IPage page, string name)
    {
        await page.NewProtocolAsync(name);
        await page.ChooseAsync("Cue", "Digit n-back");
        await FillAsync(
            page.Part("Condition 1"),
            ("Name", "1-back"),
            ("N", "1"),
            ("Digits", "10"),
            ("Digit shown (s)", "0.5"),
            ("Gap (s)", "1"),
            ("Targets (%)", "30")
        );

        await page.Button("Remove block 1, step 1").ClickAsync();
        await page.Button("Add instruction page").ClickAsync();
        await page.Part("Block 1, step 2")
            .Field("Text")
            .FillAsync("Press ← when a digit repeats the one before, and → otherwise.");
        await page.Button("Move block 1, step 2 up").ClickAsync();
        await FillAsync(
            page.Part("Block 1, step 2"),
            ("Trials of each", "1"),
            ("Instruction (s)", "1"),
            ("Rest from (s)", "1"),
            ("Rest to (s)", "1")
        );
        await page.Button("Add rating").ClickAsync();
        await FillAsync(page.Part("Block 1, step 3"), ("Question", "How hard was that?"), ("Levels", "5"));

        await Assertions.Expect(page.GetByTestId("duration")).ToHaveTextAsync("0:17");
        await page.SaveProtocolAsync();
    }

    private static async Task FillAsync(ILocator part, params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
        {
            await part.Field(label).FillAsync(text);
        }
    }
}
