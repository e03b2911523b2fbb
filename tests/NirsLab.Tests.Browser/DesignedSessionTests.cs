using Microsoft.Playwright;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

/// <summary>Takes a protocol from the designer through a rehearsal and a session to its score.</summary>
[Collection<Alone>]
public sealed class DesignedSessionTests
{
    // Each digit is kept as it appears, so that none is missed between two looks.
    private const string CollectDigits = """
        window.digits = [];
        const cue = document.getElementById("cue");
        const observer = new MutationObserver(() => {
          if (/^\d$/.test(cue.textContent)) {
            digits.push(cue.textContent);
          }
        });
        observer.observe(cue, { childList: true });
        """;

    [Fact]
    public async Task A_protocol_designed_on_the_page_is_rehearsed_run_and_answered_by_keyboard_to_the_right_score()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var page = await chromium.SignInAsync(lab, "operator", "/");
        await page.DesignShortNBackAsync("Short n-back");
        await page.Button("Rehearse").ClickAsync();
        await page.Locator("dialog .stage").ShowsAsync("Press ← when a digit repeats");
        await page.Keyboard.PressAsync("Escape");

        await page.Link("Rigs").ClickAsync();
        await page.Link("Open").ClickAsync();
        await page.ChooseAsync("Subject", "P-01");
        await page.ChooseAsync("Protocol", "Short n-back");
        await page.ChooseAsync("Answers by", "Person");
        await page.Button("Start").ClickAsync();
        await page.GetByRole(AriaRole.Dialog).ShowsAsync("No subject screen is connected");
        await page.Button("Cancel").ClickAsync();
        var screen = await chromium.PairScreenAsync(page);
        await screen.EvaluateAsync(CollectDigits);
        await page.Button("Start").ClickAsync();

        await page.GetByTestId("mirror").ShowsAsync("Press ← when a digit repeats");
        await screen.PressUntilAsync("Space", "1-back");
        await AnswerWithOneMissAndOneFalseAlarmAsync(screen);
        await page.GetByTestId("score").ShowsAsync("8 of 10 correct, 2 of 3 hits, 1 false alarm");
        await screen.Locator("#cue").ShowsAsync("How hard was that?");
        await screen.PressUntilAsync("2", "Ready");
        await page.Link("Review this session").ClickAsync();

        // z(2.5 / 4) − z(1.5 / 8) = 0.319 + 0.887.
        await Expect(page.GetByTestId("scores").Locator("td"))
            .ToContainTextAsync(["1-back", "8 of 10", "0", "2 of 3", "1 of 7", "1.21", "ms"]);
        await Expect(page.GetByTestId("ratings").Locator("td")).ToHaveTextAsync(["How hard was that?", "1 to 5", "2"]);
    }

    private static async Task AnswerWithOneMissAndOneFalseAlarmAsync(IPage screen)
    {
        var previous = "";
        var hasMissed = false;
        for (var place = 0; place < 10; place++)
        {
            var digit = await screen.UntilAsync<string>($"digits[{place}]");
            var isTarget = digit == previous;
            var isFalseAlarm = place == 0;
            var isHit = isTarget && hasMissed;
            await screen.Keyboard.PressAsync(isFalseAlarm || isHit ? "ArrowLeft" : "ArrowRight");
            previous = digit;
            hasMissed = hasMissed || isTarget;
        }
    }
}
