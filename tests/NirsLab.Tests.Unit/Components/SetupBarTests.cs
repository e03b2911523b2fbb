using Bunit;
using NirsLab.Acquisition;
using NirsLab.Devices.Serial;
using NirsLab.Lab.Live;
using NirsLab.Lab.Rigs;
using NirsLab.Web.Features.Live;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks what the set-up bar offers, asks and starts.</summary>
public sealed class SetupBarTests : ComponentTest
{
    private LiveSession? SessionOnRig => Lab.Get<AcquisitionService>().SessionOn(Lab.RigId);

    [Fact]
    public async Task Nothing_starts_without_a_subject_or_with_a_seed_that_is_no_number()
    {
        var bar = await RenderAsync();

        await bar.Button("Start").ClickAsync();
        Assert.Contains("subject", bar.WaitForElement("[role=alert]").TextContent, StringComparison.Ordinal);

        await ChooseAsync(bar, "Subject", "P-01");
        await bar.Field("Seed").ChangeAsync("seven");
        await bar.Button("Start").ClickAsync();

        bar.Shows("Seed: Enter a whole number.");
        Assert.Null(SessionOnRig);
    }

    [Fact]
    public async Task A_protocol_starts_without_a_subject_screen_only_after_a_question()
    {
        var bar = await RenderAsync();
        await ChooseAsync(bar, "Subject", "P-01");
        await bar.Field("Seed").ChangeAsync("7");

        var cancelled = bar.Button("Start").ClickAsync();
        Dialogs.Shows("No subject screen is connected");
        await Dialogs.Button("Cancel").ClickAsync();
        await cancelled;
        Assert.Null(SessionOnRig);

        var confirmed = bar.Button("Start").ClickAsync();
        await Dialogs.Button("Start anyway").ClickAsync();
        await confirmed;
        Assert.Equal(7, SessionOnRig!.Plan.Seed);
        Assert.DoesNotContain("seed=", Navigation.Uri, StringComparison.Ordinal);
        Assert.NotNull(SessionOnRig.Plan.Protocol);
    }

    [Fact]
    public async Task A_reloaded_bar_keeps_the_subject_of_a_preview_but_not_of_a_finished_session()
    {
        var liveService = Lab.Get<LiveService>();
        var setup = Lab.Setup with { Speed = 5 };

        var duringPreview = await RenderAsync(await liveService.PreviewAsync(Lab.Operator, setup));
        Assert.Equal("P-01 · Study", duringPreview.Field("Subject").GetAttribute("value"));
        duringPreview.Shows("End preview");

        var session = await liveService.RecordAsync(Lab.Operator, setup);
        await liveService.EndAsync(Lab.Operator, session, aborts: true);
        var afterSession = await RenderAsync(session);
        Assert.Empty(afterSession.Field("Subject").GetAttribute("value") ?? "");
        Assert.Equal("5×", afterSession.Field("Speed").GetAttribute("value"));
    }

    [Fact]
    public async Task A_rig_with_a_real_instrument_is_offered_no_speed()
    {
        await Lab.Get<RigService>().SaveAsync(Lab.Operator, Lab.RigId, "Rig", "", [new SerialSettings("COM3")]);

        var bar = await RenderAsync();

        Assert.Equal("Serial board on COM3", bar.Field("Source").GetAttribute("value"));
        Assert.DoesNotContain("Speed", bar.Text(), StringComparison.Ordinal);
    }

    private async Task<IRenderedComponent<SetupBar>> RenderAsync(LiveSession? lastSession = null)
    {
        var rig = await Lab.Get<RigService>().GetAsync(Lab.RigId);
        return Context.Render<SetupBar>(parameters =>
            parameters.Add(bar => bar.Rig, rig).Add(bar => bar.LastSession, lastSession)
        );
    }
}
