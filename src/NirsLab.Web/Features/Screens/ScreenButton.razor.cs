using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Administration;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Web.Components;
using QRCoder;

namespace NirsLab.Web.Features.Screens;

/// <summary>Opens a dialog that pairs a subject screen with a rig, by a link, a QR code or a typed code.</summary>
public sealed partial class ScreenButton
{
    private const int QrPixelsPerModule = 6;
    private const string ScreenPath = "/screen";

    private static readonly TimeSpan CountdownInterval = TimeSpan.FromMilliseconds(500);

    private bool _isOpen;
    private bool _wasPaired;
    private string _code = "";
    private Uri? _screenUrl;
    private string _qrImageUrl = "";

    [Parameter]
    public int RigId { get; set; }

    [Inject]
    private ScreenPairing Pairing { get; set; } = null!;

    [Inject]
    private RigService Rigs { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private LabSettingsService Settings { get; set; } = null!;

    private string LocalLink => WithCode(Navigation.ToAbsoluteUri(ScreenPath));

    /// <summary>How long the code is still good for, or null once it is used or replaced.</summary>
    private TimeSpan? CodeTimeLeft => Pairing.TimeLeft(RigId, _code);

    protected override void OnInitialized() => Repeat(CountdownInterval, () => Task.FromResult(_isOpen));

    // Browsers do not send what follows the # to the server, so the code stays out of logs.
    private string WithCode(Uri screenUrl) => $"{screenUrl}#{_code}";

    private Task<bool> OpenAsync() => AttemptAsync(OfferCodeAsync);

    private async Task OfferCodeAsync(Caller caller)
    {
        _code = await Pairing.OfferCodeAsync(caller, RigId);
        var rig = await Rigs.GetAsync(RigId);
        _wasPaired = rig.ScreenTokenHash is not null;

        _screenUrl = Navigation.SharedLink(await Settings.GetAsync(), ScreenPath);
        var png = PngByteQRCodeHelper.GetQRCode(WithCode(_screenUrl), QRCodeGenerator.ECCLevel.M, QrPixelsPerModule);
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
