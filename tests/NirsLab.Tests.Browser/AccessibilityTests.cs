using System.Text.RegularExpressions;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Studies;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

public sealed class AccessibilityTests
{
    private const string SeriousViolations = """
        async (rules) => (await axe.run({
            resultTypes: ["violations"],
            preload: false,
            ...(rules.length > 0 && { runOnly: rules }),
        })).violations
          .filter(({ impact }) => impact === "serious" || impact === "critical")
          .map(({ id, nodes }) => `${location.pathname}${location.search}: ${id} at ${nodes.length} places, `
                + `such as ${nodes[0].html} ${nodes[0].failureSummary}`)
        """;

    private const string SqueezedFields = """
        () => [...document.querySelectorAll("textarea, input")]
            .filter(field => !["checkbox", "radio", "file", "color"].includes(field.type))
          .filter(field => field.checkVisibility() && field.offsetWidth < 40)
          .map(field => `${location.pathname}${location.search}: ${field.offsetWidth} px wide on a tablet: `
                + field.outerHTML)
        """;

    private readonly List<string> _violations = [];

    [Fact(Explicit = true)]
    public async Task No_page_has_a_serious_axe_violation_in_either_theme_or_a_squeezed_field_on_a_tablet()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var furnished = await FurnishedLab.FillAsync(lab);
        await lab.Get<StudyService>()
            .SaveAsync(lab.Operator, lab.StudyId, "Study", "", [lab.Operator.Id, lab.Administrator.Id]);
        var page = await chromium.SignInAsync(lab, "admin", $"/rigs/{lab.RigId}");
        await page.Button("Take over").ClickAsync();
        await page.GetByRole(AriaRole.Dialog).GetByText("Take over", new() { Exact = true }).ClickAsync();
        await CheckAsync(page, "Add marker");
        await page.Locator(".view-tabs button").Last.ClickAsync();
        await CheckAsync(page, "good");
        await furnished.Live.StopAsync(lab.Administrator.AsLiveSessionOperator());
        await page.ShowsAsync("When it ended: No subject screen is connected");

        foreach (var (route, words) in PagesToCheck())
        {
            await page.EvaluateAsync("path => Blazor.navigateTo(path)", "/tokens");
            await page.ShowsAsync("API tokens");
            await page.EvaluateAsync("path => Blazor.navigateTo(path)", furnished.PathOf(route));
            await CheckAsync(page, words);
        }

        await page.Link("Subjects").ClickAsync();
        await page.Button("Withdraw").ClickAsync();
        await CheckAsync(page, "Not erased");
        foreach (var path in (string[])[.. AccessTable.StaticPages.Keys.Select(furnished.PathOf), "/screen"])
        {
            await page.GotoAsync(path);
            await NoteAsync(page);
        }

        Assert.True(_violations.Count == 0, string.Join('\n', _violations));
    }

    [Fact]
    public async Task A_session_is_run_and_its_subject_withdrawn_with_the_keyboard_alone()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var page = await chromium.SignInAsync(lab, "operator", "/");

        await PressOnAsync(page.Link("Open"), "Enter");
        await PressOnAsync(page.Field("Subject"), "Enter");
        await page.GetByRole(AriaRole.Option).WaitForAsync();
        await page.Keyboard.PressAsync("ArrowDown");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Option)).ToHaveCountAsync(0);
        await PressOnAsync(page.Button("Check signals"), "Enter");
        await page.StatusIsAsync("Preview");
        await PressOnAsync(page.Button("Start"), "Enter");
        await PressOnAsync(page.Button("Start anyway"), "Enter");
        await page.StatusIsAsync("Recording");
        await PressOnAsync(page.Field("Marker"), "x", "Enter");
        await PressOnAsync(page.Button("Pause"), "Space");
        await PressOnAsync(page.Button("Resume"), "Space");
        await PressOnAsync(page.Button("Stop"), "Enter");
        await PressOnAsync(page.Button("Stop session"), "Enter");
        await PressOnAsync(page.Link("Review this session"), "Enter");
        await Expect(page.GetByTestId("events"))
            .ToContainTextAsync(new Regex("x.*Paused.*Resumed", RegexOptions.Singleline | RegexOptions.IgnoreCase));

        await PressOnAsync(page.Link("Subjects"), "Enter");
        await PressOnAsync(page.Button("Withdraw"), "Enter");
        await page.GetByTestId("erasure").ShowsAsync("Session of");
        await PressOnAsync(page.Field("Type P-01 to confirm"), "P", "-", "0", "1", "Enter");
        await page.Locator("table").ShowsAsync("Withdrawn");
        Assert.Empty(await lab.Get<SessionService>().ListAsync(lab.Operator));
    }

    /// <summary>Lists each page with words that an administrator sees on it once it has loaded.</summary>
    private static IEnumerable<(string Route, string Words)> PagesToCheck()
    {
        // The table's first two columns are for askers who are no members.
        const int FirstMemberColumn = 2;
        foreach (var (route, wordsByCaller) in AccessTable.Pages)
        {
            if (route is not ("/" or "/pipelines/new" or "/montages/new"))
            {
                var membersWords = wordsByCaller.Skip(FirstMemberColumn);
                yield return (route, membersWords.First(words => words != AccessTable.NoAdministrator));
            }
        }

        string[] views = ["signals", "quality", "statistics", "modes"];
        foreach (var view in views)
        {
            yield return ($"/sessions/{{Id}}?view={view}", "P-01");
        }
    }

    /// <summary>Reaches the control by Tab alone.</summary>
    private static async Task PressOnAsync(ILocator control, params string[] keys)
    {
        await Wait.UntilAsync(
            async () =>
            {
                var hasFocus = await control.EvaluateAsync<bool>("element => element === document.activeElement");
                if (!hasFocus)
                {
                    await control.Page.Keyboard.PressAsync("Tab");
                }

                return hasFocus;
            },
            $"Tab reaches {control}"
        );
        foreach (var key in keys)
        {
            await control.Page.Keyboard.PressAsync(key);
        }
    }

    private async Task CheckAsync(IPage page, string words)
    {
        await page.ShowsAsync(words);
        await Expect(page.Locator("[data-testid=working], .mud-progress-indeterminate:visible")).ToHaveCountAsync(0);

        // A colour in mid-transition has no contrast to judge.
        await page.AddStyleTagAsync(
            new() { Content = "*, ::before, ::after { transition: none !important; animation: none !important; }" }
        );
        await NoteAsync(page);
        var themeButton = page.GetByRole(AriaRole.Button, new() { NameRegex = new("Use the .* theme") });
        var label = await themeButton.GetAttributeAsync("aria-label");
        await themeButton.DispatchEventAsync("click");
        await Expect(themeButton).Not.ToHaveAttributeAsync("aria-label", label!);
        await NoteAsync(page, "color-contrast", "link-in-text-block");

        var desktop = page.ViewportSize!;
        await page.SetViewportSizeAsync(768, desktop.Height);
        _violations.AddRange(await page.EvaluateAsync<string[]>(SqueezedFields));
        await page.SetViewportSizeAsync(desktop.Width, desktop.Height);
    }

    private async Task NoteAsync(IPage page, params string[] onlyRules)
    {
        if (!await page.EvaluateAsync<bool>("'axe' in window"))
        {
            await page.EvaluateAsync(new BundledAxeScriptProvider().GetScript());
        }

        _violations.AddRange(await page.EvaluateAsync<string[]>(SeriousViolations, onlyRules));
    }
}
