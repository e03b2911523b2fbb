using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.Time.Testing;
using NirsLab.Acquisition;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Live;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Storage;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks who may connect to the hubs, and how a subject screen is paired.</summary>
public sealed class HubTests
{
    [Fact]
    public async Task The_live_hub_streams_to_members_only()
    {
        await using var lab = await TestLab.StartAsync();
        await lab.Get<LiveService>().PreviewAsync(lab.Operator, lab.Setup);
        await using var member = await ConnectAsync(lab, "live", cookies: await lab.SignInAsync(lab.Supervisor));
        await using var outsider = await ConnectAsync(lab, "live", cookies: await lab.SignInAsync(lab.Outsider));

        var frame = await member.StreamAsync<JsonElement>("Watch", lab.RigId, null).FirstAsync();

        Assert.True(frame.GetProperty("setup").GetProperty("map").GetProperty("isHead").GetBoolean());
        Assert.False(await outsider.StreamAsync<JsonElement>("Watch", lab.RigId, null).AnyAsync());
        Assert.False(await outsider.StreamAsync<JsonElement>("Follow", lab.RigId).AnyAsync());
    }

    [Fact]
    public async Task A_screen_stays_paired_after_a_restart_and_sees_only_its_own_rigs_cues()
    {
        await using var lab = await TestLab.StartAsync();
        var otherRig = await lab.Get<RigService>().SaveAsync(lab.Operator, 0, "Other", "", [new SimulatorSettings()]);
        var token = await PairAsync(lab, lab.RigId);
        var otherToken = await PairAsync(lab, otherRig);
        await lab.RestartAsync();
        var protocolId = await lab.ProtocolIdAsync("demo");
        await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup with { ProtocolId = protocolId });
        await using var screen = await ConnectAsync(lab, "screen", token);
        await using var otherScreen = await ConnectAsync(lab, "screen", otherToken);

        var followed = await screen.StreamAsync<JsonElement>("Follow").FirstAsync();
        var programme = followed.GetRawText();
        var otherProgramme = await otherScreen.StreamAsync<JsonElement>("Follow").FirstAsync();

        Assert.Contains("Left hand", programme);
        Assert.DoesNotContain("P-01", programme);
        Assert.Equal(0, otherProgramme.GetProperty("periods").GetArrayLength());
        await AssertUnauthorizedAsync(() => ConnectAsync(lab, "live", token));
        var cookies = await lab.SignInAsync(lab.Operator);
        await AssertUnauthorizedAsync(() => ConnectAsync(lab, "screen", cookies: cookies));
    }

    [Fact]
    public async Task Pairing_another_screen_cuts_off_the_first()
    {
        await using var lab = await TestLab.StartAsync();
        var token = await PairAsync(lab, lab.RigId);
        await using var screen = await ConnectAsync(lab, "screen", token);
        await screen.InvokeAsync("Beat", new { Visible = true });
        var link = lab.Get<AcquisitionService>().ScreenOf(lab.RigId);
        await Wait.UntilAsync(() => link.IsConnected);

        await PairAsync(lab, lab.RigId);

        await Wait.UntilAsync(() => screen.State == HubConnectionState.Disconnected && !link.IsConnected);
        await AssertUnauthorizedAsync(() => ConnectAsync(lab, "screen", token));
    }

    [Fact]
    public async Task A_code_works_once_and_for_five_minutes_however_it_is_typed()
    {
        await using var lab = await TestLab.StartAsync();
        var time = new FakeTimeProvider();
        var pairing = new ScreenPairing(lab.Get<LabFolder>(), lab.Get<LiveService>(), time);
        var late = await pairing.OfferCodeAsync(lab.Operator, lab.RigId);
        time.Advance(TimeSpan.FromMinutes(5));
        await Wait.RefusedAsync("expired", () => pairing.RedeemAsync(late));
        var code = await pairing.OfferCodeAsync(lab.Operator, lab.RigId);
        await Wait.RefusedAsync("wrong", () => pairing.RedeemAsync(""));

        var token = await pairing.RedeemAsync($" {code.ToLowerInvariant().Replace('-', ' ')} ");

        Assert.Equal(lab.RigId, await pairing.RigOfAsync(token));
        await Wait.RefusedAsync("used", () => pairing.RedeemAsync(code));
    }

    private static async Task<string> PairAsync(TestLab lab, int rigId)
    {
        var pairing = lab.Get<ScreenPairing>();
        var code = await pairing.OfferCodeAsync(lab.Operator, rigId);
        return await pairing.RedeemAsync(code);
    }

    private static async Task AssertUnauthorizedAsync(Func<Task> connect)
    {
        var refusal = await Assert.ThrowsAsync<HttpRequestException>(connect);
        Assert.Equal(HttpStatusCode.Unauthorized, refusal.StatusCode);
    }

    internal static async Task<HubConnection> ConnectAsync(
        TestLab lab,
        string hub,
        string? token = null,
        CookieContainer? cookies = null
    )
    {
        var connection = new HubConnectionBuilder()
            .WithUrl(lab.Url($"/hubs/{hub}"), http =>
            {
                http.AccessTokenProvider = () => Task.FromResult(token);
                http.Cookies = cookies ?? new CookieContainer();
            })
            .Build();
        await connection.StartAsync();
        return connection;
    }
}
