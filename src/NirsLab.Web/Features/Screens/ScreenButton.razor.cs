using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Web.Hosting;
using QRCoder;

namespace NirsLab.Web.Features.Screens;

/// <summary>Opens a dialog that pairs a subject screen with a rig, by a link, a QR code or a typed code.</summary>
public sealed partial class ScreenButton
{
    private const int QrPixelsPerModule = 6;

    private static readonly TimeSpan CountdownInterval = TimeSpan.FromMilliseconds(500);

    private bool _isOpen;
    private bool _wasPaired;
    private string _code = "";
    private string _qrImageUrl = "";

    [Parameter]
    public int RigId { get; set; }

    [Inject]
    private ScreenPairing Pairing { get; set; } = null!;

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private Uri ScreenUrl => Navigation.ToAbsoluteUri("/screen");

    // Browsers do not send what follows the # to the server, so the code stays out of logs.
    private string PairingLink => $"{ScreenUrl}#{_code}";

    private bool IsLocalOnly => ServerOptions.IsLoopback(ScreenUrl.Host);

    /// <summary>How long the code is still good for, or null once a screen has used it.</summary>
    private TimeSpan? CodeTimeLeft => Pairing.TimeLeft(RigId);

    protected override void OnInitialized() => Repeat(CountdownInterval, () => Task.FromResult(_isOpen));

    private Task<bool> OpenAsync() => AttemptAsync(OfferCodeAsync);

    private async Task OfferCodeAsync(Caller caller)
    {
        _code = await Pairing.OfferCodeAsync(caller, RigId);
        var rig = await Rigs.GetAsync(RigId);
        _wasPaired = rig.ScreenTokenHash is not null;

        var png = PngByteQRCodeHelper.GetQRCode(PairingLink, QRCodeGenerator.ECCLevel.M, QrPixelsPerModule);
        _qrImageUrl = $"data:image/png;base64,{Convert.ToBase64String(png)}";
        _isOpen = true;
    }

    private async Task UnpairAsync()
    {
        const string Consequence = "It stops showing this rig's cues until it is paired again.";
        if (await ConfirmAsync("Unpair the screen?", Consequence, "Unpair"))
        {
            var isUnpaired = await AttemptAsync(caller => Pairing.UnpairAsync(caller, RigId));
            _isOpen = !isUnpaired;
        }
    }
}
