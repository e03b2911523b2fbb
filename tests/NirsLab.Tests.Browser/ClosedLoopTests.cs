using Microsoft.Playwright;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Studies;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

public sealed class ClosedLoopTests
{
    // Each cue's last levels, as the subject saw them.
    private const string CollectLevels = """
        window.seen = [];
        const cue = document.getElementById("cue");
        new MutationObserver((changes) => {
            if (changes.some((change) => change.target === cue)) seen.push({});
            const levels = cue.querySelector(".feedback")?.dataset.levels;
            if (levels) Object.assign(seen.at(-1), { text: cue.querySelector("p").textContent, levels });
        }).observe(cue, { childList: true, subtree: true, attributeFilter: ["data-levels"] });
        """;

    [Fact]
    public async Task A_calibration_trains_a_decoder_whose_feedback_follows_the_cues_and_recomputes()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var hands = BuiltInProtocols.Named("demo") with
        {
            Name = "Bars",
            Feedback = new(FeedbackDisplay.Bars),
            Blocks = [new("", 1, [new RestStep(30), new TrialsStep(["left", "right"], 4, 16, 18, 20)])],
        };
        await lab.Get<ProtocolService>().CreateAsync(lab.Operator, lab.StudyId, hands, []);
        var page = await chromium.SignInAsync(lab, "operator", $"/rigs/{lab.RigId}");
        var screen = await chromium.PairScreenAsync(page);
        await RunAsync(page, "left-right-hand", "50×");

        await page.Link("Train a decoder").ClickAsync();
        await page.Button("Train and validate").ClickAsync();
        await page.ShowsAsync("This decoder beats chance");
        await page.EnterAsync("Name", "Hands");
        await page.Button("Save").ClickAsync();
        await page.Link("Use it on a rig").ClickAsync();
        await screen.EvaluateAsync(CollectLevels);
        await RunAsync(page, "Bars", "20×");

        var trials = await screen.EvaluateAsync<string[][]>(
            "seen.filter((trial) => trial.levels).map((trial) => [trial.text, ...trial.levels.split(' ')])"
        );
        Assert.Equal(8, trials.Length);
        Assert.InRange(trials.Count(BarsFollowTheCue), 7, 8);
        await page.GetByTestId("feedback").ShowsAsync("Left and right bars, driven by the decoder");
        await page.Button("Recompute").ClickAsync();
        await page.GetByTestId("recomputed").ShowsAsync("came out the same, bit for bit");
    }

    [Fact]
    public async Task In_a_blinded_study_the_subject_gets_feedback_and_the_operators_browser_none_of_it()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        await lab.Get<StudyService>()
            .SaveAsync(lab.Operator, lab.StudyId, "Study", "", [lab.Operator.Id, lab.Supervisor.Id], isBlinded: true);
        var page = await chromium.SignInAsync(
            lab,
            "operator",
            $"/protocols/{await lab.ProtocolIdAsync("four-in-a-row")}"
        );
        await page.ChooseAsync("Sham", "A control region");
        await page.Button("Save").ClickAsync();
        await Expect(page.GetByTestId("save-state")).ToHaveTextAsync("Saved");
        await page.GotoAsync($"/rigs/{lab.RigId}");
        var screen = await chromium.PairScreenAsync(page);
        await page.ChooseAsync("Subject", "P-01");
        await page.ChooseAsync("Protocol", "four-in-a-row");
        await page.Button("Start").ClickAsync();

        await Expect(screen.Locator(".feedback")).ToHaveAttributeAsync("data-levels", "0");
        await page.GetByTestId("mirror").ShowsAsync("Blinded");
        await Expect(page.Locator(".mirror .feedback")).ToHaveAttributeAsync("data-levels", "");
        await Expect(page.GetByTestId("awareness")).ToHaveCountAsync(0);

        var supervisor = await chromium.SignInAsync(lab, "supervisor", "/studies");
        await supervisor.Button("Unblind").ClickAsync();
        await supervisor.Field("Reason").FillAsync("Data lock");
        await supervisor.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Button, new() { Name = "Unblind" }).ClickAsync();
        await supervisor.ShowsAsync("Unblinded by supervisor");
        await supervisor.Button("Arms").ClickAsync();
        await supervisor.GetByTestId("arms").ShowsAsync("P-01");
    }

    /// <param name="trial">The cue's text, the left bar's level and the right bar's level.</param>
    private static bool BarsFollowTheCue(string[] trial)
    {
        var isLeftCued = trial[0] == "Left hand";
        var leftLevel = double.Parse(trial[1], provider: null);
        var rightLevel = double.Parse(trial[2], provider: null);
        return isLeftCued == (leftLevel > rightLevel);
    }

    private static async Task RunAsync(IPage page, string protocol, string speed)
    {
        await page.ChooseAsync("Subject", "P-01");
        await page.ChooseAsync("Protocol", protocol);
        await page.EnterAsync("Seed", "5");
        await page.ChooseAsync("Speed", speed);
        await page.Button("Start").ClickAsync();
        await page.StatusIsAsync("Recording");
        await page.Link("Review this session").ClickAsync();
    }
}
