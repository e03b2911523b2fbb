using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Web.Hosting;
using QRCoder;

namespace NirsLab.Web.Features.Screens;

public sealed partial class ScreenButton
{
    private bool _open;
    private bool _wasPaired;
    private string _code = "";
    private string _qrImage = "";

    [Parameter]
    public int RigId { get; set; }

    [Inject]
    private ScreenPairing Pairing { get; set; } = null!;

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private Uri ScreenUrl => Navigation.ToAbsoluteUri("/screen");

    // After the # the code is not sent with the request, so it stays out of logs.
    private string Link => $"{ScreenUrl}#{_code}";

    private bool IsLocalOnly => ServerOptions.IsLoopback(ScreenUrl.Host);

    private TimeSpan? TimeLeft => Pairing.TimeLeft(RigId);

    protected override void OnInitialized() => Repeat(TimeSpan.FromMilliseconds(500), () => Task.FromResult(_open));

    private Task<bool> OpenAsync() =>
        AttemptAsync(async caller =>
        {
            _code = await Pairing.OfferCodeAsync(caller, RigId);
            _wasPaired = (await Rigs.GetAsync(RigId)).ScreenTokenHash is not null;
            _qrImage =
                $"data:image/png;base64,{Convert.ToBase64String(PngByteQRCodeHelper.GetQRCode(Link, QRCodeGenerator.ECCLevel.M, 6))}";
            _open = true;
        });

    private async Task UnpairAsync()
    {
        if (
            await ConfirmAsync(
                "Unpair the screen?",
                "It stops showing this rig's cues until it is paired again.",
                "Unpair"
            )
        )
        {
            _open = !await AttemptAsync(caller => Pairing.UnpairAsync(caller, RigId));
        }
    }
}
